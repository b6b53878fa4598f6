from pathlib import Path

import numpy as np
import pytest

from training import model_labels, teacher
from training.model_labels import Example
from training.sources import DataError
from wilddiacs import engines
from wilddiacs.arabic import hints, marks, tokens

RAW = "وقد عرضت الخطة على المجلس. "
PACKAGED = Path(model_labels.__file__).with_name("model_labelled")
FILES = "written.txt", "corrections.tsv", "held_out.tsv"


def folder_of(path, written="", corrections="", held_out=""):
    for name, text in zip(FILES, (written, corrections, held_out), strict=True):
        (path / name).write_text(text, "utf-8")
    return path


def labelled(example, engine=None):
    (forms,) = teacher.label([example], engine, np.random.default_rng(0))
    return forms


def spelled(form):
    return marks.spell(form.letters, bytes(classes.bit_length() - 1 for classes in form.labels))


def test_labels_find_their_sentence_by_the_digest_of_its_line(tmp_path):
    line = "ثم اجتمعوا. " + RAW
    row = f"{model_labels.digest(line)}\t3 عُرِضَتِ\n"
    found = model_labels.read(folder_of(tmp_path, "ثم نُشِرَ", "", row), ["لا", line, line])
    assert found["written.txt"] == [Example("ثم نشر", {1: "نُشِرَ"})]
    assert found["held_out.tsv"] == [Example(RAW, {1: "عُرِضَتِ"})]


def test_missing_lines_are_counted_and_many_stop_the_training(tmp_path, caplog):
    lines = [f"لا {number}" for number in range(40)]
    rows = "".join(f"{model_labels.digest(line)}\t0 لَا\n" for line in lines)
    folder = folder_of(tmp_path, corrections=rows)
    assert len(model_labels.read(folder, lines[1:])["corrections.tsv"]) == 39
    assert "1 of 40 lines are not in the raw text" in caplog.text
    with pytest.raises(DataError, match=r"corrections\.tsv: 10 of 40 lines"):
        model_labels.read(folder, lines[10:])


def test_a_bad_line_is_named(tmp_path):
    with pytest.raises(DataError, match=r"corrections\.tsv, line 2"):
        model_labels.read(folder_of(tmp_path, corrections="a 1 لَا\nb لَا\n"), [])


def test_a_helping_vowel_is_labelled_as_its_sukun_and_other_words_are_left_open():
    forms = labelled(Example(RAW, {1: "عُرِضَتِ", 2: "الْخُطَّةُ", 4: "كِتَابٌ"}))
    assert list(map(spelled, forms[1:3])) == ["عُرِضَتْ", "الْخُطَّةُ"]
    assert [form.is_evidence for form in forms] == [False, True, True, False, False, False]
    assert set(forms[4].labels) == {marks.ANY_CLASS}


def test_the_teacher_labels_the_rest_and_only_what_a_writer_vowelled_is_evidence():
    forms = labelled(Example("كُتب هذا في المجلس", {3: "الْمُجْلِسُ"}), engines.load_engine())
    assert list(map(spelled, forms[1:])) == ["هَذَا", "فِي", "الْمُجْلِسُ"]
    assert forms[0].written == bytes([marks.DAMMA, 0, 0])
    assert forms[0].hints[0] == marks.DAMMA
    assert not any(form.is_evidence for form in forms[1:3])


def test_marked_sentences_are_chosen_more_often():
    chosen = teacher.choose(["كتب الدرس", "كُتب الدرس"] * 500, 400, np.random.default_rng(0))
    assert len(chosen) == 200
    assert 125 < sum(hints.has_marks(example.text) for example in chosen) < 175


def test_the_projects_own_labels_are_marked_words():
    for name in model_labels.TABLES:
        rows = [line.split() for line in (PACKAGED / name).read_text("utf-8").splitlines()]
        words = [word for row in rows for word in row[2::2]]
        assert words
        assert all(tokens.WORD.fullmatch(word) and hints.has_marks(word) for word in words)
