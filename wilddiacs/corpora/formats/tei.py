"""The UN corpus's TEI files: one document each, one line for each paragraph of the body."""

from collections.abc import Iterable, Iterator
from functools import partial

from wilddiacs.corpora.decoding.lines import Span
from wilddiacs.corpora.formats.markup import Element, Markup, gather
from wilddiacs.corpora.formats.paragraphs import Document, has_text, iso_date, label, unwrap
from wilddiacs.corpora.records import Block, Item, Reject

_PARAGRAPHS = {"p", "head", "ab", "l", "item", "cell", "note"}
_SEPARATED = {"s", "lb"}


def blocks(name: str, spans: Iterable[Span]) -> Iterator[Block]:
    markup = gather(spans)
    yield Block(len(markup.data), partial(_parse, name, markup))


def _parse(name: str, markup: Markup) -> Iterator[Item]:
    root, fault, complaint = markup.parse()
    document = _describe(name, next(root.find_all("teiheader"), Element("")))
    bodies = list(root.find_all("body")) or list(root.find_all("text"))
    paragraphs: list[tuple[str, list[str]]] = [("", [])]
    for body in bodies:
        _collect(body, paragraphs)
    number = 0
    for p_id, parts in paragraphs:
        if has_text(text := unwrap("".join(parts))):
            # The corpus's alignments refer to these ids.
            stated = int(p_id) if p_id.isdecimal() and len(p_id) < 10 else 0
            number = max(stated, number + 1)
            yield document.item(number, text, complaint)
    if fault or not bodies:
        yield Reject(document.doc_id, None, fault or "not a TEI document: it has no body")


def _describe(name: str, header: Element) -> Document:
    symbols = (idno.text() for idno in header.find_all("idno") if idno.get("type") == "symbol")
    return Document(
        label(next(symbols, None)) or name,
        date=iso_date(header.text_of("date")),
        title=label(header.text_of("title")),
    )


def _collect(element: Element, paragraphs: list[tuple[str, list[str]]]) -> None:
    """Adds an element's text to a list of paragraphs, each an id and its pieces of text."""
    for child in element.children:
        if isinstance(child, str):
            paragraphs[-1][1].append(child)
        elif child.tag in _PARAGRAPHS or (child.tag == "s" and element.tag == "body"):
            paragraphs.append((child.get("id"), []))
            _collect(child, paragraphs)
            paragraphs.append(("", []))
        else:
            if child.tag in _SEPARATED:
                paragraphs[-1][1].append("\n")
            _collect(child, paragraphs)
