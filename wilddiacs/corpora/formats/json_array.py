"""A JSON array of records or strings, or a run of indented records.

This finds where each record ends and leaves the rest to `json`. So an array of any size is
streamed, and a bad record costs only itself.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import Span
from wilddiacs.corpora.formats import jsonl, text_field
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.records import Block, Item, Reject, block_of

# A string ends with its line at the latest, so a lost quotation mark does not swallow the file.
_STRING_REST = rb'(?:[^"\\\r\n]++|\\[^\r\n]?)*+(?:(?P<closed>["\r\n])|\Z)'
_TOKEN = re.compile(rb'[\[\]{}]|"' + _STRING_REST)
_CONTINUED_STRING = re.compile(_STRING_REST)
_BETWEEN_RECORDS = re.compile(rb"(?:[\s,]|null|\xef\xbb\xbf)*+")
_EXCERPT_BYTES = 1000


class _Run(NamedTuple):
    """The records that end in one span, from the `first` on. None stands for one too large."""

    first: int
    records: list[bytes | None]
    complaint: str


def blocks(name: str, spans: Iterable[Span], asked: str) -> Iterator[Block]:
    fields: Sequence[str] = ()
    for run in _runs(name, spans):
        if isinstance(run, Reject):
            yield block_of(run)
            continue
        written = [data for data in run.records if data]
        if not fields:
            fields = text_field.choose(jsonl.sample_of(map(_as_object, written)), asked) or [asked]
        yield Block(sum(map(len, written)), partial(_parse, name, run, fields))


def _parse(name: str, run: _Run, fields: Sequence[str]) -> Iterator[Item]:
    for number, data in enumerate(run.records, run.first):
        if data is None:
            yield Reject(name, number, limits.exceeded("the record", limits.LINE_BYTES))
            continue
        try:
            written = _as_object(data).decode()
        except UnicodeDecodeError:
            yield Reject(name, number, run.complaint, data.decode(errors="replace"))
            continue
        yield from jsonl.items(name, number, written, fields)


def _as_object(data: bytes) -> bytes:
    """A bare string, or a list of them, is a record with nothing but its text."""
    if data.startswith((b'"', b"[")):
        return b'{"%s": %s}' % (ReadOptions.text_field.encode(), data)
    return data


def _runs(name: str, spans: Iterable[Span]) -> Iterator[_Run | Reject]:
    cutter, first, fault = _Cutter(), 1, None
    for span in spans:
        if records := cutter.feed(span.data):
            yield _Run(first, records, span.complaint)
            first += len(records)
        fault = span.fault
    if fault or cutter.depth or cutter.in_string:
        excerpt = cutter.pending[:_EXCERPT_BYTES].decode(errors="replace") or None
        reason = fault or "the JSON is cut off, or a bracket is not closed"
        yield Reject(name, None, f"{reason} (at record {first})", excerpt)


class _Cutter:
    """Takes the file in pieces that do not end inside an escape, and gives its records."""

    def __init__(self) -> None:
        self.depth = 0
        self.in_string = False
        self.pending = bytearray()
        self._record_depth = 0  # 1 inside the outer array.

    def feed(self, data: bytes) -> list[bytes | None]:
        records: list[bytes | None] = []
        start = 0
        rest = _CONTINUED_STRING.match(data) if self.in_string else None
        for token in chain(filter(None, [rest]), _TOKEN.finditer(data, rest.end() if rest else 0)):
            sign = b'"' if token is rest else token[0][:1]
            was_outside = self.depth == self._record_depth and token is not rest
            if was_outside:
                records += self._stray(data[start : token.start()])
                start = token.start()
            if sign == b'"':
                self.in_string = not token["closed"]
            elif was_outside and (sign in b"]}" or (sign == b"[" and not self.depth)):
                self.depth = self._record_depth = int(sign == b"[")
                start = token.end()
                continue
            else:
                self.depth += 1 if sign in b"[{" else -1
            if self.depth == self._record_depth and not self.in_string:
                records.append(self._take(data[start : token.end()]))
                start = token.end()
        if self.depth == self._record_depth and not self.in_string:
            records += self._stray(data[start:])
        elif len(self.pending) <= limits.LINE_BYTES:
            self.pending += data[start:]
        return records

    def _take(self, end: bytes) -> bytes | None:
        data, self.pending = bytes(self.pending) + end, bytearray()
        return data if len(data) <= limits.LINE_BYTES else None

    def _stray(self, gap: bytes) -> list[bytes]:
        """Anything else between records goes on as a record, to be rejected there."""
        return [] if _BETWEEN_RECORDS.fullmatch(gap) else [gap.strip(b" \t\r\n,")]
