"""`review`: its options, the sheet and the way back, and what it offers for a word."""

import csv
from pathlib import Path

import pytest

from pipelines import review
from tests.transforms.export.runs import dropped, export, lines
from wilddiacs.review import doubts, sheet
from wilddiacs.review.checking import checked
from wilddiacs.review.doubts import Row

FIRST_RELEASE = Path(__file__).parents[1] / "releases/0.1.0/exports"


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheet_of(folder, path, *flags):
    assert review.main([f"--input={folder}", f"--output={path}", *flags]) == 0
    return read(path) if path.exists() else None


def test_a_sheet_comes_back_with_only_what_was_touched(exported, tmp_path):
    rows = sheet_of(exported / "tts", tmp_path / "sheet.csv")
    assert [row["id"] for row in rows] == [f"0-{n}" for n in range(6)]
    assert rows[0]["doubtful"] == "مَنِ، الْمَدْرَسَةَ"
    assert "الْمَدْرَسَةِ" in rows[0]["other_readings"]
    rows[0]["text"] = rows[0]["text"].replace("مَنِ الْمَدْرَسَةَ", "مِنْ المَدْرَسَةِ")
    rows[1]["verdict"], rows[2]["verdict"] = "OK", "x"
    with (tmp_path / "back.csv").open("w", encoding="utf-16", newline="") as file:
        table = [map(str.upper, rows[0]), [], *map(dict.values, rows)]
        csv.writer(file, delimiter=";").writerows(table)
    flags = "--min_confidence=0", f"--corrections={tmp_path}/back.csv"
    summary = export(exported / "run", tmp_path / "out", *flags)["corrections"]
    assert (summary["approved"], summary["todo"]) == (2, 3)
    assert lines(tmp_path / "out/metadata.csv")[0].endswith("|خَرَجَ مِنَ الْمَدْرَسَةِ مُبَكِّرًا.")
    assert dropped(tmp_path / "out") == {"struck": ["0-2"]}
    again = sheet_of(tmp_path / "out", tmp_path / "again.csv")
    assert [row["id"] for row in again] == ["0-3", "0-4", "0-5"]


def test_the_work_is_bounded_and_dealt_out(exported, tmp_path):
    sheet_of(exported / "tts", tmp_path / "s.csv", "--max_rows=5", "--reviewers=2")
    dealt = [[row["id"] for row in read(tmp_path / f"s-{n}.csv")] for n in (1, 2)]
    assert dealt == [["0-0", "0-2", "0-4"], ["0-1", "0-3"]]
    least_sure = sheet_of(exported / "tts", tmp_path / "t.csv", "--share=0.08")
    assert [row["doubtful"] for row in least_sure] == ["مَنِ", "شَتَايَنْمَايَرُ"]


@pytest.mark.parametrize(
    ("flag", "cause"),
    [
        ("--input={}/run", "not the --output of a finished"),
        ("--output={}/a.xlsx", "does not end in"),
        ("--output={}/tts/metadata.csv", "may hold corrections"),
        ("--max_rows=0", "from 1 up"),
        ("--share=nan", "above 0"),
    ],
)
def test_a_wrong_option_is_named(flag, cause, exported, capsys):
    flags = f"--input={exported}/tts", f"--output={exported}/a.html", flag.format(exported)
    assert review.main(flags) == 2
    assert cause in capsys.readouterr().err


def test_exports_of_the_first_release_can_be_reviewed(tmp_path):
    found = [
        {row["id"]: row["text"] for row in sheet_of(folder, tmp_path / f"{folder.name}.csv")}
        for folder in FIRST_RELEASE.iterdir()
    ]
    assert len(found[0]) == 11
    assert all(rows == found[0] for rows in found)


@pytest.mark.parametrize("formula", ["=1+1", "+1", " -1", "\t@SUM(A1)"])
def test_no_cell_is_a_formula(formula):
    written = sheet.write([(Row("a", "نَعَمْ.", formula, "", [1]), [])], ",")
    assert f'"\'{formula.strip()}"' in written.decode()


def test_the_export_takes_every_reading_on_offer():
    text = "قَالَ عَبْدُ اللَّٰهِ إِنَّ أَمْرِيكَا وَاشْتَرَتْ ثَلَاثَةَ كُتُبٍ عَنِ الْڤِيدْيُو."
    row = Row("a", text, "قال عبدالله ان امريكا و اشترت 3 كتب عن الڤيديو", "", [0.5] * 10)
    (words,) = doubts.Finder().words([row], 1)
    assert [word.text for word in words if word.written is None] == ["ثَلَاثَةَ"]
    assert "أَنَّ" in words[3].readings
    assert "ثَلَاثَ" in words[6].readings
    assert words[8].readings[0] == "عَنْ"
    for word in words:
        for reading in word.readings[1:]:
            assert checked(text.replace(word.text, reading, 1), text, row.written) != text
