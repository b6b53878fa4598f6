"""The held-out news: an engine's accuracy, calibration and errors on it."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from training import model_labels, teacher
from training.command import Command
from training.model_labels import Example
from training.sources import DataError, find_sources, raw_lines
from wilddiacs.arabic import tokens
from wilddiacs.choosing import ranking
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.engines import Engine


class Verdict(NamedTuple):
    sentence: int
    place: int
    form: str
    probability: float
    is_right: bool


def read(data: Path, labels: Path) -> list[Example]:
    examples = model_labels.read(labels, raw_lines(find_sources(data, [])))[model_labels.HELD_OUT]
    if not examples:
        raise DataError(f"{labels / model_labels.HELD_OUT} has no labels")
    return examples


def judge(examples: Sequence[Example], engine: Engine) -> list[Verdict]:
    sentences = [tokens.tokenize(example.text) for example in examples]
    verdicts = []
    for i, (sentence, tagged) in enumerate(zip(sentences, engine.tag(sentences), strict=True)):
        chosen = ranking.rerank(sentence, tagged)
        for place, sets in teacher.given_classes(examples[i], sentence).items():
            (form, *_), _, probability = chosen[place]
            verdicts.append(Verdict(i, place, form, probability, teacher.fits(form, sets)))
    return verdicts


def summary(verdicts: Sequence[Verdict]) -> str:
    owners, _, _, probabilities, right = map(np.array, zip(*verdicts, strict=True))
    of_sentence = np.bincount(owners, probabilities) / np.bincount(owners).clip(1)
    surest = right[np.argsort(-of_sentence[owners], kind="stable")[: -(-len(right) // 4)]]
    return (
        f"{len(right):,} words: {right.mean():.2%} right, mean confidence "
        f"{probabilities.mean():.2%}, {surest.mean():.2%} right in the surest quarter of sentences"
    )


def _report(args: argparse.Namespace) -> None:
    examples = read(args.data, args.labels)
    verdicts = judge(examples, EngineOptions.from_arguments(args).load())
    for sentence, place, form, probability, is_right in verdicts if args.errors else ():
        if not is_right:
            text, labels, _ = examples[sentence]
            around = " ".join(tokens.tokenize(text).words[max(place - 3, 0) : place + 3])
            print(f"{probability:.2f}\t{form}\t{labels[place]}\t{around}")
    print(summary(verdicts))


def main(argv: list[str] | None = None) -> int:
    parser = Command("training.held_out", __doc__)
    add = parser.add_argument
    parser.add_labels()
    add("--errors", action="store_true", help="list each wrong word, its label and its neighbours")
    EngineOptions.add_to(parser)
    return parser.run(_report, argv)


if __name__ == "__main__":
    sys.exit(main())
