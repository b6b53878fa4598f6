"""Today's code keeps all that each release documented, and opens all that it stored.

The stored files are in a folder for each release, made by `freeze.py`. If a test here fails, mend
the code: the files are what users have.
"""

import csv
import importlib
import json
import shutil
from pathlib import Path

import fastavro
import pyarrow.parquet
import pytest

from pipelines import diacritize, export
from tests.pipelines import jobs
from tests.releases import freeze
from transforms.store import schemas
from wilddiacs import engines
from wilddiacs.choosing import stages

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
ONE_WORKER = "--direct_num_workers=1"


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


def read_json(path):
    return json.loads(path.read_text("utf-8"))


def keys(content, path=()):
    """Every path of keys in nested JSON objects."""
    found = set()
    for key, value in content.items() if isinstance(content, dict) else ():
        found |= {(*path, key)} | keys(value, (*path, key))
    return found


def test_a_release_is_stored():
    assert RELEASES


def test_each_documented_name_takes_its_old_arguments(release):
    for name, old in read_json(release / "surface.json")["names"].items():
        module, _, attribute = name.rpartition(".")
        new = freeze.parameters(getattr(importlib.import_module(module), attribute))
        for parameter, described in old.items():
            assert new[parameter][: len(described)] == described, name
        by_position = [p for p, (kind, *_) in old.items() if kind == "POSITIONAL_OR_KEYWORD"]
        assert list(new)[: len(by_position)] == by_position, name
        required = [p for p, (kind, *default) in new.items() if not default and kind != "MEMBER"]
        assert set(required) <= set(old), name


@pytest.mark.parametrize("command", freeze.COMMANDS.split())
def test_each_command_has_its_old_flags(release, command, capsys):
    module = importlib.import_module("wilddiacs.__main__" if command == "wilddiacs" else command)
    with pytest.raises(SystemExit):
        module.main(["--help"])
    usage = capsys.readouterr().out
    old, new = read_json(release / "surface.json")["flags"][command], freeze.flags(usage)
    assert old.keys() <= new.keys()
    for flag, choices in old.items():
        assert set(choices) <= set(new[flag] or usage.split()), flag


def fields(kind, path=()):
    """Each field at any depth of an Avro type, with the plain types that it may have."""
    if isinstance(kind, str):
        return {(*path, kind)}
    if isinstance(kind, list):
        return set().union(*(fields(option, path) for option in kind))
    if kind["type"] == "record":
        return set().union(*(fields(f["type"], (*path, f["name"])) for f in kind["fields"]))
    return fields(kind.get("items") or kind["values"], (*path, kind["type"]))


@pytest.mark.parametrize("name", ["SENTENCE", "REJECT", "STATISTICS", "GENRES"])
def test_each_avro_field_keeps_its_name_and_type(release, name):
    new = getattr(schemas, name)
    old = fields(freeze.avro_schemas(release / "run")[new["name"]])
    names = {field[:-1] for field in old}
    assert {field for field in fields(new) if field[:-1] in names} == old


def test_old_sentences_can_be_read_with_the_schema_of_today(release):
    with next(release.glob("run/sentences/*.avro")).open("rb") as file:
        new = list(fastavro.reader(file, schemas.SENTENCE))
    for before, after in zip(jobs.records(release / "run"), new, strict=True):
        assert before.items() <= after.items()


def test_the_same_corpus_gives_the_same_files_keys_and_sentences(release, tmp_path):
    arguments = [f"--input={release}/corpus", f"--output={tmp_path}", ONE_WORKER]
    assert diacritize.main(arguments) == 1  # One line has a bad byte.
    old = release / "run"
    assert {name for name in jobs.contents(old) if name[0] != "_"} <= set(jobs.contents(tmp_path))
    assert keys(jobs.report(old)) <= keys(jobs.report(tmp_path))
    for kind, kept in ("sentences", "id doc_id line sentence text"), ("rejects", "doc_id line"):
        before, after = (
            [[record[field] for field in kept.split()] for record in jobs.records(folder, kind)]
            for folder in (old, tmp_path)
        )
        assert after == before


def rows(folder, export_format):
    """An export's rows, by id."""
    if export_format == "parquet":
        table = pyarrow.parquet.read_table(folder / "sentences.parquet")
        return {row["id"]: row for row in table.to_pylist()}
    if export_format == "nemo":
        found = map(json.loads, (folder / "manifest.json").read_text("utf-8").splitlines())
        return {Path(row["audio_filepath"]).stem: row for row in found}
    lines = (folder / "metadata.csv").read_text("utf-8").splitlines()
    return {line.split("|")[0]: dict(enumerate(line.split("|"))) for line in lines}


@pytest.mark.parametrize("export_format", freeze.EXPORTS)
def test_an_old_run_is_exported_over_its_old_export(release, export_format, tmp_path):
    old, new = release / "exports" / export_format, tmp_path / "export"
    shutil.copytree(release / "run", tmp_path / "run")
    shutil.copytree(old, new)
    arguments = [f"--input={tmp_path}/run", f"--output={new}", f"--format={export_format}"]
    arguments += ["--min_confidence=0", ONE_WORKER, *freeze.EXPORTS[export_format]]
    assert export.main(arguments) == 2
    assert jobs.contents(new) == jobs.contents(old)

    assert export.main([*arguments, "--overwrite"]) == 0
    assert {path.name for path in old.glob("*.*")} <= {path.name for path in new.iterdir()}
    assert keys(read_json(old / "export.json")) <= keys(read_json(new / "export.json"))
    after = rows(new, export_format)
    for name, row in rows(old, export_format).items():
        assert row.keys() <= after[name].keys()
        for column in row.keys() & {1, 2, "text", "normalized_text", "diacritized"}:
            assert after[name][column] == row[column]


@pytest.mark.parametrize("name", freeze.MODELS)
def test_an_old_model_gives_its_old_readings(release, name):
    with (release / "readings.tsv").open(encoding="utf-8") as file:
        old = [row for row in csv.DictReader(file, delimiter="\t") if row["engine"] == name]
    engine = engines.load_engine(name, (release / old[0]["model"]).read_bytes())
    sentences = [sentence for row in old for sentence in stages.split(row["text"])]
    new = stages.diacritize(sentences, engine, stages.EditOptions())
    assert [result.text for result in new] == [row["diacritized"] for row in old]
    confidences = [float(row["confidence"]) for row in old]
    assert [result.confidence for result in new] == pytest.approx(confidences, abs=0.002)


def test_old_camel_settings_still_name_their_files(release, tmp_path):
    from wilddiacs.engines.camel.settings import read_settings

    content = (release / "camel.json").read_text("utf-8").replace("/data", tmp_path.as_posix())
    for name in "morphology.db", "model.json":
        (tmp_path / name).touch()
    settings = read_settings(content.encode())
    assert (settings.database, settings.mle) == (
        tmp_path / "morphology.db",
        tmp_path / "model.json",
    )
