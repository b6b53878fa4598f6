"""A bigram model over vowelled words, and Viterbi search through a sentence's lattice."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from wilddiacs.arabic import script
from wilddiacs.engines.baselines.model import BaselineModel

UNSEEN = 0
EDGE = 1
"""The states of a word that training did not see, and of a sentence's start and end."""


class Bigrams:
    """A state is a token's plain letters and a reading of them."""

    def __init__(self, model: BaselineModel) -> None:
        self.readings = list(map(bytes.fromhex, model.tables["readings"]))
        self.counts: list[int] = model.arrays["counts"].tolist()
        self._exact: dict[str, list[int]] = defaultdict(list)
        self._folded: dict[str, list[int]] = defaultdict(list)
        for state, letters in enumerate(model.tables["letters"]):
            self._exact[letters].append(state)
            self._folded[script.fold(letters)].append(state)
        pairs, times, self._size = model.arrays["pairs"], model.arrays["times"], len(self.counts)
        self._pairs = dict(zip(pairs.tolist(), times.tolist(), strict=True))
        lefts = pairs // self._size
        self._followers = np.bincount(lefts, minlength=self._size).clip(min=1).tolist()
        self._followed = np.bincount(lefts, times, minlength=self._size).tolist()
        self._total = sum(self.counts) + self._size

    def states(self, letters: str) -> list[int]:
        """Those of this spelling, or else of one that differs in a hamza, ya or ta marbuta."""
        return self._exact.get(letters) or self._folded.get(script.fold(letters)) or [UNSEEN]

    def logprob(self, before: int, state: int) -> float:
        """Witten-Bell smoothing: the more kinds of word follow one, the more its unigrams count."""
        kinds, unigram = self._followers[before], (self.counts[state] + 1) / self._total
        seen = self._pairs.get(before * self._size + state, 0)
        return math.log((seen + kinds * unigram) / (self._followed[before] + kinds))

    def search(self, columns: Sequence[Sequence[int]]) -> list[list[float]]:
        """For each state, how far the best path through it falls short of the best of all.

        The states that score 0 are Viterbi's path. The rest are there for the writer's hints.
        """
        padded = [[EDGE], *columns, [EDGE]]
        forward, arcs = [[0.0]], []
        for left, right in pairwise(padded):
            arcs.append([[self.logprob(before, state) for before in left] for state in right])
            forward.append([_best(forward[-1], incoming) for incoming in arcs[-1]])
        backward, gaps = [0.0], []
        for i in range(len(columns), 0, -1):
            backward = [_best(backward, outgoing) for outgoing in zip(*arcs[i], strict=True)]
            through = list(map(float.__add__, forward[i], backward))
            best = max(through)
            gaps.append([score - best for score in through])
        return gaps[::-1]


def _best(paths: Sequence[float], arcs: Sequence[float]) -> float:
    return max(map(float.__add__, paths, arcs))
