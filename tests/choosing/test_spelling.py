import pytest

from wilddiacs import diacritize
from wilddiacs.arabic import tokens
from wilddiacs.choosing import spelling
from wilddiacs.engines.analysis import Analysis, Candidate, Origin


@pytest.mark.parametrize(
    ("word", "form", "restored"),
    [
        ("الى", "اِلَى", "إِلَى"),
        ("الاَمر", "ٱَلْاَمْرُ", "اَلْأَمْرُ"),
        ("الاخر", "ٱَلْاخَرُ", "اَلْآخَرُ"),
        ("فى", "فِى", "فِي"),
        ("حتي", "حَتَّي", "حَتَّى"),
        ("المدرسه", "ٱَلْمَدْرَسَهُ", "اَلْمَدْرَسَةُ"),
        ("الإستخدام", "ٱَلْإِسْتِخْدَامُ", "اَلِاسْتِخْدَامُ"),
        pytest.param("اوزبورنى", "اُوزْبُورْنِى", "أُوزْبُورْنِي", id="an unknown word, by rule"),
        pytest.param("كتابه", "كِتَابَهُ", "كِتَابَهُ", id="a pronoun stays"),
        pytest.param("المال", "ٱَلْمَالُ", "اَلْمَالُ", id="a long vowel stays"),
        pytest.param("فـى", "فِى", "فِـى", id="a word with tatweel stays"),
    ],
)
def test_the_reading_says_how_to_spell(word, form, restored):
    chosen = [Candidate(Analysis(form, Origin.ANALYZER), 0, 1)]
    assert spelling.edit(tokens.tokenize(word), chosen).text == restored


def test_letters_change_only_on_request():
    text = "ذهب الولد الى السوق فى الصباح"
    assert diacritize(text).split()[2] == "اِلَى"
    assert diacritize(text, restore_spelling=True) == diacritize("ذهب الولد إلى السوق في الصباح")
