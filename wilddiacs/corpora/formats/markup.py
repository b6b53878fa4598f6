"""Parses XML into a tree, in linear time, and goes on after damage.

An XML library must stop at the first bad byte or bare `&`, or else drops text in silence. This
parser reads no DTD and expands no declared entity.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import Span
from wilddiacs.corpora.formats.paragraphs import BROKEN_OFF, unescape

# No part of a tag can hold "<", so a failed match never scans the same text twice.
_VALUE = r""""[^<"]*+"|'[^<']*+'|[^\s<>"'/]++"""
_ATTRIBUTE = re.compile(rf"\s++([\w:.-]++)(?:\s*+=\s*+({_VALUE}))?", re.ASCII)
_TOKEN = re.compile(
    r"<(?P<opener>!--|!\[CDATA\[|\?(?=[A-Za-z])|!(?i:DOCTYPE)[^<>\[]*+\[?)"
    r"|<(?P<end>/?)(?P<name>[A-Za-z_][\w:.-]*+)"
    rf"(?P<attributes>(?:\s++[\w:.-]++(?:\s*+=\s*+(?:{_VALUE}))?)*+)\s*+(?P<empty>/?)>",
    re.ASCII,
)
_CLOSERS = {"!--": re.compile("-->"), "![CDATA[": re.compile(r"\]\]>"), "?": re.compile(">")}
_SUBSET_END = re.compile(r"\]\s*+>")
_ENTITY_NAME = re.compile(r"<!ENTITY\s++([^\s<]++)")
_VOID = {"br", "hr", "img"}
_HEADERS = {"head", "teiheader"}


@dataclass(slots=True, eq=False)
class Element:
    """`tag` is in lower case, without its prefix."""

    tag: str
    attributes: str = ""
    children: "list[Element | str]" = field(default_factory=list)

    def get(self, name: str) -> str:
        for match in _ATTRIBUTE.finditer(self.attributes):
            if match[1].lower() == name:
                return unescape((match[2] or "").strip("\"'"))
        return ""

    def find_all(self, *tags: str) -> "Iterator[Element]":
        """The outermost descendants with one of these tags, in order."""
        return (n for n in self._walk(*tags) if isinstance(n, Element) and n.tag in tags)

    def text_of(self, tag: str) -> str | None:
        return next((element.text() for element in self.find_all(tag)), None)

    def text(self) -> str:
        return "".join(node for node in self._walk() if isinstance(node, str))

    def _walk(self, *stop_at: str) -> "Iterator[Element | str]":
        stack = self.children[::-1]
        while stack:
            yield (node := stack.pop())
            if isinstance(node, Element) and node.tag not in stop_at:
                stack += node.children[::-1]


class Tree(NamedTuple):
    root: Element
    fault: str | None
    complaint: str


class Markup(NamedTuple):
    """A whole document as UTF-8, or as much as there was before `fault`."""

    data: bytes
    fault: str | None
    complaint: str

    def parse(self) -> Tree:
        parser = _Parser()
        fault = parser.feed(self.data.decode(errors="surrogateescape"))
        return Tree(parser.root, self.fault or fault, self.complaint)


def gather(spans: Iterable[Span]) -> Markup:
    data, fault, complaint = bytearray(), None, ""
    for span in spans:
        data += span.data
        fault, complaint = span.fault, span.complaint
        if len(data) > limits.DOCUMENT_BYTES:
            return Markup(b"", limits.exceeded("the document", limits.DOCUMENT_BYTES), "")
        if fault:
            break
    return Markup(bytes(data), fault, complaint)


class _Parser:
    def __init__(self) -> None:
        self.root = Element("")
        self._open = [self.root]
        self._declared: set[str] = set()
        self._mismatch: str | None = None

    def feed(self, text: str) -> str | None:
        """Builds the tree, and says what was wrong with the markup."""
        position = nodes = 0
        fault = None
        while token := _TOKEN.search(text, position):
            self._add(unescape(text[position : token.start()], self._declared))
            position, nodes = token.end(), nodes + 1
            if token["opener"]:
                position = self._pass_over(token["opener"], text, position)
            elif token["end"]:
                self._close(_local(token["name"]))
            else:
                self._start(_local(token["name"]), token["attributes"], bool(token["empty"]))
            if nodes > limits.DOCUMENT_NODES:
                fault = limits.too_many("tags")
            elif len(self._open) > limits.DEPTH + 1:
                fault = f"elements are nested deeper than the limit of {limits.DEPTH}"
            if fault:
                break
        else:
            self._add(unescape(text[position:], self._declared))
            if len(self._open) > 1 or all(isinstance(node, str) for node in self.root.children):
                fault = "the document is cut off: its elements are not closed"
        if fault:
            self._add(BROKEN_OFF)
        return fault or self._mismatch

    def _add(self, text: str) -> None:
        if text:
            self._open[-1].children.append(text)

    def _pass_over(self, opener: str, text: str, start: int) -> int:
        closer = _CLOSERS.get(opener) or (_SUBSET_END if opener[-1] == "[" else _CLOSERS["?"])
        match = closer.search(text, start)
        content = text[start : match.start() if match else len(text)]
        if opener == "![CDATA[":
            self._add(content)
        elif closer is _SUBSET_END:
            self._declared.update(_ENTITY_NAME.findall(content))
        return match.end() if match else len(text)

    def _start(self, tag: str, attributes: str, empty: bool) -> None:
        # An end tag lost to damage must not hide the body, nor nest every later paragraph.
        if tag == "body":
            for header in _HEADERS & {element.tag for element in self._open}:
                self._close(header)
        elif tag in ("p", "s") and tag == self._open[-1].tag:
            self._close(tag)
        element = Element(tag, attributes)
        self._open[-1].children.append(element)
        if not empty and tag not in _VOID:
            self._open.append(element)

    def _close(self, tag: str) -> None:
        if tag in _VOID:
            return
        if self._open[-1].tag != tag and not self._mismatch:
            self._mismatch = f"the markup is damaged: </{tag[:40]}> does not match its start tag"
        for depth in range(len(self._open) - 1, 0, -1):
            if self._open[depth].tag == tag:
                del self._open[depth:]
                return


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()
