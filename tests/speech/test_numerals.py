"""Every number reads back to its value, by a reader that shares nothing with the speller."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wilddiacs.arabic import script, tokens
from wilddiacs.speech import tables
from wilddiacs.speech.declension import Case
from wilddiacs.speech.line import Phrasebook, Token
from wilddiacs.speech.numbers.nouns import Noun
from wilddiacs.speech.numbers.numerals import LARGEST, cardinal, count, ordinal
from wilddiacs.speech.screening import is_ill_formed
from wilddiacs.speech.spoken import Speaker

NOMINATIVE, ACCUSATIVE, GENITIVE = Case
UNITS = ["صفر", "واحد|أحد|إحدى|أول|حادي", "اثن|ثاني", "ثلاث|ثالث", "أربع|رابع", "خمس|خامس"]
UNITS += ["ست|سادس", "سبع|سابع", "ثمان|ثامن", "تسع|تاسع", "عشر|عاشر"]
SCALES = {"ألف|آلاف": 10**3, "مليون|ملايين": 10**6, "مليار": 10**9, "تريليون": 10**12}
DUAL = "(ان|ين|ا|ي)"
BOOK, NIGHT = Noun(("كِتَابٌ",), ("كُتُبٌ",)), Noun(("لَيْلَةٌ",), ("لَيَالٍ",), feminine=True)
VALUES = (
    st.integers(0, 2200)
    | st.lists(st.sampled_from("000011238"), min_size=1, max_size=15).map(
        lambda digits: int("".join(digits))
    )
    | st.integers(0, LARGEST)
)


def value_of(words):
    total = group = 0
    for marked in words:
        word = re.sub("^(و(?!احد))?(ال)?", "", script.strip_marks(marked))
        is_joined = marked.startswith("وَ") and not marked.startswith("وَاحِد")
        scale = next(((stems, n) for stems, n in SCALES.items() if re.match(stems, word)), None)
        unit = next((n for n, stems in enumerate(UNITS) if re.match(stems, word)), None)
        if scale:
            is_dual = (
                re.fullmatch(f"({scale[0]}){DUAL}", word) and script.FATHATAN_MARK not in marked
            )
            assert not (group and (is_joined or is_dual))
            total, group = total + (group or 1 + bool(is_dual)) * scale[1], 0
        elif "مائ" in word:
            group += 200 if word.startswith("مائت") else 100 * (unit or 1)
        elif unit is not None and unit > 2 and word.endswith(("ون", "ين")):
            group += 20 if unit == 10 else 10 * unit
        elif word != "بعد":
            group += unit
    return total + group


@settings(max_examples=600)
@given(VALUES, st.sampled_from(Case), st.booleans(), st.booleans())
def test_a_cardinal_reads_back_to_its_value(value, case, feminine, construct):
    words = cardinal(value, case, feminine, construct)
    assert value_of(words) == value
    assert not any(map(is_ill_formed, words))


@given(st.integers(1, 9999), st.sampled_from(Case), st.booleans())
def test_an_ordinal_reads_back_to_its_value(value, case, feminine):
    words = ordinal(value, case, feminine)
    hundreds = words.index("بَعْدَ") if "بَعْدَ" in words else 0
    assert value_of(words[:hundreds]) + value_of(words[hundreds:]) == value
    assert not any(map(is_ill_formed, words))


@given(VALUES, st.text("0123456789", max_size=2), st.sampled_from(["0123456789", "٠١٢٣٤٥٦٧٨٩"]))
def test_digits_in_a_sentence_read_back_to_their_value(value, fraction, digits):
    written = f"{value:,}" + f".{fraction}" * bool(fraction)
    if re.fullmatch(r"\d+,\d{3}", written):
        written = str(value)  # Before a percent sign, 1,250 is a decimal.
    written = written.translate(str.maketrans("0123456789", digits))
    said = " ".join(tokens.WORD.findall(Speaker().text(f"نَحْوَ {written}%"))[1:-2])
    whole, _, after = said.partition(" فَاصِلَةَ ")
    assert value_of(whole.split()) == value
    read = "0" * after.count("صِفْرٍ") + str(value_of(after.split())) if after else ""
    assert read == fraction.rstrip("0")


@pytest.mark.parametrize(
    ("value", "noun", "case", "said"),
    [
        (1, NIGHT, ACCUSATIVE, "لَيْلَةً وَاحِدَةً"),
        (2, BOOK, NOMINATIVE, "كِتَابَانِ"),
        (2, NIGHT, GENITIVE, "لَيْلَتَيْنِ"),
        (8, NIGHT, NOMINATIVE, "ثَمَانِي لَيَالٍ"),
        (8, NIGHT, ACCUSATIVE, "ثَمَانِيَ لَيَالٍ"),
        (10, BOOK, GENITIVE, "عَشَرَةِ كُتُبٍ"),
        (10, NIGHT, GENITIVE, "عَشْرِ لَيَالٍ"),
        (11, BOOK, NOMINATIVE, "أَحَدَ عَشَرَ كِتَابًا"),
        (12, BOOK, NOMINATIVE, "اثْنَا عَشَرَ كِتَابًا"),
        (18, NIGHT, GENITIVE, "ثَمَانِيَ عَشْرَةَ لَيْلَةً"),
        (21, NIGHT, NOMINATIVE, "إِحْدَى وَعِشْرُونَ لَيْلَةً"),
        (28, NIGHT, ACCUSATIVE, "ثَمَانِيًا وَعِشْرِينَ لَيْلَةً"),
        (200, BOOK, NOMINATIVE, "مِائَتَا كِتَابٍ"),
        (803, BOOK, GENITIVE, "ثَمَانِمِائَةٍ وَثَلَاثَةِ كُتُبٍ"),
        (1001, NIGHT, NOMINATIVE, "أَلْفُ لَيْلَةٍ وَلَيْلَةٌ"),
        (11_000, NIGHT, GENITIVE, "أَحَدَ عَشَرَ أَلْفَ لَيْلَةٍ"),
        (3_000_050, BOOK, NOMINATIVE, "ثَلَاثَةُ مَلَايِينَ وَخَمْسُونَ كِتَابًا"),
        (2 * 10**9, BOOK, ACCUSATIVE, "مِلْيَارَيْ كِتَابٍ"),
    ],
)
def test_a_number_and_its_noun_agree(value, noun, case, said):
    assert " ".join(count(value, noun, case)) == said


@pytest.mark.parametrize(
    "name",
    [
        "numerals",
        "scales",
        "units",
        "rates",
        "fractions",
        "months",
        "eras",
        "abbreviations",
        "letters",
    ],
)
def test_the_words_of_the_tables_are_well_formed(name):
    words = [word for row in tables.rows(name) for word in tokens.WORD.findall(" ".join(row[1:]))]
    assert words and [word for word in words if is_ill_formed(word)] == []


@pytest.mark.parametrize("name", ["units", "months", "eras", "rates"])
def test_no_spelling_of_a_table_hides_another(name):
    entries = tables.spellings(name)
    book = Phrasebook(entries)
    for written, row in entries.items():
        line = [Token(text, 0, False) for text in tokens.tokenize(written).tokens]
        assert book.find(line, 0) == (row, len(line)), written
