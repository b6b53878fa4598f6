import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wilddiacs.arabic import script, wellformed
from wilddiacs.speech.pausal import pausal_text
from wilddiacs.speech.phonemes import ipa
from wilddiacs.speech.screening import Filters, Unfit, fingerprint
from wilddiacs.speech.selection import diphones
from wilddiacs.speech.spoken import Unspeakable, spoken_text

RLM = "\N{RIGHT-TO-LEFT MARK}"
FAMILY = "👨\N{ZERO WIDTH JOINER}👩🏽\N{ZERO WIDTH JOINER}👧❤\N{VARIATION SELECTOR-16}"


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        (f"{RLM}وَصَـــلَ الْقِطَارُ.{RLM}  ", "وَصَلَ الْقِطَارُ."),
        (f"وَصَلَ{RLM}زَيْدٌ", "وَصَلَ زَيْدٌ"),
        ("وَصَلَ\nزَيْدٌ\N{LINE SEPARATOR}\tأَمْسِ\r", "وَصَلَ زَيْدٌ أَمْسِ"),
        (f"🌙 مَرْحَبًا {FAMILY} اَللَّيْلُ طَوِيلٌ 🌙.", "مَرْحَبًا، اَللَّيْلُ طَوِيلٌ."),
        ("نَعَمْ|لَا", "نَعَمْ، لَا"),
        ('"نَعَمْ" قَالَ, "لَا"?', "«نَعَمْ» قَالَ، «لَا»؟"),
        ("- قَالَ [نَعَمْ] - ثُمَّ", "قَالَ (نَعَمْ) — ثُمَّ"),
        ("قَالَ لَهُ\N{ARABIC SMALL WAW} \N{ARABIC SMALL HIGH JEEM} نَعَمْ", "قَالَ لَهُ نَعَمْ"),
        ("ﻛَﺘَﺐَ ٱلْکِتَابَ", "كَتَبَ الْكِتَابَ"),
        ("بِـ«اَلْأَيَّامِ» وَ زَيْدٌ", "بِ«اَلْأَيَّامِ» وَ زَيْدٌ"),
    ],
)
def test_what_is_silent_is_left_out(written, spoken):
    assert spoken_text(written) == spoken
    assert not wellformed.check(spoken)


@pytest.mark.parametrize(
    ("written", "reason"),
    [
        ("عَامَ 2019", "digits"),
        ("عَامَ ٢٠١٩", "digits"),
        ("نِصْفٌ ½", "digits"),
        ("شَرِكَةُ IBM", "other_script"),
        ("مَدِينَةُ Москва", "other_script"),
        ("عَشَرَةٌ ٪", "symbols"),
        ("=سَبْعَةٌ", "symbols"),
        ("قَالَ ﷺ", "symbols"),
        ("قَالَ \N{REPLACEMENT CHARACTER}", "symbols"),
        ("قَالَ د. أَحْمَدُ", "abbreviation"),
        ("اَلْفِقْرَةُ (بْ)", "abbreviation"),
    ],
)
def test_what_is_said_but_not_spelled_drops_the_sentence(written, reason):
    assert spoken_text(written) is Unspeakable(reason)


@given(st.text(script.LETTERS + script.MARKS * 3 + " " * 9 + f'"|\n.,-(«ـ🌙ﻻٱ{RLM}') | st.text())
def test_any_text_is_safe_in_a_row_and_can_be_said(text):
    spoken = Filters(keep_ill_formed=True, min_seconds=0).screen(text, False, 1)
    if isinstance(spoken, Unspeakable | Unfit):
        return
    for said in spoken, pausal_text(spoken):
        assert re.fullmatch(
            f"[{script.LETTERS}«(][{script.LETTERS}{script.MARKS} .،؛:!؟…—«»()]*", said
        )
        assert not re.search(f"[{script.LETTERS}{script.MARKS}|]", ipa(said))
        assert diphones(said)


@pytest.mark.parametrize(
    ("text", "well_formed", "confidence", "reason"),
    [
        ("2019 ...", True, 1, "no_arabic"),
        ("وَصَلَ قِطَارَانِ أَوْ 3", False, 0, "digits"),
        ("وصل الْقِطَارُ إِلَيْنَا", False, 0, "ill_formed"),
        ("وَصَلَ الْقِطَارُ إِلَيْنَا", True, 0.89, "low_confidence"),
        ("نَعَمْ.", True, 1, "too_short"),
        ("كَتَبَ " * 30, True, 1, "too_long"),
    ],
)
def test_the_first_reason_counts(text, well_formed, confidence, reason):
    assert Filters().screen(text, well_formed, confidence) == reason


def test_a_repeat_has_the_same_words():
    assert fingerprint("كَتَبَ أَحْمَدُ.") == fingerprint("«كُتُبُ اَحْمَدَ»!")
    assert fingerprint("كَتَبَ أَحْمَدُ.") != fingerprint("أَحْمَدُ كَتَبَ.")
