"""TEI, and the XML of MultiUN and OPUS: one document a file, and a line for each paragraph."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby

from wilddiacs.corpora.decoding.lines import Span
from wilddiacs.corpora.formats.detokenize import detokenize
from wilddiacs.corpora.formats.markup import Element, Markup, gather
from wilddiacs.corpora.formats.paragraphs import Document, has_text, iso_date, label, unwrap
from wilddiacs.corpora.records import Block, Item, Reject

_PARAGRAPHS = {"p", "head", "ab", "l", "item", "cell", "note", "u", "speaker", "stage", "trailer"}
_BREAKS = {"lb", "pb", "cb"}
_TOKENS = {"w", "pc"}
# Headers, running heads, and what the scribe struck out.
_NOT_TEXT = {"teiheader", "cesheader", "meta", "fw", "del"}
# Of two forms of the same words, the editor's.
_ALTERNATIVES = {"choice": ("corr", "reg", "expan"), "app": ("lem",)}
_XML_SPACE = " \t\r\n"

_Paragraph = tuple[str, list[str]]
"""An id, and pieces of text."""


def blocks(name: str, spans: Iterable[Span], kind: str) -> Iterator[Block]:
    markup = gather(spans)
    yield Block(len(markup.data), partial(_parse, name, markup, kind))


def _parse(name: str, markup: Markup, kind: str) -> Iterator[Item]:
    root, fault, complaint = markup.parse()
    document = _describe(name, root)
    bodies = list(root.find_all("text", "body")) or [root] * (kind == "opus")
    text = _Text()
    for body in bodies:
        text.collect(body, in_paragraph=False)
    number = 0
    for p_id, parts in text.paragraphs:
        if has_text(paragraph := unwrap("".join(parts))):
            # The corpus's alignments refer to these ids.
            stated = int(p_id) if p_id.isdecimal() and len(p_id) < 10 else 0
            number = max(stated, number + 1)
            yield document.item(number, paragraph, complaint)
    notes = (unwrap("".join(parts)) for _, parts in text.notes)
    yield from document.items((), filter(has_text, notes), complaint)
    if fault or not bodies:
        yield Reject(document.doc_id, None, fault or "not a TEI document: it has no body")


def _describe(name: str, root: Element) -> Document:
    if doc := next(root.find_all("doc"), None):  # MultiUN
        date = iso_date(doc.get("date").replace("/", "-"))
        return Document(label(doc.get("id")) or name, date=date)
    header = next(root.find_all("teiheader"), Element(""))
    symbols = (idno for idno in header.find_all("idno") if idno.get("type") == "symbol")
    return Document(
        label(_code(next(symbols, None))) or name,
        date=iso_date(_code(next(header.find_all("date"), None))),
        title=label(_plain(next(header.find_all("title"), Element("")))),
    )


def _code(element: Element | None) -> str | None:
    """A symbol or a date, which has no spaces even where it was cut into tokens."""
    if element is None:
        return None
    return "".join(token.text().strip() for token in element.find_all("w")) or element.text()


class _Text:
    """A note inside a paragraph is kept apart, since it would cut its sentence in two."""

    def __init__(self) -> None:
        self.paragraphs: list[_Paragraph] = [("", [])]
        self.notes: list[_Paragraph] = []
        self._in_word = False

    def collect(self, element: Element, in_paragraph: bool) -> None:
        for child in _with_tokens_joined(element):
            if isinstance(child, str):
                self._add(child)
            elif child.tag in _NOT_TEXT:
                continue
            elif child.tag in _BREAKS:
                self._break(child)
            elif child.tag == "note" and in_paragraph:
                note = _Text()
                note.collect(child, in_paragraph=True)
                self.notes += note.paragraphs + note.notes
            elif child.tag in _PARAGRAPHS or (child.tag == "s" and not in_paragraph):
                self.paragraphs.append((child.get("id") or child.get("n") * (child.tag == "p"), []))
                self.collect(child, in_paragraph=True)
                self.paragraphs.append(("", []))
            elif child.tag in _ALTERNATIVES:
                self.collect(_preferred(child), in_paragraph)
            else:
                if child.tag == "s":
                    self._add("\n")
                self.collect(child, in_paragraph)

    def _add(self, text: str) -> None:
        if text := text.lstrip(_XML_SPACE) if self._in_word else text:
            self.paragraphs[-1][1].append(text)
            self._in_word = False

    def _break(self, element: Element) -> None:
        """With `break="no"` the word goes on, whatever white space the file has around the tag."""
        parts = self.paragraphs[-1][1]
        if element.get("break") == "no":
            while parts and not parts[-1].strip(_XML_SPACE):
                parts.pop()
            parts[-1:] = [part.rstrip(_XML_SPACE) for part in parts[-1:]]
            self._in_word = True
        elif element.tag == "lb":
            self._add("\n")


def _preferred(element: Element) -> Element:
    sides = [child for child in element.children if isinstance(child, Element)]
    edited = [side for side in sides if side.tag in _ALTERNATIVES[element.tag]]
    return (edited or sides or [element])[0]


def _with_tokens_joined(element: Element) -> Iterator[Element | str]:
    """An element's children, with each run of tokens as one string."""
    if not any(map(_has_tokens, element.children)):
        yield from element.children
        return
    # Where some tokens have a space between them, those that have none are one word.
    is_spaced = any(isinstance(child, str) for child in element.children[1:-1]) or any(
        not _belongs_to_tokens(child) for child in element.children if isinstance(child, str)
    )
    for is_run, run in groupby(element.children, _belongs_to_tokens):
        if not is_run:
            yield from run
            continue
        # An empty token at either end stands for white space, which other text may need.
        tokens = [""]
        for child in run:
            if is_spaced and isinstance(child, Element) and child.tag in _TOKENS:
                tokens[-1] += _plain(child)
            else:
                tokens += ["", *_tokens(child), ""]
        yield ("" if tokens[0] else "\n") + detokenize(tokens) + ("" if tokens[-1] else "\n")


def _has_tokens(child: Element | str) -> bool:
    return isinstance(child, Element) and child.tag in (*_TOKENS, "chunk")


def _belongs_to_tokens(child: Element | str) -> bool:
    if isinstance(child, str):
        return not child.strip(_XML_SPACE)
    return _has_tokens(child) or child.tag == "time"


def _tokens(child: Element | str) -> list[str]:
    return [] if isinstance(child, str) else list(map(_plain, list(child.find_all("w")) or [child]))


def _plain(element: Element) -> str:
    text = _Text()
    text.collect(element, in_paragraph=True)
    return unwrap("".join(part for _, parts in text.paragraphs for part in parts))
