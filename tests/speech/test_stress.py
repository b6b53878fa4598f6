import pytest

from wilddiacs.speech.phonemes import ipa


@pytest.mark.parametrize(
    ("text", "sounds"),
    [
        ("كِتَابْ", "kiˈtaːb"),
        ("كَتَبْتْ", "kaˈtabt"),
        ("كِتَابٌ", "kiˈtaːbun"),
        ("مُعَلِّمْ", "muˈʕallim"),
        ("كَتَبَ", "ˈkataba"),
        ("مَدْرَسَةٌ", "madˈrasatun"),
        ("وَقَدْ", "waˈqad"),
        ("اَلْأَبُ", "ʔalˈʔabu"),
        ("فِي الْبَيْتِ", "fi lˈbajti"),
        ("لَهُ", "ˈlahu"),
    ],
)
def test_stress_falls_on_the_last_heavy_syllable_of_three(text, sounds):
    assert ipa(text, stress=True) == sounds
