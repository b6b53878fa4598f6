"""Build a model from a data folder. Run the same command again to resume it."""

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import torch

from training import dictionaries, model_labels, modern_words, stages
from training.command import Command
from training.sources import DataError, TextFile, find_sources
from wilddiacs.engines.neural.model import NeuralModel


def _build(args: argparse.Namespace) -> None:
    if args.tokens < 1000 or args.threads < 1 or args.seed < 0:
        raise DataError(
            "--tokens must be at least 1000, --threads at least 1 and --seed at least 0"
        )
    torch.set_num_threads(args.threads)
    sources = find_sources(args.data, args.exclude)
    run = stages.Run(
        sources,
        args.classical,
        dictionaries.find(args.data),
        args.labels,
        args.taught,
        args.tokens,
        args.seed,
        args.output,
    )
    start = args.start and NeuralModel.from_bytes(args.start.read_bytes())
    _claim(run.folder, recipe := _recipe(run, start, args.self_train))
    model = run.build(start, args.self_train, args.fit_syntax)
    stages.save(replace(model, about=recipe | model.about), run.folder / "wilddiacs.model")


def main(argv: list[str] | None = None) -> int:
    parser = Command("training", __doc__)
    add = parser.add_argument
    add("--output", type=Path, required=True, help="folder for checkpoints and wilddiacs.model")
    add("--exclude", action="append", default=[], metavar="SOURCE", help="leave this source out")
    add(
        "--classical",
        nargs="*",
        default=["tashkeela", "van-dyck"],
        metavar="SOURCE",
        help="sources that are not modern prose (default: %(default)s)",
    )
    add("--labels", type=Path, help="also learn from this folder of model-labelled sentences")
    add("--start", type=Path, metavar="MODEL", help="go on from this model, in one stage")
    add("--taught", type=Path, nargs="+", default=[], metavar="FILE", help="from training.teach")
    add("--fit_syntax", action="store_true", help="fit the weights that the syntax engine needs")
    add("--self_train", action="store_true", help="then learn from its own labels on raw text")
    add("--tokens", type=int, default=22_000_000, help="of the first stage (default: %(default)s)")
    add("--seed", type=int, default=0)
    add("--threads", type=int, default=1)
    return parser.run(_build, argv)


def _recipe(run: stages.Run, start: NeuralModel | None, self_train: bool) -> dict[str, Any]:
    recipe = {
        "sources": {source.name: source.digest() for source in run.sources},
        "classical": sorted({source.name for source in run.sources} & set(run.classical)),
        "tokens": run.tokens,
        "seed": run.seed,
    }
    inputs = {
        "word_lists": modern_words.FILES,
        "dictionaries": run.dictionaries,
        "labels": model_labels.sources(run.labels) if run.labels else [],
        "taught": [TextFile(path.name, path, True) for path in run.taught],
    }
    recipe |= {
        kind: {file.name: file.digest() for file in files}
        for kind, files in inputs.items()
        if files
    }
    if start:
        earlier = {key: value for key, value in start.about.items() if key != "syntax"}
        recipe["start"] = earlier | {"digest": start.digest}
    return recipe | {"self_train": True} if self_train else recipe


def _claim(folder: Path, recipe: dict[str, Any]) -> None:
    """Refuse to resume from the checkpoints of other data or settings."""
    path = folder / "recipe.json"
    earlier = json.loads(path.read_text()) if path.exists() else recipe
    # A folder of the first release names neither.
    earlier = {
        key: recipe[key] for key in ("word_lists", "dictionaries") if key in recipe
    } | earlier
    if earlier != recipe:
        changed = ", ".join(key for key in recipe | earlier if recipe.get(key) != earlier.get(key))
        raise DataError(
            f"{folder} holds a training run with other {changed}: choose a new --output"
        )
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(recipe, indent=1))


if __name__ == "__main__":
    sys.exit(main())
