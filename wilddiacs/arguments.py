"""What the filter shares with the other commands: some options, and a setting of the process."""

import argparse
import gc
from typing import NoReturn

from wilddiacs.arabic.context import Context

RESTORE_SPELLING_HELP = "also mend hamza, final ya and ta marbuta"


class OneLineParser(argparse.ArgumentParser):
    """A bad option gives one line and status 2, where argparse would print the whole usage."""

    def __init__(self, module: str, description: str | None) -> None:
        super().__init__(f"python -m {module}", description=description, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"error: {message}\n")


def path(text: str) -> str:
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return text


def add_context(parser: argparse.ArgumentParser, default: str | None = Context.FULL.value) -> None:
    parser.add_argument(
        "--context",
        choices=[context.value for context in Context],
        default=default,
        help="edit each word for no context, as if alone, or in its sentence (default: full)",
    )


def collect_garbage_seldom() -> None:
    """Only for a command's own process. Batches and caches are millions of objects with no
    cycles, and Python's collector would spend a fifth of the time scanning them."""
    gc.set_threshold(1_000_000)
