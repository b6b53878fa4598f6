"""Turns bytes in any encoding into runs of whole, numbered lines of UTF-8."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import IO, NamedTuple

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.encoding import Recoder, codec_name, unicode_form, widen_to_utf8
from wilddiacs.corpora.stream import Unreadable

BLOCK_BYTES = 1 << 18
BYTE_ORDER_MARK = "\N{ZERO WIDTH NO-BREAK SPACE}"
_EXCERPT_BYTES = 1000


class DecodedLine(NamedTuple):
    """A line and its terminator: LF, CRLF, CR, or none at the end.

    With an `error`, `text` is what could be made of the line, with U+FFFD for bad bytes.
    """

    number: int
    text: str
    ending: str
    error: str | None = None


class Span(NamedTuple):
    """Whole lines from line `number` on; with a `fault`, what there is of one broken line."""

    number: int
    data: bytes
    fault: str | None = None
    complaint: str = ""  # The reason to give for invalid UTF-8 in `data`.

    def located_fault(self) -> str:
        return f"{self.fault} (at line {self.number})" if self.number > 1 else f"{self.fault}"

    def lines(self) -> Iterator[DecodedLine]:
        # Unlike str.splitlines, this splits at LF, CRLF and CR alone.
        raw_lines = self.data.splitlines(keepends=True) or [b""]
        for number, raw in enumerate(raw_lines, self.number):
            body = raw.rstrip(b"\r\n")
            try:
                text, error = body.decode(), self.fault
            except UnicodeDecodeError:
                text, error = body.decode(errors="replace"), self.fault or self.complaint
            yield DecodedLine(number, text, raw[len(body) :].decode(), error)


def decode_lines(stream: IO[bytes], encoding: str | None = None) -> Iterator[DecodedLine]:
    """Decodes a stream that need not be seekable, yielding each line as soon as it has come.

    A line that is undecodable or too long has an `error`, and the rest follow. If the whole
    stream is in an unknown encoding, one such line ends it. A bad `encoding` raises ValueError.
    """
    codec = codec_name(encoding)
    read = getattr(stream, "read1", stream.read)
    chunks = iter(lambda: read(BLOCK_BYTES), b"")
    return (line for span in spans(chunks, codec) for line in span.lines())


def spans(chunks: Iterable[bytes], codec: str | None) -> Iterator[Span]:
    """About one span for each chunk. A fault in the chunks becomes the last span."""
    return _recoded(chunks, codec, _whole_lines)


def unbroken_spans(chunks: Iterable[bytes], codec: str | None) -> Iterator[Span]:
    """For JSON, whose lines may be of any length. These spans are not numbered."""
    return _recoded(chunks, codec, _whole_words)


def _recoded(
    chunks: Iterable[bytes], codec: str | None, cut: Callable[[Iterable[bytes]], Iterator[Span]]
) -> Iterator[Span]:
    chunks = iter(chunks)
    head = b""
    try:
        while len(head) < 4 and not head.endswith(b"\n") and (chunk := next(chunks, b"")):
            head += chunk
    except Unreadable as fault:
        yield Span(1, head, str(fault))
        return
    form, mark_length = unicode_form(head, codec)
    chunks = chain([head[mark_length:]], chunks)
    if form and form != "utf-8":
        chunks = widen_to_utf8(chunks, form)
    recoder = Recoder(form or codec)
    for span in cut(chunks):
        try:
            data = recoder.recode(span.data)
        except Unreadable as fault:
            yield Span(span.number, b"", str(fault))
            return
        yield Span(span.number, data, span.fault, recoder.complaint)


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[Span]:
    number = 1
    pending = bytearray()  # The line that has begun and not ended.
    try:
        for chunk in _keep_crlf_whole(chunks):
            end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r")) + 1
            if not end:
                if len(pending) <= limits.LINE_BYTES:
                    pending += chunk
                continue
            data, rest = chunk[:end], chunk[end:]
            if len(pending) + end > limits.LINE_BYTES:
                first = data.splitlines(keepends=True)[0]
                body = first.rstrip(b"\r\n")
                if len(pending) + len(body) > limits.LINE_BYTES:
                    yield _too_long(number, pending + body, first[len(body) :])
                    number, data, pending = number + 1, data[len(first) :], bytearray()
            if data:
                yield Span(number, bytes(pending) + data)
                number += data.count(b"\n")
                if b"\r" in data:
                    number += data.count(b"\r") - data.count(b"\r\n")
            pending = bytearray(rest)
    except Unreadable as fault:
        too_long = len(pending) > limits.LINE_BYTES
        yield Span(number, _excerpt(pending) if too_long else bytes(pending), str(fault))
        return
    if len(pending) > limits.LINE_BYTES:
        yield _too_long(number, pending, b"")
    elif pending:
        yield Span(number, bytes(pending))


def _whole_words(chunks: Iterable[bytes]) -> Iterator[Span]:
    """Cuts after a space or comma, which is never inside a character or an escape."""
    pending = bytearray()
    try:
        for chunk in chunks:
            if end := max(chunk.rfind(b" "), chunk.rfind(b",")) + 1:
                yield Span(1, bytes(pending) + chunk[:end])
                pending = bytearray()
            pending += chunk[end:]
            if len(pending) > limits.LINE_BYTES:
                raise Unreadable(limits.exceeded("a word", limits.LINE_BYTES))
    except Unreadable as fault:
        yield Span(1, bytes(pending), str(fault))
        return
    yield Span(1, bytes(pending))


def _too_long(number: int, line: bytearray, ending: bytes) -> Span:
    return Span(number, _excerpt(line) + ending, limits.exceeded("the line", limits.LINE_BYTES))


def _excerpt(line: bytearray) -> bytes:
    """The start of a line, not ending inside a UTF-8 character."""
    start = bytes(line[:_EXCERPT_BYTES])
    return start[: codecs.utf_8_decode(start, "replace", False)[1]]


def _keep_crlf_whole(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Holds back a chunk's last CR, since the next chunk may open with its LF."""
    held = b""
    try:
        for chunk in chunks:
            chunk = held + chunk
            held = b"\r" if chunk.endswith(b"\r") else b""
            yield chunk[:-1] if held else chunk
    except Unreadable:
        yield held
        raise
    yield held
