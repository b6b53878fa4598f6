"""Model-labelled words in their sentences: the modern text that no source has.

A folder of them has three files. `written.txt` has sentences in which only the hard words are
marked. `corrections.tsv` and `held_out.tsv` label words of the raw sources, which they do not
quote: a line is a sentence's digest, then pairs of a word's place in it and the marked word.
"""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from training.sources import DataError, TextFile, read_lines
from wilddiacs.arabic import hints, script, tokens

FILES = "written.txt", "corrections.tsv", "held_out.tsv"


class Example(NamedTuple):
    text: str
    """As its writer left it."""
    labels: dict[int, str]
    """Marked words, by their place among its Arabic words."""


def digest(sentence: str) -> str:
    return hashlib.sha256(sentence.strip().encode()).hexdigest()[:12]


def sources(folder: Path) -> list[TextFile]:
    return [TextFile(name, folder / name, True) for name in FILES]


def read(folder: Path, raw: Iterable[str]) -> tuple[list[Example], list[Example]]:
    """The examples to learn from, and those held out. A sentence not in `raw` is passed over."""
    written, corrections, held_out = (folder / name for name in FILES)
    tables = _read_table(corrections), _read_table(held_out)
    found: tuple[list[Example], list[Example]] = list(_read_written(written)), []
    for sentence in raw:
        key = digest(sentence)
        for table, examples in zip(tables, found, strict=True):
            if key in table:
                examples.append(Example(sentence, table.pop(key)))
    return found


def _read_written(path: Path) -> Iterator[Example]:
    for line in read_lines(path):
        words = tokens.tokenize(line).words
        if labels := {i: word for i, word in enumerate(words) if hints.has_marks(word)}:
            yield Example(script.strip_marks(line), labels)


def _read_table(path: Path) -> dict[str, dict[int, str]]:
    table = {}
    for number, line in enumerate(read_lines(path), 1):
        try:
            key, *fields = line.split()
            table[key] = dict(zip(map(int, fields[::2]), fields[1::2], strict=True))
        except ValueError:
            raise DataError(
                f"{path}, line {number}: expected a digest, then pairs of a place and a word"
            ) from None
    return table
