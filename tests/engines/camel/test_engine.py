import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wilddiacs import diacritize
from wilddiacs.arabic import script, tokens
from wilddiacs.choosing import ranking
from wilddiacs.engines import EngineError, load_engine


@pytest.fixture(scope="module")
def plain(load, database):
    return load(database=database)


@pytest.fixture(scope="module")
def tagger(load, database, bert):
    return load(database=database, bert=bert)


def ranked(engine, text):
    return list(map(ranking.rank, engine.tag([tokens.tokenize(text)])[0]))


@pytest.mark.parametrize(
    "form",
    [
        pytest.param("ٱَلْكِتَابُ", id="wasla in the article, sukun before a moon letter"),
        pytest.param("بِٱلشَّمْسِ", id="bare inner wasla, sun letter"),
        pytest.param("ٱَلَّذِي", id="wasla in a relative pronoun"),
        pytest.param("كَتَبُوا", id="alif fariqa"),
        pytest.param("رَمَوْا", id="alif fariqa after a diphthong"),
        pytest.param("هَٰذَا", id="fatha before dagger alif and alif"),
        pytest.param("كَتَبَتْ", id="final sukun"),
        pytest.param("بْرِيطَانِيَا", id="inner sukun"),
        pytest.param("مِن%n", id="flag on min"),
        pytest.param("كِتَابُهُم%m", id="flag on a plural suffix"),
        pytest.param("يَحْكُمْ", id="no flag on a radical"),
        pytest.param("ٱِسْمُ", id="wasla in a stem"),
        pytest.param("بِٱلِٱسْمِ", id="kasra before inner wasla"),
        pytest.param("كِتَابًا", id="tanwin before alif"),
        pytest.param("فَتًى", id="tanwin before alif maqsura"),
    ],
)
def test_the_edits_of_appendix_e(plain, form):
    word = script.strip_marks(form.partition("%")[0]).replace(script.WASLA, "ا")
    assert form in [candidate.analysis.form for candidate in ranked(plain, word)[0]]


def test_contextual_edits(plain):
    answer = "كَتَبَتِ اسْمُ، اَلَّذِي مِنَ الشَّمْسُ كِتَابُهُمُ الَّذِي"
    assert diacritize(script.strip_marks(answer), engine=plain) == answer


def test_an_analysis_has_p_l_and_morphology(plain):
    analysis = ranked(plain, "بالكتاب")[0][0].analysis
    assert (analysis.pos_lemma_logprob, analysis.lemma_logprob) == (-3, -2.5)
    assert (analysis.lemma, analysis.part_of_speech) == ("كِتاب", "noun")
    assert dict(analysis.features) == {"cas": "n", "prc1": "bi_prep", "prc0": "Al_det"}


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        pytest.param("كتب", "كَتَبَ", id="P decides"),
        pytest.param("كتِب", "كُتِبَ", id="a hint beats P"),
        pytest.param("كتّب", "كَتَّبَ", id="a hint that nothing fits survives"),
        pytest.param("المال المآل", "اَلْمَالُ الْمَآلُ", id="the written letters beat P"),
        pytest.param("الي", "اِلَي", id="marks are carried to another spelling"),
        pytest.param("الإسم", "اَلْإِسْمُ", id="wasla written as hamza"),
        pytest.param("کتـاب", "کِتَـابُ", id="Persian kaf and tatweel"),
    ],
)
def test_choice(plain, text, answer):
    assert diacritize(text, engine=plain) == answer


def test_an_unknown_word_keeps_its_letters(plain):
    assert ranked(plain, "أوسلو")[0][0].analysis.unknown
    assert diacritize("أوسلو الكونغو", engine=plain) == "أُوسْلُو الْكُونْغُو"


def test_the_mle_word_model_decides(load, database, tmp_path):
    commonest = {"diac": "كُتُبِ", "lex": "كُتُب_1", "bw": "كُتُب/NOUN", "pos": "noun", "cas": "g"}
    (path := tmp_path / "model.json").write_text(json.dumps({"كتب": commonest}))
    assert diacritize("كتب", engine=load(database=database, mle=path)) == "كُتُبِ"


def test_bert_decides_by_context(tagger):
    output = diacritize("كتب الكتاب\nمن كتب الكتاب", engine=tagger)
    assert output == "كَتَبَ الْكِتَابُ\nمِنْ كُتُبِ الْكِتَابِ"


def test_m_counts_the_matching_features(tagger):
    scores = {c.analysis.form: c.score for c in ranked(tagger, "من كتب الكتاب")[1]}
    assert scores["كُتُبِ"] == scores["كُتُبُ"] + 1 == scores["كَتَبَ"] + 2


def test_the_commoner_tag_breaks_a_tie_before_the_commoner_lemma(load, database, bert, tmp_path):
    shutil.copytree(bert, tmp_path, dirs_exist_ok=True)
    frequencies = {"info": {"features": ["cas"]}, "cas": {"g": 0.5, "n": 0.2}, "unfactored": {}}
    (tmp_path / "mle_model.json").write_text(json.dumps(frequencies))
    engine = load(database=database, bert=tmp_path)
    scores = {c.analysis.form: c.score for c in ranked(engine, "كتب الكتاب")[0]}
    assert scores["كُتُبِ"] - scores["كُتُبُ"] == pytest.approx((0.5 - 0.2) / 2)


def test_with_bert_any_word_may_be_a_name(plain, tagger):
    def kinds(engine):
        return {candidate.analysis.part_of_speech for candidate in ranked(engine, "شمس")[0]}

    assert kinds(tagger) - kinds(plain) == {"noun_prop"}
    # The name has the written letters, but that does not put it before إلى.
    best, name = ranked(tagger, "الي")[0][:2]
    assert (best.analysis.part_of_speech, name.analysis.unknown) == ("prep", False)


def test_bert_loses_no_token(tagger):
    # More windows than a batch, more pieces than a segment, and tokens that have no pieces.
    long = "كتب \N{REPLACEMENT CHARACTER} الكتاب " * 1200 + ("ب" * 30 + " ") * 100 + "هذا"
    assert diacritize(f"{long}\n\n. \nهذا", engine=tagger).endswith("هَٰذَا\n\n. \nهَٰذَا")


TEXTS = st.lists(
    st.sampled_from(["كتب", "الكتاب", "من", "بالاسم", "3", "x", "،", "ﻻ", "🌙"])
    | st.text(script.LETTERS + script.MARKS + script.TATWEEL + script.WASLA, max_size=8),
    max_size=6,
).map(" ".join)


@settings(max_examples=60, deadline=None, database=None)
@given(st.lists(TEXTS, max_size=3))
def test_only_marks_change_whatever_the_batch(plain, tagger, lines):
    for engine in plain, tagger:
        together = diacritize("\n".join(lines), engine=engine)
        assert script.strip_marks(together) == script.strip_marks("\n".join(lines))
        assert together == "\n".join(diacritize(line, engine=engine) for line in lines)


def test_installed_data_is_found_by_the_catalogue(database, bert, tagger, tmp_path, monkeypatch):
    components = {
        "MorphologyDB": {"default": "", "datasets": {"calima-msa-r13": {"path": "db"}}},
        "DisambigBertUnfactored": {"default": "", "datasets": {"msa": {"path": "bert"}}},
    }
    catalogue = {"version": "1", "packages": {}, "components": components}
    (tmp_path / "catalogue.json").write_text(json.dumps(catalogue))
    monkeypatch.setenv("CAMELTOOLS_DATA", str(tmp_path))
    shutil.copytree(database.parent, tmp_path / "data" / "db")
    with pytest.raises(EngineError, match="run `camel_data -i disambig-bert-unfactored-msa`"):
        load_engine("camel")
    shutil.copytree(bert, tmp_path / "data" / "bert")
    assert load_engine("camel").identity == tagger.identity


def test_missing_data_gives_the_commands(load):
    with pytest.raises(EngineError) as error:
        load(database="calima-msa-s31", mle="calima-msa-r13")
    assert str(error.value).endswith(
        "`camel_data -i morphology-db-msa-s31 && camel_data -p morphology-db-msa-s31 "
        "LDC2010L01.tgz && camel_data -i disambig-mle-calima-msa-r13`"
    )


def test_a_first_import_downloads_nothing():
    guarded = (
        "import os, runpy, sys;"
        "events = 'socket.connect', 'socket.getaddrinfo';"
        "sys.addaudithook(lambda event, _: event in events and os._exit(9));"
        "runpy.run_module('wilddiacs', run_name='__main__')"
    )
    result = subprocess.run(
        [sys.executable, "-c", guarded, "--engine", "camel"],
        input="",
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[3],
    )
    assert result.returncode == 2
    assert "camel_data -i morphology-db-msa-r13" in result.stderr.splitlines()[0]
    assert not list(Path.home().rglob("catalogue.json"))
    assert "CAMELTOOLS_DATA" not in os.environ


def test_pickled_weights_are_refused(load, database, bert, tmp_path):
    shutil.copytree(bert, tmp_path, dirs_exist_ok=True)
    (tmp_path / "model.safetensors").rename(tmp_path / "pytorch_model.bin")
    with pytest.raises(EngineError, match="a pickle is never loaded"):
        load(database=database, bert=tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xff\x00", "takes a JSON object"),
        (b'{"database": "x"}', '"format_version" is None'),
        (b'{"format_version": 1}', 'give a "database"'),
        (b'{"format_version": 1, "database": 3}', "a name or an absolute path"),
        (b'{"format_version": 1, "database": "a/b.db"}', "neither a name nor an absolute path"),
        (b'{"format_version": 1, "database": "x", "bart": "x"}', 'unknown setting "bart"'),
        (b'{"format_version": 1, "database": "x", "bert": "x", "mle": "x"}', "at most one"),
    ],
)
def test_bad_settings(content, message):
    with pytest.raises(EngineError, match=message):
        load_engine("camel", content)


def test_damaged_parts_are_named(load, database, tmp_path):
    (cut := tmp_path / "cut").write_text(database.read_text("utf-8").split("###TABLE")[0], "utf-8")
    for parts, message in [
        ({"database": tmp_path / "absent"}, "there is no file"),
        ({"database": __file__}, "is not a CAMeL database"),
        ({"database": cut}, "is not a whole CAMeL database"),
        ({"database": database, "mle": cut}, "cut cannot be loaded"),
    ]:
        with pytest.raises(EngineError, match=message):
            load(**parts)
