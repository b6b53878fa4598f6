"""Puts tokens back together as they were most likely written."""

from collections.abc import Iterable

_CLOSING = ".,،؛;:!?؟…)]}»”%٪"
_OPENING = "([{«“"
_QUOTE = '"'
# Tokenizers cut at these inside numbers, dates and the UN's symbols.
_INSIDE_NUMBERS = ".,:٫٬-"
_SLASH = "/"


def detokenize(tokens: Iterable[str]) -> str:
    """A space goes between tokens, but not between a word and its punctuation."""
    found = [token for token in tokens if token]
    pieces: list[str] = []
    is_joined, in_quotes = True, False
    for before, token, after in zip(["", *found], found, [*found[1:], ""], strict=False):
        closes = not token.strip(_CLOSING) or (token == _QUOTE and in_quotes)
        opens = not token.strip(_OPENING) or (token == _QUOTE and not in_quotes)
        in_number = token in _INSIDE_NUMBERS and before[-1:].isdigit() and after[:1].isdigit()
        binds = token == _SLASH or in_number
        pieces.append(token if is_joined or closes or binds else f" {token}")
        is_joined, in_quotes = opens or binds, in_quotes != (token == _QUOTE)
    return "".join(pieces)
