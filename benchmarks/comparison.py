"""Print the results that docs/evaluation.md gives, as Markdown."""

import argparse
import sys
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from benchmarks.ablation import Parser, ablation_table, find_models
from benchmarks.tables import load, read_reference, table
from training.sources import DataError, read_lines
from wilddiacs.arabic import tokens
from wilddiacs.arabic.context import Context
from wilddiacs.diacritizer import diacritize_lines
from wilddiacs.engines import DEFAULT_ENGINE, Engine
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.ablation import Algorithm, ablate
from wilddiacs.evaluation.references import EvaluationError
from wilddiacs.evaluation.scores import Rate

_SECONDS = 8
_MOST_LINES = 20_000
_BATCH_LINES = 100
_ERROR_RATES = {
    "wer": "WER",
    "der": "DER",
    "wer_without_endings": "WER, no endings",
    "der_without_endings": "DER, no endings",
}


def main(argv: list[str] | None = None) -> int:
    parser = Parser("benchmarks.comparison", __doc__)
    add = parser.add_argument
    add("--wikinews", type=Path, required=True, metavar="FILE", help="a WikiNewsMaxDiacs table")
    add("--text", type=Path, metavar="FILE", help="plain or .xz, to measure speed on")
    return parser.run(_tables, argv)


def _tables(args: argparse.Namespace) -> Iterator[str]:
    wild, news = read_reference(args.wild2max), read_reference(args.wikinews)
    text = _read_text(args.text) if args.text else []
    accuracy, speed, ablations = [], [], list[str]()
    for name, path in find_models(args).items():
        print(f"measuring {name}", file=sys.stderr)
        start = time.process_time()
        engine = load(name, path)
        loading = time.process_time() - start
        if text:
            speed.append([name, f"{loading:.1f}", f"{_words_per_second(engine, text):,.0f}"])
        output = list(diacritize_lines(news.lines, engine, Context.FULL))
        measures = scores.score(news, scores.find_words(news, output)).measures
        ablation = ablate(load(name, path, True) if name == DEFAULT_ENGINE else engine, wild)
        ablations += ablation_table(name, wild, ablation)
        rates = (
            ablation.scores[Algorithm.RERANKED, Context.FULL].measures["strict"],
            measures.get("all_tokens", measures["strict"]),
        )
        errors = (f"{measures[measure].percent:.1f}" for measure in _ERROR_RATES)
        accuracy.append([name, *map(_with_interval, rates), *errors])
    header = ["Engine", "Wild2Max", "WikiNewsMax", *_ERROR_RATES.values()]
    yield from ("## Accuracy\n", *table(header, accuracy, labels=1))
    if text:
        yield from ("## Speed\n", *table(["Engine", "Loading, s", "Words a second"], speed, 1))
    yield from ("## Ablation\n", *ablations)


def _read_text(path: Path) -> list[str]:
    try:
        lines = list(islice(read_lines(path), _MOST_LINES))
    except DataError as error:
        raise EvaluationError(str(error)) from None
    if not any(map(tokens.WORD.search, lines)):
        raise EvaluationError(f"{path}: no Arabic word to measure speed on")
    return lines


def _words_per_second(engine: Engine, lines: list[str]) -> float:
    """Text to text, by the processor's time, from a cold start."""
    words, spent = 0, 0.0
    for first in range(0, len(lines), _BATCH_LINES):
        batch, start = lines[first : first + _BATCH_LINES], time.process_time()
        list(diacritize_lines(batch, engine, Context.FULL))
        spent += time.process_time() - start
        words += sum(len(tokens.WORD.findall(line)) for line in batch)
        if spent >= _SECONDS:
            break
    return words / spent


def _with_interval(rate: Rate) -> str:
    return f"{rate.percent:.1f} ({rate.low:.1f}–{rate.high:.1f})"


if __name__ == "__main__":
    sys.exit(main())
