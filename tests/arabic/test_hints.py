import pytest

from wilddiacs.arabic import hints, marks
from wilddiacs.arabic.script import (
    DAMMA_MARK,
    FATHA_MARK,
    FATHATAN_MARK,
    SHADDA_MARK,
    SUKUN_MARK,
    TATWEEL,
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("وصل متأخرًا", True),
        ("هٰذا", True),
        ("وصل القطار", False),
        (f"وصل {FATHA_MARK} القطار", False),
        (f"abc{FATHA_MARK} {TATWEEL}{FATHA_MARK}", False),
        ("له\N{ARABIC SMALL WAW}", False),
    ],
)
def test_wild_diacritics_are_marks_on_letters(text, expected):
    assert hints.has_wild_diacritics(text) is expected


@pytest.mark.parametrize(
    ("written", "read"),
    [
        pytest.param("كتاباً", "كتابًا", id="tanwin after its alif"),
        pytest.param("فتىً", "فتًى", id="tanwin after its alif maqsura"),
        pytest.param("لاَ", "لَا", id="fatha after lam-alif"),
        pytest.param("إلاّ", "إلّا", id="shadda after lam-alif"),
        pytest.param("علَىَ", "علَى", id="fatha after alif maqsura"),
        pytest.param("حَىَاة", "حَىَاة", id="fatha on a dotless ya"),
        pytest.param(
            "حَىًّا", f"حَى{SHADDA_MARK}{FATHATAN_MARK}ا", id="shadda and tanwin on a dotless ya"
        ),
        pytest.param("لَااَا", "لَااَا", id="fatha inside a drawn-out alif"),
        pytest.param(
            f"رد{FATHA_MARK}{SHADDA_MARK}",
            f"رد{SHADDA_MARK}{FATHA_MARK}",
            id="shadda after its vowel",
        ),
        pytest.param(f"يكتب{DAMMA_MARK}{DAMMA_MARK}", "يكتبُ", id="repeated mark"),
        pytest.param(f"يكتب{DAMMA_MARK}{SUKUN_MARK}", "يكتبُ", id="two vowels"),
        pytest.param("كٍتاب", "كتاب", id="tanwin inside a word"),
        pytest.param("يْتسابق", "يتسابق", id="sukun on the first letter"),
        pytest.param("سْتوكهولم", "سْتوكهولم", id="a loanword's opening cluster"),
        pytest.param("هٰذا", "هَٰذا", id="dagger alif implies fatha"),
    ],
)
def test_marks_are_read_where_the_scheme_puts_them(written, read):
    assert marks.spell(*hints.read_hints(written)) == read


@pytest.mark.parametrize(
    ("written", "reading", "kept"),
    [
        ("كُتب", "كَتَبَ", "كُتَبَ"),
        ("علّم", "عَلَمَ", "عَلَّمَ"),
        ("فِيْ", "فِي", "فِي"),
        ("وَاِسْتَطاع", "وَاسْتَطَاعَ", "وَاسْتَطَاعَ"),
        ("الْشمس", "الشَّمْسُ", "الشَّمْسُ"),
    ],
)
def test_hints_are_laid_over_a_reading(written, reading, kept):
    letters, codes = marks.parse(reading)
    assert marks.spell(letters, hints.keep_hints(hints.read_hints(written), codes)) == kept
