"""The options that name an engine and its files, for the job, the filter and `evaluate`."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from wilddiacs import engines
from wilddiacs.arguments import path
from wilddiacs.choosing.pronunciations import with_pronunciations
from wilddiacs.engines import Engine, EngineError


def _read_local(name: str) -> bytes:
    try:
        return Path(name).read_bytes()
    except OSError as error:
        raise EngineError(error.strerror) from None


class EngineOptions(NamedTuple):
    """Each field has a flag of the same name. All but the first are paths."""

    engine: str = engines.DEFAULT_ENGINE
    model: str | None = None
    lexicon: str | None = None
    encoder: str | None = None

    @staticmethod
    def add_to(parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument
        add("--engine", choices=engines.ENGINES, metavar="NAME", help=engines.ENGINE_HELP)
        add("--model", type=path, metavar="FILE", help="the engine's model (default: its own)")
        add("--lexicon", type=path, metavar="FILE", help="your pronunciations, a word to a line")
        add("--encoder", type=path, metavar="DIR", help="a local copy of the transformer's encoder")

    @classmethod
    def from_arguments(cls, arguments: argparse.Namespace) -> "EngineOptions":
        given = {name: getattr(arguments, name) for name in cls._fields}
        return cls(**{name: value for name, value in given.items() if value is not None})

    @property
    def paths(self) -> dict[str, str]:
        """The paths that were given, by field."""
        return {name: value for name in self._fields[1:] if (value := getattr(self, name))}

    def load(self, read: Callable[[str], bytes] = _read_local) -> Engine:
        """`read` gives a file's content. An `EngineError` names the flag and file at fault."""
        with _blaming("--model", self.model):
            model = read(self.model) if self.model else None
            engine = engines.load_engine(self.engine, model, encoder=self.encoder)
        with _blaming("--lexicon", self.lexicon):
            return with_pronunciations(engine, read(self.lexicon)) if self.lexicon else engine


@contextmanager
def _blaming(flag: str, file: str | None) -> Iterator[None]:
    try:
        yield
    except EngineError as error:
        raise EngineError(f"{flag} {file}: {error}" if file else str(error)) from None
