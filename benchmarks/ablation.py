"""Print table 3 of Elgamal et al. (2024) for our engines, as Markdown."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.tables import Command, load, read_reference, table
from wilddiacs.engines import BASELINES, DEFAULT_ENGINE, EngineError
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.evaluation.ablation import Ablation, ablate
from wilddiacs.evaluation.references import Reference

_FILES = {"camel": "camel.json"} | {name: f"{name}.model" for name in BASELINES}


class Parser(Command):
    def __init__(self, module: str, description: str | None) -> None:
        super().__init__(module, description)
        add = self.add_argument
        add("--wild2max", type=Path, required=True, metavar="FILE", help="a Wild2MaxDiacs table")
        add("--models", type=Path, metavar="DIR", help=f"any of {', '.join(_FILES.values())}")
        add("--transformer", action="store_true", help="add that engine, which fetches its encoder")


def main(argv: list[str] | None = None) -> int:
    def tables(args: argparse.Namespace) -> Iterator[str]:
        reference = read_reference(args.wild2max)
        for name, path in find_models(args).items():
            ablation = ablate(load(name, path, every_candidate=True), reference)
            yield from ablation_table(name, reference, ablation)

    return Parser("benchmarks.ablation", __doc__).run(tables, argv)


def find_models(args: argparse.Namespace) -> dict[str, Path | None]:
    """The engines of the default model, and each other one that has a file in the folder."""
    paths = {name: args.models / file for name, file in _FILES.items()} if args.models else {}
    found = {name: path for name, path in paths.items() if path.is_file()}
    if args.models and not found:
        raise EngineError(f"--models {args.models}: it has none of {', '.join(_FILES.values())}")
    about = NeuralModel.read(args.model).about
    names = [DEFAULT_ENGINE, "syntax"] if "syntax" in about else [DEFAULT_ENGINE]
    adapted = {"transformer": None} if args.transformer else {}
    return {**dict.fromkeys(names, args.model), **adapted, **found}


def ablation_table(name: str, reference: Reference, ablation: Ablation) -> Iterator[str]:
    genres = list(next(iter(ablation.scores.values())).genres)
    rows = []
    for (algorithm, context), scores in ablation.scores.items():
        rates = *scores.genres.values(), scores.measures["strict"]
        rows.append([algorithm.value, context.title(), *(f"{r.percent:.1f}" for r in rates)])
    flags = list(zip(reference.items, ablation.unknown, strict=True))
    parts = [[unknown for item, unknown in flags if item.genre == genre] for genre in genres]
    rows.append(["OOV", "", *(f"{100 * sum(p) / len(p):.1f}" for p in [*parts, ablation.unknown])])
    yield f"### {name}\n"
    yield from table(["Algorithm", "Context", *genres, "All"], rows, labels=2)


if __name__ == "__main__":
    sys.exit(main())
