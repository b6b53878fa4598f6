"""Learns from corrected rows what `wilddiacs.engines.adapted` lays over an engine."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from wilddiacs.arabic import context, forms, marks, scheme, script, tokens
from wilddiacs.engines import Engine
from wilddiacs.engines.adapted import memory
from wilddiacs.engines.adapted.memory import EVIDENCE, Memory, Place
from wilddiacs.engines.analysis import Candidate, rank
from wilddiacs.engines.arrays import Array
from wilddiacs.review import spelling
from wilddiacs.speech.splits import lot

_FOLDS = 10
_USUAL = dict.fromkeys(EVIDENCE, 0.3) | {"engine": 1.0, "added": 0.0, "stem": 1.0, "state": 1.0}
"""The weights that a few corrections get. Many can move them."""
_STIFFNESS = 10.0
_NEWTON_STEPS = 12


class Example(NamedTuple):
    place: Place
    options: Sequence[Candidate]
    form: str
    """The right reading, as an analysis would have it."""


class Lesson(NamedTuple):
    """A corrected row. Rows with the same letters have the same `lot`, which decides their fold."""

    lot: float
    examples: list[Example]


def lessons(texts: Sequence[str], engine: Engine) -> list[Lesson]:
    """The engine reads each text bare. A word with missing or impossible marks is only context."""
    bare = [tokens.tokenize(script.strip_marks(text)) for text in texts]
    found = []
    for text, sentence, tagged in zip(texts, bare, engine.tag(bare), strict=True):
        words = zip(memory.places(sentence), tagged, tokens.tokenize(text).words, strict=True)
        found.append(Lesson(lot(sentence.text, b"adapt"), list(_examples(words))))
    return found


def _examples(words: Iterator[tuple[Place, Sequence[Candidate], str]]) -> Iterator[Example]:
    for place, options, word in words:
        with suppress(spelling.Refused):
            letters, codes = marks.parse(tokens.plain_form(spelling.in_scheme(word)))
            plain = bytes(code & ~marks.DAGGER for code in codes)
            form = forms.to_form(letters, scheme.unmark_wasla(letters, plain))
            yield Example(place, options, _unhelped(form, place, options))


def _unhelped(form: str, place: Place, options: Sequence[Candidate]) -> str:
    """Before a wasla the last vowel may be a helping vowel, which a candidate has as sukun."""
    if place.next.startswith("ا"):
        for option in rank(options):
            own = option.analysis.form
            if form in (context.add_helping_vowel(own, wasla) for wasla in script.SHORT_VOWELS):
                return own
    return form


def learn(taught: Sequence[Lesson]) -> tuple[Memory, list[float]]:
    """The memory of all the lessons, and how far to trust each of its cues.

    The weights are fitted on each fold with the memory of the others, as new text will meet it.
    """
    choices = []
    for fold in range(_FOLDS):
        sides: tuple[list[Example], ...] = [], []
        for lesson in taught:
            sides[int(lesson.lot * 1000) % _FOLDS == fold].extend(lesson.examples)
        known = Memory.of(sides[False])
        for place, options, form in sides[True]:
            weighed = known.weigh(place, options)
            listed = [analysis.form for analysis, _ in weighed]
            if len(listed) > 1 and form in listed:
                choices.append(
                    (np.array([evidence for _, evidence in weighed]), listed.index(form))
                )
    every = [example for lesson in taught for example in lesson.examples]
    return Memory.of(every), _fit(choices).round(3).tolist()


def _fit(choices: list[tuple[Array, int]]) -> Array:
    """A softmax regression, held near the usual weights. The engine's own weight stays 1."""
    usual = np.array([_USUAL[name] for name in EVIDENCE])
    weights = usual.copy()
    for _ in range(_NEWTON_STEPS):
        slope, curve = _STIFFNESS * (weights - usual), _STIFFNESS * np.eye(len(usual))
        for evidence, right in choices:
            scores = evidence @ weights
            odds = np.exp(scores - scores.max())
            shares = odds / odds.sum()
            centred = evidence - shares @ evidence
            slope -= centred[right]
            curve += (centred.T * shares) @ centred
        weights[1:] -= np.linalg.solve(curve[1:, 1:], slope[1:]).clip(-0.5, 0.5)
    return weights
