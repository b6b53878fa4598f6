"""All that is known of a token out of context, computed once and kept in flat arrays."""

from collections.abc import Sequence
from itertools import chain, repeat

import numpy as np
from numpy.typing import DTypeLike

from wilddiacs.arabic import hints, marks, scheme, script, tokens
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural import features, lexicon
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.neural.runtime import open_graph

MOST_LETTERS = 650_000
"""About 105,000 distinct words, in about 170 MB. A full cache keeps its most used half."""

_ADDED_AT_ONCE = _MOVED_AT_ONCE = 2000
_ENCODED_AT_ONCE = 200
"""Small enough that the encoder's arrays stay in the processor's cache."""


class _Column:
    """An array that grows at its end."""

    def __init__(self, dtype: DTypeLike) -> None:
        self.data: Array = np.empty(0, dtype)
        self.size = 0

    def extend(self, values: Array) -> None:
        end = self.size + len(values)
        if end >= len(self.data):
            # Memory is not taken until it is written to, so room for a full cache is free.
            room = max(2 * end + 1, 0 if self.data.dtype == object else 3 * MOST_LETTERS // 2)
            grown = np.empty((room, *values.shape[1:]), self.data.dtype)
            if self.size:
                grown[: self.size] = self.data[: self.size]
            self.data = grown
        self.data[self.size : end] = values
        self.size = end

    def keep(self, rows: Array) -> None:
        """`rows` ascend, so they can move down a few at a time, with no second copy of them."""
        for start in range(0, len(rows), _MOVED_AT_ONCE):
            moved = self[rows[start : start + _MOVED_AT_ONCE]]
            self.data[start : start + len(moved)] = moved
        if self.data.dtype == object:
            self.data[len(rows) : self.size] = None
        self.size = len(rows)

    def __getitem__(self, rows: Array) -> Array:
        return self.data.take(rows, 0)


class TokenCache:
    """Each distinct token has a number, a run of letters and a run of candidates."""

    def __init__(self, model: NeuralModel) -> None:
        self._encoder = open_graph(model.graphs["encoder"])
        self._vocabulary = features.Index(model.arrays["vocabulary"])
        self._lexicon = lexicon.Lexicon(model.arrays)
        self._clear()

    def _clear(self) -> None:
        self._numbers: dict[str, int] = {}
        self.plain: list[str] = []
        self.states, self.is_word, self.hinted = _Column(np.uint8), _Column(bool), _Column(bool)
        self.first_letter, self.length = _Column(np.int32), _Column(np.int32)
        self.first_candidate, self.candidates = _Column(np.int32), _Column(np.int32)
        self.first_code, self._uses = _Column(np.int32), _Column(np.int32)
        # By letter.
        self.letter_states, self.allowed = _Column(np.int8), _Column(np.uint16)
        # By candidate, and by letter of each candidate.
        self.evidence, self.fits = _Column(np.uint8), _Column(bool)
        self.analyses, self.spelled = _Column(object), _Column(bool)
        self.codes = _Column(np.uint8)

    def look_up(self, found: list[str]) -> Array:
        """The number of each token. Numbers hold until the next call."""
        try:
            if self.allowed.size > MOST_LETTERS:
                self._keep_most_used()
            numbers = np.fromiter(map(self._numbers.get, found, repeat(-1)), np.int32, len(found))
            places = np.flatnonzero(numbers < 0)
            missing = list(map(found.__getitem__, places.tolist()))
            new = list(dict.fromkeys(missing))
            for start in range(0, len(new), _ADDED_AT_ONCE):
                self._add(new[start : start + _ADDED_AT_ONCE])
        except BaseException:
            # A half-added token would misalign the arrays for every later one.
            self._clear()
            raise
        numbers[places] = list(map(self._numbers.__getitem__, missing))
        self._uses.data[numbers] += 1
        return numbers

    def _keep_most_used(self) -> None:
        every = np.arange(len(self.plain))
        order = np.lexsort((every, self._uses[every]))[::-1]
        kept = np.sort(order[np.cumsum(self.length[order]) <= MOST_LETTERS // 2])
        lengths, counts = self.length[kept], self.candidates[kept]
        for first, sizes, columns in (
            (self.first_letter, lengths, [self.letter_states, self.allowed]),
            (self.first_candidate, counts, [self.evidence, self.fits, self.analyses, self.spelled]),
            (self.first_code, counts * lengths, [self.codes]),
        ):
            rows = spans(first[kept], sizes)
            for column in columns:
                column.keep(rows)
            first.size = 0
            first.extend(starts_of(sizes))
        for column in (
            self.states,
            self.is_word,
            self.hinted,
            self.length,
            self.candidates,
            self._uses,
        ):
            column.keep(kept)
        # Old uses fade, so the words of an earlier part of the corpus make way.
        self._uses.data[: len(kept)] //= 2
        known, places = list(self._numbers), kept.tolist()
        self._numbers = {known[old]: new for new, old in enumerate(places)}
        self.plain = list(map(self.plain.__getitem__, places))

    def _add(self, new: Sequence[str]) -> None:
        # Most new tokens are bare words, which need no reading of marks.
        written = {
            i: hints.read_hints(token) if tokens.is_word(token) else _as_symbol(token)
            for i, token in enumerate(new)
            if token.strip(script.LETTERS)
        }
        plain = [written[i].letters if i in written else token for i, token in enumerate(new)]
        parses = self._lexicon.parser.parse(plain)
        described = features.describe(plain, parses, self._lexicon.parser.stems, self._vocabulary)
        lengths = described.lengths
        starts, given = starts_of(lengths), np.zeros(lengths.sum(), np.uint8)
        codes_given = np.frombuffer(b"".join([word.codes for word in written.values()]), np.uint8)
        given[spans(starts[list(written)], lengths[list(written)])] = codes_given % marks.CLASSES
        for part, letters in features.parts(described, _ENCODED_AT_ONCE):
            inputs = features.encoder_inputs(part, given[letters])
            states, letter_states = self._encoder.run(None, inputs)
            self.states.extend(states)
            self.letter_states.extend(letter_states)

        counts, codes, evidence = self._lexicon.candidates(plain, parses)
        classes = (
            written[i].allowed_classes() if i in written else scheme.possible_classes(letters)
            for i, letters in enumerate(plain)
        )
        allowed = np.fromiter(chain.from_iterable(classes), np.uint16)
        self.first_letter.extend(self.allowed.size + starts)
        self.first_candidate.extend(self.evidence.size + starts_of(counts))
        self.first_code.extend(self.codes.size + starts_of(counts * lengths))
        self.length.extend(lengths)
        self.candidates.extend(counts)
        self._uses.extend(np.zeros(len(new)))
        self.is_word.extend(np.array(list(map(tokens.is_word, new))))
        self.hinted.extend(np.maximum.reduceat(given, starts) > 0)
        self.allowed.extend(allowed)
        self.fits.extend(_fit_hints(codes, allowed, given, lengths, counts))
        self.evidence.extend(evidence)
        self.analyses.extend(np.full(counts.sum(), None))
        self.spelled.extend(np.zeros(counts.sum(), bool))
        self.codes.extend(codes)
        self._numbers.update(
            zip(new, range(len(self.plain), len(self.plain) + len(new)), strict=True)
        )
        self.plain += plain

    def letters_of(self, numbers: Array) -> Array:
        return spans(self.first_letter[numbers], self.length[numbers])


def _as_symbol(token: str) -> hints.Hints:
    return hints.Hints(features.symbol(token), bytes(1))


def all_allowed(codes: Array, allowed: Array, lengths: Array, counts: Array) -> Array:
    """For each candidate, whether its every letter has a class in that letter's set.

    The words have these `lengths`, and `counts` candidates each.
    """
    sizes = np.repeat(lengths, counts)
    inside = allowed[spans(np.repeat(starts_of(lengths), counts), sizes)] >> codes & 1 > 0
    return np.logical_and.reduceat(inside, starts_of(sizes)) if len(sizes) else inside


def _fit_hints(codes: Array, allowed: Array, given: Array, lengths: Array, counts: Array) -> Array:
    """A written last vowel may be a helping vowel before a wasla, so a sukun fits it too."""
    allowed, last = allowed.copy(), np.cumsum(lengths) - 1
    allowed[last[np.isin(given[last], (marks.FATHA, marks.DAMMA, marks.KASRA))]] |= 1 << marks.SUKUN
    return all_allowed(codes, allowed, lengths, counts)
