"""The letters and marks of Arabic, and the spellings that look-up sees through."""

import re
import unicodedata

FATHATAN_MARK = "\N{ARABIC FATHATAN}"
DAMMATAN_MARK = "\N{ARABIC DAMMATAN}"
KASRATAN_MARK = "\N{ARABIC KASRATAN}"
FATHA_MARK = "\N{ARABIC FATHA}"
DAMMA_MARK = "\N{ARABIC DAMMA}"
KASRA_MARK = "\N{ARABIC KASRA}"
SHADDA_MARK = "\N{ARABIC SHADDA}"
SUKUN_MARK = "\N{ARABIC SUKUN}"
DAGGER_ALIF = "\N{ARABIC LETTER SUPERSCRIPT ALEF}"

SHORT_VOWELS = FATHA_MARK + DAMMA_MARK + KASRA_MARK
TANWIN = FATHATAN_MARK + DAMMATAN_MARK + KASRATAN_MARK
MARKS = TANWIN + SHORT_VOWELS + SHADDA_MARK + SUKUN_MARK + DAGGER_ALIF
"""The nine marks, in Unicode order. Nothing else is ever added or removed."""

TATWEEL = "\N{ARABIC TATWEEL}"
WASLA = "\N{ARABIC LETTER ALEF WASLA}"
LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي"
SUN_LETTERS = "تثدذرزسشصضطظلن"

HAMZA_AND_MADDA = "\N{ARABIC MADDAH ABOVE}\N{ARABIC HAMZA ABOVE}\N{ARABIC HAMZA BELOW}"
"""Combining signs that make another letter of the one that they follow."""

JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}\N{WORD JOINER}\N{SOFT HYPHEN}"
BIDI_CONTROLS = (
    "\N{LEFT-TO-RIGHT MARK}\N{RIGHT-TO-LEFT MARK}\N{ARABIC LETTER MARK}"
    "\N{LEFT-TO-RIGHT EMBEDDING}-\N{RIGHT-TO-LEFT OVERRIDE}"
    "\N{LEFT-TO-RIGHT ISOLATE}-\N{POP DIRECTIONAL ISOLATE}"
)
INVISIBLE = JOINERS + BIDI_CONTROLS + "\N{ZERO WIDTH SPACE}\N{ZERO WIDTH NO-BREAK SPACE}"
"""The body of a character class, like `ORNAMENTS`."""

ORNAMENTS = (
    "\N{COMBINING GRAVE ACCENT}-\N{COMBINING LATIN SMALL LETTER X}"
    "\N{ARABIC SIGN SALLALLAHOU ALAYHE WASSALLAM}-\N{ARABIC SMALL KASRA}"
    "\N{ARABIC MADDAH ABOVE}-\N{ARABIC WAVY HAMZA BELOW}"
    "\N{ARABIC SMALL HIGH LIGATURE SAD WITH LAM WITH ALEF MAKSURA}-\N{ARABIC SMALL HIGH SEEN}"
    "\N{ARABIC SMALL HIGH ROUNDED ZERO}-\N{ARABIC SMALL HIGH NOON}"
    "\N{ARABIC EMPTY CENTRE LOW STOP}-\N{ARABIC SMALL LOW MEEM}"
    "\N{ARABIC SMALL LOW WAW}-\N{ARABIC SMALL HIGH SIGN SAFHA}"
    "\N{ARABIC TURNED DAMMA BELOW}-\N{ARABIC MARK SIDEWAYS NOON GHUNNA}"
    "\N{ARABIC FATHATAN ISOLATED FORM}-\N{ARABIC SUKUN MEDIAL FORM}" + TATWEEL
)
"""Quranic signs, decoration and tatweel: inside a word they are neither letter nor mark."""

_BORROWED = dict(zip(WASLA + "کڪیېۍھہەۃپچژڤڨگڭ", "اككييىهههةبجزفقكك", strict=True))


def _presentation_forms() -> dict[str, str]:
    plain = str.maketrans(_BORROWED)
    # The ligatures of whole words (U+FDF0 on) are symbols: they have no place for marks.
    codes = [*range(0xFB50, 0xFDC8), *range(0xFE80, 0xFEFD)]
    forms = {chr(c): unicodedata.normalize("NFKC", chr(c)).translate(plain) for c in codes}
    return {form: letters for form, letters in forms.items() if not letters.strip(LETTERS)}


PLAIN_LETTERS = {letter: letter for letter in LETTERS} | _BORROWED | _presentation_forms()
"""Every character that counts as an Arabic letter, with the plain letters that it stands for."""

_FOLDS = tuple(zip("أإآىة" + WASLA, "ااايها", strict=True))
ANY_MARK = re.compile(f"[{MARKS}]")


def fold(letters: str) -> str:
    """Merge the spellings that writers confuse: hamza on alif, final ya and ta marbuta."""
    # On Arabic, `translate` is many times slower than `replace`.
    for letter, folded in _FOLDS:
        letters = letters.replace(letter, folded)
    return letters


def strip_marks(text: str) -> str:
    return ANY_MARK.sub("", text)
