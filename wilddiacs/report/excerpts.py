"""Pieces of a corpus that are short enough to keep and to show."""

import re
import zlib

from wilddiacs.arabic.script import MARKS

_ELLIPSIS = "\N{HORIZONTAL ELLIPSIS}"
_PILE_OF_MARKS = re.compile(f"([{MARKS}]{{3}})[{MARKS}]+")


def clip(text: str, length: int) -> str:
    """Marks do not count, so a text is cut at the same place with them and without."""
    text = text.strip()
    head = re.match(f"[{MARKS}]*(?:[^{MARKS}][{MARKS}]*+){{0,{length}}}", text)
    if head and head.end() < len(text):
        text = (head[0].rpartition(" ")[0] or head[0]) + _ELLIPSIS
    return _PILE_OF_MARKS.sub(r"\1", text)


def lot(text: str) -> int:
    """A sort key that is random but repeatable, so the lowest few make a fair sample."""
    return zlib.crc32(text.encode())
