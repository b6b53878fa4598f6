import pytest

from training import dictionaries
from training.sources import DataError


def stems(folder, name, text):
    (folder / "lexicons").mkdir()
    (folder / "lexicons" / f"{name}.tsv").write_text(text, "utf-8")
    (file,) = dictionaries.find(folder)
    return list(dictionaries.stems(file))


def test_a_name_gets_the_marks_that_its_dictionary_leaves_out(tmp_path):
    rows = "file\tlemma\nNoun-Prop-LEX\tنِبتون\nVerb-LEX-PV\tعَبَّد\n"
    assert stems(tmp_path, "camel-morph", rows) == [("نِبْتُون", "Nprop")]


def test_a_noun_loses_its_ending_and_its_ta_marbuta(tmp_path):
    rows = "file\tvowelled\njamid\tسَفِينَةٌ\nmasdar\tاِعْتِدالٌ\nverb\tزَانَ\n"
    assert stems(tmp_path, "arramooz", rows) == [("سَفِين", "Nall"), ("ٱعْتِدَال", "Nall")]


def test_a_missing_column_is_named(tmp_path):
    with pytest.raises(DataError, match="no column 'vowelled'"):
        stems(tmp_path, "arramooz", "file\tword\njamid\tرِيفٌ\n")
