import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wilddiacs
from wilddiacs.arabic import script
from wilddiacs.speech.numbers import reader
from wilddiacs.speech.pausal import pausal_text
from wilddiacs.speech.phonemes import ipa
from wilddiacs.speech.rows import RowMaker
from wilddiacs.speech.screening import Filters
from wilddiacs.speech.selection import diphones
from wilddiacs.speech.spoken import Speaker

RLM = "\N{RIGHT-TO-LEFT MARK}"
FAMILY = "👨\N{ZERO WIDTH JOINER}👩🏽\N{ZERO WIDTH JOINER}👧❤\N{VARIATION SELECTOR-16}"
say = Speaker().text


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        (f"{RLM}وَصَـــلَ الْقِطَارُ.{RLM}  ", "وَصَلَ الْقِطَارُ."),
        (f"وَصَلَ{RLM}زَيْدٌ", "وَصَلَ زَيْدٌ."),
        ("وَصَلَ\nزَيْدٌ\N{LINE SEPARATOR}\tأَمْسِ\r", "وَصَلَ زَيْدٌ أَمْسِ."),
        (f"🌙 مَرْحَبًا {FAMILY} اَللَّيْلُ طَوِيلٌ 🌙.", "مَرْحَبًا، اَللَّيْلُ طَوِيلٌ."),
        ("نَعَمْ|لَا", "نَعَمْ، لَا."),
        ('"نَعَمْ" قَالَ, "لَا"?', "«نَعَمْ» قَالَ، «لَا»؟"),
        ("- قَالَ [نَعَمْ] - ثُمَّ عَادَ", "قَالَ (نَعَمْ) — ثُمَّ عَادَ."),
        ("قَالَ لَهُ\N{ARABIC SMALL WAW} \N{ARABIC SMALL HIGH JEEM} نَعَمْ", "قَالَ لَهُ نَعَمْ."),
        ("ﻛَﺘَﺐَ ٱلْکِتَابَ", "كَتَبَ الْكِتَابَ."),
        ("بِـ«اَلْأَيَّامِ» وَ زَيْدٌ", "بِ«الْأَيَّامِ» وَزَيْدٌ."),
        ("فِي #مَجْلِسِ_الْأَمْنِ", "فِي مَجْلِسِ الْأَمْنِ."),
        ("3- وَصَلَ زَيْدٌ", "وَصَلَ زَيْدٌ."),
        ("(ب) وَصَلَ زَيْدٌ", "وَصَلَ زَيْدٌ."),
        ("١٥ مَوْضِعٌ فِي الشَّامِ.", "مَوْضِعٌ فِي الشَّامِ."),
        ("وَصَلَ زَيْدٌ،١٩ وَعَادَ[2] مَسَاءً.٢٠", "وَصَلَ زَيْدٌ، وَعَادَ مَسَاءً."),
    ],
)
def test_what_is_silent_is_left_out(written, spoken):
    assert say(written) == spoken


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("اَلرَّازِيُّ () طَبِيبٌ", "اَلرَّازِيُّ طَبِيبٌ."),
        ("اَلرَّازِيُّ (، «») طَبِيبٌ", "اَلرَّازِيُّ طَبِيبٌ."),
        ("؟هَلْ وَصَلَ الْقِطَارُ", "هَلْ وَصَلَ الْقِطَارُ؟"),
        ("؟وَصَلَ الْقِطَارُ.", "وَصَلَ الْقِطَارُ؟"),
        ("مَتَى وَصَلَ الْقِطَارُ", "مَتَى وَصَلَ الْقِطَارُ؟"),
        ("قَالَ «نَعَمْ (ثُمَّ عَادَ.", "قَالَ نَعَمْ ثُمَّ عَادَ."),
        ("عَادَ مَسَاءً)».", "عَادَ مَسَاءً."),
        ("قَالَ الْوَزِيرُ:", "قَالَ الْوَزِيرُ."),
        ("قَالَ «نَعَمْ،»", "قَالَ «نَعَمْ»."),
        ("قَالَ «نَعَمْ!»", "قَالَ «نَعَمْ!»"),
        ("نَعَمْ... ،ثُمَّ عَادَ!!", "نَعَمْ… ثُمَّ عَادَ!"),
    ],
)
def test_punctuation_is_balanced_and_has_an_end(written, spoken):
    assert say(written) == spoken


@pytest.mark.parametrize(
    ("written", "sounds"),
    [
        ("وَصَلَ الطُّﻼَّبُ", "wasˤala tˤtˤullaːbu."),
        ("قَالَ اﻷَمِيرُ ﻷَنَّ", "qaːla lʔamiːru liʔanna."),
        ("ﰲِ الْبَيْتِ", "fi lbajti."),
        ("أَقَامَ ٱلصَّلَوَٰةَ", "ʔaqaːma sˤsˤalaːta."),
        ("جَآءَ بِٱلتَّوْرَىٰةِ", "dʒaːʔa bittawraːti."),
        ("مَآرِبُ", "maʔaːribu."),
        ("أَگَادِيرَ، اَلْڤِيدْيُو، پَارِيسْ، چَادْ", "ʔagaːdiːra, ʔalviːdjuː, paːriːs, tʃaːd."),
        ("رَأَيْتُ دَاوُدَ وَطَهَ وَإِسْحَقَ", "raʔajtu daːwuːda watˤaːhaː waʔisħaːqa."),
        ("خَمْسِينَ كَمْ، إِلَخْ", "xamsiːna kiːluːmitran, ʔilaː ʔaːxirihi."),
        ("عَلَى الْمَادَّةِ «اَلسَّابِعَةِ»", "ʕala lmaːddati ssaːbiʕati."),
        ("مِنْ (اَلْبَيْتِ) قَالَتْ «اِسْمَعْ»", "mina lbajti qaːlati smaʕ."),
        ("قَالَ: «اِسْمَعْ»", "qaːla: ʔismaʕ."),
        ("ذَهَبْتُ اِلَى «اِسْرَائِيلَ» اَنَا وَاَخِي", "ðahabtu ʔilaː ʔisraːʔiːla ʔana waʔaxiː."),
    ],
)
def test_a_word_is_said_as_a_reader_would(written, sounds):
    assert ipa(say(written)) == sounds


def test_hamzas_and_dots_are_restored():
    assert say("اِلَى مَدْرَسَهٍ فِى الْاَرْضِ") == "إِلَى مَدْرَسَةٍ فِي الْأَرْضِ."


@pytest.mark.parametrize(
    ("written", "spoken"),
    [
        ("قَالَ د. سَمِيرٌ", "قَالَ الدُّكْتُورُ سَمِيرٌ."),
        ("قَالَتْ أ.د. نَوَالُ", "قَالَتِ الْأُسْتَاذَةُ الدُّكْتُورَةُ نَوَالُ."),
        ("مَعَ دُ . سَمِيرٍ", "مَعَ الدُّكْتُورِ سَمِيرٍ."),
        ("قَالَ النَّبِيُّ ﷺ ذَٰلِكَ", "قَالَ النَّبِيُّ صَلَّى اللَّٰهُ عَلَيْهِ وَسَلَّمَ ذَٰلِكَ."),
        ("قَالَ النَّبِيُّ (ص) ذَٰلِكَ", "قَالَ النَّبِيُّ صَلَّى اللَّٰهُ عَلَيْهِ وَسَلَّمَ ذَٰلِكَ."),
        ("قَالَ عُمَرُ\N{ARABIC SIGN RADI ALLAHOU ANHU}", "قَالَ عُمَرُ رَضِيَ اللَّٰهُ عَنْهُ."),
        ("(اَلْمِنْشَارُ إلخ.) هُنَا", "(اَلْمِنْشَارُ إِلَى آخِرِهِ) هُنَا."),
        ("قَالَ لِـBBC ذَٰلِكَ", "قَالَ لِبِي بِي سِي ذَٰلِكَ."),
        ("زَيْدٌ وإلخ", "زَيْدٌ وَإِلَى آخِرِهِ."),
        ("فِي NASA", "فِي نَاسَا."),
        ("كَمَا فِي ص 25", "كَمَا فِي الصَّفْحَةِ الْخَامِسَةِ وَالْعِشْرِينَ."),
        ("لَمْ يَعُدْ بَعْدُ. سَمِيرٌ هُنَا", "لَمْ يَعُدْ بَعْدُ. سَمِيرٌ هُنَا."),
    ],
)
def test_abbreviations_are_spelled_out(written, spoken):
    assert say(written) == spoken


def test_a_lexicon_adds_abbreviations_and_latin_names():
    speaker = Speaker({"Open Office": "أُوبِنْ أُوفِيسْ", "ج.م.ع": "مِصْرَ", "BBC": "لَنْدَنْ"})
    assert speaker.text("فِي Open Office مِنْ ج. م. ع. وَBBC") == "فِي أُوبِنْ أُوفِيسْ مِنْ مِصْرَ وَلَنْدَنْ."


def test_an_error_costs_only_its_sentence(monkeypatch):
    monkeypatch.setattr(reader, "spell_out", lambda line: line[99])
    (row,) = RowMaker(Filters()).rows("وصل زيد", "وَصَلَ زَيْدٌ", [])
    assert (row.reason, row.spoken) == ("failed", "وَصَلَ زَيْدٌ.")


def test_the_library_says_each_line():
    said = wilddiacs.spoken_text("بعد 12 شهرا\r\n\nSee page 3\nفي www.a.com", pausal=True)
    assert said == "بَعْدَ اثْنَيْ عَشَرَ شَهْرَا.\r\n\nSee page 3\nفِي www.a.com."


PIECES = [
    *script.LETTERS,
    *script.MARKS * 2,
    *" " * 12,
    *f'"|\n.,،:/-()[]«»ـ🌙ﻻٱ%$#_ﷺپ½{RLM}',
    *("1", "2", "12", "٣", "1990", "0", "A", "عَامَ", "وَ", "الْ", "مَارِسَ", "السَّاعَةِ", "أَلْفٍ", "كُتُبٍ"),
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.text())
def test_any_text_is_safe_in_a_row_and_can_be_said(text):
    rows = RowMaker(Filters(keep_ill_formed=True, min_seconds=0, min_confidence=0)).rows(
        text, text, []
    )
    assert "".join(row.written for row in rows) == text
    assert all(row.reason != "failed" for row in rows)
    letters = script.LETTERS + "پچژڤڨگڭ"
    for spoken in (row.spoken for row in rows if not row.reason):
        for said in spoken, pausal_text(spoken):
            assert re.fullmatch(f"[{letters}«(][{letters}{script.MARKS} .،؛:!؟…—«»()]*", said)
            assert said.count("«") == said.count("»") and said.count("(") == said.count(")")
            assert said.rstrip("»)")[-1] in ".!؟…"
            assert not re.search(f"[{letters}{script.MARKS}|]", ipa(said, stress=True))
            assert diphones(said)
