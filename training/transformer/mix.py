"""Fit how the encoder and the default engine are weighed, on the held-out news.

This also calibrates `confidence`. Run it after the last stage, and when the default model changes.
"""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from training import held_out, model_labels, teacher
from training.command import Command
from training.model_labels import Example
from training.sources import TextFile
from wilddiacs.arabic import tokens
from wilddiacs.engines.arrays import Array, starts_of
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.transformer.engine import TransformerEngine
from wilddiacs.engines.transformer.model import TransformerModel

EVEN = {"network": 0.5, "encoder": 0.7, "rest": 1.0}


def fit(engine: TransformerEngine, examples: Sequence[Example]) -> tuple[dict[str, float], float]:
    """The weights of `engine.mix`, and the share of words that they get right."""
    sentences = [tokens.tokenize(example.text) for example in examples]
    rows, counts = [], []
    for example, sentence, words in zip(examples, sentences, engine.score(sentences), strict=True):
        for place, sets in teacher.given_classes(example, sentence).items():
            if fitting := [
                (option.score, score, option.probability, teacher.fits(option.analysis.form, sets))
                for option, score in zip(*words[place], strict=True)
                if option.probability
            ]:
                rows += fitting
                counts.append(len(fitting))
    table, starts = np.array(rows), starts_of(np.array(counts))
    scores, offered, right = table[:, :2], table[:, 2], table[:, 3]
    listed = np.add.reduceat(right, starts) > 0

    def shares(weights: Array) -> Array:
        mixed = scores @ weights
        odds = np.exp(mixed - np.repeat(np.maximum.reduceat(mixed, starts), counts))
        found: Array = odds / np.repeat(np.add.reduceat(odds, starts), counts)
        return found

    def loss(weights: Array) -> float:
        of_right = np.add.reduceat(shares(weights) * right, starts)[listed]
        return float(-np.log(of_right + 1e-3).sum() + np.square(weights - 0.5).sum())

    weights = minimize(loss, [0.5, 0.5], method="Nelder-Mead").x
    best = np.lexsort((-shares(weights), np.repeat(starts, counts)))[starts]
    accuracy, confidence = right[best].mean(), shares(weights)[best]
    # The rest makes mean confidence equal to accuracy.
    unlisted, rests = (1 - np.add.reduceat(offered, starts)).clip(0), np.arange(0, 4, 0.01)
    gaps = [abs((confidence / (1 + rest * unlisted)).mean() - accuracy) for rest in rests]
    fitted = np.round([*weights, rests[np.argmin(gaps)]], 3).tolist()
    return dict(zip(EVEN, fitted, strict=True)), round(float(accuracy), 4)


def _mix(args: argparse.Namespace) -> None:
    model = TransformerModel.from_bytes(args.start.read_bytes())
    neural = NeuralModel.read(args.neural)
    engine = TransformerEngine(model, neural, args.encoder)
    mix, accuracy = fit(engine, held_out.read(args.data, args.labels))
    labels = TextFile("", args.labels / model_labels.HELD_OUT, True).digest()
    validation = {"labels": labels, "neural": neural.digest, "accuracy": accuracy}
    about = model.about | {"mix": mix, "validation": validation}
    args.output.write_bytes(replace(model, about=about).to_bytes())
    print(f"{mix}: {accuracy:.2%} of the held-out words are right")


def main(argv: list[str] | None = None) -> int:
    parser = Command("training.transformer.mix", __doc__)
    add = parser.add_argument
    add("--start", type=Path, required=True, help="the transformer's model file")
    add("--output", type=Path, required=True, help="the model file to write")
    parser.add_labels()
    add("--neural", type=Path, help="the model that offers the readings; default: the packaged one")
    add("--encoder", type=Path, help="a folder with the encoder")
    return parser.run(_mix, argv)


if __name__ == "__main__":
    sys.exit(main())
