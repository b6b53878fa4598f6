"""Whether `confidence` can be trusted, on a table that scores every word of its lines."""

import argparse
import sys
from bisect import bisect, bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, chain
from pathlib import Path
from typing import NamedTuple

from benchmarks.tables import Command, load, read_reference, table
from wilddiacs.arabic import tokens
from wilddiacs.choosing import stages
from wilddiacs.engines import DEFAULT_ENGINE, ENGINES, Engine
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.references import EvaluationError, Reference

_SHARES = 0.25, 0.5, 1.0


class Judged(NamedTuple):
    """A sentence, cut as the job cuts it."""

    confidence: float
    words: int
    errors: int


def judge(reference: Reference, engine: Engine) -> list[Judged]:
    lines = list(map(tokens.split_sentences, reference.lines))
    sentences = list(map(tokens.tokenize, chain.from_iterable(lines)))
    done = stages.diacritize(sentences, engine, stages.EditOptions())
    edited = (result for result in done if not isinstance(result, stages.Failure))
    results = [[next(edited) for _ in line] for line in lines]
    output = ["".join(result.text for result in line) for line in results]
    ends = [list(accumulate(map(len, line))) for line in lines]
    wrong = scores.score(reference, scores.find_words(reference, output)).errors
    errors = Counter((item.line, bisect(ends[item.line], item.start)) for item, _, _ in wrong)
    return [
        Judged(result.confidence, result.words, errors[number, place])
        for number, line in enumerate(results)
        for place, result in enumerate(line)
        if result.words
    ]


def rows(sentences: list[Judged]) -> Iterator[list[str]]:
    surest = sorted(sentences, key=lambda sentence: -sentence.confidence)
    totals = list(accumulate(sentence.words for sentence in surest))
    for share in _SHARES:
        last = bisect_left(totals, share * totals[-1])
        some, words = surest[: last + 1], totals[last]
        expected = sum(sentence.confidence * sentence.words for sentence in some)
        right = words - sum(sentence.errors for sentence in some)
        yield [f"{share:.0%}", f"{100 * expected / words:.1f}", f"{100 * right / words:.1f}"]


def _report(args: argparse.Namespace) -> Iterator[str]:
    if not (sentences := judge(read_reference(args.reference), load(args.engine, args.model))):
        raise EvaluationError(f"{args.reference}: it has no Arabic word")
    header = "Surest words, by sentence", "Mean confidence", "Words right"
    return table(header, rows(sentences), labels=1)


def main(argv: list[str] | None = None) -> int:
    command = Command("benchmarks.calibration", __doc__)
    command.add_argument("reference", type=Path, metavar="FILE", help="a WikiNewsMaxDiacs table")
    command.add_argument("--engine", choices=ENGINES, default=DEFAULT_ENGINE)
    return command.run(_report, argv)


if __name__ == "__main__":
    sys.exit(main())
