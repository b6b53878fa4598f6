import pytest

from wilddiacs.arabic import marks, script
from wilddiacs.engines.neural.lexicon import learned_stem
from wilddiacs.morphology.analyzer import Analyzer


@pytest.fixture(scope="module")
def readings():
    analyzer = Analyzer({"رقمن": [learned_stem("رَقْمَن", "Nall")]})
    return lambda word: {marks.spell(word, r) for p in analyzer.parse(word) for r in p.readings}


@pytest.mark.parametrize(
    "form",
    [
        pytest.param("وَالشَّمْسُ", id="sun letter"),
        pytest.param("بِالْقَمَرِ", id="moon letter"),
        pytest.param("بِالِاسْمِ", id="article before wasla"),
        pytest.param("لِلُّغَةِ", id="unwritten article"),
        pytest.param("كِتَابًا", id="tanwin fath"),
        pytest.param("مُسْتَوًى", id="tanwin before alif maqsura"),
        pytest.param("قَاضٍ", id="defective noun"),
        pytest.param("يَكْتُبْ", id="jussive"),
        pytest.param("يَبْقَ", id="weak jussive"),
        pytest.param("يَبْقَوْنَ", id="diphthong"),
        pytest.param("نَسِيتُ", id="long vowel before a suffix"),
        pytest.param("حَيَاةٌ", id="alif before a suffix"),
        pytest.param("لِلُغَةٍ", id="no article before lam"),
        pytest.param("كَتَبُوا", id="the plural's alif"),
        pytest.param("نُفِّذَتْ", id="derived past passive"),
        pytest.param("يُكَافَحُ", id="derived present passive"),
        pytest.param("اِلَى", id="hamza left out"),
        pytest.param("الْمَدْرَسَهُ", id="ha for ta marbuta"),
        pytest.param("وَبِرَقْمَنَتِهَا", id="unseen inflection of a learned stem"),
    ],
)
def test_reading_is_found(readings, form):
    assert form in readings(script.strip_marks(form))


def test_a_pronoun_agrees_with_the_vowel_before_it(readings):
    assert {form for form in readings("قلمهم") if form.startswith("قَلَم")} >= {"قَلَمُهُمْ", "قَلَمِهِمْ"}
    assert not {"قَلَمِهُمْ", "قَلَمُهِمْ"} & readings("قلمهم")


def test_the_article_excludes_tanwin_and_the_sound_feminine_plural_fatha(readings):
    assert readings("المعلمات") == {"الْمُعَلِّمَاتُ", "الْمُعَلِّمَاتِ"}


def test_a_written_hamza_is_not_analyzed_away(readings):
    assert readings("كتأب") == set()
