"""`Diacritize` in other people's pipelines, with the real model."""

import subprocess
import sys
from collections import defaultdict

import apache_beam as beam
import pyarrow.parquet
import pytest
from apache_beam.typehints.schemas import schema_from_element_type

import wilddiacs
from tests.pipelines import jobs
from transforms import Diacritize, diacritize, tag
from transforms.errors import JobError
from transforms.store import schemas
from wilddiacs import engines
from wilddiacs.choosing import ranking
from wilddiacs.engines.neural.engine import NeuralEngine

FOUND = defaultdict(list)


def keep(element, name):
    FOUND[name].append(element)


def run(elements, *transforms):
    """The sentences and rejects of each transform, after a shuffle has encoded them."""
    FOUND.clear()
    with beam.Pipeline("FnApiRunner") as pipeline:
        source = pipeline | beam.Create(elements)
        for number, transform in enumerate(transforms):
            for kind, made in (source | f"{number}" >> transform)._asdict().items():
                name = f"{kind} {number}"
                _ = made | f"Shuffle {name}" >> beam.Reshuffle() | name >> beam.Map(keep, name)
    return [
        sorted(
            FOUND[f"{kind} {number}"],
            key=lambda row: (row.doc_id, row.line or 0, row.sentence or 0),
        )
        for number in range(len(transforms))
        for kind in ("sentences", "rejects")
    ]


def test_strings_give_what_the_library_gives():
    text = "وصل القطار. نزل الركاب\r\n\nكُتب الدرس"
    sentences, rejects = run([text, "", " "], Diacritize())
    assert [(s.line, s.sentence, s.text) for s in sentences] == [
        (1, 0, "وصل القطار. "),
        (1, 1, "نزل الركاب"),
        (3, 0, "كُتب الدرس"),
    ]
    assert [s.diacritized for s in sentences] == [wilddiacs.diacritize(s.text) for s in sentences]
    assert [s.has_wild_diacritics for s in sentences] == [False, False, True]
    assert all(0 < s.confidence <= 1 for s in sentences)
    assert len({s.id for s in sentences}) == 3
    assert not rejects


def test_a_key_is_the_document_and_may_be_shared():
    sentences, _ = run([("a", "وصل"), ("a", "نزل"), (7, "وصل"), (b"b", "وصل")], Diacritize())
    assert [s.doc_id for s in sentences] == ["7", "a", "a", "b"]
    assert len({s.id for s in sentences}) == 4


def test_a_bad_element_or_sentence_costs_only_itself(monkeypatch):
    real = ranking.rerank
    monkeypatch.setattr(ranking, "rerank", lambda s, c: real(s, [] if "سم" in s.text else c))
    sentences, rejects = run(["وصل القطار. هنا سم", None, 5, ("key", b"\xff")], Diacritize())
    assert [s.text for s in sentences] == ["وصل القطار. "]
    assert {r.text for r in rejects} == {"هنا سم", "None", "5", r"b'\xff'"}
    assert all(r.reason.startswith(("ranking failed", "expected a string")) for r in rejects)


def test_a_line_that_cannot_be_stored_is_a_reject():
    # Beam fails on such a string whenever it samples one, so this cannot go through a pipeline.
    passage, tagged = diacritize._lines("وصل\nنزل \ud800")
    assert (passage.line.text, tagged.tag, tagged.value.line) == ("وصل", "rejects", 2)


def test_elements_that_cannot_be_text_are_refused_at_once():
    with pytest.raises(beam.typehints.TypeCheckError, match="takes strings"):
        run([1, 2], Diacritize())


def test_a_missing_model_is_refused_at_once(tmp_path):
    with pytest.raises(JobError, match=r"no\.model"):
        Diacritize(model=tmp_path / "no.model")


def test_it_takes_the_options_of_the_job():
    options = Diacritize(context="solo", restore_spelling=True, word_details=True, only_wild=True)
    (sentence,), _ = run(["ذهبَ الى البيت", "وصل القطار"], options)
    assert sentence.diacritized == "ذَهَبَ إِلَى اَلْبَيْتِ"
    assert [word.diacritized for word in sentence.word_details] == sentence.diacritized.split()


def test_two_models_are_loaded_once_each_and_given_batches(tmp_path, monkeypatch):
    (tmp_path / "names.txt").write_text("قُطَار", "utf-8")
    both = Diacritize(), Diacritize(lexicon=tmp_path / "names.txt")
    loads, sizes, real_load, real_tag = [], [], engines.load_engine, NeuralEngine.tag
    monkeypatch.setattr(tag, "_loaded", {})
    monkeypatch.setattr(diacritize, "BATCH_CHARACTERS", 300)
    monkeypatch.setattr(
        engines, "load_engine", lambda *a, **k: loads.append(1) or real_load(*a, **k)
    )
    monkeypatch.setattr(NeuralEngine, "tag", lambda e, s: sizes.append(len(s)) or real_tag(e, s))
    plain, _, listed, _ = run(["وصل القطار"] * 50, *both)
    assert (len(loads), sizes) == (2, [10] * 10)
    assert "قِطَار" in plain[0].diacritized
    assert "قُطَار" in listed[0].diacritized


def test_the_results_have_a_schema_with_the_fields_of_the_avro_files():
    result = beam.Pipeline("FnApiRunner") | beam.Create(["وصل"]) | Diacritize()
    for made, avro in (result.sentences, schemas.SENTENCE), (result.rejects, schemas.REJECT):
        fields = schema_from_element_type(made.element_type).fields
        assert [field.name for field in fields] == [field["name"] for field in avro["fields"]]
        assert "pythonsdk_any" not in str(list(fields))


def test_the_example(tmp_path):
    command = [sys.executable, "examples/own_pipeline.py", "examples/sample.txt", tmp_path]
    subprocess.run(
        [*command, "--runner=FnApiRunner"], cwd=jobs.ROOT, env=jobs.environment(), check=True
    )
    rows = pyarrow.parquet.read_table(list(tmp_path.glob("*.parquet"))).to_pylist()
    assert rows
    assert all(row["diacritized"] == wilddiacs.diacritize(row["text"]) for row in rows)
