"""Choose words for a labeller, or merge its answers into a table of labels."""

import argparse
import random
import sys
from collections import Counter
from pathlib import Path

from training import model_labels
from training.labelling import choose, sheets
from training.sources import DataError, read_lines
from wilddiacs.engines import Engine, EngineError, load_engine
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import NeuralModel

_POOL = 6
"""Running words drawn for each word to be asked."""


def _choose(args: argparse.Namespace) -> None:
    rng = random.Random(args.name)
    labelled = {key for table in model_labels.read_tables(args.labels) for key in table}
    labelled |= {line for key in args.sheets.glob("*.json") for line in sheets.lines_of(key)}
    taken = {
        choose.opening(sentence)
        for path in set(args.text)
        for line in read_lines(path)
        if model_labels.digest(line) in labelled
        for _, sentence in model_labels.sentences_of(line)
    }
    words = args.words * (1 if args.full else _POOL) // len(args.text)
    drawn = [one for path in args.text for one in choose.draw(path, words, labelled, taken, rng)]
    engine: Engine = NeuralEngine(NeuralModel.read(), beam=0)
    rival = None
    if args.transformer:
        engine, rival = load_engine("transformer", args.transformer.read_bytes()), engine
    if args.full:
        asked = choose.in_full(drawn, engine)
    else:
        asked = choose.in_doubt(drawn, engine, rival, args.words)
    rng.shuffle(asked)
    print(f"Wrote {sheets.write(asked, args.sheets, args.name)} sheets to {args.sheets}")


def _merge(args: argparse.Namespace) -> None:
    table = model_labels.read_table(args.table) if args.table.exists() else {}
    tally = Counter[str]()
    for path in args.answers:
        for label in sheets.read_answers(path, tally):
            table.setdefault(label.line, {})[label.place] = label.word
    model_labels.write_table(args.table, table)
    print(", ".join(f"{count:,} {fate}" for fate, count in tally.most_common()))
    print(f"{args.table} has {sum(map(len, table.values())):,} labels")


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m training.labelling", description=__doc__)
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("choose", help="write sheets of questions")
    command.set_defaults(run=_choose)
    command.add_argument("text", type=Path, nargs="+", help="raw files, drawn from equally")
    command.add_argument("--sheets", type=Path, required=True, help="the folder to write to")
    command.add_argument("--name", required=True, help="names the sheets, and seeds the draw")
    command.add_argument("--words", type=int, required=True, help="how many words to ask about")
    command.add_argument("--full", action="store_true", help="ask about every word")
    command.add_argument("--transformer", type=Path, help="a model to set against the default one")
    command.add_argument("--labels", type=Path, default=model_labels.FOLDER, help="labels so far")
    command = commands.add_parser("merge", help="add answers to a table")
    command.set_defaults(run=_merge)
    command.add_argument("table", type=Path)
    command.add_argument("answers", type=Path, nargs="+")
    args = parser.parse_args(argv)
    try:
        args.run(args)
    except (DataError, EngineError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
