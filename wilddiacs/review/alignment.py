"""Which words of a spoken text were written, and which were spelled out for it."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from wilddiacs.arabic import marks, script, tokens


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
    found: list[str | None] = []
    for are_same, own, theirs in compare(words, originals):
        stretch = originals[theirs.start : theirs.stop]
        found += stretch if are_same else _respaced(stretch, words[own.start : own.stop])
    return found


def _respaced(written: list[str], spoken: Sequence[str]) -> Iterator[str | None]:
    """Finds spoken words among the written letters: عبدالله is two, and و قال is one."""
    plain, codes = marks.parse("".join(map(tokens.plain_form, written)))
    end = 0
    for word in map(letters, spoken):
        if (start := script.fold(plain).find(script.fold(word), end)) < 0:
            yield None
        else:
            end = start + len(word)
            yield marks.spell(plain[start:end], codes[start:end])
