"""What the readers of marked-up text share: entities, unwrapping, and damaged paragraphs."""

import re
from collections.abc import Container, Iterable, Iterator
from html.entities import html5
from typing import NamedTuple

from wilddiacs.corpora.records import SURROGATE, Line, Reject, printable

# Stand-ins that travel with a paragraph's text. Bad bytes are surrogates too.
BROKEN_OFF = "\ud800"
_DECLARED_ENTITY = "\ud801"

_ENTITY = re.compile(r"&(?:#([0-9]{1,8})|#[xX]([0-9a-fA-F]{1,8})|([\w.-]{1,64}));")
# A label is repeated in every record of its document.
_LABEL_LENGTH = 1000
_LINE_END = re.compile(r"[\r\n]")


class Document(NamedTuple):
    doc_id: str
    genre: str | None = None
    date: str | None = None
    title: str | None = None

    def item(self, number: int, text: str, complaint: str) -> Line | Reject:
        """A paragraph as a `Line`; or, if some of it was unreadable, as a `Reject`."""
        if not SURROGATE.search(text):
            return Line(self.doc_id, number, text, self.genre, self.date, self.title)
        if BROKEN_OFF in text:
            complaint = "the document breaks off in this paragraph"
        elif _DECLARED_ENTITY in text:
            complaint = "uses an entity that the document declares; those are never expanded"
        return Reject(self.doc_id, number, complaint, printable(text.replace(BROKEN_OFF, "")))

    def notes(self) -> "Document":
        return self._replace(doc_id=f"{self.doc_id}#notes")

    def items(
        self, paragraphs: Iterable[str], notes: Iterable[str], complaint: str
    ) -> Iterator[Line | Reject]:
        """Numbers the paragraphs, and the notes in a document of their own."""
        for document, texts in (self, paragraphs), (self.notes(), notes):
            yield from (document.item(n, text, complaint) for n, text in enumerate(texts, 1))


def has_text(paragraph: str) -> bool:
    return bool(paragraph.replace(BROKEN_OFF, "").strip())


def unwrap(text: str) -> str:
    """Joins hard-wrapped lines with one space. Other spacing stays."""
    return " ".join(filter(None, (line.strip(" \t") for line in _LINE_END.split(text))))


def label(text: str | None) -> str | None:
    """Text fit for an id or a title, or None if there is none."""
    return printable(unwrap((text or "").replace(BROKEN_OFF, "")))[:_LABEL_LENGTH] or None


def unescape(text: str, declared: Container[str] = ()) -> str:
    """Resolves numeric and HTML entities. Unknown ones, and a bare `&`, stay as written."""

    def resolve(match: re.Match[str]) -> str:
        decimal, hexadecimal, name = match.groups()
        if name:
            if known := html5.get(f"{name};") or html5.get(f"{name.lower()};"):
                return known
            return _DECLARED_ENTITY if name in declared else match[0]
        code = int(decimal) if decimal else int(hexadecimal, 16)
        return chr(code) if 0 < code < 0xD800 or 0xDFFF < code <= 0x10FFFF else match[0]

    return _ENTITY.sub(resolve, text) if "&" in text else text


def iso_date(text: str | None) -> str | None:
    """A date in ASCII digits, with YYYYMMDD as YYYY-MM-DD. Other forms stay as written."""
    date = re.sub(r"\d", lambda digit: str(int(digit[0])), label(text) or "")
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", date) or None
