"""Cutting a word into proclitics, stem and pronoun, in place of the papers' own segmenters."""

import functools
from typing import NamedTuple

from wilddiacs.arabic import scheme
from wilddiacs.arabic.marks import SHADDA
from wilddiacs.morphology.analyzer import Analyzer, Parse

_PARTS_OF_SPEECH = {"N": "noun", "P": "past", "I": "present", "C": "command", "F": "particle"}


class Segments(NamedTuple):
    start: int
    """Where the stem starts."""
    slot: int
    """The letter that bears the case or mood, and so ends the stem."""
    has_article: bool
    classes: dict[bytes, str]
    """For each core that the tables know, its parts of speech."""

    def core(self, codes: bytes) -> bytes:
        """A reading without its ending, or the marks of the pronoun that depend on that."""
        return codes[: self.slot] + bytes([codes[self.slot] & SHADDA])

    @property
    def part_of_speech(self) -> str:
        """Every one that the word could have."""
        return " ".join(sorted(set(" ".join(self.classes.values()).split())))


@functools.cache
def analyzer() -> Analyzer:
    return Analyzer()


@functools.lru_cache(maxsize=1 << 18)
def segment(letters: str) -> Segments:
    """By the Buckwalter tables' longest stem that is spelled as written."""
    parses = analyzer().parse(letters)
    parses = [parse for parse in parses if parse.as_spelled] or parses
    lam, slot = scheme.article_lam(letters), len(letters) - 1
    start = lam + 1
    if parses:
        longest = max(parses, key=lambda parse: (len(parse.stem.letters), len(parse.readings)))
        start, slot = longest.start, _slot(longest)
    if slot > start and slot == len(letters) - 1 and letters[slot] in "اى":
        # Tanwin fath stands before its silent letter.
        slot -= 1
    segments = Segments(min(start, slot), slot, 0 < start == lam + 1 <= slot, {})
    classes: dict[bytes, set[str]] = {}
    for parse in parses:
        name = "name" if parse.stem.is_name else _PARTS_OF_SPEECH[parse.stem.category[0]]
        for reading in parse.readings:
            classes.setdefault(segments.core(reading), set()).add(name)
    return segments._replace(classes={c: " ".join(sorted(n)) for c, n in classes.items()})


def _slot(parse: Parse) -> int:
    """A parse's readings first differ at the ending."""
    columns = list(zip(*parse.readings, strict=True))
    return next((i for i, codes in enumerate(columns) if len(set(codes)) > 1), len(columns) - 1)
