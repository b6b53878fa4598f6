import pytest

from benchmarks import nominals

ROWS = [
    ("وَ", "C---------"),
    ("لِ", "P---------"),
    ("اَللَّجنَةِ", "N------S2D"),
    ("خُطَّةُ", "N------S1R"),
    ("هَا", "SP---3FS2-"),
    ("بِ", "P---------"),
    ("اَلقَاهِرَةِ", "N------S2D"),
    ("لموسيقى", "U---------"),
    ("لموسيقى", "U---------"),
]


@pytest.fixture
def treebank(tmp_path):
    path = tmp_path / "padt.conllu"
    rows = (f"{i}\t{form}\t_\t_\t{tag}\n" for i, (form, tag) in enumerate(ROWS, 1))
    path.write_text("# sent_id 1\n" + "".join(rows), "utf-8")
    return path


def test_a_treebanks_clitics_are_joined_and_its_bare_words_not_scored(treebank):
    reference = nominals.read_treebank(treebank)
    assert reference.lines == ["وللجنة خطتها بالقاهرة لموسيقى"]
    assert [item.answers[0] for item in reference.items] == ["وَلِلَّجنَةِ", "خُطَّتُهَا", "بِالقَاهِرَةِ"]


def test_the_table_has_a_row_for_each_measure(treebank, capsys):
    assert nominals.main([str(treebank)]) == 0
    output = capsys.readouterr().out
    for name in "Nominals", "Their endings", "All words", "Mean confidence":
        assert f"| {name} | 3 |" in output
