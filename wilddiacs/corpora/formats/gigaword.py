"""Arabic Gigaword: a run of SGML `DOC`s, with one line for each headline, dateline or paragraph."""

import re
from collections.abc import Iterable, Iterator

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, Span
from wilddiacs.corpora.formats import docs
from wilddiacs.corpora.formats.markup import Element
from wilddiacs.corpora.formats.paragraphs import (
    BROKEN_OFF,
    Document,
    has_text,
    iso_date,
    label,
    unescape,
    unwrap,
)
from wilddiacs.corpora.records import Block, Item, Reject, printable

# Only the corpus's own tags are markup: any other "<" is text.
_TAG = re.compile(r"<(/?)(DOC|HEADLINE|DATELINE|TEXT|P)(\s[^<>]*+)?>", re.IGNORECASE | re.ASCII)
_BLANK_LINE = re.compile(r"\n[ \t]*+\n")
_DATE = re.compile(r"(?<![0-9])[0-9]{8}(?![0-9])")


def blocks(name: str, spans: Iterable[Span]) -> Iterator[Block]:
    return docs.blocks(name, spans, _parse)


def _parse(name: str, data: bytes, complaint: str) -> Iterator[Item]:
    text = data.decode(errors="surrogateescape").replace("\r\n", "\n").replace("\r", "\n")
    start: str | None = None  # The attributes of the open DOC.
    parts: list[tuple[str, str]] = []  # Each stretch of text, with the tag that opened it.
    position, opened = 0, ""
    for tag in _TAG.finditer(text):
        if len(parts) <= limits.DOCUMENT_NODES:
            parts.append((opened, text[position : tag.start()]))
        position, opened = tag.end(), "" if tag[1] else tag[2].upper()
        if tag[2].upper() == "DOC":
            yield from _document(name, start, parts, bool(tag[1]), complaint)
            start, parts = None if tag[1] else tag[3] or "", []
    parts.append((opened, text[position:] + ("" if start is None else BROKEN_OFF)))
    yield from _document(name, start, parts, False, complaint)


def _document(
    name: str, start: str | None, parts: list[tuple[str, str]], closed: bool, complaint: str
) -> Iterator[Item]:
    if len(parts) > limits.DOCUMENT_NODES:
        yield Reject(_describe(name, start).doc_id, None, limits.too_many("tags"))
        return
    if start is None and not closed:
        # Joined files leave their byte-order marks between documents.
        stray = unwrap("\n".join(text for _, text in parts).replace(BYTE_ORDER_MARK, ""))
        if has_text(stray):
            yield Reject(name, None, "text outside any <DOC>", printable(stray))
        return
    headline = next((unescape(text) for tag, text in parts if tag == "HEADLINE"), None)
    document = _describe(name, start)._replace(title=label(headline))
    number = 0
    for tag, text in parts:
        for paragraph in (
            [text] if tag in ("P", "HEADLINE", "DATELINE") else _BLANK_LINE.split(text)
        ):
            if has_text(paragraph := unwrap(unescape(paragraph))):
                number += 1
                yield document.item(number, paragraph, complaint)
    if start is None or not closed:
        missing = "<DOC>" if start is None else "</DOC>"
        yield Reject(document.doc_id, None, f"the document is cut off or damaged: no {missing}")


def _describe(name: str, attributes: str | None) -> Document:
    tag = Element("doc", attributes or "")
    doc_id = label(tag.get("id"))
    date = _DATE.search(doc_id or "")
    return Document(doc_id or name, label(tag.get("type")), iso_date(date[0] if date else None))
