"""The held-out news: an engine's accuracy, calibration and errors on it."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from training import model_labels, teacher
from training.model_labels import Example
from training.sources import DataError, find_sources, raw_lines
from wilddiacs.arabic import tokens
from wilddiacs.arguments import OneLineParser
from wilddiacs.choosing import ranking
from wilddiacs.choosing.engine_options import EngineOptions
from wilddiacs.engines import Engine, EngineError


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


def main(argv: list[str] | None = None) -> int:
    parser = OneLineParser("training.held_out", __doc__)
    add = parser.add_argument
    add("--data", type=Path, required=True, help="folder with full/ (vowelled) and wild/ (raw)")
    add("--labels", type=Path, default=model_labels.FOLDER, help="the model-labelled sentences")
    add("--errors", action="store_true", help="list each wrong word, its label and its neighbours")
    EngineOptions.add_to(parser)
    args = parser.parse_args(argv)
    try:
        examples = read(args.data, args.labels)
        verdicts = judge(examples, EngineOptions.from_arguments(args).load())
    except (DataError, EngineError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    for sentence, place, form, probability, is_right in verdicts if args.errors else ():
        if not is_right:
            text, labels, _ = examples[sentence]
            around = " ".join(tokens.tokenize(text).words[max(place - 3, 0) : place + 3])
            print(f"{probability:.2f}\t{form}\t{labels[place]}\t{around}")
    print(summary(verdicts))
    return 0


if __name__ == "__main__":
    sys.exit(main())
