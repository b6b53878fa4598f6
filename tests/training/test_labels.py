import pytest

from training import labels, modern_words
from wilddiacs.arabic import hints, marks, script
from wilddiacs.morphology.analyzer import Analyzer


def shown(letters, sets):
    """A letter whose class is left open shows as a question mark."""
    codes = [None if classes & (classes - 1) else classes.bit_length() - 1 for classes in sets]
    return "".join(
        letter + ("?" if c is None else marks.SPELLINGS[c])
        for letter, c in zip(letters, codes, strict=True)
    )


@pytest.mark.parametrize(
    ("source", "label"),
    [
        ("القَمَرُ", "الْقَمَرُ"),
        ("الشَمْسُ", "الشَّمْسُ"),
        ("كِتابٌ", "كِتَابٌ"),
        ("إلَى", "إِلَى"),
        ("كِتَاباً", "كِتَابًا"),
        ("وَاَلَّذِي", "وَالَّذِي"),
        ("الاِسْمُ", "الِاسْمُ"),
        ("يَقُوْلُ", "يَقُولُ"),
        ("هٰذَا", "هَذَا"),
        pytest.param("كَتَب", "كَتَب?", id="a bare letter is not a vowelless one"),
    ],
)
def test_a_source_is_brought_to_the_scheme(source, label):
    word = hints.read_hints(source)
    assert shown(word.letters, labels.label(word, [])) == label


def test_the_analyzer_narrows_an_open_letter_but_not_the_ending():
    word = hints.read_hints("مُستشفيات")
    assert shown(word.letters, labels.label(word, Analyzer().parse(word.letters))) == "مُسْتَشْفَيَات?"


def test_only_a_foreign_name_is_given_a_final_sukun():
    analyzer = Analyzer()
    assert labels.label_name("شتاينماير", [])[-1] == 1 << marks.SUKUN
    assert labels.label_name("مكتبة", analyzer.parse("مكتبة")) is None
    assert labels.label_name("الرقمنة", []) is None


@pytest.mark.parametrize(
    ("form", "resting"), [("مِنَ", "مِنْ"), ("هُمُ", "هُمْ"), ("كَتَبَتِ", "كَتَبَتْ"), ("كَتَبَ", None)]
)
def test_what_could_be_a_helping_vowel(form, resting):
    letters, codes = marks.parse(form)
    assert labels.without_helping_vowel(letters, codes) == (resting and marks.parse(resting)[1])


def test_a_usual_reading_takes_the_endings_that_are_known():
    known = {marks.parse(form)[1] for form in ("مَسْرَحُهُ", "مَسْرَحِهِ", "مُسَرِّحُهُ")}
    completed = modern_words.completions(*marks.parse("مَسْرَحه"), known)
    assert {marks.spell("مسرحه", codes) for codes in completed} == {"مَسْرَحُهُ", "مَسْرَحِهِ"}


def test_no_listed_name_has_a_letter_without_its_mark():
    names = [form for form, category in modern_words.read() if category == "Nprop"]
    assert len(names) > 1000
    assert all(set(name) <= set(script.LETTERS + script.MARKS) for name in names)
    assert [n for n in names if not hints.read_hints(n).is_complete()] == []
