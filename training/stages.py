"""The recipe: up to three stages, each taught by the model that the one before it made.

Each stage keeps its files in the output folder, and is passed over once they are whole.
"""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from training import dataset, export, fit, lexicon, model_labels, syntax, teacher, weights
from training.batches import Batcher
from training.dataset import Dataset, Pool
from training.fit import Stage
from training.sources import TextFile, read_sentences
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.syntax.engine import SyntaxEngine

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
    shares={CLASSICAL: [0.45], MODERN: [0.12], NAMES: [0.03], Pool.MODEL_LABELLED: [0.4]},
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
_SELF_LABELLED = 0.3
"""How many raw words the teacher labels, as a share of the base stage's tokens."""
_MEASURED = "validation", "syntax"


@dataclass
class Run:
    sources: list[TextFile]
    classical: list[str]
    labels: Path | None
    tokens: int
    seed: int
    folder: Path

    def build(self, self_train: bool, about: dict[str, Any]) -> NeuralModel:
        data = self._dataset(
            "dataset", lambda: dataset.prepare(self.sources, self.classical, self.seed)
        )
        model, last = self._model(BASE, data, None), BASE
        if self.labels:
            labelled = self._dataset("model-labelled", lambda: self._label(data, model, 0))
            model, last = self._model(ADAPTED, labelled, last), ADAPTED
        if self_train:
            words = int(_SELF_LABELLED * self.tokens)
            labelled = self._dataset("self-labelled", lambda: self._label(data, model, words))
            model = self._model(SELF_TRAINED, labelled, last)
        return replace(model, about=about | {key: model.about[key] for key in _MEASURED})

    def _dataset(self, name: str, make: Callable[[], Dataset]) -> Dataset:
        if not (path := self.folder / f"{name}.npz").exists():
            make().save(path)
        return Dataset.load(path)

    def _label(self, data: Dataset, model: NeuralModel, words: int) -> Dataset:
        """`data`, with the model-labelled sentences and so many words of other raw text."""
        raw = [read_sentences(source) for source in self.sources if not source.vowelled]
        given, held_out = model_labels.read(self.labels, chain(*raw)) if self.labels else ([], [])
        taken = {example.text for example in given + held_out}
        rng, engine = np.random.default_rng(self.seed), SyntaxEngine(model)
        chosen = [e for text in raw for e in teacher.choose(text, words // len(raw), rng)]
        chosen = [example for example in chosen if example.text not in taken]
        del raw
        log.info("labelling %d sentences", len(given) + len(chosen))
        return data.extended(
            {
                Pool.MODEL_VALIDATION: teacher.label(held_out, None, rng),
                Pool.MODEL_LABELLED: teacher.label(given, engine, rng),
                Pool.SELF_LABELLED: teacher.label(chosen, engine, rng),
            }
        )

    def _checkpoint(self, stage: Stage) -> Path:
        return self.folder / f"{'checkpoint' if stage is BASE else stage.name}.safetensors"

    def _model(self, stage: Stage, data: Dataset, after: Stage | None) -> NeuralModel:
        if not (path := self.folder / f"{stage.name}.model").exists():
            batcher, checkpoint = Batcher(data), self._checkpoint(stage)
            start = after and self._checkpoint(after)
            tagger = fit.fit(batcher, stage, self.tokens, checkpoint, start, self.seed)
            graphs = export.export(tagger, batcher)
            log.info("building the lexicon")
            arrays = {"vocabulary": data.vocabulary, **lexicon.build(data)}
            model = weights.weigh(graphs, arrays, batcher, self.seed)
            model.about["syntax"] = syntax.fit(model, batcher, self.seed)
            save(model, path)
        return NeuralModel.from_bytes(path.read_bytes())


def save(model: NeuralModel, path: Path) -> None:
    (partial := path.with_suffix(".partial")).write_bytes(model.to_bytes())
    log.info("wrote %s; validation: %s", partial.replace(path), model.about["validation"])
