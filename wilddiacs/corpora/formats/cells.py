"""Cuts a delimited table into rows and cells, and keeps where each cell was written.

The `csv` module gives no places, which writing a transcript back needs. It also lets one stray
quotation mark swallow the rows after it, and Common Voice and LJSpeech have many.
"""

import re
from collections.abc import Iterable, Iterator

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import DecodedLine, Span
from wilddiacs.corpora.formats.manifest import Field
from wilddiacs.corpora.formats.record import LINE_END
from wilddiacs.corpora.records import SURROGATE

PIPE = "|"
TAB = "\t"
_MOST_CELLS = 10_000
_INSIDE_QUOTES = r'(?:[^"]++|"")*+'


class Dialect:
    """Only a cell that is wholly in quotation marks is quoted. Any other such mark is text."""

    def __init__(self, separator: str) -> None:
        self.separator = separator
        end = re.escape(separator) + r"\r\n"
        quoted, bare = f' *+"({_INSIDE_QUOTES})" *+(?![^{end}])', f"[^{end}]*+"
        self._cell = re.compile(f"{quoted}|{bare}")
        quoted, between = quoted.replace("(", "(?:", 1), re.escape(separator)
        self._row = re.compile(f"(?>{quoted}|{bare})(?:{between}(?>{quoted}|{bare}))*+")
        decided = f'(?>{quoted}|(?! *+"{_INSIDE_QUOTES}\\Z){bare})'
        self._whole_rows = re.compile(f"(?:{decided}(?:{between}{decided})*+[\\r\\n]++)*+".encode())

    def cells(self, row: str, most: int = _MOST_CELLS) -> list[Field]:
        """The last of `most` cells takes all that is left of the row."""
        found: list[Field] = []
        start = 0
        while True:
            match = self._cell.match(row, start)
            assert match is not None
            end = len(row) if len(found) + 1 == most else match.end()
            if match[1] is not None and end == match.end():
                found.append(Field(match[1].replace('""', '"'), *match.span(1), _escape))
            elif self.separator == PIPE:
                found.append(Field(row[start:end], start, end, str))
            else:
                text = row[start:end].strip(" ")
                start = row.index(text, start)
                found.append(Field(text, start, start + len(text), str))
            if end == len(row):
                return found
            start = end + 1

    def rows(self, span: Span) -> Iterator[DecodedLine]:
        """A quoted cell may have several lines, but not between pipes: trainers read by line."""
        if span.fault or self.separator == PIPE or b'"' not in span.data:
            yield from span.lines()
            return
        text, start, number = span.data.decode(errors="surrogateescape"), 0, span.number
        while start < len(text):
            match = self._row.match(text, start)
            assert match is not None
            lines = LINE_END.split(match[0])
            row = lines[0] if len(lines) > 1 and self._are_rows(lines, match[0]) else match[0]
            ending = LINE_END.match(text, start + len(row))
            start = ending.end() if ending else len(text)
            error = span.complaint if SURROGATE.search(row) else None
            shown = row.encode(errors="surrogateescape").decode(errors="replace") if error else row
            yield DecodedLine(number, shown, ending[0] if ending else "", error)
            number += len(lines) if row == match[0] else 1

    def whole_rows(self, spans: Iterable[Span]) -> Iterator[Span]:
        """The same text, in spans that do not end inside a quoted cell."""
        held: list[Span] = []
        for span in spans:
            if span.fault or sum(len(part.data) for part in held) > limits.LINE_BYTES:
                yield from held
                held = []
            if span.fault or self.separator == PIPE or b'"' not in span.data:
                if held:
                    held.append(span)
                else:
                    yield span
                continue
            data = b"".join(part.data for part in (*held, span))
            number = (held[0] if held else span).number
            match = self._whole_rows.match(data)
            assert match is not None
            whole, rest = data[: match.end()], data[match.end() :]
            if whole:
                yield span._replace(number=number, data=whole)
            held = [span._replace(number=number + len(whole.splitlines()), data=rest)] * bool(rest)
        if held:
            yield held[0]._replace(data=b"".join(part.data for part in held))

    def _are_rows(self, lines: list[str], joined: str) -> bool:
        """In a table with no quoting, a quotation may open in one row and close in a later one."""
        tabs = {line.count(TAB) for line in lines if line.strip()}
        return self.separator == TAB and tabs == {len(self.cells(joined)) - 1} != {0}


def _escape(text: str) -> str:
    return text.replace('"', '""')
