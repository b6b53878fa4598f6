"""Batches for the network: which windows, with which hints, and with what held back."""

from collections.abc import Iterator

import numpy as np
import torch

from training import network, vectors
from training.dataset import Dataset, Pool
from training.names import Names
from training.writer import Writer
from wilddiacs.arabic import marks
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural import features

GROUP_TOKENS = 1800
STEP_TOKENS = 2600
ROUND_TOKENS = 250_000
"""Windows are drawn, grouped by length and checkpointed this many tokens at a time."""

_ENOUGH_TOKENS = 10_000
_RESPELLED = 0.08, 0.03
_FORGOTTEN = 0.15, 0.05, 0.04
"""The chance that a word loses its embeddings, its vectors and its analyses, as new words do."""


class Batcher:
    def __init__(self, data: Dataset) -> None:
        self.data = data
        self._window_starts = starts_of(data.window_lengths)
        self._form_starts = starts_of(data.lengths[data.form_words])
        self._word_starts = starts_of(data.lengths)
        self.writer = Writer(data)
        self._names = Names(data)
        self.word_rows = np.where(data.ranks < network.WORD_ROWS, data.ranks, 0)

    def draw(self, shares: dict[Pool, float], size: int, rng: np.random.Generator) -> Array:
        """About `size` tokens of windows, each pool having its share."""
        members = {pool: np.flatnonzero(self.data.window_pools == pool) for pool in shares}
        total = sum(share for pool, share in shares.items() if len(members[pool]))
        drawn = []
        for pool, windows in members.items():
            if len(windows):
                weights = self.data.window_weights[windows].astype(float)
                weights /= weights.sum()
                count = size * shares[pool] / total / (weights @ self.data.window_lengths[windows])
                drawn.append(rng.choice(windows, int(count), p=weights))
        return np.concatenate(drawn)

    def validation_windows(self) -> Array:
        """The model-labelled ones if there are enough: they are most like a user's text."""
        modern, vowelled = (
            np.flatnonzero(self.data.window_pools == pool)
            for pool in (Pool.MODEL_VALIDATION, Pool.VALIDATION)
        )
        is_enough = self.data.window_lengths[modern].sum() >= _ENOUGH_TOKENS
        return modern if is_enough else np.append(vowelled, modern)

    def steps(self, windows: Array, rng: np.random.Generator) -> Iterator[list[Array]]:
        """Groups of equally long windows, a few to a step."""
        lengths, groups = self.data.window_lengths[windows], []
        for length in np.unique(lengths):
            alike = rng.permutation(windows[lengths == length])
            groups += np.array_split(alike, -(-len(alike) * length // GROUP_TOKENS))
        step: list[Array] = []
        for index in rng.permutation(len(groups)):
            step.append(groups[index])
            if self.data.window_lengths[np.concatenate(step)].sum() >= STEP_TOKENS:
                yield step
                step = []
        if step:
            yield step

    def forms(self, windows: Array) -> Array:
        forms: Array = self.data.tokens[
            spans(self._window_starts[windows], self.data.window_lengths[windows])
        ]
        return forms

    def respell(self, forms: Array, window_lengths: Array, rng: np.random.Generator) -> Array:
        """The words of some windows, a few of which lose their hamzas or the dots of final ya."""
        words = right = self.data.form_words[forms]
        for kind, chance in enumerate(_RESPELLED):
            respelled = np.repeat(rng.random(len(window_lengths)) < chance, window_lengths)
            words = np.where(respelled, self.data.respelled[right, kind], words)
        return words

    def batch(self, groups: list[Array], rng: np.random.Generator | None) -> network.Batch:
        """With no `rng`, the text is bare and nothing is held back."""
        data, windows = self.data, np.concatenate(groups)
        forms, window_lengths = self.forms(windows), data.window_lengths[windows]
        if rng:
            forms = self._names.plant(forms, rng)
        words = data.form_words[forms]
        sizes = data.lengths[words]
        letters = spans(self._form_starts[forms], sizes)
        hints = np.zeros(len(letters), np.uint8)
        if rng:
            hints = self.writer.hints(letters, sizes, window_lengths, rng)
            words = self.respell(forms, window_lengths, rng)

        # Bare tokens of one word are encoded once.
        token_starts = starts_of(sizes)
        hinted = np.maximum.reduceat(hints, token_starts) > 0
        keys = np.where(hinted, -1 - np.arange(len(words)), words)
        _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
        words, lengths = words[firsts], sizes[firsts]
        places = spans(self._word_starts[words], lengths)
        symbols = (
            data.letters[places],
            hints[spans(token_starts[firsts], lengths)],
            *features.places(lengths),
        )
        known = np.ones((len(_FORGOTTEN), len(words), 1), bool)
        if rng:
            known = rng.random(known.shape) >= np.array(_FORGOTTEN)[:, None, None]

        sets = data.form_labels[letters]
        targets = np.flatnonzero(sets != marks.ANY_CLASS)
        cuts = np.cumsum([data.window_lengths[group].sum() for group in groups])[:-1]
        return network.Batch(
            symbols=_long(np.stack(symbols, 1) + network.LETTER_OFFSETS),
            analyzed=_float(
                np.unpackbits(data.analyzed[places], 1) * np.repeat(known[2], lengths, 0)
            ),
            owners=_long(np.repeat(np.arange(len(words)), lengths)),
            lengths=_long(lengths),
            tags=_float(np.unpackbits(data.tags[words], 1) * known[2]),
            vectors=_float(
                data.vectors[data.rows[words] * known[1]].reshape(len(words), -1) / vectors.SCALE
            ),
            word_rows=_long(self.word_rows[data.rows[words, 0]] * known[0, :, 0]),
            stem_rows=_long(data.stems[words] * known[0]),
            groups=[
                _long(part.reshape(len(group), -1))
                for part, group in zip(np.split(numbers, cuts), groups, strict=True)
            ],
            target_letters=_long(spans(starts_of(lengths)[numbers], sizes)[targets]),
            target_tokens=_long(np.repeat(np.arange(len(sizes)), sizes)[targets]),
            labels=torch.from_numpy(sets[targets, None] >> np.arange(marks.CLASSES) & 1 > 0),
        )


def _long(array: Array) -> torch.Tensor:
    return torch.from_numpy(array.astype(np.int64))


def _float(array: Array) -> torch.Tensor:
    return torch.from_numpy(array.astype(np.float32))
