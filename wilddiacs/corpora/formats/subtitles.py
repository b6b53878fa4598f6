"""SRT and WebVTT: one document, with a line for each cue, however the cue is wrapped.

Subtitle libraries write a file anew, with their own numbering and spacing. Here only the
stretches that hold text are replaced.
"""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from wilddiacs.arabic import script
from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, Span
from wilddiacs.corpora.formats.markup import Markup, gather
from wilddiacs.corpora.formats.paragraphs import BROKEN_OFF, Document, unescape
from wilddiacs.corpora.records import SURROGATE, Block, Item, Reject, Replace, Rows

_TIME = r"\d++(?:[:,.،] ?\d++){1,3}+"
TIMING = re.compile(rf"\s*+{_TIME}\s*+--?>\s*+{_TIME}")
_LINE = re.compile(r"([^\r\n]*+)(?:\r\n|\r|\n|\Z)")
_NOT_A_CUE = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)\b")
# Styling, a speaker's name, a word's time, or a position.
_TAG = r"<rt>[^<]*+|</?[A-Za-z][^<>]*+>|<\d[\d:.]*+>|\{\\[^{}]*+\}"
_TAG_OR_ENTITY = re.compile(rf"{_TAG}|(?P<entity>&#?\w{{1,32}};)")
_NEW_SPEAKER = re.compile(
    rf"(?:<(?!v)[^<>]*+>|\{{[^{{}}]*+\}}|[\s{script.INVISIBLE}])*+(?:[-–—]|<v[ .])"
)
_LETTER_WITH_MARKS = re.compile(f"[^{script.MARKS}][{script.MARKS}]*+", re.DOTALL)


class _Piece(NamedTuple):
    """Some of a cue's text. It stands in the file from `start` on, unless it only stands for it."""

    text: str
    start: int | None = None


def blocks(name: str, spans: Iterable[Span]) -> Iterator[Block]:
    file = gather(spans)
    yield Block(
        len(file.data), partial(_parse, name, file), Rows(name, partial(_write, name, file))
    )


def _parse(name: str, file: Markup) -> Iterator[Item]:
    document = Document(name)
    for number, pieces in enumerate(_cues(_text(file)), 1):
        yield document.item(number, "".join(piece.text for piece in pieces), file.complaint)
    if file.fault:
        yield Reject(name, None, file.fault)


def _write(name: str, file: Markup, replace: Replace) -> bytes:
    text, done = _text(file), 0
    written: list[str] = []
    for pieces in _cues(text):
        if SURROGATE.search(cue := "".join(piece.text for piece in pieces)):
            continue
        for piece, new in zip(pieces, _cut_like(pieces, replace(name, cue)), strict=True):
            if piece.start is not None:
                written += text[done : piece.start], new
                done = piece.start + len(piece.text)
    written.append(text[done:].removesuffix(BROKEN_OFF))
    return "".join(written).encode(errors="surrogateescape")


def _text(file: Markup) -> str:
    is_cut = file.fault and file.data and not file.data.endswith((b"\n", b"\r"))
    return file.data.decode(errors="surrogateescape") + (BROKEN_OFF if is_cut else "")


def _cut_like(pieces: list[_Piece], marked: str) -> Iterator[str]:
    """Marks add no letter, so each piece takes as many letters as it had, with their marks."""
    letters = _LETTER_WITH_MARKS.findall(f" {marked}")
    lead, start = letters[0][1:], 1
    for piece in pieces:
        end = start + len(script.strip_marks(piece.text))
        yield lead + "".join(letters[start:end])
        lead, start = "", end


def _cues(text: str) -> Iterator[list[_Piece]]:
    """In a cue, each speaker's turn is by itself."""
    for lines in _wrapped_lines(text):
        turn: list[_Piece] = []
        for line in lines:
            pieces = _pieces(line)
            if turn and _NEW_SPEAKER.match(line[1]):
                yield turn
                turn = []
            turn += [_Piece(" "), *pieces] if turn and pieces else pieces
        if turn:
            yield turn


def _wrapped_lines(text: str) -> Iterator[list[re.Match[str]]]:
    """The lines of each cue. Text that a stray blank line cut from its cue counts as another."""
    lines: list[re.Match[str]] = []
    in_cue = in_note = False
    for line in _LINE.finditer(text):
        content = line[1].removeprefix(BYTE_ORDER_MARK).strip()
        if TIMING.match(content):
            is_name = bool(lines) and (not in_cue or lines[-1][1].strip().isdigit())
            yield lines[:-1] if is_name else lines
            lines, in_cue, in_note = [], True, False
        elif not content:
            # A cue's number may have a blank line after it, too.
            if in_cue or not all(earlier[1].strip().isdigit() for earlier in lines):
                yield lines
            lines, in_cue, in_note = [], False, False
        elif in_note or (not in_cue and not lines and _NOT_A_CUE.match(content)):
            in_note = True
        else:
            lines.append(line)
    yield lines


def _pieces(line: re.Match[str]) -> list[_Piece]:
    """A line less its tags, and less the spaces at its ends."""
    text, (start, end) = line.string, line.span(1)
    pieces = []
    for tag in _TAG_OR_ENTITY.finditer(text, start, end):
        pieces.append(_Piece(text[start : tag.start()], start))
        if tag["entity"]:
            pieces.append(_Piece(re.sub(r"[\r\n]", " ", unescape(tag[0]))))
        start = tag.end()
    pieces.append(_Piece(text[start:end], start))
    solid = [index for index, piece in enumerate(pieces) if piece.text.strip(" \t")]
    if not solid:
        return []
    pieces = pieces[solid[0] : solid[-1] + 1]
    first, place = pieces[0]
    trimmed = first.lstrip(" \t")
    pieces[0] = _Piece(trimmed, None if place is None else place + len(first) - len(trimmed))
    pieces[-1] = pieces[-1]._replace(text=pieces[-1].text.rstrip(" \t"))
    return [piece for piece in pieces if piece.text]
