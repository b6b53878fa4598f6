"""What the accuracy benchmarks share: a command that loads engines and prints Markdown tables."""

import argparse
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from wilddiacs.arguments import OneLineParser
from wilddiacs.engines import DEFAULT_ENGINE, Engine, EngineError, load_engine
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import NeuralModel, packaged
from wilddiacs.evaluation import references
from wilddiacs.evaluation.references import EvaluationError, Reference


class Command(OneLineParser):
    def __init__(self, module: str, description: str | None) -> None:
        super().__init__(module, description)
        self.add_argument(
            "--model", type=Path, metavar="FILE", help="in place of the packaged model"
        )

    def run(
        self, command: Callable[[argparse.Namespace], Iterable[str]], argv: list[str] | None
    ) -> int:
        try:
            for line in command(self.parse_args(argv)):
                print(line, flush=True)
        except (EngineError, EvaluationError, OSError) as error:
            self.error(str(error))
        return 0


def read_reference(path: Path) -> Reference:
    return references.parse(str(path), path.read_bytes())


def load(name: str, path: Path | None, every_candidate: bool = False) -> Engine:
    content = path.read_bytes() if path else None
    try:
        if every_candidate and name == DEFAULT_ENGINE:
            return NeuralEngine(
                NeuralModel.from_bytes(packaged() if content is None else content), beam=0
            )
        return load_engine(name, content)
    except EngineError as error:
        raise EngineError(f"{path or name}: {error}") from None


def table(header: Sequence[str], rows: Iterable[Sequence[str]], labels: int) -> Iterator[str]:
    """The first `labels` columns are text, and the rest figures."""
    yield f"| {' | '.join(header)} |"
    yield "|" + "---|" * labels + "--:|" * (len(header) - labels)
    yield from (f"| {' | '.join(row)} |" for row in rows)
    yield ""
