"""WikiExtractor's output: a `<doc>` for each article, with a line for each paragraph."""

import re
from collections.abc import Iterable, Iterator

from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, Span
from wilddiacs.corpora.formats import docs
from wilddiacs.corpora.formats.markup import Element
from wilddiacs.corpora.formats.paragraphs import BROKEN_OFF, Document, has_text, label, unescape
from wilddiacs.corpora.formats.record import LINE_END
from wilddiacs.corpora.records import Block, Item, Reject, printable

_TAG = re.compile(r"(<doc(?:\s[^<>]*+)?>|</doc>)")
# The title comes last, and quotation marks in it are not always escaped.
_TITLE = re.compile(r'\stitle="(.*)"\s*+>$')
# What --links leaves.
_LINK = re.compile(r"<a href=[^<>]*+>|</a>")


def blocks(name: str, spans: Iterable[Span]) -> Iterator[Block]:
    return docs.blocks(name, spans, _parse)


def _parse(name: str, data: bytes, complaint: str) -> Iterator[Item]:
    pieces = ["", *_TAG.split(data.decode(errors="surrogateescape")), ""]
    for opener, text, closer in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
        if opener.startswith("<doc"):
            yield from _article(name, opener, text, closer == "</doc>", complaint)
        elif stray := text.replace(BYTE_ORDER_MARK, "").strip():
            yield Reject(name, None, "text outside any <doc>", printable(stray))


def _article(name: str, tag: str, text: str, is_closed: bool, complaint: str) -> Iterator[Item]:
    title = _TITLE.search(tag[:2000])
    doc_id = label(Element("doc", tag).get("id")) or name
    document = Document(doc_id, title=label(unescape(title[1])) if title else None)
    lines = LINE_END.split(text if is_closed else text + BROKEN_OFF)
    paragraphs = (_LINK.sub("", unescape(line)).strip(" \t") for line in lines)
    for number, paragraph in enumerate(filter(has_text, paragraphs), 1):
        yield document.item(number, paragraph, complaint)
    if not is_closed:
        yield Reject(doc_id, None, "the document is cut off or damaged: no </doc>")
