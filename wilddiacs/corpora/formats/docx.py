"""A Word file: one document, and another for its footnotes and endnotes."""

import re
from collections.abc import Iterator, Mapping
from itertools import count

from lxml import etree

from wilddiacs.corpora import limits
from wilddiacs.corpora.containers.zips import Entry, Zip
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES
from wilddiacs.corpora.formats.paragraphs import Document, label
from wilddiacs.corpora.records import Block, Reject, block_of, printable
from wilddiacs.corpora.stream import Unreadable

_BODY = re.compile(r"word/document\d*\.xml", re.IGNORECASE)
_NOTES = ("word/footnotes.xml", "word/endnotes.xml")
_PROPERTIES = "docprops/core.xml"
# Text that a tracked change removed, a text box's second copy, and a paragraph's tab stops.
_NOT_TEXT = {"del", "moveFrom", "Fallback", "pPr", "rt"}
_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_LINE_END = re.compile(r"[\r\n]")


def is_docx(archive: Zip) -> bool:
    return any(_BODY.fullmatch(path) for path, _ in archive.entries)


def blocks(name: str, archive: Zip) -> Iterator[Block]:
    """Already parsed, since the numbers of a block's lines depend on those before it."""
    entries = {path.lower(): entry for path, entry in archive.entries}
    faults = [archive.fault] if archive.fault else []

    def read(path: str, text_tag: str = "t") -> Iterator[list[str]]:
        try:
            yield from _paragraphs(archive, entries[path], text_tag) if path in entries else ()
        except Unreadable as fault:
            faults.append(f"{path}: {fault}")

    body = Document(name, title=label("".join(map("".join, read(_PROPERTIES, "title")))))
    bodies = list(filter(_BODY.fullmatch, entries))
    for document, paths in (body, bodies), (body.notes(), _NOTES):
        numbers = count(1)
        for run in (run for path in paths for run in read(path) if run):
            lines = [document.item(next(numbers), text, "") for text in run]
            yield block_of(*lines, size=sum(len(text.encode()) for text in run))
    if not bodies:
        faults.append("not a Word file: it has no word/document.xml")
    if faults:
        yield block_of(*(Reject(name, None, printable(fault)) for fault in faults))


def _paragraphs(archive: Zip, entry: Entry, text_tag: str) -> Iterator[list[str]]:
    """Streamed: Word's markup is many times the size of its text."""
    text = _Text(text_tag)
    parser = etree.XMLParser(target=text, resolve_entities=False, no_network=True)
    try:
        for chunk in archive.open(entry).chunks(BLOCK_BYTES):
            parser.feed(chunk)
            yield text.take()
        parser.close()
    except etree.XMLSyntaxError as error:
        yield text.take()
        raise Unreadable(f"the markup is damaged, and what follows is lost: {error.msg}") from None
    yield text.take()


class _Text:
    """Gathers paragraphs from what lxml's parser reports. A text box's lie inside another."""

    def __init__(self, text_tag: str) -> None:
        self._text_tag = text_tag
        self._tags: list[str] = []
        self._hidden = self._size = 0
        self._open: list[list[str]] = []
        self._done: list[str] = []

    def take(self) -> list[str]:
        done, self._done = self._done, []
        return done

    def doctype(self, *_: object) -> None:
        raise Unreadable("it has a DTD, which Word never writes")

    def start(self, tag: str, _: Mapping[str, str]) -> None:
        self._tags.append(tag := tag.rpartition("}")[2])
        if len(self._tags) > limits.DEPTH:
            raise Unreadable(f"elements are nested deeper than the limit of {limits.DEPTH}")
        self._hidden += tag in _NOT_TEXT
        if tag in ("p", "title"):
            self._open.append([])
        elif tag in _SIGNS:
            self._add(_SIGNS[tag])

    def end(self, _: str) -> None:
        tag = self._tags.pop()
        self._hidden -= tag in _NOT_TEXT
        if tag in ("p", "title"):
            lines = (line.strip(" \t") for line in _LINE_END.split("".join(self._open.pop())))
            self._done += filter(str.strip, lines)
            self._size = self._size if self._open else 0

    def data(self, text: str) -> None:
        if self._tags and self._tags[-1] == self._text_tag:
            self._add(text)

    def close(self) -> None:
        """lxml calls this at the end."""

    def _add(self, text: str) -> None:
        if self._open and not self._hidden:
            self._open[-1].append(text)
            self._size += len(text.encode())
            if self._size > limits.LINE_BYTES:
                raise Unreadable(limits.exceeded("a paragraph", limits.LINE_BYTES))
