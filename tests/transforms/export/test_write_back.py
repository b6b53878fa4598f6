"""On a real run of the main job, whose vowels are not asserted."""

import json

import pytest

import wilddiacs
from tests.corpora.samples import FIRST, SECOND, THIRD, gz, tar_of
from tests.pipelines import jobs
from tests.transforms.export.runs import export, lines
from wilddiacs.arabic.script import strip_marks

PIPER = 'a.wav|أحمد|"{0} {1}"\r\n\r\nسطر تالف\r\na.wav|ليلى|{2}'
NEMO = '{{"audio_filepath": "/صوت.wav", "text": "{0}", "duration": 1.50}}\n'
# Long enough for several parts, with little to tag.
LONG = "".join(f"{n}{'x' * 2000}|{{{n % 3}}}|{{{n % 3}}}\n" for n in range(300))
TEXTS = FIRST, SECOND, THIRD


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    root = tmp_path_factory.mktemp("manifests")
    files = {
        "one/metadata.csv.gz": gz(PIPER.format(*TEXTS).encode("cp1256")),
        "two/metadata.csv": LONG.format(*TEXTS).encode(),
        "voice.tar": tar_of({"a.wav": b"RIFF", "../lists/train.json": NEMO.format(*TEXTS)}),
        "corpus.txt": THIRD.encode(),
    }
    for name, data in files.items():
        (root / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "in" / name).write_bytes(data)
    jobs.run(root / "in", root / "run", "--direct_num_workers=1", status=1)
    return root / "run"


def test_manifests_come_back_with_only_their_text_diacritized(run):
    assert len(list((run / "sentences").iterdir())) > 2
    marked = list(map(wilddiacs.diacritize, TEXTS))
    assert marked[0] != FIRST
    assert jobs.contents(run / "diacritized_manifests") == {
        "one/metadata.csv": PIPER.format(*marked).encode(),
        "two/metadata.csv": LONG.format(*marked).encode(),
        "voice.tar/lists/train.json": NEMO.format(*marked).encode(),
    }


def test_a_real_run_can_be_exported(run, tmp_path):
    summary = export(run, tmp_path, "--format=nemo", "--min_confidence=0", "--keep_ill_formed")
    rows = [json.loads(line) for line in lines(tmp_path / "manifest.json")]
    assert sorted(strip_marks(row["text"]).rstrip(".") for row in rows) == sorted(
        strip_marks(text).rstrip(".") for text in TEXTS
    )
    assert summary["dropped"]["repeat"] == len(jobs.records(run)) - 3
