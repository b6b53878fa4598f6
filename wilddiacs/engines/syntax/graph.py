"""Belief propagation, by which a chain of words that must agree is settled together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


class Beliefs(NamedTuple):
    choices: Floats
    """The log probability of each choice, among those of its word."""
    messages: Floats
    """What each edge tells each choice at its two ends."""


class Graph:
    """Words, each with a run of choices, and edges, each with a pair for every two choices.

    An edge's pairs are in the order of `itertools.product`.
    """

    def __init__(self, sizes: Sequence[int], edges: Sequence[tuple[int, int]]) -> None:
        counts, ends = np.array(sizes, np.intp), np.array(edges, np.intp).reshape(-1)
        self._starts = counts.cumsum() - counts
        self.words, _ = _runs(counts)
        widths = counts[ends]
        self._ends, places = _runs(widths)
        self._choices = self._starts[ends][self._ends] + places
        self._edges, places = _runs(widths[::2] * widths[1::2])
        firsts = widths.cumsum() - widths
        rows, columns = np.divmod(places, widths[1::2][self._edges])
        self._left = firsts[::2][self._edges] + rows
        self._right = firsts[1::2][self._edges] + columns

    def pairs(self) -> tuple[Indices, Indices, Indices]:
        """The edge of each pair, and its two choices."""
        return self._edges, self._choices[self._left], self._choices[self._right]

    def start(self, scores: Floats) -> Beliefs:
        return Beliefs(self._normalize(scores), np.zeros(len(self._choices)))

    def propagate(self, beliefs: Beliefs, scores: Floats, odds: Floats) -> Beliefs:
        """One round, which passes beliefs one edge further. `odds` has a factor for each pair."""
        sent, size = self._sent(beliefs), len(self._choices)
        heard = np.bincount(self._left, odds * sent[self._right], size)
        heard = heard + np.bincount(self._right, odds * sent[self._left], size)
        messages = np.log(heard / np.bincount(self._ends, heard)[self._ends])
        total = scores + np.bincount(self._choices, messages, len(scores))
        return Beliefs(self._normalize(total), messages)

    def pair_probabilities(self, beliefs: Beliefs, odds: Floats) -> Floats:
        sent = self._sent(beliefs)
        joint = odds * sent[self._left] * sent[self._right]
        totals = np.bincount(self._edges, joint)
        shares: Floats = joint / totals[self._edges]
        return shares

    def _sent(self, beliefs: Beliefs) -> Floats:
        """A word tells an edge all that it believes but what it heard from that edge."""
        sent: Floats = np.exp(beliefs.choices[self._choices] - beliefs.messages)
        return sent

    def _normalize(self, scores: Floats) -> Floats:
        scores = scores - np.maximum.reduceat(scores, self._starts)[self.words]
        totals: Floats = np.log(np.bincount(self.words, np.exp(scores)))
        return scores - totals[self.words]


def _runs(lengths: Indices) -> tuple[Indices, Indices]:
    """For runs laid end to end, each item's run and its place in it."""
    owners = np.arange(len(lengths)).repeat(lengths)
    return owners, np.arange(len(owners)) - (lengths.cumsum() - lengths)[owners]
