"""The conjunctions, prepositions and article that are written on to a word."""

from wilddiacs.arabic import scheme, script
from wilddiacs.arabic.marks import BARE, FATHA, KASRA

PATTERN = "[وف]?(?:[بك]?ال|لل|[بكل])?"
_VOWELS = dict.fromkeys("أوفكتي", FATHA) | dict.fromkeys("بل", KASRA) | dict.fromkeys("اآ", BARE)


def has_article(proclitics: str) -> bool:
    return proclitics.endswith(("ال", "لل"))


def has_preposition(proclitics: str) -> bool:
    return proclitics.lstrip("وف").startswith(("ب", "ك", "ل"))


def vowels(proclitics: str) -> bytes:
    """The codes of proclitics that have no article."""
    return bytes(map(_VOWELS.__getitem__, proclitics))


def attach(proclitics: str, letters: str, codes: bytes) -> bytes:
    """The codes of a word once the proclitics are before it."""
    if not has_article(proclitics):
        return vowels(proclitics) + codes
    first = script.WASLA if letters[0] == "ا" and not codes[0] else letters[0]
    return vowels(proclitics[:-1]) + scheme.join_article(first, codes[0]) + codes[1:]
