"""A number where it stands, and one way to say it."""

import enum
from collections.abc import Callable
from typing import NamedTuple

from wilddiacs.speech import grammar
from wilddiacs.speech.declension import Case
from wilddiacs.speech.line import Line, Token, at
from wilddiacs.speech.numbers import cases
from wilddiacs.speech.numbers.cases import Odds
from wilddiacs.speech.pauses import DASHES

_LINKS = frozenset({"و", "او", "الي", "حتي", "وحتي", "،"}) | DASHES
_LONGEST_LIST = 20


class Use(enum.Enum):
    QUANTITY = enum.auto()
    ORDINAL = enum.auto()
    YEAR = enum.auto()
    DATE = enum.auto()
    TIME = enum.auto()


class Phrase(NamedTuple):
    say: Callable[[Case], list[str]]
    """Its words in each case."""
    odds: Odds
    end: int
    """Where the tokens that it stands for end."""
    use: Use = Use.QUANTITY
    feminine: bool = False
    confidence: float = 1.0
    """Apart from its case."""


class Site(NamedTuple):
    before: Line
    """What is said up to the number."""
    line: Line
    position: int
    proclitics: str = ""
    has_article: bool = False
    earlier: Phrase | None = None
    """The number that this one is linked to, as the second of "between 3 and 5" is."""

    @property
    def token(self) -> Token:
        return self.line[self.position]

    def next(self, steps: int = 1) -> Token:
        return at(self.line, self.position + steps)

    @property
    def previous(self) -> Token:
        """The word before, unless a proclitic comes between."""
        return at([], 0) if self.proclitics else cases.previous(self.before)

    def follows(self, words: frozenset[str]) -> str:
        return grammar.among(self.previous, words)

    @property
    def ahead(self) -> int:
        """Where what the number is about would be: in "3 to 5 years", after the 5."""
        index = self.position + 1
        while at(self.line, index).key in _LINKS and index < self.position + _LONGEST_LIST:
            step = 2 if at(self.line, index + 1).key == "ال" else 1
            if not at(self.line, index + step).is_number:
                break
            index += step + 1
        return index

    def governed_or(self, case: Case, chance: float) -> Odds:
        """The genitive after a preposition, else the case of the linked number, else `case`."""
        return (
            cases.governed(self.before, self.proclitics)
            or (self.earlier and self.earlier.odds)
            or cases.sure(case, chance)
        )

    @property
    def apposition(self) -> Odds:
        """The case of the noun before, which is as sure as that noun is."""
        noun = self.previous
        shown = grammar.read(noun).cases
        case = noun.case or next((c for c in reversed(Case) if shown & c), Case.GENITIVE)
        return cases.sure(case, max(noun.confidence, 0.4))
