import pytest

from wilddiacs.arabic import tokens
from wilddiacs.choosing import editing
from wilddiacs.engines.analysis import Analysis, Candidate, Origin


def edit(text, *forms, origin=Origin.NETWORK):
    chosen = [Candidate(Analysis(form, origin), 0, 1) for form in forms]
    return editing.edit(tokens.tokenize(text), chosen).text


def test_a_pronoun_takes_kasra_after_a_preposition_and_its_genitive():
    assert edit("بقلمهُ", "بِقَلَمِهُ") == "بِقَلَمِهِ"
    assert edit("في دفتـرهُ", "فِي", "دَفْتَرِهُ") == "فِي دَفْتَـرِهِ"


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        pytest.param("وَمَا أَنْسَانِيهُ", ["وَمَا", "أَنْسَانِيهُ"], id="a reading of the Quran"),
        pytest.param("بقلمِهُ", ["بِقَلَمِهُ"], id="the kasra is the writer's too"),
        pytest.param("غلاف دفترهُ", ["غِلَافُ", "دَفْتَرِهُ"], id="the genitive is only our guess"),
    ],
)
def test_the_writers_damma_stays_where_it_may_be_meant(text, forms):
    assert edit(text, *forms) == " ".join(forms)


def test_a_ha_that_is_the_words_own_is_no_pronoun():
    assert edit("من يشبهُ", "مَنْ", "يُشْبِهُ", origin=Origin.ANALYZER) == "مَنْ يُشْبِهُ"
