"""Model-labelled words in their sentences: the modern text that no source has.

`written.txt` has sentences in which only the hard words are marked. The tables label words
of the raw sources, which they do not quote: a row is the digest of a line, then pairs of a word's
place in that line and the marked word.
"""

import hashlib
import logging
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from training.sources import DataError, TextFile, read_lines
from wilddiacs.arabic import hints, script, tokens
from wilddiacs.arabic.tokens import Sentence

FOLDER = Path(__file__).with_name("model_labelled")
WRITTEN, HELD_OUT = "written.txt", "held_out.tsv"
TABLES = "corrections.tsv", "news.tsv", "prose.tsv", "verse.tsv", HELD_OUT
MOST_MISSING = 0.05
"""Training stops if the raw text lacks more than this share of a table's lines."""

Table = dict[str, dict[int, str]]


class Example(NamedTuple):
    text: str
    """As its writer left it."""
    labels: dict[int, str]
    """Marked words, by their place among its Arabic words."""
    guesses: Mapping[int, str] = MappingProxyType({})
    """A teacher's readings, in the same form. A label overrules one."""


def digest(line: str) -> str:
    return hashlib.sha256(line.strip().encode()).hexdigest()[:12]


def squeeze(sentence: str) -> str:
    return " ".join(sentence.split())


def portion(argument: str) -> tuple[str, float]:
    """Read an option of the form NAME=N."""
    name, _, amount = argument.partition("=")
    return name, float(amount)


def sources(folder: Path) -> list[TextFile]:
    files = (TextFile(name, folder / name, True) for name in (WRITTEN, *TABLES))
    return [file for file in files if file.name == WRITTEN or file.path.exists()]


def sentences_of(line: str) -> Iterator[tuple[int, Sentence]]:
    """Each sentence, after the number of Arabic words that come before it."""
    first = 0
    for sentence in map(tokens.tokenize, tokens.split_sentences(line)):
        yield first, sentence
        first += len(sentence.words)


def read(folder: Path, raw: Iterable[str]) -> dict[str, list[Example]]:
    """The examples of each file, by its name. `raw` gives the lines of the raw sources."""
    tables = dict(zip(TABLES, read_tables(folder), strict=True))
    sizes = {name: len(table) for name, table in tables.items()}
    found: dict[str, list[Example]] = {name: [] for name in TABLES}
    for line in raw:
        key = digest(line)
        for name, table in tables.items():
            if key in table:
                found[name] += _examples(line, table.pop(key))
    for name, missing in tables.items():
        problem = (
            f"{folder / name}: {len(missing):,} of {sizes[name]:,} lines are not in the raw text"
        )
        if len(missing) > MOST_MISSING * sizes[name]:
            raise DataError(f"{problem}: put the sources that they label in wild/")
        if missing:
            logging.warning("%s, and their labels are not used", problem)
    return {WRITTEN: list(from_vowelled(read_lines(folder / WRITTEN))), **found}


def _examples(line: str, labels: dict[int, str]) -> Iterator[Example]:
    for first, sentence in sentences_of(line):
        places = range(first, first + len(sentence.words))
        if own := {place - first: labels[place] for place in places if place in labels}:
            yield Example(sentence.text, own)


def from_vowelled(sentences: Iterable[str]) -> Iterator[Example]:
    """Each sentence bare, with its marked words as labels."""
    for line in sentences:
        words = tokens.tokenize(line).words
        if labels := {i: word for i, word in enumerate(words) if hints.has_marks(word)}:
            yield Example(script.strip_marks(line), labels)


def read_tables(folder: Path) -> list[Table]:
    """A table that the folder lacks is empty."""
    return [read_table(folder / name) if (folder / name).exists() else {} for name in TABLES]


def read_table(path: Path) -> Table:
    table = {}
    for number, line in enumerate(read_lines(path), 1):
        if fields := line.split():
            table[fields[0]] = read_pairs(fields[1:], path, number)
    return table


def read_pairs(fields: list[str], path: Path, line: int) -> dict[int, str]:
    try:
        return dict(zip(map(int, fields[::2]), map(sys.intern, fields[1::2]), strict=True))
    except ValueError:
        raise DataError(f"{path}, line {line}: expected pairs of a place and a word") from None


def write_table(path: Path, table: Table) -> None:
    rows = (
        key + "\t" + " ".join(f"{place} {word}" for place, word in sorted(labels.items())) + "\n"
        for key, labels in sorted(table.items())
    )
    path.write_text("".join(rows), "utf-8")
