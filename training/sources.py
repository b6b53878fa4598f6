"""The data folder, read into arrays of token numbers."""

import hashlib
import lzma
import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wilddiacs.arabic import script, tokens
from wilddiacs.engines.arrays import Array

WINDOW = 48
"""Longer sentences are cut into equal parts of at most this many tokens."""

_MARKUP_LINE = re.compile(r"\s*</?doc\b")


class DataError(Exception):
    """The data folder cannot be trained on."""


class TextFile(NamedTuple):
    name: str
    path: Path
    vowelled: bool

    def digest(self) -> str:
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:16]


class Text(NamedTuple):
    """Every source, end to end, cut into windows."""

    forms: list[str]
    """The distinct tokens. Those of raw text have no marks."""
    tokens: Array
    lengths: Array
    sources: Array
    """For each window, its place in the list of sources."""


def find_sources(folder: Path, exclude: Collection[str]) -> list[TextFile]:
    """Each text file in `full/` is a vowelled source and each in `wild/` a raw one."""
    sources = [
        TextFile(path.name.partition(".")[0], path, kind == "full")
        for kind in ("full", "wild")
        for path in sorted((folder / kind).glob("*"))
        if path.name.endswith((".txt", ".txt.xz"))
    ]
    if unknown := set(exclude) - {source.name for source in sources}:
        raise DataError(f"{folder} has no source named {', '.join(sorted(unknown))}")
    sources = [source for source in sources if source.name not in exclude]
    if not any(source.vowelled for source in sources):
        raise DataError(f"{folder / 'full'} has no .txt or .txt.xz file of vowelled text")
    return sources


def read_lines(path: Path) -> Iterator[str]:
    with lzma.open(path) if path.suffix == ".xz" else path.open("rb") as file:
        number = 0
        try:
            for number, line in enumerate(file, 1):  # noqa: B007
                if not _MARKUP_LINE.match(text := line.decode("utf-8-sig")):
                    yield text
        except (UnicodeError, lzma.LZMAError, EOFError) as error:
            raise DataError(f"{path}, line {number}: not readable as UTF-8: {error}") from error


def raw_lines(sources: Iterable[TextFile]) -> Iterator[str]:
    return chain.from_iterable(read_lines(one.path) for one in sources if not one.vowelled)


def read_sentences(source: TextFile) -> list[str]:
    return list(chain.from_iterable(map(tokens.split_sentences, read_lines(source.path))))


def window_lengths(size: int) -> list[int]:
    parts = -(-size // WINDOW)
    return [(size + part) // parts for part in range(parts)]


def read_text(sources: list[TextFile]) -> Text:
    numbers: dict[str, int] = defaultdict(count().__next__)
    numbered, lengths, owners = array("i"), array("i"), array("i")
    for index, source in enumerate(sources):
        for line in read_lines(source.path):
            for sentence in tokens.split_sentences(
                line if source.vowelled else script.strip_marks(line)
            ):
                found = tokens.tokenize(sentence).tokens
                numbered.extend(map(numbers.__getitem__, found))
                lengths.extend(cut := window_lengths(len(found)))
                owners.extend([index] * len(cut))
    return Text(list(numbers), np.array(numbered), np.array(lengths), np.array(owners))
