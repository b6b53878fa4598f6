"""The paragraphs of an EPUB chapter, with its footnotes apart.

Every block element ends a paragraph, whatever its class. That covers both kinds of Hindawi
markup, and keeps the halves of a verse and the cells of a table apart.
"""

import re
from typing import NamedTuple

from wilddiacs.corpora.formats.markup import Element
from wilddiacs.corpora.formats.paragraphs import has_text

_INLINE = {
    *("a", "abbr", "acronym", "b", "bdi", "bdo", "big", "cite", "code", "del", "dfn", "em"),
    *("font", "i", "img", "ins", "kbd", "mark", "q", "ruby", "s", "samp", "small", "span"),
    *("strike", "strong", "sub", "sup", "time", "tt", "u", "var", "wbr"),
    *("data", "label", "nobr", "o:p"),
    *("math", "mfrac", "mi", "mn", "mo", "mroot", "mrow", "msqrt", "msub", "msup", "mtext"),
}
_UNSEEN = {"head", "script", "style", "svg", "rp", "rt"}
_NOTE_KINDS = {"footnote", "footnotes", "endnote", "endnotes", "rearnote", "rearnotes"}
_CALL_KINDS = {"inline_footnote", "noteref", "backlink"}
_NOTE_LINK = re.compile(r"#_?ft?n")
# A number or a sign, perhaps one letter, but never a word.
_NOTE_NUMBER = re.compile(r"[\W\d]*+\w?[\W\d]*+")
_SPACE = re.compile(r"[ \t\r\n]+")
_LINE_END = re.compile(r"[\r\n]")


class Chapter(NamedTuple):
    paragraphs: list[str]
    notes: list[str]


def read_chapter(root: Element) -> Chapter:
    text: list[list[str]] = [[]]
    notes: list[list[str]] = [[]]
    for body in list(root.find_all("body")) or [root]:
        _collect(body, text, notes, preformatted=False)
    return Chapter(_joined(text), [note for note in _joined(notes) if not _is_bare_number(note)])


def _collect(
    element: Element, text: list[list[str]], notes: list[list[str]], preformatted: bool
) -> None:
    """Adds an element's pieces of text to the last paragraph of `text`, or to new ones."""
    after_note = False
    for child in element.children:
        if isinstance(child, str):
            first, *rest = _LINE_END.split(child) if preformatted else [child]
            text[-1].append(first)
            text += ([line] for line in rest)
            continue
        kinds = _kinds(child)
        if child.tag in _UNSEEN or _is_call(child, kinds, element):
            continue
        # In Hindawi's second markup, div.footnote has the number and div.multiple the note.
        is_note = bool(kinds & _NOTE_KINDS) or (after_note and "multiple" in kinds)
        after_note = after_note or is_note or "footnote_line" in kinds
        target = notes if is_note else text
        is_block = is_note or child.tag not in _INLINE
        if is_block:
            target.append([])
        _collect(child, target, notes, preformatted or child.tag == "pre")
        if is_block:
            target.append([])


def _kinds(element: Element) -> set[str]:
    if not element.attributes:
        return set()
    return {*element.get("class").split(), *element.get("epub:type").split()}


def _is_call(element: Element, kinds: set[str], parent: Element) -> bool:
    """Whether this is a footnote's number, in the text or at the note."""
    link = element.get("href") if element.tag == "a" else ""
    if kinds & _CALL_KINDS or _NOTE_LINK.search(link) or ("#" in link and parent.tag == "sup"):
        return _is_number(element.text())
    return False


def _is_number(text: str) -> bool:
    return bool(_NOTE_NUMBER.fullmatch(text)) and text.strip().isprintable()


def _is_bare_number(note: str) -> bool:
    return len(note) < 8 and _is_number(note)


def _joined(paragraphs: list[list[str]]) -> list[str]:
    texts = (_SPACE.sub(" ", "".join(parts)).strip(" ") for parts in paragraphs)
    return [text for text in texts if has_text(text)]
