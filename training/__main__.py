"""Build a model from a data folder. Run the same command again to resume it."""

import json
import logging
import sys
from pathlib import Path
from typing import Any

import torch

from training import model_labels, stages
from training.sources import DataError, find_sources
from wilddiacs.arguments import OneLineParser


def main(argv: list[str] | None = None) -> int:
    parser = OneLineParser("training", __doc__)
    add = parser.add_argument
    add("--data", type=Path, required=True, help="folder with full/ (vowelled) and wild/ (raw)")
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
    add("--self_train", action="store_true", help="then learn from its own labels on raw text")
    add("--tokens", type=int, default=22_000_000, help="of the first stage (default: %(default)s)")
    add("--seed", type=int, default=0)
    add("--threads", type=int, default=1)
    args = parser.parse_args(argv)
    if args.tokens < 1000 or args.threads < 1 or args.seed < 0:
        parser.error("--tokens must be at least 1000, --threads at least 1 and --seed at least 0")
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    torch.set_num_threads(args.threads)
    try:
        sources = find_sources(args.data, args.exclude)
        run = stages.Run(sources, args.classical, args.labels, args.tokens, args.seed, args.output)
        _claim(run.folder, recipe := _recipe(run, args.self_train))
        stages.save(run.build(args.self_train, recipe), run.folder / "wilddiacs.model")
    except (DataError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


def _recipe(run: stages.Run, self_train: bool) -> dict[str, Any]:
    recipe = {
        "sources": {source.name: source.digest() for source in run.sources},
        "classical": sorted({source.name for source in run.sources} & set(run.classical)),
        "tokens": run.tokens,
        "seed": run.seed,
    }
    if run.labels:
        recipe["labels"] = {file.name: file.digest() for file in model_labels.sources(run.labels)}
    return recipe | {"self_train": True} if self_train else recipe


def _claim(folder: Path, recipe: dict[str, Any]) -> None:
    """Refuse to resume from the checkpoints of other data or settings."""
    path = folder / "recipe.json"
    if path.exists() and (earlier := json.loads(path.read_text())) != recipe:
        changed = ", ".join(key for key in recipe | earlier if recipe.get(key) != earlier.get(key))
        raise DataError(
            f"{folder} holds a training run with other {changed}: choose a new --output"
        )
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(recipe, indent=1))


if __name__ == "__main__":
    sys.exit(main())
