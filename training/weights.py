"""Fit how the network and the lexicon are weighed, on the validation text that neither has seen."""

import logging
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from training.batches import Batcher
from wilddiacs.arabic import marks, tokens
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural import scoring
from wilddiacs.engines.neural.cache import all_allowed
from wilddiacs.engines.neural.engine import NeuralEngine, Window
from wilddiacs.engines.neural.model import NeuralModel

log = logging.getLogger(__name__)

INITIAL = np.array([name == "network" for name in scoring.WEIGHTS], float)

_TOKEN_OF_SYMBOL = {"y": "1990", "9": "20", "0": "0.5"}
_SHRINKAGE = 1.0


class _Choices(NamedTuple):
    """A row for each thing that a word could be: a candidate, the own reading, or the rest."""

    features: Array
    possible: Array
    right: Array
    is_rest: Array
    words: Array


def weigh(
    graphs: dict[str, bytes], arrays: dict[str, Array], batcher: Batcher, seed: int
) -> NeuralModel:
    """A model of these parts and the best weights, which says what it scores on validation."""
    model = NeuralModel({}, graphs, arrays | {"weights": INITIAL})
    windows, sets = validation_text(batcher, np.random.default_rng(seed))
    choices = _choices(NeuralEngine(model), windows, sets)

    def probabilities(weights: Array) -> Array:
        scores = np.where(choices.possible, choices.features @ weights, -np.inf)
        odds = np.exp(scores.clip(-200, 200)) * choices.possible
        shares: Array = odds / np.bincount(choices.words, odds)[choices.words]
        return shares

    def loss(weights: Array) -> tuple[float, Array]:
        shares = probabilities(weights)
        right = np.bincount(choices.words, shares * choices.right)
        slopes = (shares - shares * choices.right / right[choices.words]) @ choices.features
        drift = weights - INITIAL
        return -np.log(right).sum() + _SHRINKAGE * drift @ drift, slopes + 2 * _SHRINKAGE * drift

    weights = minimize(loss, INITIAL, jac=True, method="L-BFGS-B").x.round(3)
    shares = probabilities(weights) * ~choices.is_rest
    order = np.lexsort((shares, choices.words))
    best = order[np.cumsum(np.bincount(choices.words)) - 1]
    scores = {
        "words": len(best),
        "accuracy": float(choices.right[best].mean()),
        "confidence": float(shares[best].mean()),
    }
    log.info("weights: %s", dict(zip(scoring.WEIGHTS, weights.tolist(), strict=True)))
    rounded = {name: round(value, 4) for name, value in scores.items()}
    return NeuralModel({"validation": rounded}, graphs, arrays | {"weights": weights})


def validation_text(batcher: Batcher, rng: np.random.Generator) -> tuple[list[Window], list[Array]]:
    """The held-out windows as a writer might mark and spell them, and their words' labels."""
    data, words = batcher.data, batcher.data.word_list()
    form_starts = starts_of(data.lengths[data.form_words])
    windows, sets = [], []
    for window in batcher.validation_windows():
        forms = batcher.forms(np.array([window]))
        numbers = batcher.respell(forms, np.array([len(forms)]), rng)
        sizes = data.lengths[numbers]
        letters = spans(form_starts[forms], sizes)
        hints = np.split(
            batcher.writer.hints(letters, sizes, np.array([len(forms)]), rng),
            np.cumsum(sizes)[:-1],
        )
        text = [
            marks.spell(_TOKEN_OF_SYMBOL.get(words[n], words[n]), h.tobytes().ljust(4, b"\0"))
            for n, h in zip(numbers.tolist(), hints, strict=True)
        ]
        windows.append(Window(text, 0, len(text)))
        sets.append(data.form_labels[letters[np.repeat(list(map(tokens.is_word, text)), sizes)]])
    return windows, sets


def _choices(engine: NeuralEngine, windows: list[Window], sets: list[Array]) -> _Choices:
    cache, parts, count = engine.cache, [], 0
    for group, _, numbers, readings in engine.read(windows):
        if readings is None:
            continue
        allowed = np.concatenate([sets[window] for window in group])
        lengths, counts = cache.length[numbers], readings.counts
        starts, codes = (
            starts_of(lengths),
            cache.codes[spans(cache.first_code[numbers], counts * lengths)],
        )
        listed_right = all_allowed(codes, allowed, lengths, counts) & readings.fits
        own_right = np.minimum.reduceat(allowed >> readings.own_codes & 1, starts) > 0
        rest_right = ~own_right & (scoring.by_word(listed_right, counts) == 0)

        # Scores are linear in the weights, so unit weights give the features.
        evidence = cache.evidence[readings.candidates]
        units = np.eye(len(INITIAL))
        table = np.stack(
            [np.concatenate(scoring.score(readings, evidence, unit)) for unit in units], 1
        )
        possible = np.isfinite(table[:, 0])
        possible[: len(readings.fits)] = readings.fits
        every = np.arange(len(counts))
        owners = np.concatenate([np.repeat(every, counts), every, every])
        labelled = np.minimum.reduceat(allowed, starts) != marks.ANY_CLASS
        rows = labelled[owners]
        parts.append(
            _Choices(
                np.where(possible[:, None], table, 0)[rows],
                possible[rows],
                np.concatenate([listed_right, own_right, rest_right])[rows],
                (np.arange(len(owners)) >= len(owners) - len(every))[rows],
                count + (np.cumsum(labelled) - 1)[owners][rows],
            )
        )
        count += int(labelled.sum())
    return _Choices(*map(np.concatenate, zip(*parts, strict=True)))
