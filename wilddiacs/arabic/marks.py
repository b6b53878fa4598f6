"""A word as plain letters and one small code for the marks of each.

A code is a vowel (the low three bits), plus `SHADDA`, plus `DAGGER`. By construction it holds
at most one vowel, and it is spelled with the shadda first.
"""

import operator
import re

from wilddiacs.arabic import script
from wilddiacs.arabic.memo import Memo

BARE, FATHA, DAMMA, KASRA, SUKUN, FATHATAN, DAMMATAN, KASRATAN = range(8)
VOWEL = 7
SHADDA = 8
DAGGER = 16
CLASSES = 16
"""How many codes there are without the dagger alif, which is written by rule."""
ANY_CLASS = (1 << CLASSES) - 1
"""The `class_set` of them all."""

_VOWELS = (
    "",
    script.FATHA_MARK,
    script.DAMMA_MARK,
    script.KASRA_MARK,
    script.SUKUN_MARK,
    script.FATHATAN_MARK,
    script.DAMMATAN_MARK,
    script.KASRATAN_MARK,
)
SPELLINGS = tuple(
    shadda + vowel + dagger
    for dagger in ("", script.DAGGER_ALIF)
    for shadda in ("", script.SHADDA_MARK)
    for vowel in _VOWELS
)
_CODES = {spelling: code for code, spelling in enumerate(SPELLINGS)}
_LETTER = re.compile(f"([^{script.MARKS}])")


def encode(cluster: str) -> int:
    """The code of one letter's marks, in any order. Of two vowels, tanwin or else the first."""
    if cluster in _CODES:
        return _CODES[cluster]
    vowels = [_CODES[mark] for mark in cluster if mark in _VOWELS]
    vowel = max(vowels, key=lambda vowel: vowel >= FATHATAN, default=BARE)
    return (
        vowel | SHADDA * (script.SHADDA_MARK in cluster) | DAGGER * (script.DAGGER_ALIF in cluster)
    )


_ENCODED = Memo(encode, 1 << 10)


def parse(form: str) -> tuple[str, bytes]:
    """Split a form of plain letters and marks into its letters and their codes."""
    parts = _LETTER.split(form)
    return "".join(parts[1::2]), bytes(map(_ENCODED.__getitem__, parts[2::2]))


def spell(letters: str, codes: bytes | bytearray) -> str:
    return "".join(map(operator.add, letters, map(SPELLINGS.__getitem__, codes)))


def class_set(*codes: int) -> int:
    """A set of classes as a bit mask."""
    return sum(1 << code for code in set(codes))


def with_or_without_shadda(*vowels: int) -> int:
    return class_set(*vowels, *(vowel | SHADDA for vowel in vowels))
