"""A row of an LJSpeech or Piper manifest: a clip's name and other columns, between pipes."""

import re
from collections.abc import Iterator
from statistics import mode
from typing import NamedTuple

from wilddiacs.arabic import script, tokens
from wilddiacs.corpora.formats.manifest import Field

# Piper quotes as CSV does, and LJSpeech not at all. A column that is wholly in quotes suits both.
_COLUMN = re.compile(r'"((?:[^"]++|"")*+)"(?=\||$)|[^|]*+')
_TEXT_HEADING = re.compile(r"(normalized[ _])?(text|sentence|transcript(ion)?)", re.IGNORECASE)
_SAMPLE_ROWS = 200
_MOST_COLUMNS = 100


class Layout(NamedTuple):
    width: int
    not_text: frozenset[int]
    header: str | None = None

    def fields(self, row: str) -> tuple[str, list[Field]]:
        if row == self.header:
            return "", []
        # A pipe too many belongs to the text of the last column.
        clip, *others = _columns(row, self.width)
        if not others:
            raise ValueError("the row has no | between a clip's name and its text")
        texts = [field for i, field in enumerate(others, 1) if i not in self.not_text]
        if len(others) + 1 < self.width:
            texts = texts or others[-1:]
        return clip.text, [f for f in texts if tokens.WORD.search(f.text)] or texts[-1:]


def layout(sample: bytes, kind: str) -> Layout:
    """Which columns are text. `kind` is "ljspeech", "piper", or "table" if it could be either."""
    lines = (line.decode(errors="replace") for line in sample.splitlines()[:_SAMPLE_ROWS])
    rows = {row: [f.text for f in _columns(row, _MOST_COLUMNS)] for row in lines if "|" in row}
    if not rows:
        return Layout(2, frozenset())
    first, headings = next(iter(rows.items()))
    named = {i for i, name in enumerate(headings) if _TEXT_HEADING.fullmatch(name.strip())}
    if named - {0} and not tokens.WORD.search(first):
        return Layout(len(headings), frozenset(range(len(headings))) - named, first)
    width = mode(map(len, rows.values()))
    pairs = [(row[1], row[2]) for row in rows.values() if len(row) == width > 2]
    return Layout(width, frozenset(_speaker_columns(pairs, kind)))


def _speaker_columns(pairs: list[tuple[str, str]], kind: str) -> list[int]:
    """Two texts of one clip share words. A speaker's name does not, and is the shorter."""
    words = [(_words(second), _words(third)) for second, third in pairs]
    both = [(second, third) for second, third in words if second and third]
    if kind == "ljspeech" or not both:
        return []
    if kind == "piper":
        return [1]
    if 2 * sum(2 * len(a & b) >= min(len(a), len(b)) for a, b in both) > len(both):
        return []
    return [1 if sum(len(second) - len(third) for second, third in pairs) <= 0 else 2]


def _words(text: str) -> set[str]:
    return set(tokens.WORD.findall(script.fold(script.strip_marks(text))))


def _columns(row: str, most: int) -> Iterator[Field]:
    start = 0
    for number in range(1, most + 1):
        match = _COLUMN.match(row, start)
        assert match is not None
        end = len(row) if number == most else match.end()
        if match[1] is not None and end == match.end():
            yield Field(match[1].replace('""', '"'), start, end, _quote)
        else:
            yield Field(row[start:end], start, end, str)
        if end == len(row):
            return
        start = end + 1


def _quote(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
