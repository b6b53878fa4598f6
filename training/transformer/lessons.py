"""Labelled sentences as choices among readings, and batches of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import torch

from training import teacher
from training.model_labels import Example
from training.transformer.network import Batch, Grid
from wilddiacs.arabic import forms, hints, tokens
from wilddiacs.engines import Engine
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural.engine import MARGIN, WINDOW
from wilddiacs.engines.transformer import features
from wilddiacs.engines.transformer.pieces import Pieces, Splitter

BATCH_PIECES = 900
_PADDED_TO = 32
"""PyTorch compiles and keeps a kernel for each shape that it meets, so there should be few."""
_SURE, _UNLABELLED_WEIGHT = 0.9, 0.5
"""A word with no label takes the default engine's choice, if that is so sure, at this weight."""
_SENTENCES_AT_ONCE = 1000
_SORTED_AT_ONCE = 1500


class Lesson(NamedTuple):
    pieces: Pieces
    rows: Array
    """Of each reading of each word that teaches something."""
    tokens: Array
    is_right: Array
    weights: Array
    """For each token, what its loss counts for."""


def prepare(examples: Sequence[Example], engine: Engine, split: Splitter) -> Iterator[Lesson]:
    for start in range(0, len(examples), _SENTENCES_AT_ONCE):
        part = examples[start : start + _SENTENCES_AT_ONCE]
        sentences = [tokens.tokenize(example.text) for example in part]
        for example, sentence, tagged in zip(part, sentences, engine.tag(sentences), strict=True):
            found = sentence.tokens[: WINDOW + 2 * MARGIN]
            sets = teacher.given_classes(example, sentence)
            readings, weights = [], np.zeros(len(found), np.float32)
            words = (i for i, token in enumerate(found) if tokens.is_word(token))
            for place, i in enumerate(words):
                choice = _choice(found[i], tagged[place], sets.get(place))
                if 0 < sum(choice.values()) < len(choice):
                    readings += [(features.of_reading(f), i, right) for f, right in choice.items()]
                    weights[i] = 1 if place in sets else _UNLABELLED_WEIGHT
            if readings:
                rows, owners, is_right = zip(*readings, strict=True)
                arrays = np.array(rows, np.uint16), np.array(owners, np.int16), np.array(is_right)
                yield Lesson(split(found), *arrays, weights)


def _choice(
    token: str, options: Sequence[Candidate], sets: Sequence[int] | None
) -> dict[str, bool]:
    """Each reading, and whether it is right."""
    options = [option for option in options if option.probability]
    if sets is None:
        return {option.analysis.form: option.probability > _SURE for option in options}
    choice = {option.analysis.form: teacher.fits(option.analysis.form, sets) for option in options}
    if not any(choice.values()) and all(classes.bit_count() == 1 for classes in sets):
        codes = bytes(classes.bit_length() - 1 for classes in sets)
        choice[forms.to_form(hints.read_hints(token).letters, codes)] = True
    return choice


def steps(lessons: Sequence[Lesson], rng: np.random.Generator) -> list[list[Lesson]]:
    """Batches of sentences of about one length, in a random order."""
    order, found = rng.permutation(len(lessons)).tolist(), []
    for start in range(0, len(order), _SORTED_AT_ONCE):
        part = [lessons[i] for i in order[start : start + _SORTED_AT_ONCE]]
        size = BATCH_PIECES
        for lesson in sorted(part, key=lambda lesson: len(lesson.pieces.ids)):
            if size >= BATCH_PIECES:
                found.append(step := list[Lesson]())
                size = 0
            step.append(lesson)
            size += len(lesson.pieces.ids)
    return [found[i] for i in rng.permutation(len(found))]


def batch(lessons: Sequence[Lesson]) -> Batch:
    pieces = np.array([len(lesson.pieces.ids) for lesson in lessons])
    lengths = np.array([len(lesson.weights) for lesson in lessons])
    sizes = np.concatenate([lesson.pieces.sizes for lesson in lessons])
    padding = 0, -pieces.sum() % _PADDED_TO
    pooling = np.zeros((len(sizes), pieces.sum() + padding[1]), np.float32)
    grid = _grid(pieces)
    inner = spans(starts_of(pieces) + 1, pieces - 2)
    pooling[np.repeat(np.arange(len(sizes)), sizes), inner] = np.repeat(1 / sizes, sizes)
    owners = [one.tokens + first for one, first in zip(lessons, starts_of(lengths), strict=True)]
    return Batch(
        _long(np.pad(np.concatenate([lesson.pieces.ids for lesson in lessons]), padding)),
        _long(np.pad(spans(np.zeros_like(pieces), pieces), padding)),
        grid._replace(cells=_long(np.pad(grid.cells.numpy(), padding))),
        torch.from_numpy(pooling),
        _long(np.concatenate([lesson.pieces.rows for lesson in lessons])),
        _grid(lengths),
        _grid(lengths, reverse=True),
        _long(np.concatenate([lesson.rows for lesson in lessons])),
        _long(np.concatenate(owners)),
    )


def _grid(lengths: Array, reverse: bool = False) -> Grid:
    """Padding comes last in either direction, so none leaks into an LSTM."""
    columns, last = np.arange(lengths.max()), lengths[:, None] - 1
    is_real, within = columns <= last, np.minimum(columns, last)
    places = starts_of(lengths)[:, None] + (last - within if reverse else within)
    cells = np.flatnonzero(is_real)[np.argsort(places[is_real])]
    return Grid(_long(places), torch.from_numpy(is_real), _long(cells))


def _long(array: Array) -> torch.Tensor:
    return torch.from_numpy(array.astype(np.int64))
