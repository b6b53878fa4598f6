"""WikiExtractor's output: a `<doc>` for each article, with a line for each paragraph."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, Span
from wilddiacs.corpora.formats import docs
from wilddiacs.corpora.formats.markup import Element
from wilddiacs.corpora.formats.paragraphs import BROKEN_OFF, Document, has_text, label, unescape
from wilddiacs.corpora.formats.record import LINE_END
from wilddiacs.corpora.records import Block, Item, Reject

_TAG = re.compile(r"(<doc(?:\s[^<>]*+)?>|</doc>)")
# Quotation marks in a title are not always escaped.
_TITLE = re.compile(r'\stitle="(.*?)"(?:\s++\w++="|\s*+>$)')
# What --links leaves.
_LINK = re.compile(r"<a href=[^<>]*+>|</a>")


def blocks(name: str, spans: Iterable[Span]) -> Iterator[Block]:
    """Some copies have no end tags. Where a file has them, a missing one shows damage."""
    spans = iter(spans)
    opening = list(islice(spans, 2))
    sample = b"".join(span.data for span in opening)
    has_end_tags = 2 * sample.count(b"</doc>") + 1 >= sample.count(b"<doc ")
    yield from docs.blocks(name, chain(opening, spans), partial(_parse, has_end_tags))


def _parse(has_end_tags: bool, name: str, data: bytes, complaint: str) -> Iterator[Item]:
    """Text outside any article, as at the start of a piece that `split` made, is the file's."""
    pieces = ["", *_TAG.split(data.decode(errors="surrogateescape")), ""]
    for opener, text, closer in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
        is_article = opener.startswith("<doc")
        is_cut = is_article and has_end_tags and closer != "</doc>"
        document = _describe(name, opener) if is_article else Document(name)
        text = text if is_article else text.replace(BYTE_ORDER_MARK, "")
        lines = LINE_END.split(text + BROKEN_OFF * is_cut)
        paragraphs = (_LINK.sub("", unescape(line)).strip(" \t") for line in lines)
        yield from document.items(filter(has_text, paragraphs), (), complaint)
        if is_cut:
            yield Reject(document.doc_id, None, "the document is cut off or damaged: no </doc>")


def _describe(name: str, tag: str) -> Document:
    title = _TITLE.search(tag[:2000])
    doc_id = label(Element("doc", tag).get("id")) or name
    return Document(doc_id, title=label(unescape(title[1])) if title else None)
