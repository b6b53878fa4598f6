"""The export, the library and the filter say the same, with one lexicon."""

import subprocess
import sys

import wilddiacs
from tests.pipelines import jobs
from tests.transforms.export.runs import export, lines
from wilddiacs.engines import load_engine
from wilddiacs.pronunciations import with_pronunciations

TEXT = "قال د. سمير إن 25 طالبة زرن شركة Apple في 5 رجب 1402هـ\n"


def test_they_give_the_same_text_and_phonemes(tmp_path):
    lexicon = tmp_path / "lexicon.txt"
    lexicon.write_text("Apple\tآبِلْ\n")
    (tmp_path / "in.txt").write_text(TEXT)
    jobs.run(tmp_path / "in.txt", tmp_path / "run", "--direct_num_workers=1", "--lexicon", lexicon)
    flags = "--format=text", "--min_confidence=0", "--max_seconds=30", "--pausal", "--phonemes"
    export(tmp_path / "run", tmp_path / "out", *flags)
    (said,), (sounds,) = (
        lines(tmp_path / f"out/sentences.{end}") for end in ("txt", "phonemes.txt")
    )
    assert "آبِلْ فِي الْخَامِسِ مِنْ رَجَبٍ" in said
    engine = with_pronunciations(load_engine(), lexicon.read_bytes())
    assert wilddiacs.spoken_text(TEXT, engine=engine, pausal=True) == f"{said}\n"
    command = [sys.executable, "-m", "wilddiacs", "--pausal", "--phonemes", f"--lexicon={lexicon}"]
    assert subprocess.check_output(command, input=TEXT, encoding="utf-8") == f"{sounds}\n"
