"""A file that is a run of `<doc>` elements with no root, as Gigaword and WikiExtractor write."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import Span
from wilddiacs.corpora.formats.markup import Element
from wilddiacs.corpora.formats.paragraphs import label
from wilddiacs.corpora.records import Block, Item, Reject, block_of

Parse = Callable[[str, bytes, str], Iterable[Item]]
"""Takes the file's name, whole documents, and the reason to give for invalid UTF-8 in them."""

_DOC_START = re.compile(rb"<DOC(?:\s[^<>]*+)?>", re.IGNORECASE)


def blocks(name: str, spans: Iterable[Span], parse: Parse) -> Iterator[Block]:
    """Regroups runs of lines into runs of documents."""
    pending, complaint, dropping = bytearray(), "", False

    def block(data: bytes | bytearray) -> Block:
        return Block(len(data), partial(parse, name, bytes(data), complaint))

    for span in spans:
        data, complaint = span.data, span.complaint
        starts = [match.start() for match in _DOC_START.finditer(data)]
        first = starts[0] if starts else len(data)
        if not dropping and len(pending) + first > limits.DOCUMENT_BYTES:
            tag = Element("doc", pending[:1000].partition(b">")[0].decode(errors="replace"))
            reason = limits.exceeded("the document", limits.DOCUMENT_BYTES)
            yield block_of(Reject(label(tag.get("id")) or name, None, reason))
            pending, dropping = bytearray(), True
        if starts:
            if done := pending + data[first if dropping else 0 : starts[-1]]:
                yield block(done)
            pending, dropping = bytearray(data[starts[-1] :]), False
        elif not dropping:
            pending += data
        if span.fault:
            yield block_of(Reject(name, None, span.located_fault()))
            if data.endswith((b"\n", b"\r")) and not dropping:
                pending += b"\xff"  # Most of the line is lost: this spoils its paragraph.
    if pending:
        yield block(pending)
