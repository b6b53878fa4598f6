"""Tells the writer's marks from ours, in a form that a browser can colour.

A browser paints a mark in the colour of its letter, and markup inside a word may break the joins.
So each word is drawn whole several times, one over the other, each time with fewer marks.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wilddiacs.arabic import hints, marks, script, tokens

_LETTER_AND_MARKS = re.compile(f"([^{script.MARKS}])([{script.MARKS}]*)")


class Piece(NamedTuple):
    """A word, or with no `letters` what stands between words. The first field is drawn first."""

    text: str
    writers: str = ""
    """With the writer's marks, and any shadda of ours that one of them rests on."""
    our_shaddas: str = ""
    """With those shaddas, if there are any."""
    letters: str = ""


def pieces(written: str, diacritized: str) -> Iterator[Piece]:
    """Their `text`s join to `diacritized`."""
    originals = iter(tokens.tokenize(written).words)
    for i, part in enumerate(tokens.tokenize(diacritized).parts):
        if i % 2 and tokens.is_word(part):
            yield _word(next(originals, part[0]), part)
        elif part:
            yield Piece(part)


def _word(written: str, reading: str) -> Piece:
    letters = script.strip_marks(reading)
    if written == reading:
        return Piece(reading, reading if reading != letters else "", "", letters)
    codes, end = hints.read_hints(written).codes, 0
    writers = shaddas = ""
    for letter, cluster in _LETTER_AND_MARKS.findall(reading):
        start, end = end, end + len(script.PLAIN_LETTERS.get(letter, ""))
        given = "".join(marks.SPELLINGS[code] for code in codes[start:end])
        kept = "".join(mark for mark in cluster if mark in given)
        support = script.SHADDA_MARK * bool(
            kept and script.SHADDA_MARK in cluster.replace(kept, "")
        )
        writers += letter + support + kept
        shaddas += letter + support
    return Piece(reading, writers * (writers != letters), shaddas * (shaddas != letters), letters)
