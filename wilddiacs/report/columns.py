"""The page's few columns of statistics, for a corpus of any number of files or genres."""

import posixpath
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from wilddiacs.report.statistics import Counts

MOST_COLUMNS = 8


class Column(NamedTuple):
    """A column with no `name` holds all that the others leave out."""

    name: str | None
    counts: Counts


class Sources:
    """Adds up files under the largest entries of the folder that holds them all."""

    def __init__(self, sizes: Mapping[str, int]) -> None:
        self._root = "".join(posixpath.commonprefix(list(sizes)).rpartition("/")[:2])
        entries: Counter[str] = Counter()
        for source, size in sizes.items():
            entries[self._entry(source)] += size
        largest = sorted(entries, key=lambda entry: (-entries[entry], entry))[:MOST_COLUMNS]
        self.counts = dict.fromkeys(largest, Counts())

    def name(self, source: str) -> str:
        """Without the shared folder, which tells a reader nothing."""
        return source.removeprefix(self._root)

    def add(self, source: str, counts: Counts) -> None:
        if (entry := self._entry(source)) in self.counts:
            self.counts[entry] += counts

    def _entry(self, source: str) -> str:
        return "".join(self.name(source).partition("/")[:2])


def largest(groups: Mapping[str, Counts], total: Counts) -> list[Column]:
    """By their words, and then the rest of `total` if there is any."""
    filled = [name for name, counts in groups.items() if counts != Counts()]
    names = sorted(filled, key=lambda name: (-groups[name].to_dict().get("words", 0), name))
    columns = [Column(name, groups[name]) for name in names[:MOST_COLUMNS]]
    rest = Counter(total.to_dict())
    for column in columns:
        rest -= Counter(column.counts.to_dict())
    return [*columns, Column(None, Counts(rest))] if columns and rest else columns
