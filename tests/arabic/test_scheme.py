import pytest

from wilddiacs.arabic import forms, marks, scheme, script


@pytest.mark.parametrize(
    ("reading", "form"),
    [
        ("الْبَيْتُ", "ٱَلْبَيْتُ"),
        ("الشَّمْسُ", "ٱَلشَّمْسُ"),
        ("الَّذِي", "ٱَلَّذِي"),
        ("اسْمٌ", "ٱِسْمٌ"),
        ("ابْنُكَ", "ٱِبْنُكَ"),
        ("اخْرُجْ", "ٱُخْرُجْ"),
        ("اتُّفِقَ", "ٱُتُّفِقَ"),
        ("الْتَقَى", "ٱِلْتَقَى"),
        ("بِالِاسْمِ", "بِٱلِٱسْمِ"),
        ("وَاسْتَمَرَّ", "وَٱسْتَمَرَّ"),
        pytest.param("كَافَّةً", "كَافَّةً", id="a long vowel"),
        pytest.param("بَاتًّا", "بَاتًّا", id="a long vowel before a doubled letter"),
        pytest.param("اِلَى", "اِلَى", id="a hamza written as alif"),
    ],
)
def test_alif_wasla_is_told_from_alif_and_given_its_vowel(reading, form):
    assert forms.to_form(*marks.parse(reading)) == form


@pytest.mark.parametrize(
    ("reading", "form"),
    [
        ("هَذَا", "هَٰذَا"),
        ("وَبِذَلِكَ", "وَبِذَٰلِكَ"),
        ("لَكِنْ", "لَٰكِنْ"),
        ("وَلَكِنَّهُ", "وَلَٰكِنَّهُ"),
        ("أُولَئِكَ", "أُولَٰئِكَ"),
        ("لِلَّهِ", "لِلَّٰهِ"),
        ("إِلَهٌ", "إِلَٰهٌ"),
        ("لَكُنَّ", "لَكُنَّ"),
        ("ذُلُّكَ", "ذُلُّكَ"),
    ],
)
def test_dagger_alif(reading, form):
    assert forms.to_form(*marks.parse(reading)) == form


@pytest.mark.parametrize(
    ("rough", "settled"),
    [
        ("يَقُوْلُ", "يَقُولُ"),
        ("بَيتٌ", "بَيْتٌ"),
        ("القَمَرُ", "الْقَمَرُ"),
        ("الْشَّمْسُ", "الشَّمْسُ"),
        ("عَمْرٌو", "عَمْرٌو"),
        ("عَلَىَ", "عَلَى"),
    ],
)
def test_long_vowels_are_bare_and_other_vowelless_letters_have_sukun(rough, settled):
    letters, codes = marks.parse(rough)
    assert marks.spell(letters, scheme.settle_sukuns(letters, codes)) == settled


@pytest.mark.parametrize(
    ("written", "bare"),
    [("اِسْتَطَاعَ", "اسْتَطَاعَ"), ("وَاَلَّذِي", "وَالَّذِي"), ("اَكْتُبُ", "اَكْتُبُ"), ("الْاِسْلَامُ", "الْاِسْلَامُ")],
)
def test_a_vowel_is_taken_off_a_wasla_but_not_off_a_hamza(written, bare):
    letters, codes = marks.parse(written)
    assert marks.spell(letters, scheme.unmark_wasla(letters, codes)) == bare


@pytest.mark.parametrize(("word", "has_wasla"), [("وَاسْمٌ", True), ("وَايْتْ", False)])
def test_an_alif_before_a_vowelless_weak_letter_is_no_wasla(word, has_wasla):
    assert (script.WASLA in scheme.mark_wasla(*marks.parse(word))[0]) is has_wasla
