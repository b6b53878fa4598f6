"""Recordings that exist: their manifests come back whole, with the spoken text."""

import json

import pytest

from tests.pipelines import jobs
from tests.transforms.export.runs import SENTENCES, export, make_run, status

WRITTEN, SAID = "وَصَلَ 3 طُلَّابٍ إِلَى الْمَدِينَةِ", "وَصَلَ ثَلَاثَةُ طُلَّابٍ إِلَى الْمَدِينَهْ."
IPA = "wasˤala θalaːθatu tˤullaːbin ʔila lmadiːnah."
CODE = "اِتَّصِلْ عَلَى 0501234567."
# Each manifest as the main job wrote it back, and as it should come from the export.
MANIFESTS = {
    "lj/metadata.csv": ("a|{0}|{0}\r\nb|{0}|\r\n", "a|{0}|{1}\r\nb|{0}|{1}\r\n"),
    "piper/metadata.csv": ("a.wav|لَيْلَى|{0}\nb.wav|أحمد|{0}", "a.wav|لَيْلَى|{1}\nb.wav|أحمد|{1}"),
    "named.csv": (
        "file_name,text_normalized,text\na.wav,{0},{0}\n",
        "file_name,text_normalized,text\na.wav,{1},{0}\n",
    ),
    "nemo.json": (
        '{{"audio_filepath": "a.wav", "text": "{0}", "duration": 1.50, "speaker": 7}}\n'
        '{{"audio_filepath": "b.wav", "normalized_text": "", "text": "{0}"}}\n',
        '{{"audio_filepath": "a.wav", "text": "{0}", "normalized_text": "{1}", "duration": 1.50, '
        '"speaker": 7}}\n{{"audio_filepath": "b.wav", "normalized_text": "{1}", "text": "{0}"}}\n',
    ),
    "kaldi/text": ("utt1 {0}\nutt2 {0}\n", "utt1 {1}\nutt2 {1}\n"),
}


def run_with(root, manifests):
    make_run(root, SENTENCES[:1])
    for name, text in manifests.items():
        (root / "diacritized_manifests" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "diacritized_manifests" / name).write_bytes(text.encode())
    return root


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    root = tmp_path_factory.mktemp("recordings")
    given = {name: before.format(WRITTEN) for name, (before, _) in MANIFESTS.items()}
    export(run_with(root / "run", given), root / "out", "--pausal", "--phonemes")
    return root / "out"


@pytest.mark.parametrize("name", MANIFESTS)
def test_only_the_column_that_a_trainer_reads_changes(exported, name):
    for folder, text in ("spoken_manifests", SAID), ("phoneme_manifests", IPA):
        found = (exported / folder / name).read_bytes().decode()
        assert found == MANIFESTS[name][1].format(WRITTEN, text)


def test_no_row_is_dropped_or_cut(tmp_path, capsys):
    long = " ".join(SENTENCES[:20])
    rows = f"a.wav|{CODE}\nb.wav|{long}\nc.wav|نَعَمْ.\nd.wav|{long}\ne.wav|1- نَعَمْ\n"
    run, out = run_with(tmp_path / "run", {"metadata.csv": rows}), tmp_path / "out"
    assert export(run, out)["manifests"] == [{"file": "metadata.csv", "unsaid": 1}]
    said = rows.replace("1- نَعَمْ", "وَاحِدٌ — نَعَمْ.")
    assert (out / "spoken_manifests/metadata.csv").read_text() == said
    complaint = json.loads((out / "unsaid/metadata.csv.jsonl").read_text())
    assert complaint == {"clip": "a.wav", "reason": "digits", "text": CODE}
    assert "could not be spelled out: 1" in capsys.readouterr().out
    assert status(make_run(tmp_path / "other", []), out, "--overwrite") == 0
    assert not any("/" in name for name in jobs.contents(out))
