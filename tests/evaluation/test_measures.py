import pytest
from scipy.stats import binomtest

from wilddiacs.arabic import script
from wilddiacs.evaluation import references, scores
from wilddiacs.evaluation.references import EvaluationError
from wilddiacs.evaluation.words import Kind, judge

WILD = (
    "genre\tcontext_after\tword\tcontext_before\tmax_gold\n"
    "News\tالدرس .\tكُتب\t\tكُتِبَ\n"
    "Novels\t.\tالدرس\tكُتب\tالدَّرْسُ\n"
)
NEWS = (
    "dediac\toriginal_gold\tmax_gold\tmax_gold_alt\n"
    "#\t#\t#\t\nسفر\t\tسَفَرٌ\t\n\t\t\t\n"
    "زار\t\tزَارَ\t\nبلجيكا\t\tبَلْجِيكَا\tبِلْجِيكَا\n.\t.\t.\t\n"
)


def parse(text):
    return references.parse("gold", text.encode())


def scored(text, *output):
    reference = parse(text)
    return scores.score(reference, scores.find_words(reference, output))


@pytest.mark.parametrize(
    ("word", "answer", "kind"),
    [
        ("كِتَاباً", "كِتَابًا", None),
        (
            f"ر{script.FATHA_MARK}د{script.FATHA_MARK}{script.SHADDA_MARK}",
            f"رَد{script.SHADDA_MARK}{script.FATHA_MARK}",
            None,
        ),
        ("اِلَي", "إِلَى", None),
        ("کِتَــابٌ", "كِتَابٌ", None),
        ("", "كِتَابٌ", Kind.LETTERS),
        ("كتاب", "كِتَابٌ", Kind.UNMARKED),
        ("هَذا", "هَٰذَا", Kind.CONVENTION),
        ("البَيتُ", "اَلْبَيْتُ", Kind.CONVENTION),
        ("كِتَابٍ", "كِتَابٌ", Kind.ENDING),
        ("كِتَابَا", "كِتَابًا", Kind.ENDING),
        ("عَلَمٍ", "عِلْمٌ", Kind.BOTH),
        ("دَرَسَ", "دَرَّسَ", Kind.SHADDA),
        ("كَتَبَ", "كُتِبَ", Kind.STEM),
        (script.KASRATAN_MARK + "كُتِبَ", "كُتِبَ", Kind.STEM),
    ],
)
def test_kinds_of_error(word, answer, kind):
    assert judge(word, (answer,)).kind == kind


def test_a_helping_vowel_is_a_convention_only_before_alif():
    assert judge("مِنْ", ("مِنَ",), before_alif=True).lenient
    assert not judge("مِنْ", ("مِنَ",), before_alif=False).lenient
    assert not judge("أَنْ", ("أَنَّ",), before_alif=True).lenient


def test_words_of_one_sentence_share_a_line_and_keep_their_hints():
    assert parse(WILD).lines == ["كُتب الدرس ."]
    result = scored(WILD, "كُتِبَ الدَّرْسَ .")
    assert {name: rate.percent for name, rate in result.genres.items()} == {
        "News": 100,
        "Novels": 0,
    }


def test_alternatives_domains_and_punctuation():
    result = scored(NEWS, "# سَفَرٍ", "زَارَ بِلْجِيكَا .")
    assert result.measures["strict"].percent == pytest.approx(200 / 3)
    assert result.measures["all_tokens"].percent == 80
    assert list(result.genres) == ["سفر"]


def test_error_rates_with_and_without_endings():
    measures = scored("كُتِبَ الدَّرْسُ، أمس", "كَتَبَ الدَّرْسَ، أَمْسِ").measures
    assert (measures["wer"].percent, measures["wer"].total) == (100, 2)
    assert measures["wer_without_endings"].percent == 50
    assert measures["der"].percent == pytest.approx(100 * 3 / 8)
    assert measures["der_without_endings"].percent == pytest.approx(100 * 2 / 6)


def test_a_lost_word_costs_only_itself():
    result = scored("سَافَرَ شْتَايْنْ إِلَى مِصْرَ.", "سَافَرَ  إِلَى مِصْرَ . اِنْتَهَى")
    assert result.kinds() == {Kind.LETTERS: 1}


def test_the_interval_is_wilsons_for_independent_words():
    rate = scores.rate([(1, 1)] * 80 + [(0, 1)] * 20)
    low, high = binomtest(80, 100).proportion_ci(method="wilson")
    assert (rate.low, rate.high) == pytest.approx((100 * low, 100 * high))


def test_the_interval_widens_when_errors_come_in_whole_lines():
    clustered = scores.rate([(10, 10)] * 8 + [(0, 10)] * 2)
    assert clustered[:3] == pytest.approx(scores.rate([(1, 1)] * 8 + [(0, 1)] * 2)[:3])


def test_a_byte_order_mark_and_windows_line_ends_change_nothing():
    assert parse("\N{BYTE ORDER MARK}" + NEWS.replace("\n", "\r\n")) == parse(NEWS)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "gold: no vowelled Arabic word"),
        ("نص بلا حركات".encode(), "gold: no vowelled Arabic word"),
        ("نَصٌّ\n".encode() + "نَصٌّ".encode("cp1256"), "gold, line 2: not UTF-8"),
        (WILD.replace("genre", "kind").encode(), "gold, line 1: no column named genre"),
        ((WILD + "News\t.\tقلم\n").encode(), "gold, line 4: word or max_gold is missing"),
    ],
)
def test_a_bad_reference_is_named(content, message):
    with pytest.raises(EvaluationError, match=message):
        references.parse("gold", content)
