"""`adapt`, and the model that it makes."""

import re
import subprocess
import sys

import pytest

from pipelines import adapt
from wilddiacs import diacritize
from wilddiacs.arabic import tokens
from wilddiacs.engines import EngineError, load_engine

# No engine would give this name these marks.
NAME = "بُرْقُطِينْ"
OPENINGS = "وَصَلَ", "عَادَ", "سَافَرَ", "رَجَعَ", "ذَهَبَ"
TEXTS = [f"{verb} {NAME} إِلَى {place}." for verb in OPENINGS for place in ("بَيْتِهِ", "عَمَلِهِ")]


def write(path, *more):
    rows = [f"r{n}\t{text}" for n, text in enumerate([*TEXTS, *more])]
    path.write_text("\n".join(["id\ttext", *rows]), "utf-8")
    return f"--corrections={path}"


@pytest.fixture(scope="module")
def adapted(tmp_path_factory):
    """The model, and what the command said. It runs with PyTorch and `training` out of reach."""
    root = tmp_path_factory.mktemp("adapt")
    program = (
        "import sys; sys.modules.update(torch=None, scipy=None, training=None)\n"
        "from pipelines.adapt import main; sys.exit(main())"
    )
    flags = write(root / "a.tsv", "كَُتَبَ", ""), f"--output={root}/my.model"
    done = subprocess.run([sys.executable, "-c", program, *flags], capture_output=True, text=True)
    assert done.returncode == 1, done.stderr
    return (root / "my.model").read_bytes(), done


def test_it_names_bad_lines_and_prints_the_gain_on_rows_held_out(adapted):
    _, done = adapted
    assert "a.tsv, line 12: كَُتَبَ has impossible marks" in done.stderr
    assert "Learned from 40 words in 10 rows" in done.stdout
    before, after = map(int, re.search(r"\((\d+) and (\d+) of 8\)", done.stdout).groups())
    assert after >= before + 2


def test_a_name_is_learned_but_the_writer_still_wins(adapted):
    engine = load_engine("neural", adapted[0])
    text = "قال برقطين كلمة لبرقطين"
    assert NAME not in diacritize(text)
    words = diacritize(text, engine=engine).split()
    assert (words[1], words[3]) == (NAME, f"لِ{NAME}")
    assert diacritize("قال بَرقطين", engine=engine).split()[1].startswith("بَر")
    assert engine.identity != load_engine().identity


def test_other_words_keep_their_readings_and_sound_probabilities(adapted):
    engine, text = load_engine("neural", adapted[0]), "أعلنت الحكومة اليوم عن خطة جديدة للتعليم"
    assert diacritize(text, engine=engine) == diacritize(text)
    for options in engine.tag([tokens.tokenize(f"{text} برقطين")])[0]:
        assert 0 < sum(option.probability for option in options) <= 1 + 1e-6


def test_it_is_refused_for_another_engine_or_when_cut_short(adapted):
    with pytest.raises(EngineError, match="adapted for --engine neural"):
        load_engine("transformer", adapted[0])
    with pytest.raises(EngineError, match="not a whole"):
        load_engine("neural", adapted[0][:-100])


def test_it_needs_something_to_learn_and_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "none.csv").write_text("id,text\nr1,\n")
    assert adapt.main([f"--corrections={tmp_path}/none.csv", f"--output={tmp_path}/m"]) == 2
    assert adapt.main([write(tmp_path / "a.tsv"), f"--output={tmp_path}/a.tsv"]) == 2
    said = capsys.readouterr().err
    assert "no corrected or approved row" in said
    assert "a.tsv exists" in said
