"""What adapting to the opening words of one vowelled text gains, or loses, on other texts.

A file is a table of Wild2MaxDiacs or WikiNewsMaxDiacs, vowelled text, or PADT in CoNLL-U. Words
are judged by the lenient measure. The adapted model is not kept.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from benchmarks.nominals import read_treebank
from benchmarks.tables import Command, load, read_reference, table
from wilddiacs.arabic import analysis_edits, marks, scheme, tokens
from wilddiacs.arabic.context import Context
from wilddiacs.diacritizer import diacritize_lines
from wilddiacs.engines import DEFAULT_ENGINE, Engine, load_engine
from wilddiacs.evaluation import scores
from wilddiacs.evaluation.references import Item, Reference
from wilddiacs.review import adapting


def _is_treebank(path: Path) -> bool:
    return ".conllu" in path.suffixes


def _read(path: Path) -> Reference:
    return read_treebank(path) if _is_treebank(path) else read_reference(path)


def _with_sukuns(word: str) -> str:
    """PADT writes none."""
    ordered = analysis_edits.apply(analysis_edits.STEM_EDITS[1:], marks.spell(*marks.parse(word)))
    letters, codes = marks.parse(analysis_edits.add_missing_sukuns(ordered))
    return marks.spell(letters, scheme.settle_sukuns(letters, codes))


def corrected_rows(path: Path, words: int) -> Iterator[str]:
    """The first lines with their answers written in, until they have so many answers."""
    reference, by_line = _read(path), defaultdict[int, list[Item]](list)
    for item in reference.items:
        by_line[item.line].append(item)
    for number, items in by_line.items():
        line = reference.lines[number]
        for _, start, end, (answer, *_), _ in reversed(items):
            line = (
                line[:start] + (_with_sukuns(answer) if _is_treebank(path) else answer) + line[end:]
            )
        yield line
        if (words := words - len(items)) <= 0:
            return


def _right(reference: Reference, engine: Engine, context: Context) -> list[bool]:
    output = list(diacritize_lines(reference.lines, engine, context))
    return [
        scores.judge_item(reference, item, word).lenient
        for item, word in zip(reference.items, scores.find_words(reference, output), strict=True)
        if tokens.WORD.search(item.answers[0])
    ]


def _report(args: argparse.Namespace) -> Iterator[str]:
    base = args.model.read_bytes() if args.model else None
    adapted = adapting.adapt(list(corrected_rows(args.taught, args.words)), args.engine, base)
    engines = load(args.engine, args.model), load_engine(args.engine, adapted.model.to_bytes())

    def row(path: Path) -> list[str]:
        # PADT writes each word as it is said alone.
        reference, context = _read(path), Context.SOLO if _is_treebank(path) else Context.FULL
        before, after = (_right(reference, engine, context) for engine in engines)
        changes = [new - old for old, new in zip(before, after, strict=True)]
        shares = (f"{100 * sum(right) / len(right):.2f}" for right in (before, after))
        return [path.name, f"{len(before):,}", *shares, *(str(changes.count(n)) for n in (1, -1))]

    yield f"Adapted {args.engine} on {adapted.words:,} words of {args.taught.name}.\n"
    header = "Text", "Words", "Before", "After", "Mended", "Spoiled"
    yield from table(header, map(row, args.others), labels=1)


def main(argv: list[str] | None = None) -> int:
    command = Command("benchmarks.adaptation", __doc__)
    command.add_argument("taught", type=Path, metavar="TAUGHT", help="stands for the corrections")
    command.add_argument("others", type=Path, nargs="+", metavar="FILE", help="to be scored")
    command.add_argument("--words", type=int, default=2000, help="of TAUGHT (default: 2000)")
    command.add_argument("--engine", choices=adapting.ENGINES, default=DEFAULT_ENGINE)
    return command.run(_report, argv)


if __name__ == "__main__":
    sys.exit(main())
