import pytest

from wilddiacs.arabic import tokens, wellformed
from wilddiacs.arabic.script import DAMMA_MARK, FATHA_MARK, SHADDA_MARK
from wilddiacs.arabic.wellformed import Rule


@pytest.mark.parametrize(
    "text",
    [
        "كِتَابٌ، يَقُولُ، فِي، بَيْتٌ، كَتَبَتْ",
        "وَالْقَمَرُ وَالشَّمْسُ لِلنَّاسِ لِلْبَيْتِ",
        "اَلْبَيْتُ، اِسْمٌ، اُخْرُجْ، قَالَ ابْنُكَ",
        "كَتَبَتِ الْبِنْتُ، هُمُ الْحُبُّ، بِالِاسْمِ، لِلِاسْمِ، وَاسْتَمَرَّ الَّذِي",
        "كِتَابًا، فَتًى، جِدًّا، كَتَبُوا، رَمَوْا، مَاءً، مَدْرَسَةً",
        "هَٰذَا، ذَٰلِكَ، لَٰكِنْ، آمَنَ، اَلْآنَ، كَافَّةً، وَاللَّٰهِ",
        "عَمْرٌو، مِائَةٌ، بْرِيطَانِيَا، فِي مِصْرْ. بِالْحَقّْ.",
        "English 123 ...",
    ],
)
def test_the_scheme_is_well_formed(text):
    assert wellformed.check(text) == []


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (f"يَكْتُب{DAMMA_MARK}{DAMMA_MARK}", Rule.CLUSTER),
        (f"رَد{FATHA_MARK}{SHADDA_MARK}", Rule.CLUSTER),
        ("كَتَب", Rule.MISSING_MARK),
        ("بَيتٌ", Rule.MISSING_MARK),
        ("كِتابٌ", Rule.LONG_VOWEL),
        ("فِيْ", Rule.LONG_VOWEL),
        ("كِتَابَاً", Rule.TANWIN),
        ("كِتَابً", Rule.TANWIN),
        ("وَالقَمَرُ", Rule.ARTICLE),
        ("وَالشَمْسُ", Rule.ARTICLE),
        ("يْتَسَابَقُونَ", Rule.FIRST_LETTER),
        ("يَكْتْبُ", Rule.DOUBLE_CONSONANT),
        ("مِصْرْ بَلَدٌ", Rule.DOUBLE_CONSONANT),
        ("كَتَبَتْ الْبِنْتُ", Rule.VOWEL_BEFORE_WASLA),
        ("الْبَيْتُ", Rule.WASLA_VOWEL),
        ("فِي اَلْبَيْتِ", Rule.WASLA_VOWEL),
    ],
)
def test_a_fault_names_its_rule(text, rule):
    assert [fault.rule for fault in wellformed.check(text)] == [rule]


def test_a_fault_says_where_it_is():
    assert wellformed.check("قَالَ: «كتب»") == [("كتب", 8, Rule.MISSING_MARK)]


def test_the_original_wikinews_passes_about_as_often_as_in_the_paper(shared_folder):
    rows = (shared_folder / "eval/wikinewsmax-dev.tsv").read_text("utf-8").splitlines()[1:]
    original, maximal = (
        " ".join(row.split("\t")[i].strip() or "." for row in rows) for i in (1, 2)
    )

    def passing(text):
        return 100 - 100 * len(wellformed.check(text)) / len(tokens.tokenize(text).words)

    assert passing(original) == pytest.approx(97.0, abs=1.0)
    assert passing(maximal) > 99
