"""What the second pass weighs: the rules' votes, and the morphology around them. No lemmas.

Model files hold weights under these names, so the names of the rules and of the enums' members
must stay as they are.
"""

from typing import NamedTuple

from wilddiacs.arabic import marks
from wilddiacs.engines.analysis import Origin
from wilddiacs.engines.syntax import rules
from wilddiacs.engines.syntax.morphology import ACCUSATIVE, ANY_CASE, GENITIVE, NOMINATIVE, Reading
from wilddiacs.engines.syntax.parser import Relation

TAGGER = "tagger"
"""The feature whose value is the tagger's log probability. Every other is present or absent."""

_CASE_NAMES = {NOMINATIVE: "nom", ACCUSATIVE: "acc", GENITIVE: "gen"}
_CASES = [
    "+".join(name for case, name in _CASE_NAMES.items() if cases & case) or "caseless"
    for cases in range(ANY_CASE + 1)
]
_ENDINGS = {
    marks.BARE: "bare",
    marks.FATHA: "fatha",
    marks.DAMMA: "damma",
    marks.KASRA: "kasra",
    marks.SUKUN: "sukun",
    marks.FATHATAN: "fathatan",
    marks.DAMMATAN: "dammatan",
    marks.KASRATAN: "kasratan",
}
_VOTES = {True: "kept", False: "broken"}


class Tie(NamedTuple):
    relation: Relation
    adjacent: bool


Choice = tuple[Reading, Origin]
"""One candidate of a word."""
Pair = tuple[Tie, Reading, Reading]
"""A candidate of each of two words, the earlier first."""


def of_choice(choice: Choice) -> list[str]:
    word, origin = choice
    names = [f"origin {origin}", f"kind {word.kind}"]
    for rule in rules.WORD_RULES:
        if (vote := rule(word)) is not None:
            names.append(f"{rule.__name__} {_VOTES[vote]}")
    if word.cases:
        names += (
            f"case {_CASES[word.cases]} {word.state}",
            f"ending {word.kind} {_ENDINGS[word.ending]}",
        )
    return names


def of_pair(pair: Pair) -> list[str]:
    (relation, adjacent), head, dependent = pair
    names = _of_neighbours(head, dependent) if adjacent else []
    if relation == Relation.NONE:
        return names
    names.append(f"role {relation} {head.valency} {_CASES[dependent.cases]}")
    for rule in rules.SYNTAX_RULES:
        if (vote := rule(relation, head, dependent)) is not None:
            verdict = f"{rule.__name__} {_VOTES[vote]}"
            names += (
                verdict,
                f"{verdict} {relation} {'adjacent' if adjacent else 'apart'}",
                f"{verdict} {relation} to {dependent.kind}",
                f"{verdict} {relation} from {head.kind} {head.state}",
            )
    return names


def _of_neighbours(first: Reading, second: Reading) -> list[str]:
    link = "proclitic" if second.conjunction or second.preposition else "then"
    cases = _CASES[second.cases]
    names = [
        f"states {first.state} {link} {second.kind} {second.state}",
        f"cases {_CASES[first.cases]} {first.state} {link} {cases} {second.state}",
        f"after {first.kind}{'+pronoun' if first.pronoun else ''} {link} {cases}",
    ]
    for rule in rules.NEIGHBOUR_RULES:
        if (vote := rule(first, second)) is not None:
            verdict = f"{rule.__name__} {_VOTES[vote]}"
            names += verdict, f"{verdict} to {second.kind}"
    return names
