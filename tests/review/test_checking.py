"""What a correction may change in its row."""

import unicodedata

import pytest

from wilddiacs.arabic import script
from wilddiacs.review.checking import checked
from wilddiacs.review.spelling import Refused, in_scheme

ROW = "قَالَتْ إِنَّ الْمَدِينَةَ جَمِيلَةٌ."
BOOKS = "قَرَأَ عِشْرُونَ كِتَابًا."


def check(text, row=ROW, written=None):
    return checked(text, row, written or script.strip_marks(row))


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("الكِتابُ", "الْكِتَابُ"),
        ("كِتاباً", "كِتَابًا"),
        ("يَقولُ", "يَقُولُ"),
        ("كَتَبوا", "كَتَبُوا"),
        ("فِيْ", "فِي"),
        ("عَلى", "عَلَى"),
        ("هَذا", "هَٰذَا"),
        ("كِتَـــابٌ", "كِتَابٌ"),
        ("كُونْغْرِسْ", "كُونْغْرِسْ"),
        ("تْشِيكِيَا", "تْشِيكِيَا"),
        ("ڤِيدْيُو", "ڤِيدْيُو"),
    ],
)
def test_a_typists_habits_are_brought_to_the_scheme(typed, expected):
    assert in_scheme(typed) == expected


@pytest.mark.parametrize("typed", ["كَُتَبَ", "كَتٌبَ", "كتب", "كَتَب", "مْدْرَسَةٌ", "قُالَ", "كَتّْبَ", "كَّتَبَ", "سْرْ"])
def test_impossible_marks_are_refused(typed):
    with pytest.raises(Refused, match="impossible"):
        in_scheme(typed)


@pytest.mark.parametrize(
    "typed",
    [
        ROW,
        unicodedata.normalize("NFC", ROW),
        unicodedata.normalize("NFD", ROW),
        ROW.rstrip("."),
        ROW.replace("جَمِيلَةٌ", "جَمِيلَهْ"),
    ],
)
def test_an_approved_row_is_unchanged(typed):
    assert check(typed) == ROW


@pytest.mark.parametrize(
    "typed",
    [
        ROW.replace("جَمِيلَةٌ", "جَلِيلَةٌ"),
        ROW.replace("الْمَدِينَةَ", "الْمَدِينَهَ"),
        ROW.replace("قَالَتْ ", ""),
        ROW.replace(".", " جِدًّا."),
        ROW.replace(".", " IBM."),
        ROW.replace(".", " 5."),
        "???? ???",
    ],
)
def test_other_letters_are_refused(typed):
    with pytest.raises(Refused, match="letters differ"):
        check(typed)


def test_a_mark_on_no_letter_is_refused():
    with pytest.raises(Refused, match="no letter"):
        check(ROW.replace(" ", " \N{ARABIC FATHA}", 1))


def test_a_hamza_follows_its_reading():
    other = ROW.replace("إِ", "أَ")
    assert check(other) == check(other.replace("أ", "ا")) == other
    assert check(ROW.replace("إ", "أ"), other) == ROW


def test_the_helping_vowel_is_mended():
    assert check("خَرَجَ مِنْ اَلْبَيْتِ.", "خَرَجَ مَنِ الْبَيْتُ.") == "خَرَجَ مِنَ الْبَيْتِ."


@pytest.mark.parametrize("number", ["عِشْرِينَ", "خَمْسَةً وَعِشْرِينَ"])
def test_what_was_spelled_out_may_be_reworded(number):
    text = BOOKS.replace("عِشْرُونَ", number)
    assert check(text, BOOKS, "قرأ 20 كتابا") == text
    with pytest.raises(Refused, match="letters differ"):
        check(text, BOOKS, "قرأ عشرون كتابا")


def test_a_number_cannot_be_left_out():
    with pytest.raises(Refused, match="letters differ"):
        check(BOOKS.replace("عِشْرُونَ ", ""), BOOKS, "قرأ 20 كتابا")


def test_a_correction_may_keep_the_digits():
    assert check("قُرِأَ 20 كِتَابًا", BOOKS, "قرأ 20 كتابا").startswith("قُرِأَ عِشْر")


def test_new_punctuation_is_safe_in_a_manifest():
    assert check('قَالَتْ | إِنَّ "الْمَدِينَةَ" جَمِيلَةٌ!') == "قَالَتْ، إِنَّ «الْمَدِينَةَ» جَمِيلَةٌ!"


def test_a_ha_that_the_writer_wrote_is_not_taken_for_a_pause():
    assert check("فِي الْكَافِيَهْ.", "فِي الْكَافِيَةِ.", "في الكافيه") == "فِي الْكَافِيَهْ."
