"""How often a labeller agrees with PADT, beside the default engine on the same words.

The first run writes two sheets to the folder: one asks about every word, and one about doubtful
words. Once the labeller has answered them, a second run scores the answers leniently.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from benchmarks.nominals import read_treebank
from benchmarks.tables import Command, table
from training.labelling import choose, sheets
from wilddiacs.arabic import forms, marks, tokens
from wilddiacs.arabic.context import Context
from wilddiacs.choosing import editing, ranking
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.references import Reference

_WORDS = 990


def _score(reference: Reference, labels: list[sheets.Label], engine: NeuralEngine) -> list[str]:
    sentences = list(map(tokens.tokenize, reference.lines))
    ours = [list(ranking.rerank(*both)) for both in zip(sentences, engine.tag(sentences))]  # noqa: B905
    theirs = [list(words) for words in ours]
    asked = set()
    for line, place, word in labels:
        analysis = Analysis(forms.to_form(*marks.parse(word)), Origin.USER)
        theirs[int(line)][place] = Candidate(analysis, 0, 1)
        asked.add(
            (int(line), list(tokens.WORD.finditer(reference.lines[int(line)]))[place].start())
        )
    row = []
    for chosen in theirs, ours:
        output = [
            editing.edit(*both, Context.SOLO).text for both in zip(sentences, chosen, strict=True)
        ]
        verdicts = [
            scores.judge_item(reference, item, word).lenient
            for item, word in zip(
                reference.items, scores.find_words(reference, output), strict=True
            )
            if (item.line, item.start) in asked
        ]
        row.append(f"{100 * sum(verdicts) / len(verdicts):.1f}")
    return [f"{len(verdicts):,}", *row]


def _report(args: argparse.Namespace) -> Iterator[str]:
    reference = read_treebank(args.treebank)
    engine = NeuralEngine(NeuralModel.read(), beam=0)
    if answers := sorted(args.sheets.glob("*.answers")):
        rows = [
            [path.stem, *_score(reference, sheets.read_answers(path, Counter()), engine)]
            for path in answers
        ]
        yield from table(["Sheet", "Words", "Labeller", "neural"], rows, 1)
        return
    drawn = [
        choose.Drawn(str(i), 0, tokens.tokenize(line)) for i, line in enumerate(reference.lines)
    ]
    sheets.write(choose.in_full(drawn[:120:4], engine), args.sheets, "full")
    sheets.write(choose.in_doubt(drawn[120:], engine, None, _WORDS), args.sheets, "doubt")
    yield f"Wrote sheets to {args.sheets}"


def main(argv: list[str] | None = None) -> int:
    command = Command("benchmarks.labeller", __doc__)
    command.add_argument("treebank", type=Path, help="PADT's CoNLL-U")
    command.add_argument("sheets", type=Path, help="a folder")
    return command.run(_report, argv)


if __name__ == "__main__":
    sys.exit(main())
