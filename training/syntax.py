"""Fit the weights of the syntax engine, on the validation text that the tagger has not seen."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from scipy.sparse import csr_array

from training.batches import Batcher
from training.weights import validation_text
from wilddiacs.arabic import forms, tokens
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.syntax import features
from wilddiacs.engines.syntax.engine import BEAM
from wilddiacs.engines.syntax.features import TAGGER
from wilddiacs.engines.syntax.field import Field, Tagged
from wilddiacs.engines.syntax.morphology import Morphology

_STEPS = 30
_RATE = 0.15
_SHRINKAGE = 8.0
_RULED_OUT = -50.0
_LIGHTEST = 0.01


def fit(model: NeuralModel, batcher: Batcher, seed: int) -> dict[str, float]:
    """What `model.about["syntax"]` is to hold."""
    windows, sets = validation_text(batcher, np.random.default_rng(seed))
    sentences = [tokens.tokenize(" ".join(window.tokens)) for window in windows]
    tagged = NeuralEngine(model, BEAM).tag(sentences)
    field = Field(sentences, tagged, Morphology())
    wrong = list(_wrong_choices(field, tagged, sets))
    return _fit(field, wrong) if wrong else {TAGGER: 1.0}


def _wrong_choices(field: Field, tagged: Tagged, sets: Sequence[Array]) -> Iterator[int]:
    """`sets` has, for each sentence, the classes that each letter of its words may have."""
    letters = chain.from_iterable(classes.tolist() for classes in sets)
    for start, options in zip(field.starts, chain.from_iterable(tagged), strict=True):
        allowed = [next(letters) for _ in forms.to_reading(options[0].analysis.form)]
        if start is None:
            continue
        readings = [forms.to_reading(o.analysis.form) for o in options if o.probability]
        right = [all(s >> c & 1 for s, c in zip(allowed, r, strict=True)) for r in readings]
        # A word with no right candidate teaches nothing, like one with no label.
        if any(right):
            yield from (row for row, is_right in enumerate(right, start) if not is_right)


def _fit(field: Field, wrong: list[int]) -> dict[str, float]:
    """Raise the likelihood of the choices that the labels allow, by Adam.

    Beliefs are carried from step to step, so that one round of propagation is enough for each.
    """
    columns = {TAGGER: 0}
    of_choices = _tabulate(list(map(features.of_choice, field.choices)), columns)
    of_pairs = _tabulate(list(map(features.of_pair, field.pairs)), columns)
    of_choices.resize(len(field.choices), len(columns))
    graph, choices, pairs = field.graph, field.choice_rows, field.pair_rows
    logprobs = np.log(field.probabilities)
    labels = np.zeros(len(logprobs))
    labels[wrong] = _RULED_OUT
    initial, mean, square = np.zeros((3, len(columns)))
    initial[0] = 1
    weights = initial.copy()
    free, labelled = graph.start(logprobs), graph.start(logprobs + labels)
    for step in range(_STEPS):
        scores = weights[0] * logprobs + (of_choices @ weights)[choices]
        odds = np.exp(of_pairs @ weights)[pairs]
        free = graph.propagate(free, scores, odds)
        labelled = graph.propagate(labelled, scores + labels, odds)
        gaps = np.exp(labelled.choices) - np.exp(free.choices)
        pair_gaps = graph.pair_probabilities(labelled, odds) - graph.pair_probabilities(free, odds)
        slopes = np.bincount(choices, gaps) @ of_choices + np.bincount(pairs, pair_gaps) @ of_pairs
        slopes[0] = (gaps * logprobs).sum()
        slopes -= _SHRINKAGE * (weights - initial)
        mean, square = 0.7 * mean + 0.3 * slopes, 0.95 * square + 0.05 * slopes**2
        spread = np.sqrt(square / (1 - 0.95 ** (step + 1))) + 1
        weights += _RATE * (1 - step / _STEPS) * mean / spread
    named = sorted(zip(columns, weights.round(3).tolist(), strict=True))
    return {name: weight for name, weight in named if abs(weight) >= _LIGHTEST or name == TAGGER}


def _tabulate(rows: list[list[str]], columns: dict[str, int]) -> csr_array:
    """Which features each row has. New ones join `columns`."""
    places = [columns.setdefault(name, len(columns)) for name in chain.from_iterable(rows)]
    starts = np.cumsum([0, *map(len, rows)])
    return csr_array((np.ones(len(places)), places, starts), (len(rows), len(columns)))
