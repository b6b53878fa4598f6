import statistics

import pytest

from wilddiacs.arabic.script import FATHA_MARK, SHADDA_MARK
from wilddiacs.report.statistics import ROWS, WIKINEWS_MARKS, Counts

LINES = [
    "كَتَبَ الولد درسًا",
    "",
    "وصل القطار 12",
    f"رد{FATHA_MARK}{SHADDA_MARK} جداً حقّاً علَّم ك{FATHA_MARK}{FATHA_MARK}تب",
]


def test_the_rows_are_those_of_table_1():
    assert "".join(row.letter for row in ROWS) == "abcdefghijklmnopqrs"


def test_table_of_a_text_counted_by_hand():
    by_mark = [3, 0, 0, 7, 0, 0, 3, 0, 0]
    assert list(Counts.of(LINES).table().values()) == pytest.approx(
        [
            *(3, 10, 100 * 2 / 3, 70, 13 / 7, 10),
            *(100 * count / 13 for count in by_mark),
            100 * statistics.correlation(by_mark, WIKINEWS_MARKS),
            *(100 * 6 / 7, 100 / 3, 50),
        ]
    )


def test_counts_add_up_and_survive_a_dict():
    total = Counts.of(LINES[:1]) + Counts.of(LINES[1:])
    assert total == Counts.of(LINES) == Counts.from_dict(total.to_dict())


def test_a_share_of_nothing_is_none():
    table = Counts.of(["plain"]).table()
    assert [table[row.name] for row in ROWS] == [1, 0, 0, *[None] * 16]


def test_a_line_break_ends_the_context():
    assert Counts.of(["كَتَبَتْ", "اَلْبِنْتُ"]).table()["percent_maximal_words"] == 100
    assert Counts.of(["كَتَبَتْ اَلْبِنْتُ"]).table()["percent_maximal_words"] == 0
