"""Transcripts: each row is a document, and can be written back with only its text changed."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, DecodedLine, Span
from wilddiacs.corpora.formats.paragraphs import label
from wilddiacs.corpora.formats.record import LINE_END
from wilddiacs.corpora.records import Block, Item, Line, Reject, Replace, Rows


class Field(NamedTuple):
    """Text that stands in a row from `start` to `end`, spelled as `encode` would."""

    text: str
    start: int
    end: int
    encode: Callable[[str], str]


Fields = Callable[[DecodedLine], tuple[str, list[Field]]]
"""From a row to its clip's name and its texts, in order. A ValueError says why it has none."""


Split = Callable[[Span], Iterable[DecodedLine]]
"""From a span to its rows, each numbered by its first line."""


def blocks(
    name: str,
    spans: Iterable[Span],
    fields: Fields,
    split: Split = Span.lines,
    normalized: Fields | None = None,
) -> Iterator[Block]:
    """`normalized` gives the one field that a trainer reads, if a row can have several."""
    for span in spans:
        rewrite = partial(_rewrite, name, span, fields, split)
        rows = Rows(name, rewrite, partial(_rewrite, name, span, normalized or fields, split))
        yield Block(len(span.data), partial(_parse, name, span, fields, split), rows)


def _parse(name: str, span: Span, fields: Fields, split: Split) -> Iterator[Item]:
    if span.fault and not span.data:
        yield Reject(name, None, span.located_fault())
        return
    for row in split(span):
        try:
            doc_id, found = _read_row(name, row, fields)
        except ValueError as error:
            yield Reject(name, row.number, str(error), row.text)
            continue
        # The raw and the normalized text are often the same, and then count once.
        texts = dict.fromkeys(line for field in found for line in LINE_END.split(field.text))
        yield from (Line(doc_id, number, text) for number, text in enumerate(texts, 1))


def _rewrite(name: str, span: Span, fields: Fields, split: Split, replace: Replace) -> bytes:
    """A rejected row stays as it was. One that is cut off or too long is not there to be kept."""
    if span.fault:
        return b""
    lines = span.data.splitlines(keepends=True)
    for row in split(span):
        try:
            doc_id, found = _read_row(name, row, fields)
        except ValueError:
            continue
        text = row.text
        for field in reversed(found):
            new = _replace_lines(field.text, partial(replace, doc_id))
            if new != field.text or field.start == field.end:
                text = text[: field.start] + field.encode(new) + text[field.end :]
        first, more = row.number - span.number, len(LINE_END.findall(row.text))
        lines[first : first + more + 1] = [(text + row.ending).encode(), *[b""] * more]
    return b"".join(lines)


def _replace_lines(text: str, replace: Callable[[str], str]) -> str:
    ends = [*LINE_END.findall(text), ""]
    return "".join(replace(s) + end for s, end in zip(LINE_END.split(text), ends, strict=True))


def _read_row(name: str, row: DecodedLine, fields: Fields) -> tuple[str, list[Field]]:
    if row.error:
        raise ValueError(row.error)
    # Joined files leave byte-order marks at the start of a row. A space keeps the offsets.
    text = " " + row.text[1:] if row.text.startswith(BYTE_ORDER_MARK) else row.text
    clip, found = fields(row._replace(text=text)) if text.strip() else ("", [])
    return label(clip) or f"{name}#{row.number}", found
