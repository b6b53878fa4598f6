"""What readers yield. Every string in these records can be encoded as UTF-8."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

# Inside the readers, a lone surrogate stands for something that could not be read.
SURROGATE = re.compile("[\ud800-\udfff]")
UNDECODABLE = "\udcff"


class Line(NamedTuple):
    """A line or paragraph, without its terminator. Blank lines of plain text are yielded too.

    `number` counts from 1 in the document. A corpus may use a `doc_id` twice, so a unique key
    needs the line's place in the input: the index of its block and its index in that block.
    """

    doc_id: str
    number: int
    text: str
    genre: str | None = None
    date: str | None = None
    title: str | None = None


class Reject(NamedTuple):
    """Something that could not be read.

    With a `line`, it stands in place of that `Line`. Without, it concerns the document or file.
    `incomplete` means that the file was not read whole: text was lost, or may have been.
    """

    doc_id: str
    line: int | None
    reason: str
    text: str | None = None
    incomplete: bool = True


class Skipped(NamedTuple):
    """A file or archive member that is not corpus text. There are few distinct reasons."""

    name: str
    reason: str


Item = Line | Reject | Skipped


Replace = Callable[[str, str], str]
"""From a `Line`'s `doc_id` and text to the text that is to stand in its place."""


class Rows(NamedTuple):
    """Some rows of the TTS manifest `name`. `rewrite` gives them back in UTF-8, with new text."""

    name: str
    rewrite: Callable[[Replace], bytes]
    normalize: Callable[[Replace], bytes] | None = None
    """The same, with new text in only the column that a trainer reads. Subtitles have none."""


class Block(NamedTuple):
    """A stretch of an input that is parsed only on demand.

    `size` is its unpacked length in bytes: about 256 kB, less for a small document, more for a
    long line or document, and 0 for a lone `Reject` or `Skipped`. `parse()` does no I/O, and may
    be called at any time, again, or never.
    """

    size: int
    parse: Callable[[], Iterable[Item]]
    manifest: Rows | None = None


def block_of(*items: Item, size: int = 0) -> Block:
    return Block(size, lambda: items)


def printable(text: str) -> str:
    return SURROGATE.sub("\N{REPLACEMENT CHARACTER}", text)
