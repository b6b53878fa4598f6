"""The tagger's score of each candidate: the network's opinion plus the lexicon's evidence.

Beside its candidates each word has two more rows. One is the network's own reading, so that no
word lacks an analysis. The other stands for all the rest, so that probabilities can be honest.
"""

from typing import NamedTuple

import numpy as np

from wilddiacs.arabic import marks
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural import lexicon
from wilddiacs.engines.neural.cache import TokenCache

WEIGHTS = (
    "network",
    *lexicon.EVIDENCE,
    "own",
    "own_unknown",
    "own_hinted",
    "rest",
    "rest_unknown",
    "rest_mass",
)

_CLASS_BITS = (1 << np.arange(marks.CLASSES)).astype(np.uint16)


class Readings(NamedTuple):
    """The network's log probabilities for some words."""

    counts: Array
    candidates: Array
    """The cache's rows for the candidates of all the words, end to end."""
    fits: Array
    """Whether each is possible, and keeps the writer's marks."""
    of_candidates: Array
    own_codes: Array
    of_own: Array
    own_is_listed: Array
    """For each candidate, whether it is the network's own reading."""
    of_rest: Array
    hinted: Array
    logprobs: Array
    """Of each class, for each letter."""


class Scores(NamedTuple):
    candidates: Array
    own: Array
    """Minus infinity where the own reading is among the candidates."""
    rest: Array


class Shortlist(NamedTuple):
    rows: Array
    """Places among the candidates; past their end, own readings."""
    words: Array
    scores: Array
    probabilities: Array


def read(cache: TokenCache, numbers: Array, logprobs: Array) -> Readings:
    """`logprobs` has a row for each letter of the words with these `numbers`."""
    lengths, counts = cache.length[numbers], cache.candidates[numbers]
    starts = starts_of(lengths)
    allowed = cache.allowed[cache.letters_of(numbers)]
    own_codes = logprobs.argmax(1)
    barred = np.flatnonzero(allowed & _CLASS_BITS[own_codes] == 0)
    is_allowed = allowed[barred, None] & _CLASS_BITS
    own_codes[barred] = np.where(is_allowed, logprobs[barred], -np.inf).argmax(1)
    flat = logprobs.ravel()
    of_own = np.add.reduceat(flat[np.arange(0, len(flat), marks.CLASSES) + own_codes], starts)

    sizes = np.repeat(lengths, counts)
    codes = cache.codes[spans(cache.first_code[numbers], counts * lengths)]
    terms = flat.take(spans(np.repeat(starts, counts), sizes) * marks.CLASSES + codes)
    of_candidates = np.add.reduceat(terms, starts_of(sizes)) if len(sizes) else terms
    candidates = spans(cache.first_candidate[numbers], counts)
    fits = cache.fits[candidates]
    is_own = fits & (of_candidates == np.repeat(of_own, counts))
    listed = by_word(np.exp(of_candidates) * (fits & ~is_own), counts)
    return Readings(
        counts,
        candidates,
        fits,
        of_candidates,
        own_codes.astype(np.uint8),
        of_own,
        is_own,
        np.log((1 - listed - np.exp(of_own)).clip(1e-4)),
        cache.hinted[numbers],
        logprobs,
    )


def score(readings: Readings, evidence: Array, weights: Array) -> Scores:
    """Linear in `weights`, which `WEIGHTS` names."""
    network, *for_evidence, own, own_unknown, own_hinted, rest, rest_unknown, rest_mass = (
        weights.tolist()
    )
    # In integers, because a float product's rounding can depend on the size of the batch.
    steps = np.round(np.array(for_evidence) * 4096).astype(np.int32)
    prior = (evidence @ steps) / (4096 * lexicon.UNIT)
    unknown = by_word(readings.fits, readings.counts) == 0
    of_own = network * readings.of_own + own + own_unknown * unknown + own_hinted * readings.hinted
    return Scores(
        network * readings.of_candidates + prior,
        np.where(by_word(readings.own_is_listed, readings.counts) > 0, -np.inf, of_own),
        rest + rest_unknown * unknown + rest_mass * readings.of_rest,
    )


def shortlist(readings: Readings, scores: Scores, beam: float) -> Shortlist:
    """The readings at least `beam` times as likely as their word's best, word after word."""
    every = np.arange(len(readings.counts))
    owners = np.repeat(every, readings.counts)
    words, score = np.append(owners, every), np.append(scores.candidates, scores.own)
    fits = np.append(readings.fits, np.isfinite(scores.own))
    best = np.full(len(every), -np.inf)
    np.maximum.at(best, words[fits], score[fits])
    odds = np.exp(np.where(fits, score - best[words], -np.inf))
    total = np.bincount(words, odds) + np.exp((scores.rest - best).clip(max=50))
    # What to make of a hint is for re-ranking to say. The own reading keeps every hint, so only
    # those that score as well can win.
    floor = scores.own.copy()
    floor[owners[readings.own_is_listed]] = scores.candidates[readings.own_is_listed]
    rivals = readings.hinted[words] & np.isfinite(score) & ((score >= floor[words]) | (beam == 0))
    rows = np.flatnonzero(fits & (odds >= beam) | rivals)
    rows = rows[np.argsort(words[rows], kind="stable")]
    return Shortlist(rows, words[rows], score[rows], odds[rows] / total[words[rows]])


def by_word(values: Array, counts: Array) -> Array:
    """The sum over each word's candidates."""
    return np.bincount(np.repeat(np.arange(len(counts)), counts), values, len(counts))
