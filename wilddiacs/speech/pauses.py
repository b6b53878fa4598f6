"""Where a reader stops. The scheme ends a context at any punctuation; a voice does not."""

import re
from collections.abc import Iterator

from wilddiacs.arabic import tokens

PAUSE_MARKS = ".،؛:!؟…—"
"""As the spoken text writes them. Quotation marks and brackets are read straight through."""

DASHES = frozenset("-‐‑‒–—―−")
AS_PAUSE_MARK = {",": "،", "٫": "،", ";": "؛", "?": "؟", "۔": "."} | dict.fromkeys(
    sorted(DASHES), "—"
)

PAUSE = re.compile(f"([{re.escape(PAUSE_MARKS + ''.join(AS_PAUSE_MARK))}])")


def phrases(text: str) -> Iterator[tuple[list[str], str]]:
    """The words that are said in one breath, and the mark that ends them, if there is one."""
    pieces = PAUSE.split(text)
    for phrase, mark in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
        if words := tokens.WORD.findall(phrase):
            yield words, AS_PAUSE_MARK.get(mark, mark)
