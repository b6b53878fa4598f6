"""Every example of the paper's tables 6 and 7."""

import pytest

from wilddiacs.arabic import analysis_edits as edits
from wilddiacs.arabic import context, tokens
from wilddiacs.arabic.context import Context
from wilddiacs.choosing import editing
from wilddiacs.engines.analysis import Analysis, Candidate, Origin

STEM = (*edits.STEM_EDITS, edits.add_missing_sukuns)


@pytest.mark.parametrize(
    ("steps", "before", "after"),
    [
        pytest.param([edits.wasla_in_article], "ال", "ٱَل", id="a1"),
        pytest.param([edits.wasla_in_relative_pronoun], "الَّذِي", "ٱَلَّذِي", id="a2"),
        pytest.param([edits.sukun_on_alif_fariqa], "َوْا", "َوْاْ", id="a3 aw"),
        pytest.param([edits.sukun_on_alif_fariqa], "ُوا", "ُواْ", id="a3 uw"),
        pytest.param([edits.fatha_before_alif], "عِماد", "عِمَاد", id="a4"),
        pytest.param([edits.fatha_before_dagger_alif], "هٰذَا", "هَٰذَا", id="a5"),
        pytest.param([edits.add_missing_sukuns], "َت", "َتْ", id="a6 suffix"),
        pytest.param(STEM, "برِيطانِيا", "بْرِيطَانِيَا", id="a6 stem"),
        pytest.param([edits.flag_min], "مِن", "مِن%n", id="a7"),
        pytest.param([edits.flag_plural_suffix], "لَهُم", "لَهُم%m", id="a8"),
        pytest.param([edits.kasra_before_inner_wasla], "بِٱلْٱسْمِ", "بِٱلِٱسْمِ", id="b1"),
        pytest.param([edits.bare_inner_wasla], "بِٱِسْمِ", "بِٱسْمِ", id="b2"),
        pytest.param([edits.tanwin_before_alif], "جِدَّاً", "جِدًّا", id="b3"),
        pytest.param([edits.tanwin_before_alif_maqsura], "فَتَىً", "فَتًى", id="b4"),
        pytest.param([edits.bare_alif_fariqa], "رَمَوْاْ", "رَمَوْا", id="b5"),
    ],
)
def test_table_6(steps, before, after):
    assert edits.apply(steps, before) == after


@pytest.mark.parametrize("form", ["مَنْ", "زَمِنْ", "يَفْهَمْ", "لَمْ"])
def test_other_words_get_no_flag(form):
    assert edits.apply(edits.FLAG_EDITS, form) == form


@pytest.mark.parametrize(
    ("first", "second", "helped", "elided", "final"),
    [
        pytest.param("مَنْ", "ٱِبْنُكَ", "مَنِ", "ٱبْنُكَ", "ابْنُكَ", id="E1"),
        pytest.param("هُم%m", "ٱَلْحُبُّ", "هُمُ", "ٱلْحُبُّ", "الْحُبُّ", id="E2"),
        pytest.param("لَهُم%m", "سَلَامٌ", "لَهُمْ", "سَلَامٌ", "سَلَامٌ", id="E3"),
        pytest.param("مِن%n", "ٱَلْحُبِّ", "مِنَ", "ٱلْحُبِّ", "الْحُبِّ", id="E4"),
        pytest.param("مِن%n", "ٱِبْنِهِ", "مِنِ", "ٱبْنِهِ", "ابْنِهِ", id="E5"),
        pytest.param("مِن%n", "مِصْرَ", "مِنْ", "مِصْرَ", "مِصْرَ", id="E6"),
        pytest.param("قَالَ", "ٱِبْنُكَ", "قَالَ", "ٱبْنُكَ", "ابْنُكَ", id="E7"),
        pytest.param("رَمَوْا", "ٱَلْكُرَةَ", "رَمَوُا", "ٱلْكُرَةَ", "الْكُرَةَ", id="the plural's diphthong"),
    ],
)
def test_table_7(first, second, helped, elided, final):
    assert context.add_helping_vowel(first, context.wasla_vowel(second)) == helped
    assert context.elide_wasla(second) == elided
    assert context.wasla_to_alif(elided) == final


def test_table_7_e8():
    assert context.edit("ٱِسْمُ", opens_context=True, next_wasla="") == "اِسْمُ"


def edited(text, forms, setting=Context.FULL):
    chosen = [Candidate(Analysis(form, Origin.ANALYZER), 0, 0.5) for form in forms.split()]
    return editing.edit(tokens.tokenize(text), chosen, setting)


@pytest.mark.parametrize(
    ("setting", "text", "well_formed"),
    [
        (Context.NONE, "الْبَيْتُ مِن الْحَجَرِ", False),
        (Context.SOLO, "اَلْبَيْتُ مِنْ اَلْحَجَرِ", False),
        (Context.FULL, "اَلْبَيْتُ مِنَ الْحَجَرِ", True),
    ],
)
def test_the_three_settings(setting, text, well_formed):
    result = edited("البيت من الحجر", "ٱَلْبَيْتُ مِن%n ٱَلْحَجَرِ", setting)
    assert result.text == text
    assert (result.well_formed, result.confidence, result.words) == (well_formed, 0.5, 3)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("عن «البيت»", "عَنْ «اَلْبَيْتِ»"),
        ("عن 3 البيت", "عَنْ 3 الْبَيْتِ"),
        ("عنْ اَلبيت", "عَنِ الْبَيْتِ"),
    ],
)
def test_punctuation_ends_a_context_and_the_scheme_overrides_the_writer(text, expected):
    assert edited(text, "عَنْ ٱَلْبَيْتِ").text == expected
