"""Each format is read back as its trainer reads it."""

import csv
import json

import pyarrow.parquet as pq
import pytest

from tests.transforms.export.runs import export, lines, make_run

WRITTEN = [
    '"وَصَلَ الْقِطَارُ إِلَى الْمَدِينَةِ',
    "قَالَ نَعَمْ | ثُمَّ\nغَادَرَ\N{LINE SEPARATOR}الْمَكَانَ.\r",
    "- عَادَ الْمُسَافِرُ إِلَى الْبَيْتِ.",
]
FULL = ["وَصَلَ الْقِطَارُ إِلَى الْمَدِينَةِ.", "قَالَ نَعَمْ، ثُمَّ غَادَرَ الْمَكَانَ.", "عَادَ الْمُسَافِرُ إِلَى الْبَيْتِ."]
PAUSAL = ["وَصَلَ الْقِطَارُ إِلَى الْمَدِينَهْ.", "قَالَ نَعَمْ، ثُمَّ غَادَرَ الْمَكَانْ.", "عَادَ الْمُسَافِرُ إِلَى الْبَيْتْ."]
IDS = ["0-0", "0-1", "1-0"]
LAST_IPA = "ʕaːda lmusaːfiru ʔila lbajt."


@pytest.fixture
def run(tmp_path):
    return make_run(tmp_path / "run", WRITTEN[:2], WRITTEN[2:])


def table(path, **options):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="|", **options))


def test_ljspeech(run, tmp_path):
    export(run, tmp_path / "out", "--format=ljspeech", "--pausal", "--phonemes")
    path, expected = (
        tmp_path / "out/metadata.csv",
        [*map(list, zip(IDS, FULL, PAUSAL, strict=True))],
    )
    assert table(path, quoting=csv.QUOTE_NONE) == expected  # Hugging Face
    assert [line.split("|") for line in lines(path)] == expected  # Coqui
    assert table(path) == expected  # Piper
    assert table(tmp_path / "out/phonemes.csv")[2] == ["1-0", LAST_IPA]


def test_piper(run, tmp_path):
    export(run, tmp_path / "out", "--format=piper")
    rows = table(tmp_path / "out/metadata.csv")
    assert rows == [[f"{name}.wav", text] for name, text in zip(IDS, FULL, strict=True)]


def test_nemo(run, tmp_path):
    export(run, tmp_path / "out", "--format=nemo", "--pausal", "--phonemes", "--audio_dir=/voice/")
    rows = [json.loads(line) for line in lines(tmp_path / "out/manifest.json")]
    assert [row["text"] for row in rows] == FULL
    assert rows[2] == {
        "audio_filepath": "/voice/1-0.wav",
        "text": FULL[2],
        "normalized_text": PAUSAL[2],
        "duration": round(9 / 5.5, 2),
        "ipa": LAST_IPA,
    }


def test_text(run, tmp_path):
    summary = export(run, tmp_path / "out", "--format=text", "--pausal")
    assert lines(tmp_path / "out/sentences.txt") == PAUSAL
    assert set(summary["files"]) == {
        *("sentences.txt", "test.txt", "train.txt", "validation.txt"),
        *("rows.parquet", "script.html", "export.html"),
    }
    assert {path.name for path in (tmp_path / "out").iterdir()} == {
        *summary["files"],
        "export.json",
    }


def test_parquet(run, tmp_path):
    export(run, tmp_path / "out", "--format=parquet", "--validation_share=0", "--test_share=0")
    found = pq.read_table(tmp_path / "out/sentences.parquet")
    assert found.select(["id", "text", "split", "ipa"]).to_pydict() == {
        "id": IDS,
        "text": FULL,
        "split": ["train"] * 3,
        "ipa": [None] * 3,
    }
    empty = pq.read_table(tmp_path / "out/test.parquet")
    assert empty.num_rows == 0 and empty.schema == found.schema
