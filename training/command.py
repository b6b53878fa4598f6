"""What the training commands share: their data options, their log and their errors."""

import argparse
import logging
import sys
from collections.abc import Callable
from pathlib import Path

from training import model_labels
from training.sources import DataError
from wilddiacs.arguments import OneLineParser
from wilddiacs.engines import EngineError


class Command(OneLineParser):
    def __init__(self, module: str, description: str | None) -> None:
        super().__init__(module, description)
        about = "folder with full/ (vowelled) and wild/ (raw)"
        self.add_argument("--data", type=Path, required=True, help=about)

    def add_labels(self) -> None:
        about = "the model-labelled sentences"
        self.add_argument("--labels", type=Path, default=model_labels.FOLDER, help=about)

    def run(self, work: Callable[[argparse.Namespace], None], argv: list[str] | None) -> int:
        """Returns the exit status."""
        args = self.parse_args(argv)
        logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
        try:
            work(args)
        except (DataError, EngineError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 2
        return 0
