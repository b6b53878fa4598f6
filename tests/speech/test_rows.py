"""Cutting a sentence, and judging its pieces."""

import pytest

from wilddiacs.arabic import script, tokens
from wilddiacs.speech.pausal import pausal_text
from wilddiacs.speech.rows import RowMaker, row_id, split_id, spread_confidence
from wilddiacs.speech.screening import Filters, fingerprint

FIRST = "وَصَلَ الْقِطَارُ إِلَى الْمَحَطَّةِ مُبَكِّرًا"
SECOND = "وَنَزَلَ الْمُسَافِرُونَ إِلَى الرَّصِيفِ مُسْرِعِينَ"


def rows(text, confidences=(), pinned=(), blocked=(), **filters):
    maker = RowMaker(Filters(**filters), blocked=blocked)
    return maker.rows(script.strip_marks(text), text, confidences, pinned)


def outcomes(*arguments, **options):
    return [row.reason or row.spoken for row in rows(*arguments, **options)]


def test_a_sentence_that_fits_is_whole():
    (row,) = rows(f"{FIRST}، {SECOND}.")
    assert (row.span, row.words, row.reason) == (None, 10, None)


def test_a_word_past_the_limit_is_not_left_out_in_silence():
    assert outcomes(f"{FIRST} {'بت' * 101} {SECOND}.", whole_sentences=True) == ["symbols"]


@pytest.mark.parametrize("mark", ["،", "؛", ""])
def test_a_long_sentence_is_cut_at_punctuation_or_a_conjunction(mark):
    text = f"{FIRST}{mark} {SECOND}."
    first, second = rows(text, max_seconds=5)
    assert (first.spoken, second.spoken) == (f"{FIRST}.", f"{SECOND}.")
    assert pausal_text(first.spoken).endswith("مُبَكِّرَا.")
    bare = script.strip_marks(text)
    assert [bare[slice(*row.span)] for row in (first, second)] == [first.written, second.written]
    assert first.written + second.written == bare
    assert outcomes(text, max_seconds=5, whole_sentences=True) == ["too_long"]


def test_punctuation_comes_before_a_conjunction():
    text = f"{FIRST} وَعَادَ زَيْدٌ مَسَاءً، ثُمَّ نَامَ الْمُسَافِرُونَ جَمِيعًا."
    assert outcomes(text, max_seconds=6)[1] == "ثُمَّ نَامَ الْمُسَافِرُونَ جَمِيعًا."


@pytest.mark.parametrize(
    "text",
    [
        "وَصَلَ أَمْسِ وَزِيرُ التَّرْبِيَةِ وَالتَّعْلِيمِ فِي الْحُكُومَةِ الْجَدِيدَةِ",
        "وَصَلَ إِلَى الْمَدِينَةِ مُدِيرُ وَمُعَلِّمُو الْمَدْرَسَةِ الْجَدِيدَةِ أَمْسِ",
        "وَصَلَ إِلَى الْمَدِينَةِ 125 مُسَافِرًا مِنَ الْعَاصِمَةِ",
        "وَصَلَ إِلَى الْمَدِينَةِ خَمْسَةٌ وَعِشْرُونَ مُسَافِرًا مِنَ الْعَاصِمَةِ",
    ],
)
def test_an_idafa_or_a_number_is_never_cut(text):
    assert outcomes(text, max_seconds=4) == ["too_long"]


def test_quotation_marks_are_balanced_in_each_piece():
    assert outcomes(f"«{FIRST}، {SECOND}»", max_seconds=5) == [f"{FIRST}.", f"{SECOND}."]


def test_an_unsayable_clause_does_not_cost_its_neighbours():
    text = f"{FIRST}، وَرَقْمُهُ X7B42 هُنَا، {SECOND}."
    assert outcomes(text) == [f"{FIRST}.", "other_script", f"{SECOND}."]


def test_each_piece_is_judged_by_its_own_words():
    text, confidences = f"{FIRST}، {SECOND}.", [0.99] * 5 + [0.7] * 5
    first, second = rows(text, confidences)
    assert (first.confidence, first.reason, second.reason) == (0.99, None, "low_confidence")
    assert [row.span for row in rows(text, [0.7] * 10)] == [None]


def test_the_least_sure_word_has_a_threshold():
    confidences = [1, 1, 1, 1, 0.6]
    assert outcomes(FIRST, confidences) == [f"{FIRST}."]
    assert outcomes(FIRST, confidences, min_word_confidence=0.7) == ["doubtful_word"]
    confidences = [1, 1, 1, 1, 1, 1, 1, 1, 1, 0.45]
    assert outcomes(f"{FIRST} {FIRST}", confidences) == ["doubtful_word"]
    assert rows(f"{FIRST} {FIRST}", confidences, min_confidence=0)[0].reason is None


def test_a_piece_can_be_asked_for_by_its_id():
    text = f"{FIRST}، {SECOND}."
    cut = rows(text, max_seconds=5)
    sentence, span = split_id(row_id("a1-0-0-0", cut[1].span))
    assert sentence == "a1-0-0-0" and split_id(sentence) == (sentence, None)
    assert rows(text, pinned=[span]) == cut
    assert outcomes(text, pinned=[None], max_seconds=5) == ["too_long"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("2019 ...", "no_arabic"),
        ("اِتَّصِلْ عَلَى 0501234567", "digits"),
        ("زَادَ بِنِسْبَةِ 35 .1%", "digits"),
        ("اُنْظُرِ الشَّكْلَ 7-4 هُنَا", "digits"),
        ("مَدِينَةُ Москва", "other_script"),
        ("زُورُوا www.BBC.com", "other_script"),
        ("اَلْمَلِكُ هِنْرِي VIII", "other_script"),
        ("=سَبْعَةٌ", "symbols"),
        ("قَالَ \N{REPLACEMENT CHARACTER}", "symbols"),
        ("قَالَ ت. س. إِلْيُوتْ", "abbreviation"),
        ("دُبَيُّ - «اَلْخَلِيجُ»:", "byline"),
        ("بِقَلَمِ سَمِيرِ حَسَنٍ", "byline"),
        ("لِيفِي، ص58، جُزْءُ 2", "debris"),
        ("وُصْلَاتٌ خَارِجِيَّةٌ", "debris"),
        ("وصل الْقِطَارُ إِلَيْنَا", "ill_formed"),
        ("يَذْهْبُ الْقِطَارُ إِلَيْنَا", "ill_formed"),
        ("نَعَمْ.", "too_short"),
        ("كَتَبَ " * 30, "too_long"),
        ("وَافَقَ الْكُونْغْرِسْ عَلَيْهِ", None),
        ("اَلْأَمْرُ الثَّانِي — وَهُوَ الْأَهَمُّ — وَاضِحٌ.", None),
    ],
)
def test_a_row_has_the_first_reason_against_it(text, reason):
    assert [row.reason for row in rows(text)] == [reason]


def test_a_dateline_is_cut_from_its_sentence():
    assert outcomes(f"تُونِسُ (رُويْتِرْزْ) - {FIRST}.") == ["byline", f"{FIRST}."]


@pytest.mark.parametrize(
    ("text", "is_blocked"),
    [
        ("نَزَلَ الْمُسَافِرُ بِالْمَحَطَّةِ", True),
        ("نَزَلَ الْمُسَافِرُ فِي مَحَطَّتِهِ", True),
        ("نَزَلَ الْمُسَافِرُ فِي 3 مَحَطَّاتٍ", False),
        ("نَزَلَ الْمُسَافِرُ فِي 11 مَحَطَّةً", True),
        ("وَصَلَ إِلَى رَأْسِ الْخَيْمَةِ", True),
        ("وَصَلَ إِلَى رَأْسِ الْجَبَلِ", False),
    ],
)
def test_a_blocked_word_is_found_with_its_clitics(text, is_blocked):
    assert (outcomes(text, blocked=["محطة", "رأس الخيمة"]) == ["blocked"]) == is_blocked


@pytest.mark.parametrize("mean", [0.2, 0.99])
def test_a_sentences_confidence_is_spread_over_its_words(mean):
    text = script.strip_marks(f"{FIRST} في علم")
    found = spread_confidence(text, mean)
    assert len(found) == len(tokens.WORD.findall(text)) and found[-2] > found[-1] >= 0
    assert sum(found) / len(found) == pytest.approx(mean)


def test_a_repeat_has_the_same_words():
    assert fingerprint("كَتَبَ أَحْمَدُ.") == fingerprint("«كُتُبُ اَحْمَدَ»!")
    assert fingerprint("كَتَبَ أَحْمَدُ.") != fingerprint("أَحْمَدُ كَتَبَ.")
