"""A loose HTML page: one document, cut into paragraphs as an EPUB's chapter is."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from html import escape

from lxml import etree

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import Span
from wilddiacs.corpora.formats.markup import Element, Markup, gather
from wilddiacs.corpora.formats.paragraphs import BROKEN_OFF, Document, label
from wilddiacs.corpora.formats.text_field import has_arabic
from wilddiacs.corpora.formats.xhtml import read_chapter
from wilddiacs.corpora.records import SURROGATE, UNDECODABLE, Block, Item, Reject, Skipped

# Menus and controls, and what a browser does not show.
_NOT_TEXT = {"nav", "select", "button", "template", "noscript", "iframe", "title"}
_USED_ATTRIBUTES = ("class", "href", "epub:type")
# lxml takes no surrogates, so these noncharacters carry our two through it.
_BAD_BYTE, _CUT = "\ufdd0", "\ufdd1"


def blocks(name: str, spans: Iterable[Span]) -> Iterator[Block]:
    markup = gather(spans)
    yield Block(len(markup.data), partial(_parse, name, markup))


def _parse(name: str, markup: Markup) -> Iterator[Item]:
    page, fault = _Page(), markup.fault
    text = SURROGATE.sub(_BAD_BYTE, markup.data.decode(errors="surrogateescape"))
    if text.count("<") > limits.DOCUMENT_NODES:
        fault = limits.too_many("tags")
    elif text.strip():
        # The text is UTF-8 by now, whatever the page says of itself.
        parser = etree.HTMLParser(target=page, encoding="utf-8", huge_tree=True)
        etree.fromstring((text + _CUT * bool(fault)).encode(), parser)
    chapter = read_chapter(page.root)
    if not chapter.paragraphs and "<" in page.title.text():
        fault = fault or "the page's <title> is never closed, and hides its text"
    if page.is_ours:
        yield Skipped(name, "a page that WildDiacs wrote")
    elif fault or has_arabic([*chapter.paragraphs, *chapter.notes]):
        document = Document(name, title=label(page.title.text()))
        yield from document.items(chapter.paragraphs, chapter.notes, markup.complaint)
    else:
        yield Skipped(name, "a web page with no Arabic")
    if fault:
        yield Reject(name, None, fault)


class _Page:
    """Builds a tree from what lxml's parser reports."""

    def __init__(self) -> None:
        self.root = Element("")
        self.title = Element("title")
        self.is_ours = False
        self._open = [self.root]

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "meta" and attributes.get("name") == "generator":
            self.is_ours = attributes.get("content", "").lower().startswith("wilddiacs")
        used = "".join(
            f' {k}="{escape(attributes[k])}"' for k in _USED_ATTRIBUTES if k in attributes
        )
        # A browser also shows text that strays into the head, or follows the body.
        element, parent = Element("div" if tag in ("head", "body") else tag, used), self._open[-1]
        if tag == "title" and not self.title.children:
            element = self.title
        elif tag not in _NOT_TEXT and attributes.get("role") != "navigation":
            parent.children.append(element)
            # Old pages never close their tags. Past the limit, elements stand side by side.
            if len(self._open) > limits.DEPTH and tag not in ("script", "style"):
                element = parent
        self._open.append(element)

    def end(self, tag: str) -> None:
        if len(self._open) > 1:
            self._open.pop()

    def data(self, text: str) -> None:
        text = text.replace(_BAD_BYTE, UNDECODABLE).replace(_CUT, BROKEN_OFF)
        self._open[-1].children.append(text)

    def close(self) -> None:
        """lxml calls this at the end."""
