"""Tagging: sentences to windows, windows through the network, and scores to candidates."""

import functools
import threading
from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple, TypeVar

import numpy as np

from wilddiacs.arabic import forms, scheme
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural import lexicon, scoring
from wilddiacs.engines.neural.cache import TokenCache
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.neural.runtime import open_graph

WINDOW = 96
MARGIN = 12
"""A longer sentence is tagged a window at a time, with this much context on either side."""

_BATCH_TOKENS = 40_000
_GROUP_TOKENS = 3072
_STEP_COST = 8
"""Each step of the LSTM costs about as much as this many tokens more."""
_FOR_ANALYSIS = list(
    map(lexicon.EVIDENCE.index, ("seen", "modern_stem_count", "classical_stem_count"))
)
_LOGARITHMS = [byte / lexicon.UNIT for byte in range(256)]

_Whole = TypeVar("_Whole", bytes, list[Any])


class Window(NamedTuple):
    tokens: list[str]
    start: int
    end: int
    """Only the words from `start` to `end` are tagged; the rest is context."""


class NeuralEngine:
    def __init__(self, model: NeuralModel, beam: float = 0.1) -> None:
        """A word's candidates are those at least `beam` times as likely as its best."""
        self.identity = f"neural {model.digest}"
        self.cache = TokenCache(model)
        self._tagger = open_graph(model.graphs["tagger"])
        self._weights, self._beam = model.arrays["weights"], beam
        self._lock = threading.Lock()

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        tagged: list[list[Sequence[Candidate]]] = [[] for _ in sentences]
        for owners, windows in batches(sentences):
            with self._lock:
                for owner, words in zip(owners, self._tag_windows(windows), strict=True):
                    tagged[owner] += words
        return tagged

    def read(
        self, windows: Sequence[Window]
    ) -> Iterator[tuple[Array, Array, Array, scoring.Readings | None]]:
        """Run the network on groups of windows of about one length.

        Yields the group's windows, how many words each has, the words' numbers in the cache,
        and their readings if there are any.
        """
        cache = self.cache
        numbers = cache.look_up(list(chain.from_iterable(window.tokens for window in windows)))
        lengths, starts, ends = np.array([(len(w.tokens), w.start, w.end) for w in windows]).T
        ends = np.minimum(ends, lengths)
        firsts, order = starts_of(lengths), np.argsort(-lengths, kind="stable")
        while len(order):
            steps = np.arange(lengths[order[0]])
            group, order = np.split(order, [_group_size(lengths[order[:_GROUP_TOKENS]])])
            # Padding repeats a window's last token. The graph is told the lengths, and ignores it.
            grid = numbers[firsts[group, None] + np.minimum(steps, lengths[group, None] - 1)]
            wanted = (
                cache.is_word[grid] & (steps >= starts[group, None]) & (steps < ends[group, None])
            )
            (rows, columns), words = wanted.nonzero(), grid[wanted]
            readings = None
            if len(words):
                inputs = {
                    "words": cache.states[grid.T],
                    "lengths": lengths[group].astype(np.int64),
                    "letters": cache.letter_states[cache.letters_of(words)],
                    "owners": np.repeat(columns * len(group) + rows, cache.length[words]).astype(
                        np.int32
                    ),
                }
                readings = scoring.read(cache, words, self._tagger.run(None, inputs)[0])
            yield group, wanted.sum(1), words, readings

    def _tag_windows(self, windows: list[Window]) -> list[list[Sequence[Candidate]]]:
        tagged: list[list[Sequence[Candidate]]] = [[] for _ in windows]
        for group, sizes, numbers, readings in self.read(windows):
            words = self._candidates(numbers, readings) if readings else []
            for window, own in zip(group.tolist(), _cut(words, sizes), strict=True):
                tagged[window] = own
        return tagged

    def _candidates(self, numbers: Array, readings: scoring.Readings) -> list[Sequence[Candidate]]:
        scores = scoring.score(readings, self.cache.evidence[readings.candidates], self._weights)
        kept = scoring.shortlist(readings, scores, self._beam)
        listed = kept.rows < len(scores.candidates)
        analyses = np.empty(len(listed), object)
        analyses[listed] = self._listed(
            readings.candidates[kept.rows[listed]], numbers[kept.words[listed]]
        )
        analyses[~listed] = _objects(self._own(kept.words[~listed], numbers, readings))
        fields = zip(
            analyses.tolist(), kept.scores.tolist(), kept.probabilities.tolist(), strict=True
        )
        # tuple.__new__ skips the named tuple's constructor, which is Python and slow.
        candidates: list[Any] = list(map(tuple.__new__, repeat(Candidate), fields))
        return list(_cut(candidates, np.bincount(kept.words)))

    def _listed(self, rows: Array, numbers: Array) -> Array:
        """The analyses of the cache's candidates, each spelled out when first needed."""
        cache = self.cache
        new = ~cache.spelled[rows]
        missing, firsts = np.unique(rows[new], return_index=True)
        numbers = numbers[new][firsts]
        lengths = cache.length[numbers]
        starts = cache.first_code[numbers] + (missing - cache.first_candidate[numbers]) * lengths
        analyses = map(
            _listed_analysis,
            map(cache.plain.__getitem__, numbers.tolist()),
            _cut(cache.codes[spans(starts, lengths)].tobytes(), lengths),
            *cache.evidence[missing][:, _FOR_ANALYSIS].T.tolist(),
        )
        cache.analyses.data[missing] = _objects(list(analyses))
        cache.spelled.data[missing] = True
        return cache.analyses[rows]

    def _own(self, words: Array, numbers: Array, readings: scoring.Readings) -> list[Analysis]:
        lengths = self.cache.length[numbers]
        own = readings.own_codes[spans(starts_of(lengths)[words], lengths[words])]
        codes = _cut(own.tobytes(), lengths[words])
        plain = map(self.cache.plain.__getitem__, numbers[words].tolist())
        return list(map(own_analysis, plain, codes, (readings.counts[words] == 0).tolist()))


def _listed_analysis(
    letters: str, codes: bytes, seen: int, modern: int, classical: int
) -> Analysis:
    return Analysis(
        forms.to_form(letters, scheme.settle_sukuns(letters, codes)),
        Origin.LEXICON if seen else Origin.ANALYZER,
        _LOGARITHMS[modern],
        _LOGARITHMS[classical],
    )


@functools.lru_cache(maxsize=1 << 14)
def own_analysis(letters: str, codes: bytes, unknown: bool) -> Analysis:
    codes = scheme.unmark_wasla(letters, scheme.settle_sukuns(letters, codes))
    return Analysis(forms.to_form(letters, codes), Origin.NETWORK, unknown=unknown)


def _group_size(lengths: Array) -> int:
    """How many windows, longest first, to run together before padding costs more than it saves."""
    padding = np.cumsum(lengths[0] - lengths)
    return max(
        1, min(int((padding <= _STEP_COST * lengths[0]).sum()), _GROUP_TOKENS // int(lengths[0]))
    )


def _cut(whole: _Whole, lengths: Array) -> Iterator[_Whole]:
    ends: list[int] = np.cumsum(lengths).tolist()
    return map(whole.__getitem__, map(slice, [0, *ends], ends))


def _objects(items: list[Analysis]) -> Array:
    """An array of objects. `np.array` would make each tuple a row."""
    return np.fromiter(items, object, len(items))


def batches(sentences: Sequence[Sentence]) -> Iterator[tuple[list[int], list[Window]]]:
    """Windows in order, a bounded number of tokens at a time, with the sentence of each."""
    owners, windows, size = [], [], 0
    for index, sentence in enumerate(sentences):
        tokens = sentence.tokens
        for start in range(0, len(tokens), WINDOW):
            left = min(start, MARGIN)
            owners.append(index)
            windows.append(
                Window(tokens[start - left : start + WINDOW + MARGIN], left, left + WINDOW)
            )
            size += len(windows[-1].tokens)
            if size >= _BATCH_TOKENS:
                yield owners, windows
                owners, windows, size = [], [], 0
    if windows:
        yield owners, windows
