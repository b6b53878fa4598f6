"""Tells from a table's first rows its separator, its header, and which columns are text."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, Span
from wilddiacs.corpora.formats import text_field
from wilddiacs.corpora.formats.cells import PIPE, Dialect
from wilddiacs.corpora.formats.text_field import SAMPLE_ROWS, Sample, has_arabic, is_heading
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.stream import Unreadable

# A title and the details of an export may come before the header.
_LATEST_HEADER = 10
_MANIFEST_NAME = re.compile(r"(^|/)metadata[^/]*$", re.IGNORECASE)
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Layout:
    """Without a header, `header_line` is 0 and the columns are named 1, 2 and so on."""

    dialect: Dialect
    names: list[str]
    header_line: int
    rows: list[list[str]]
    """The first rows below the header."""
    texts: Sequence[int] = ()
    clip: int | None = None
    """The column that names recordings, if the table is a transcript."""

    @property
    def sample(self) -> Sample:
        """Short rows are left out if any is whole: their cells may be in the wrong columns."""
        rows = [row for row in self.rows if len(row) >= len(self.names)] or self.rows
        columns = [[row[i] if i < len(row) else "" for row in rows] for i in range(len(self.names))]
        return dict(zip(self.names, columns, strict=True))

    @property
    def is_named(self) -> bool:
        return bool(self.header_line) and any(map(is_heading, self.names))

    @property
    def evenness(self) -> float:
        """The share of the Arabic rows that have as many cells as there are columns."""
        rows = list(filter(has_arabic, self.rows)) or self.rows
        return sum(len(row) == len(self.names) for row in rows) / max(len(rows), 1)


def measure(data: bytes, separators: str, asked: str) -> Layout:
    """With the separator that gives known headings, or else the most even rows."""

    def fitness(layout: Layout) -> tuple[bool, bool, float]:
        is_split = len(layout.names) > 1
        is_only_text = not is_split and layout.names[0].isidentifier() and layout.is_named
        return layout.is_named and is_split, is_only_text, is_split * layout.evenness

    return max((_measure(data, Dialect(sign), asked) for sign in separators), key=fitness)


def with_columns(layout: Layout, kind: str, asked: str, file_name: str) -> Layout:
    """Adds the text and clip columns. Raises `Unreadable` if the user has to choose."""
    sample, names = layout.sample, layout.names
    clip = _clip_column(layout, kind, file_name)
    others = dict(sample)
    if clip and len(names) > 1:
        others = {n: sample[n] for n in names if n != clip and not text_field.is_label(n)}
    if asked != ReadOptions.text_field:
        chosen = [_named(name, names) for name in text_field.choose(sample, asked)]
    elif clip and not layout.is_named:
        chosen = _clip_texts(others, kind)
    elif clip and (named := list(filter(text_field.is_text_name, others))):
        chosen = named
    else:
        chosen = text_field.choose(others, asked)
    if clip and kind not in ("ljspeech", "piper"):
        chosen = text_field.with_twins(others, chosen)
    clip_index = names.index(clip) if clip else None
    return replace(layout, texts=[names.index(name) for name in chosen], clip=clip_index)


def _clip_column(layout: Layout, kind: str, file_name: str) -> str | None:
    """Ids with no `.wav` name clips too, in a table that has the shape or name of a manifest."""
    sample = layout.sample
    is_piped = layout.dialect.separator == PIPE
    if is_piped and kind != "csv" and not layout.is_named:
        return layout.names[0]
    texts = [values for name, values in sample.items() if text_field.is_text_name(name)]
    has_twins = len(texts) > 1 and text_field.are_twins(*texts[:2])
    ids = (
        name
        for name, values in sample.items()
        if not text_field.is_text_name(name) and not has_arabic(values)
    )
    is_manifest = is_piped or has_twins or _MANIFEST_NAME.search(file_name)
    return text_field.clip_column(sample) or (next(ids, None) if is_manifest else None)


def _measure(data: bytes, dialect: Dialect, asked: str) -> Layout:
    lines = (row for row in dialect.rows(Span(1, data)) if row.text.strip(f" {dialect.separator}"))
    rows = {
        row.number: [cell.text for cell in dialect.cells(row.text.removeprefix(BYTE_ORDER_MARK))]
        for row in islice(lines, SAMPLE_ROWS)
    }
    widths = Counter(len(row) for row in rows.values() if len(row) > 1 and has_arabic(row))
    widths = widths or Counter(map(len, rows.values()))
    width = max(sorted(widths), key=widths.__getitem__, default=1)
    line = _header_line(rows, width, asked)
    headings = [heading.strip() for heading in rows[line]] if line else [""] * width
    names: dict[str, None] = {}
    for number, heading in enumerate(headings, 1):
        names[heading if heading and heading not in names else _unused(str(number), names)] = None
    return Layout(dialect, list(names), line, [row for at, row in rows.items() if at > line])


def _unused(name: str, names: dict[str, None]) -> str:
    while name in names:
        name += "'"
    return name


def _header_line(rows: dict[int, list[str]], width: int, asked: str) -> int:
    """The fullest row of headings above the first row of data, or 0."""
    found: dict[int, tuple[int, int]] = {}
    for number, row in islice(rows.items(), _LATEST_HEADER):
        cells = [cell.strip() for cell in row if cell.strip()]
        known = sum(is_heading(cell) or cell in asked.split(",") for cell in cells)
        if _is_data(cells, known):
            if len(row) >= width and len(cells) >= min(width, 2):
                break
        elif len(row) >= width or (known and (len(cells) > 1 or " " not in "".join(cells))):
            found[number] = len(cells), known
    return max(found, key=found.__getitem__, default=0)


def _is_data(cells: list[str], known_headings: int) -> bool:
    """An Arabic header has to be plain to see, or a short first sentence would be lost."""
    if not has_arabic(cells):
        return any(cell.isdigit() or text_field.is_clip(cell) for cell in cells)
    if any(text_field.count_words(cell) > 2 or _DIGIT.search(cell) for cell in cells):
        return True
    return 2 * known_headings < len(cells)


def _named(name: str, names: list[str]) -> str:
    """A column may be asked for by its number too."""
    if name in names:
        return name
    if name.isdecimal() and 0 < int(name[:9]) <= len(names):
        return names[int(name[:9]) - 1]
    raise Unreadable(f"no column {name!r}: name one of {', '.join(names[:20])} with --text_field")


def _clip_texts(sample: Sample, kind: str) -> list[str]:
    """With no header to say. An empty column may yet be the normalized text further on."""
    names = list(sample)
    if kind == "piper" and len(names) > 1 and has_arabic(sample[names[1]]):
        return names[1:]
    richest = text_field.richest(sample)
    if kind in ("ljspeech", "piper") or (kind == "pipes" and not richest):
        return names
    if not richest:
        return []
    return [name for name in names if name == richest or not any(map(str.strip, sample[name]))]
