"""A compound name that is written as one word: a noun with no tanwin, and then a genitive."""

import re

from wilddiacs.arabic import joined, proclitics
from wilddiacs.arabic.marks import DAMMA, KASRA
from wilddiacs.choosing.rules.reading import SURE, Reading

FIRST_WORD = re.compile(f"({proclitics.PATTERN})({'|'.join(joined.NAME_HEADS)})")


def read(reading: Reading, index: int) -> None:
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
