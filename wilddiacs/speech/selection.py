"""Picks a recording script that covers diphones, from a corpus that need not fit in memory.

A `Pool` keeps what could be worth picking: for each diphone a few sentences that have it, and a
random sample a few times as long as the script. Its size depends on the script, not the corpus,
and its content does not depend on the order of adding and merging.
"""

import heapq
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wilddiacs.speech.phonemes import PHONEMES, phrase_phonemes

_SILENCE = "_"
_DIPHONES = {pair: number for number, pair in enumerate(product((_SILENCE, *PHONEMES), repeat=2))}
# How many takes of a diphone count as covering it well.
_ENOUGH = 5
_HOLDERS = 2 * _ENOUGH
_SAMPLE_SCRIPTS = 4
_PRUNE_AFTER = 20_000
# A diphone's first take outweighs any number of second takes in one sentence.
_FIRST_TAKE = 1000.0


class Candidate(NamedTuple):
    lot: float
    """Its place in the random order."""
    place: tuple[int, int]
    seconds: float
    packed_diphones: bytes
    is_approved: bool = False
    """A person has checked it, so it is in the script whatever its worth."""

    @property
    def diphones(self) -> NDArray[np.uint16]:
        return np.frombuffer(self.packed_diphones, np.uint16)


def diphones(spoken: str) -> bytes:
    """The distinct pairs of neighbouring sounds, across words and into silence, packed."""
    found = {
        _DIPHONES[pair]
        for phrase in phrase_phonemes(spoken)
        for pair in pairwise((_SILENCE, *phrase, _SILENCE))
    }
    return np.array(sorted(found), np.uint16).tobytes()


class Pool:
    def __init__(self, seconds: float) -> None:
        """`seconds` is the length of the script."""
        self._seconds = seconds
        self._candidates: list[Candidate] = []
        self._limit = _PRUNE_AFTER

    def __len__(self) -> int:
        return len(self._candidates)

    def add(self, candidates: Iterable[Candidate]) -> None:
        for candidate in candidates:
            self._candidates.append(candidate)
            if len(self._candidates) > self._limit:
                self.prune()

    def merge(self, other: "Pool") -> None:
        self.add(other._candidates)

    def prune(self) -> None:
        kept = set(_first(sorted(self._candidates), _SAMPLE_SCRIPTS * self._seconds))
        kept.update(candidate for candidate in self._candidates if candidate.is_approved)
        holders = np.zeros(len(_DIPHONES), np.int64)
        for candidate in sorted(self._candidates, key=_densest_first):
            held = candidate.diphones
            if holders[held].min(initial=_HOLDERS) < _HOLDERS:
                kept.add(candidate)
                holders[held] += 1
        self._candidates = sorted(kept)
        self._limit = max(_PRUNE_AFTER, 2 * len(kept))

    def pick(self) -> list[Candidate]:
        """Greedily, by worth for each second. A diphone is worth less with every take."""
        self.prune()
        takes, worth = np.zeros(len(_DIPHONES)), np.full(len(_DIPHONES), _FIRST_TAKE)

        def entry(candidate: Candidate) -> tuple[float, Candidate]:
            return -float(worth[candidate.diphones].sum()) / candidate.seconds, candidate

        picked = [candidate for candidate in self._candidates if candidate.is_approved]
        left = self._seconds - sum(candidate.seconds for candidate in picked)
        takes += _takes(picked)
        worth[takes > 0] = takes[takes > 0] ** -2
        queue = sorted(entry(c) for c in self._candidates if not c.is_approved)
        while queue and left > 0:
            # Worth only falls, so a stale entry that is still ahead once renewed is the best.
            renewed = entry(heapq.heappop(queue)[1])
            if queue and renewed > queue[0]:
                heapq.heappush(queue, renewed)
                continue
            best = renewed[1]
            picked.append(best)
            left -= best.seconds
            takes[best.diphones] += 1
            worth[best.diphones] = takes[best.diphones] ** -2
        return picked

    def compare(self, picked: Sequence[Candidate]) -> dict[str, object]:
        """The script's coverage, beside that of a random pick as long."""
        at_random = _first(sorted(self._candidates), self._seconds)
        return {
            "available_diphones": int(np.count_nonzero(_takes(self._candidates))),
            "picked": _coverage(picked),
            "random": _coverage(at_random),
        }


def _densest_first(candidate: Candidate) -> tuple[float, Candidate]:
    return -len(candidate.packed_diphones) / candidate.seconds, candidate


def _first(candidates: Iterable[Candidate], seconds: float) -> list[Candidate]:
    """As many as it takes to fill the time."""
    taken = []
    for candidate in candidates:
        if seconds <= 0:
            break
        taken.append(candidate)
        seconds -= candidate.seconds
    return taken


def _takes(candidates: Iterable[Candidate]) -> NDArray[np.intp]:
    packed = b"".join(candidate.packed_diphones for candidate in candidates)
    return np.bincount(np.frombuffer(packed, np.uint16), minlength=len(_DIPHONES))


def _coverage(candidates: Sequence[Candidate]) -> dict[str, float]:
    takes = _takes(candidates)
    return {
        "sentences": len(candidates),
        "seconds": round(sum(candidate.seconds for candidate in candidates), 1),
        "diphones": int(np.count_nonzero(takes)),
        "diphones_five_times": int(np.count_nonzero(takes >= _ENOUGH)),
    }
