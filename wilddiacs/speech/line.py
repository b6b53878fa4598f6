"""A sentence on its way from writing to speech: a list of tokens, which each step rewrites."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from wilddiacs.arabic import script, tokens
from wilddiacs.speech import tables
from wilddiacs.speech.declension import Case
from wilddiacs.speech.reasons import Reason

_Value = TypeVar("_Value")


class Token(NamedTuple):
    text: str
    place: int
    """Which token of the written sentence it stands for, or the first of several."""
    spaced: bool = True
    """Whether a space comes before it."""
    confidence: float = 1.0
    fault: Reason | None = None
    """Why it cannot be said. Its text is then as written."""
    case: Case | None = None
    """Only the words that we spell out have one. A sentence is never cut between two of them."""

    @property
    def key(self) -> str:
        return tables.key(self.text)

    @property
    def is_word(self) -> bool:
        return self.text[:1] in script.PLAIN_LETTERS

    @property
    def is_number(self) -> bool:
        return self.text[:1].isdecimal()


Line = list[Token]
NOTHING = Token("", -1)


def at(line: Sequence[Token], index: int) -> Token:
    """`NOTHING` beyond either end."""
    return line[index] if 0 <= index < len(line) else NOTHING


def spelled(
    words: Iterable[str], written: Token, confidence: float = 1.0, case: Case | None = None
) -> Line:
    """Tokens for the words that are said in place of a written one."""
    return [
        Token(word, written.place, written.spaced or i > 0, confidence, case=case)
        for i, word in enumerate(words)
    ]


class Phrasebook(Generic[_Value]):
    """Finds spellings of several tokens, such as ق.م or ربيع الأول, whatever their dots."""

    def __init__(self, entries: Mapping[str, _Value]) -> None:
        self._entries = {_keys(written): value for written, value in entries.items()}
        self._openings = {keys[:n] for keys in self._entries for n in range(1, len(keys) + 1)}

    def find(self, line: Sequence[Token], start: int) -> tuple[_Value, int] | None:
        """The longest entry that starts there, and where it ends. A last dot is not part of it."""
        keys: tuple[str, ...] = (at(line, start).key,)
        found, end = None, start + 1
        while keys in self._openings:
            if keys in self._entries:
                found = self._entries[keys], end
            # Only a letter's dot is inside an abbreviation: any other ends the sentence.
            end += at(line, end).text == "." and len(keys[-1]) == 1
            if at(line, end).is_number and at(line, end).spaced:
                break
            keys, end = (*keys, at(line, end).key), end + 1
        return found


def _keys(written: str) -> tuple[str, ...]:
    found = tokens.tokenize(written).tokens
    return tuple(
        tables.key(tokens.plain_form(t) if tokens.is_word(t) else t) for t in found if t != "."
    )
