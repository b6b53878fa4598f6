"""Which words of a spoken text were written, and which were spelled out for it."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from wilddiacs.arabic import script, tokens


def letters(word: str) -> str:
    return script.strip_marks(tokens.plain_form(word)) if tokens.is_word(word) else word


def compare(words: Sequence[str], others: Sequence[str]) -> Iterator[tuple[bool, range, range]]:
    """Stretches of both, and whether they are the same words, whatever their marks and hamzas."""
    a, b = ([script.fold(letters(word)) for word in side] for side in (words, others))
    for kind, start, end, first, last in SequenceMatcher(None, a, b, False).get_opcodes():
        yield kind == "equal", range(start, end), range(first, last)


def as_written(words: Sequence[str], written: str) -> list[str | None]:
    """Each spoken word as its writer had it; None for a number's words and their like."""
    originals = tokens.tokenize(written).words
    found: list[str | None] = [None] * len(words)
    for are_same, own, theirs in compare(words, originals):
        if are_same:
            found[own.start : own.stop] = originals[theirs.start : theirs.stop]
    return found
