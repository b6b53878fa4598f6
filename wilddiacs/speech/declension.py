"""The endings of nouns. A noun is given in the nominative, and its ending tells its class.

| Ending | Class | Example |
|---|---|---|
| Tanwin damm | Triptote | كِتَابٌ |
| Damma | Diptote | مَدَارِسُ |
| Tanwin kasr | Defective | ثَمَانٍ |
| ـَانِ, ـُونَ | Dual, sound plural | اثْنَانِ، عِشْرُونَ |
| Any other | Indeclinable | إِحْدَى |
"""

import enum
import re

from wilddiacs.arabic import marks, scheme, script
from wilddiacs.arabic.script import (
    DAMMA_MARK,
    DAMMATAN_MARK,
    FATHA_MARK,
    FATHATAN_MARK,
    KASRA_MARK,
    KASRATAN_MARK,
    SUKUN_MARK,
)


class Case(enum.IntEnum):
    """The values are the bits that `engines.syntax.morphology` gives a word."""

    NOMINATIVE = 1
    ACCUSATIVE = 2
    GENITIVE = 4


_VOWEL = dict(zip(Case, (DAMMA_MARK, FATHA_MARK, KASRA_MARK), strict=True))
_TANWIN = dict(zip(Case, (DAMMATAN_MARK, FATHATAN_MARK, KASRATAN_MARK), strict=True))
_DUAL, _OBLIQUE_DUAL = f"{FATHA_MARK}ان{KASRA_MARK}", f"{FATHA_MARK}ي{SUKUN_MARK}ن{KASRA_MARK}"
_PLURAL, _OBLIQUE_PLURAL = f"{DAMMA_MARK}ون{FATHA_MARK}", f"{KASRA_MARK}ين{FATHA_MARK}"
_PROCLITICS = {"و": "وَ", "ف": "فَ", "ب": "بِ", "ل": "لِ", "ك": "كَ"}
_OPENING_WASLA = re.compile(f"^ا[{script.SHORT_VOWELS}]")
_DOUBLED_LAM = "ال" + "ل" + script.SHADDA_MARK


def decline(noun: str, case: Case, construct: bool = False) -> str:
    """With no article. In construct a noun loses its tanwin or its nun: أَلْفَيْ رِيَالٍ."""
    for nominative, oblique in (_DUAL, _OBLIQUE_DUAL), (_PLURAL, _OBLIQUE_PLURAL):
        if noun.endswith(nominative):
            stem = noun.removesuffix(nominative)
            word = stem + (nominative if case == Case.NOMINATIVE else oblique)
            return word[:-2] if construct else word
    stem, ending = noun[:-1], noun[-1]
    if ending == KASRATAN_MARK:
        if case == Case.ACCUSATIVE:
            return f"{stem}{KASRA_MARK}ي" + (FATHA_MARK if construct else FATHATAN_MARK + "ا")
        return f"{stem}{KASRA_MARK}ي" if construct else noun
    if ending not in (DAMMA_MARK, DAMMATAN_MARK):
        return noun.replace(FATHATAN_MARK, FATHA_MARK) if construct else noun
    if construct:
        return stem + _VOWEL[case]
    if ending == DAMMA_MARK:
        return stem + (DAMMA_MARK if case == Case.NOMINATIVE else FATHA_MARK)
    if case == Case.ACCUSATIVE and not stem.endswith(("ة", "اء", "أ")):
        return _before_suffix(stem) + FATHATAN_MARK + "ا"
    return stem + _TANWIN[case]


def definite(noun: str, case: Case) -> str:
    """With the article, which takes the tanwin and leaves the nun: الثَّانِي، الْعِشْرِينَ."""
    return with_article(decline(noun, case, construct=not noun.endswith((_DUAL, _PLURAL))))


def with_article(word: str) -> str:
    letters, codes = marks.parse(word)
    first = script.WASLA if letters[0] == "ا" else letters[0]
    joined = bytes([marks.BARE]) + scheme.join_article(first, codes[0]) + codes[1:]
    return marks.spell("ال" + letters, joined)


def dual(noun: str) -> str | None:
    """كِتَابَانِ، سَنَتَانِ، مُحَامِيَانِ. None for an indeclinable noun."""
    stem, ending = noun[:-1], noun[-1]
    if ending == KASRATAN_MARK:
        return f"{stem}{KASRA_MARK}ي{_DUAL}"
    if ending not in (DAMMA_MARK, DAMMATAN_MARK):
        return None
    return (stem[:-1] + "ت" if stem.endswith("ة") else _before_suffix(stem)) + _DUAL


def _before_suffix(stem: str) -> str:
    """A hamza after ya takes a seat once a letter follows: شَيْئًا."""
    return stem[:-1] + "ئ" if stem.endswith(f"ي{SUKUN_MARK}ء") else stem


def attach(proclitics: str, word: str) -> str:
    """Joins bare letters such as وب to a word. After لِ the article loses its alif: لِلْعَامِ."""
    if not proclitics:
        return word
    word = _OPENING_WASLA.sub("ا", word)
    if proclitics.endswith("ل") and word.startswith("ال"):
        word = word[2:] if word.startswith(_DOUBLED_LAM) else word[1:]
    return "".join(map(_PROCLITICS.__getitem__, proclitics)) + word
