"""Which rows are worth a look, which of their words, and how else those could be read."""

import heapq
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from wilddiacs.arabic import context, hints, marks, script, tokens
from wilddiacs.engines import Engine
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.transformer.shortlist import Shortlister
from wilddiacs.review import alignment, checking
from wilddiacs.review.spelling import Refused
from wilddiacs.speech import joining, respelling
from wilddiacs.speech.line import Token

DOUBTFUL_BELOW = 0.9
_ROW_COST = 3
"""Starting on a row costs a reader about as much as this many words."""
_READINGS = {True: 7, False: 4}
"""The most that a doubtful word offers, and any other."""
_ROWS_AT_ONCE = 200
# The cases and genders of a number's words, where they differ in letters. Each works both ways.
_NUMBER_FORMS = [
    ("ُونَ", "ِينَ", ""),
    ("َانِ", "َيْنِ", ""),
    ("َا", "َيْ", "ثْن|ثْنَت|ئَت|أَلْف|مِلْيُون|مِلْيَار"),
    ("َة", "", "ثَلَاث|أَرْبَع|خَمْس|سِتّ|سَبْع|تِسْع"),
    ("ًا", "ٍ", "[^ة]"),
    ("عَشَرَ", "عَشْرَةَ", ""),
]


class Row(NamedTuple):
    """A row of an export."""

    id: str
    text: str
    written: str
    source: str
    confidences: list[float]
    """For each Arabic word of the text."""


class Word(NamedTuple):
    text: str
    confidence: float
    is_doubtful: bool
    readings: list[str]
    """Each as it is said alone. The first is the row's own."""
    written: str | None
    """In plain letters with its writer's marks. None if it was spelled out."""
    others: Sequence[str] = ()
    """The readings after the first, as they would be said here."""


def gain(confidences: Sequence[float]) -> float:
    """The errors that a reader can expect to find, for each word of effort."""
    return sum(1 - confidence for confidence in confidences) / (len(confidences) + _ROW_COST)


def most_gainful(rows: Iterable[Row], most: int) -> list[Row]:
    """Best first. Only `most` rows are held at a time."""
    return heapq.nlargest(most, rows, key=lambda row: gain(row.confidences))


def threshold(rows: Sequence[Row], share: float) -> float:
    """The confidence below which there is this share of the words."""
    every = sorted(confidence for row in rows for confidence in row.confidences)
    count = round(share * len(every))
    return every[count] if count < len(every) else float("inf")


class Finder:
    """The doubts are the run's own. The other readings come from the packaged default engine."""

    def __init__(self) -> None:
        self._engine: Engine = Shortlister(NeuralModel.read())

    def words(self, rows: Sequence[Row], below: float) -> Iterator[list[Word]]:
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            some = rows[start : start + _ROWS_AT_ONCE]
            originals = [_originals(row) for row in some]
            unread = list(map(_unread, some, originals))
            for row, own, offered in zip(some, originals, self._engine.tag(unread), strict=True):
                yield list(_words(row, own, offered, below))

    def confidences(self, text: str) -> list[float]:
        """For an export of the first release, which stored none: the chance of each reading."""
        row = Row("", text, script.strip_marks(text), "", [])
        (offered,) = self._engine.tag([_unread(row, _originals(row))])
        return [
            sum(one.probability for one in options if _said(_alone(one), *around) == word)
            for (word, *around), options in zip(_in_context(text), offered, strict=True)
        ]


def _originals(row: Row) -> list[str | None]:
    words = tokens.tokenize(row.text).words
    return [
        written and marks.spell(*hints.read_hints(written))
        for written in alignment.as_written(words, row.written)
    ]


def _unread(row: Row, originals: list[str | None]) -> tokens.Sentence:
    """The row with only its writer's marks."""
    written = iter(originals)
    return tokens.tokenize(
        tokens.WORD.sub(lambda word: next(written) or script.strip_marks(word[0]), row.text)
    )


def _in_context(text: str) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each word, with the few tokens before it and after it."""
    found = tokens.tokenize(text).tokens
    for i, token in enumerate(found):
        if tokens.is_word(token):
            yield token, found[max(0, i - 3) : i], found[i + 1 : i + 4]


def _said(reading: str, before: list[str], after: list[str]) -> str:
    """A reading with the wasla and helping vowel of its place."""
    if reading[0] != "ا" and script.SUKUN_MARK not in reading[-2:]:
        return reading
    line = [Token(text, place) for place, text in enumerate([*before, reading, *after])]
    return joining.join(line)[len(before)].text


def _alone(candidate: Candidate) -> str:
    return context.edit(candidate.analysis.form, True, "")


def _words(
    row: Row, originals: list[str | None], offered: Sequence[Sequence[Candidate]], below: float
) -> Iterator[Word]:
    for (word, *around), written, options, confidence in zip(
        _in_context(row.text), originals, offered, row.confidences, strict=True
    ):
        ranked = sorted(options, key=lambda option: (-option.probability, -option.score))
        readings = [*(() if written else _number_forms(word)), *_usable(ranked, word, written)]
        by_sound: dict[str, str] = {}
        for reading in [*readings, _said(word, [], [])]:
            by_sound.setdefault(_said(reading, *around), reading)
        own, is_doubtful = by_sound.pop(word, word), confidence < below
        others = list(by_sound)[: _READINGS[is_doubtful] - 1]
        readings = [own, *map(by_sound.__getitem__, others)]
        yield Word(word, confidence, is_doubtful, readings, written, others)


def _usable(ranked: list[Candidate], word: str, written: str | None) -> Iterator[str]:
    """The readings that the export would take, with their hamzas and the row's foreign letters."""
    is_foreign = not respelling.FOREIGN_SOUNDS.keys().isdisjoint(word)
    for reading in map(_alone, ranked):
        said = respelling.as_said(tokens.remark(word, reading) if is_foreign else reading, True)
        # A reading that is said with other letters, as داود is, would not fit the row.
        if script.fold(alignment.letters(said)) == script.fold(alignment.letters(word)):
            with suppress(Refused):
                yield checking.same_word(said, word, written)


def _number_forms(word: str) -> Iterator[str]:
    for one, other, stem in _NUMBER_FORMS:
        for old, new in (one, other), (other, one):
            ending = f"[{script.SHORT_VOWELS}{script.TANWIN}]" if "َة" in (old, new) else ""
            if match := re.fullmatch(f"(.*(?:{stem})){old}({ending})", word):
                form = match[1] + new + match[2]
                # Tanwin fath needs its alif on any letter but ta marbuta.
                yield re.sub(f"(?<=[^ة]{script.FATHATAN_MARK})$", "ا", form)
