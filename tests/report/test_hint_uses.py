import pytest
from hypothesis import given
from hypothesis import strategies as st

from wilddiacs.arabic import hints, marks, script
from wilddiacs.report.hint_uses import Use, uses

LEXICAL, CASE, PERSON, PASSIVE, CONTEXT, ERROR = Use


def maximal(word):
    """Editors reorder shadda and vowel; the engine always writes the shadda first."""
    return marks.spell(*marks.parse(word))


@pytest.mark.parametrize(
    ("written", "reading", "expected"),
    [
        ("علّم", "عَلَّمَ", {LEXICAL}),
        ("عِلم", "عِلْمٌ", {LEXICAL}),
        ("مُعلم", "مُعَلِّمَ", {LEXICAL}),
        ("هٰذا", "هَٰذَا", {LEXICAL}),
        ("ثمَ", "ثُمَّ", {LEXICAL}),
        ("كتابًا", "كِتَابًا", {CASE}),
        ("كتاباً", "كِتَابًا", {CASE}),
        ("كتـــاباً", "كِتَـــابًا", {CASE}),
        ("التزاماً", "اِلْتِزَامًا", {CASE}),
        ("البيتِ", "الْبَيْتِ", {CASE}),
        ("كتابُه", "كِتَابُهُ", {CASE}),
        ("المعلمَين", "الْمُعَلِّمَيْنِ", {CASE}),
        ("جدًّا", "جِدًّا", {LEXICAL, CASE}),
        ("كتابكِ", "كِتَابُكِ", {PERSON}),
        ("عليكِ", "عَلَيْكِ", {PERSON}),
        ("كتبتُ", "كَتَبْتُ", {PERSON}),
        ("قلتَ", "قُلْتَ", {PERSON}),
        ("كانَ", "كَانَ", {PERSON}),
        ("قضتْ", "قَضَتْ", {PERSON}),
        ("استخدمَ", "اِسْتَخْدَمَ", {PERSON}),
        ("يكتبْ", "يَكْتُبْ", {PERSON}),
        ("تقولَ", "تَقُولَ", {PERSON}),
        ("يُعلم", "يُعَلِّمُ", {PERSON}),
        ("يَكْتُبُ", "يَكْتُبُ", {LEXICAL, PERSON}),
        ("كُتب", "كُتِبَ", {PASSIVE}),
        ("كُتب", "كُتُبُ", {LEXICAL}),
        ("ونُوقشت", "وَنُوقِشَتْ", {PASSIVE}),
        ("أُقيم", "أُقِيمَ", {PASSIVE}),
        ("استُخدم", "اُسْتُخْدِمَ", {PASSIVE}),
        ("قِيل", "قِيلَ", {PASSIVE}),
        ("يُكتب", "يُكْتَبُ", {PASSIVE}),
        ("سيُقال", "سَيُقَالُ", {PASSIVE}),
        ("يُسمّى", "يُسَمَّى", {PASSIVE, LEXICAL}),
        ("أُخرى", "أُخْرَى", {LEXICAL}),
        ("اِسم", "اِسْمٌ", {CONTEXT}),
        ("الكتابٌ", "الْكِتَابٌ", {ERROR, CASE}),
        ("كَُتب", "كَتَبَ", {ERROR, LEXICAL}),
        ("كتٌاب", "كِتَابُ", {ERROR}),
    ],
)
def test_a_mark_is_credited_to_the_part_that_it_stands_on(written, reading, expected):
    assert uses(written, maximal(reading)) == expected


@pytest.mark.parametrize(
    ("written", "reading"), [("عنِ", "عَنِ"), ("منَ", "مِنَ"), ("همُ", "هُمُ"), ("كتبتِ", "كَتَبَتِ")]
)
def test_a_helping_vowel_is_context(written, reading):
    assert uses(written, reading, after="الْحُبِّ") == {CONTEXT}


def test_a_case_ending_before_wasla_is_no_helping_vowel():
    assert uses("بيتِ", "بَيْتِ", after="الْحُبِّ") == {CASE}


def test_a_particle_tells_the_subjunctive_from_the_passive():
    assert uses("أُرسل", "أُرْسِلَ") == {PASSIVE}
    assert uses("أُرسل", "أُرْسِلَ", before="أَنْ") == {PERSON}


_LETTER = st.tuples(st.sampled_from(script.LETTERS), st.text(script.MARKS, max_size=2))


@given(st.lists(_LETTER.map("".join), min_size=1, max_size=8).map("".join))
def test_any_marked_word_has_a_use_and_a_bare_one_has_none(word):
    assert bool(uses(word, marks.spell(*hints.read_hints(word)))) == hints.has_marks(word)
