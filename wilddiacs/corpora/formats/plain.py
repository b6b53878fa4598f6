"""Plain text: one document, whose line numbers are the file's."""

from collections.abc import Iterable, Iterator
from functools import partial

from wilddiacs.corpora.decoding.lines import Span
from wilddiacs.corpora.records import Block, Item, Line, Reject


def blocks(doc_id: str, spans: Iterable[Span]) -> Iterator[Block]:
    for span in spans:
        yield Block(len(span.data), partial(_parse, doc_id, span))


def _parse(doc_id: str, span: Span) -> Iterator[Item]:
    for number, text, _, error in span.lines():
        if error is None:
            yield Line(doc_id, number, text)
        elif span.data:
            yield Reject(doc_id, number, error, text)
        else:
            yield Reject(doc_id, None, span.located_fault())
