"""The recipe: stages that each start from the model file that the one before made.

Each stage keeps its files in the output folder, and is passed over once they are whole.
"""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import numpy as np

from training import (
    dataset,
    dictionaries,
    export,
    fit,
    lexicon,
    model_labels,
    restore,
    teach,
    teacher,
    weights,
)
from training.batches import Batcher
from training.dataset import Dataset, Pool
from training.fit import Stage
from training.model_labels import Example
from training.sources import TextFile, raw_lines, read_sentences
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import NeuralModel

log = logging.getLogger(__name__)

CLASSICAL, MODERN, NAMES = Pool.CLASSICAL, Pool.MODERN, Pool.NAMES
BASE = Stage(
    "base",
    length=1,
    paces=[1, 1, 1, 2 / 3, 1 / 3, 0],
    shares={
        CLASSICAL: [0.83] * 6 + [0.74, 0.65, 0.55, 0.46, 0.46],
        MODERN: [0.13] * 6 + [0.22, 0.31, 0.41, 0.5, 0.5],
        NAMES: [0.04],
    },
)
ADAPTED = Stage(
    "adapted",
    length=0.25,
    paces=[0.5, 0],
    shares={
        CLASSICAL: [0.45],
        MODERN: [0.12],
        NAMES: [0.03],
        Pool.MODEL_LABELLED: [0.4],
        Pool.SELF_LABELLED: [0.4],
    },
)
SELF_TRAINED = Stage(
    "self-trained",
    length=1.25,
    paces=[0.7, 0.7, 0.35, 0],
    shares={
        CLASSICAL: [0.55, 0.25],
        MODERN: [0.1],
        NAMES: [0.02],
        Pool.MODEL_LABELLED: [0.08, 0.08, 0.22],
        Pool.SELF_LABELLED: [0.25, 0.4],
    },
)
CONTINUED = Stage(
    "continued",
    length=1,
    paces=[0.8, 0.8, 0.4, 0],
    shares={
        CLASSICAL: [0.27, 0.17],
        MODERN: [0.08],
        NAMES: [0.005],
        Pool.MODEL_LABELLED: [0.2, 0.25, 0.35],
        Pool.SELF_LABELLED: [0.45],
    },
)
_SELF_LABELLED = 0.3
"""How many raw words a model labels for itself, as a share of the base stage's tokens."""


@dataclass
class Run:
    sources: list[TextFile]
    classical: list[str]
    dictionaries: list[TextFile]
    labels: Path | None
    taught: list[Path]
    tokens: int
    seed: int
    folder: Path

    def build(self, start: NeuralModel | None, self_train: bool, fit_syntax: bool) -> NeuralModel:
        """With a `start`, one stage takes the place of the first two."""
        data = self._dataset(
            "dataset", lambda: dataset.prepare(self.sources, self.classical, self.seed)
        )
        model, labelled = start or self._model(BASE, data, None), data
        if self.labels or self.taught or start:
            labelled = self._dataset("model-labelled", lambda: self._label(data, model, 0))
            model = self._model(CONTINUED if start else ADAPTED, labelled, model)
        if self_train:
            words = int(_SELF_LABELLED * self.tokens)
            labelled = self._dataset("self-labelled", lambda: self._label(data, model, words))
            model = self._model(SELF_TRAINED, labelled, model)
        if fit_syntax:
            from training import syntax

            model.about["syntax"] = syntax.fit(model, Batcher(labelled), self.seed)
        return model

    def _dataset(self, name: str, make: Callable[[], Dataset]) -> Dataset:
        if not (path := self.folder / f"{name}.npz").exists():
            make().save(path)
        return Dataset.load(path)

    def _label(self, data: Dataset, model: NeuralModel, words: int) -> Dataset:
        """`data`, with the model-labelled and taught sentences, and so many words of raw text."""
        raw = [source for source in self.sources if not source.vowelled]
        files = model_labels.read(self.labels, raw_lines(raw)) if self.labels else {}
        held_out = files.pop(model_labels.HELD_OUT, [])
        rng, engine = np.random.default_rng(self.seed), NeuralEngine(model)
        others = [
            example
            for source in (raw if words else [])
            for example in teacher.choose(read_sentences(source), words // len(raw), rng)
        ]
        others += chain.from_iterable(map(teach.read, self.taught))
        by_text = {model_labels.squeeze(example.text): example for example in others}
        held_out, given = (
            [
                example._replace(
                    guesses=by_text.pop(model_labels.squeeze(example.text), example).guesses
                )
                for example in examples
            ]
            for examples in (held_out, chain(*files.values()))
        )
        log.info("labelling %d sentences", len(given) + len(by_text))
        return data.extended(
            {
                Pool.MODEL_VALIDATION: teacher.label(
                    [Example(*one[:2]) for one in held_out], None, rng
                ),
                Pool.MODEL_LABELLED: teacher.label(given, engine, rng),
                Pool.SELF_LABELLED: teacher.label(list(by_text.values()), engine, rng),
            }
        )

    def _model(self, stage: Stage, data: Dataset, start: NeuralModel | None) -> NeuralModel:
        if not (path := self.folder / f"{stage.name}.model").exists():
            batcher = Batcher(data)
            checkpoint = (
                self.folder / f"{'checkpoint' if stage is BASE else stage.name}.safetensors"
            )
            tagger = restore.restore(start, batcher) if start else None
            tagger = fit.fit(batcher, stage, self.tokens, checkpoint, tagger, self.seed)
            graphs = export.export(tagger, batcher)
            log.info("building the lexicon")
            listed = chain.from_iterable(map(dictionaries.stems, self.dictionaries))
            arrays = {"vocabulary": data.vocabulary, **lexicon.build(data, listed)}
            save(weights.weigh(graphs, arrays, batcher, self.seed), path)
        return NeuralModel.from_bytes(path.read_bytes())


def save(model: NeuralModel, path: Path) -> None:
    (partial := path.with_suffix(".partial")).write_bytes(model.to_bytes())
    log.info("wrote %s; validation: %s", partial.replace(path), model.about["validation"])
