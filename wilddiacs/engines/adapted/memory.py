"""What a user's corrections say about a reading: how much more often it was right than expected.

A reading is looked up by several cues, from its stem to the word before it. Where the
engine was right all along, a cue was right as often as expected, and so changes nothing.
"""

import functools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wilddiacs.arabic import forms, hints, marks, scheme, script, tokens
from wilddiacs.arabic.marks import BARE, FATHA, FATHATAN, KASRA, SHADDA, SUKUN, VOWEL
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.neural.features import symbol
from wilddiacs.engines.transformer.features import proclitics

CUES = "stem", "state", "word", "after", "before"
EVIDENCE = "engine", "added", *CUES
"""What a reading's score is a weighted sum of."""

_SMOOTHING = 1.0
_LEAST_CHANCE = 0.003
_PROCLITICS = re.compile("[وف]?[بلك]?")
_SHORTEST_HOST = 4


class Place(NamedTuple):
    """A word as written, and the letters or symbols of its neighbours."""

    word: str
    last: str
    next: str


def places(sentence: Sentence) -> list[Place]:
    found = sentence.tokens
    keys = [".", *map(_key, found), "."]
    return [Place(t, keys[i], keys[i + 2]) for i, t in enumerate(found) if tokens.is_word(t)]


@functools.lru_cache(maxsize=1 << 16)
def _key(token: str) -> str:
    return script.fold(hints.read_hints(token).letters) if tokens.is_word(token) else symbol(token)


class _Shape(NamedTuple):
    letters: str
    codes: bytes
    start: int
    """Where its stem starts."""
    word: str
    stem: str
    state: str


@functools.lru_cache(maxsize=1 << 17)
def _shape(form: str) -> _Shape:
    letters, codes = script.fold(forms.from_form(form)[0]), forms.to_reading(form)
    start, _, is_definite = proclitics(letters, codes)
    end = len(letters) - (len(letters) > 2 and codes[-2] & VOWEL == FATHATAN)
    vowels, ending = bytearray(codes[start:end]), codes[end - 1] & VOWEL
    vowels[0] &= ~SHADDA
    vowels[-1] &= SHADDA
    stem = marks.spell(letters[start:end], vowels)
    state = "sukun" if ending == SUKUN else "tanwin" if ending >= FATHATAN else "vowel"
    return _Shape(
        letters, codes, start, marks.spell(letters, codes), stem, f"{stem} {is_definite} {state}"
    )


def _cues(place: Place, analysis: Analysis) -> tuple[str, ...]:
    """One for each of `CUES`. They are stored in the model file."""
    *_, word, stem, state = _shape(analysis.form)
    return (
        f"0 {stem}",
        f"1 {state}",
        f"2 {word}",
        f"3 {word} {place.last}",
        f"4 {word} {place.next}",
    )


@dataclass
class Memory:
    surprises: dict[str, float] = field(default_factory=dict)
    """For each cue, the logarithm of how often it was right over how often that was expected."""
    readings: dict[str, list[str]] = field(default_factory=dict)
    """By folded letters, the readings that the user gave in place of the engine's."""

    @classmethod
    def of(cls, examples: Sequence[tuple[Place, Sequence[Candidate], str]]) -> "Memory":
        """Each example has the engine's candidates, and the form that was right."""
        right, expected = Counter[str](), defaultdict[str, float](float)
        readings: dict[str, dict[str, None]] = {}
        for place, options, form in examples:
            right.update(_cues(place, Analysis(form, Origin.USER)))
            total = sum(option.probability for option in options) or 1
            for option in options:
                for cue in _cues(place, option.analysis):
                    expected[cue] += option.probability / total
            if form != max(options, key=lambda option: option.probability).analysis.form:
                letters, codes, start, *_ = _shape(form)
                for cut in {0, start} & {*_cuts(letters)}:
                    entry = marks.spell(letters[cut:], codes[cut:])
                    readings.setdefault(letters[cut:], {})[entry] = None
        surprises = {
            cue: round(math.log((right[cue] + _SMOOTHING) / (expected[cue] + _SMOOTHING)), 2)
            for cue in sorted(right.keys() | expected.keys())
        }
        return cls(
            {cue: value for cue, value in surprises.items() if value},
            {letters: list(entries) for letters, entries in readings.items()},
        )

    def weigh(
        self, place: Place, options: Sequence[Candidate]
    ) -> list[tuple[Analysis, list[float]]]:
        """The readings that keep the writer's marks, the user's too, each with its `EVIDENCE`."""
        chances = {one.analysis: one.probability for one in options if one.probability}
        if not chances:
            return []
        added = self._added(place.word, chances)
        unlisted = max((1 - sum(chances.values())) / (len(added) + 1), _LEAST_CHANCE)
        surprise = self.surprises.get
        return [
            (
                analysis,
                [
                    math.log(chances.get(analysis, unlisted)),
                    analysis not in chances,
                    *(surprise(cue, 0.0) for cue in _cues(place, analysis)),
                ],
            )
            for analysis in (*chances, *added)
        ]

    def entries(self, word: str) -> list[bytes]:
        """The codes of the user's readings of a word, which may have other proclitics."""
        key = _key(word)
        return [
            bytes(KASRA if letter in "بل" else FATHA for letter in key[:cut])
            + marks.parse(entry)[1]
            for cut in _cuts(key)
            for entry in self.readings.get(key[cut:], ())
        ]

    def _added(self, word: str, chances: dict[Analysis, float]) -> list[Analysis]:
        if not (entries := self.entries(word)):
            return []
        written = hints.read_hints(word)
        allowed, listed = written.allowed_classes(), {analysis.form for analysis in chances}
        ending = _shape(max(chances, key=chances.__getitem__).form).codes[-1] & VOWEL
        fitting = (
            forms.to_form(written.letters, scheme.settle_sukuns(written.letters, codes))
            for entry in entries
            for codes in _with_endings(entry, ending)
            if all(classes >> code & 1 for classes, code in zip(allowed, codes, strict=True))
        )
        return [
            Analysis(form, Origin.USER) for form in dict.fromkeys(fitting) if form not in listed
        ]


@functools.lru_cache(maxsize=1 << 16)
def _cuts(letters: str) -> list[int]:
    """Where a word may start after proclitics. Too many words would seem to hold a short one."""
    cuts = range(1, min(2, len(letters) - _SHORTEST_HOST) + 1)
    return [0, *(cut for cut in cuts if _PROCLITICS.fullmatch(letters, 0, cut))]


def _with_endings(codes: bytes, ending: int) -> Iterator[bytes]:
    """As the user gave it and, if that ending was a case, with the case that fits here."""
    yield codes
    if ending and codes[-1] & VOWEL not in (BARE, SUKUN):
        yield codes[:-1] + bytes([codes[-1] & SHADDA | ending])
