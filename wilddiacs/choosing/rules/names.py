"""Names: a compound that is written as one word, and بن between two names."""

import re

from wilddiacs.arabic import joined, proclitics
from wilddiacs.arabic.marks import DAMMA, FATHA, KASRA, SUKUN, VOWEL
from wilddiacs.choosing.rules.reading import SURE, Reading

FIRST_WORD = re.compile(f"({proclitics.PATTERN})({'|'.join(joined.NAME_HEADS)})")


def read(reading: Reading, index: int) -> None:
    """A compound name is a noun with no tanwin, and then a genitive."""
    first = FIRST_WORD.fullmatch(reading.folded(index))
    if (
        not first
        or not reading.is_joined(index + 1)
        or not reading.folded(index + 1).startswith("ال")
    ):
        return
    if not set(reading.letters(index)[: first.end(1)]) <= set("وفبكال"):
        return
    is_genitive = proclitics.has_preposition(first[1]) or reading.folded(index - 1) in ("بن", "بنت")
    case = KASRA if is_genitive else reading.case(index) or DAMMA
    probability = SURE if is_genitive else reading.probability(index)
    reading.settle_stem(index, joined.NAME_HEADS[first[2]], case, probability)
    # A long vowel shows no case: عَبْدُالْهَادِي، عَبْدُالْمَوْلَى. And in زَيْنُالْعَابِدِينَ the ya does.
    second = reading.folded(index + 1)
    if not second.endswith(("ا", "ي", "ابدين")):
        reading.settle_ending(index + 1, KASRA, reading.probability(index + 1))


def read_ibn(reading: Reading, index: int) -> None:
    """With a case ending, بن leans on the vowel before it and has none of its own: عُمَرُ بْنُ."""
    if not (reading.letters(index - 1) and reading.letters(index + 1)):
        return
    first, ending = reading.codes(index)
    follows_vowel = reading.codes(index - 1)[-1] & VOWEL < SUKUN
    if follows_vowel and first == KASRA and ending in (FATHA, DAMMA, KASRA):
        reading.settle(index, bytes([SUKUN, ending]), reading.probability(index))
