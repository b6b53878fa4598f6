"""What looking at a share of the words gains, with a reference in the linguist's place.

A word that is looked at becomes right. Words are judged by the lenient measure, on a table that
scores every word of its lines.
"""

import argparse
import random
import sys
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.tables import Command, load, read_reference, table
from wilddiacs.arabic import tokens
from wilddiacs.choosing import stages
from wilddiacs.engines import DEFAULT_ENGINE, ENGINES, Engine
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.references import EvaluationError, Reference
from wilddiacs.review import doubts

_SHARES = 0, 0.05, 0.1, 0.2, 0.3, 0.5
_SHUFFLES = 100


class Judged(NamedTuple):
    confidence: float
    is_right: bool
    is_offered: bool
    """Whether the page lists a right reading, so that one key mends it."""


def judge(reference: Reference, engine: Engine) -> list[list[Judged]]:
    """The scored words of each sentence, cut as the job cuts it."""
    finder, items = doubts.Finder(), {(item.line, item.start): item for item in reference.items}
    judged = []
    for number, line in enumerate(reference.lines):
        sentences, starts = stages.split(line), (m.start() for m in tokens.WORD.finditer(line))
        results = stages.diacritize(sentences, engine, stages.EditOptions())
        for sentence, result in zip(sentences, results, strict=True):
            if isinstance(result, stages.Failure):
                raise EvaluationError(f"line {number + 1}: {result.reason}")
            row = doubts.Row("", result.text, sentence.text, "", result.word_confidences or [])
            (words,), own = finder.words([row], doubts.DOUBTFUL_BELOW), []
            for word, start in zip(words, starts, strict=False):
                item = items.get((number, start))
                if item and tokens.WORD.fullmatch(item.answers[0]):
                    right, *others = (
                        scores.judge_item(reference, item, reading).lenient
                        for reading in (word.text, *word.others)
                    )
                    own.append(Judged(word.confidence, right, any(others)))
            judged.append(own)
    return judged


def _accuracy(order: Sequence[Judged], share: float) -> float:
    unseen = order[round(share * len(order)) :]
    return 100 - 100 * sum(not word.is_right for word in unseen) / len(order)


def rows(sentences: list[list[Judged]]) -> Iterator[list[str]]:
    words, shuffler = list(chain.from_iterable(sentences)), random.Random(0)
    by_gain = sorted(sentences, key=lambda own: -doubts.gain([word.confidence for word in own]))
    orders = (
        [sorted(words, key=lambda word: word.confidence)],
        [list(chain.from_iterable(by_gain))],
        [shuffler.sample(words, len(words)) for _ in range(_SHUFFLES)],
    )
    for share in _SHARES:
        figures = (fmean(_accuracy(order, share) for order in some) for some in orders)
        yield [f"{share:.0%}", *(f"{figure:.1f}" for figure in figures)]


def _report(args: argparse.Namespace) -> Iterator[str]:
    sentences = judge(read_reference(args.reference), load(args.engine, args.model))
    if not (words := list(chain.from_iterable(sentences))):
        raise EvaluationError(f"{args.reference}: it has no Arabic word")
    header = "Words looked at", "Least sure first", "Whole rows, as the page orders them", "Random"
    yield from table(header, rows(sentences), labels=1)
    doubtful = [word for word in words if word.confidence < doubts.DOUBTFUL_BELOW]
    errors, found = ([word for word in some if not word.is_right] for some in (words, doubtful))
    yield (
        f"Of {len(words):,} words, the page picks out {len(doubtful) / len(words):.0%} by default. "
        f"They hold {len(found):,} of the {len(errors):,} errors, and "
        f"{sum(word.is_offered for word in found):,} of those have a right reading on offer."
    )


def main(argv: list[str] | None = None) -> int:
    command = Command("benchmarks.review", __doc__)
    command.add_argument("reference", type=Path, metavar="FILE", help="a WikiNewsMaxDiacs table")
    command.add_argument("--engine", choices=ENGINES, default=DEFAULT_ENGINE)
    return command.run(_report, argv)


if __name__ == "__main__":
    sys.exit(main())
