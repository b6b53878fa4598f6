"""What the classifier weighs: the rules' votes, and the morphology around them. No lemmas."""

from collections.abc import Hashable
from typing import NamedTuple

from training.syntax import rules
from training.syntax.morphology import Reading
from training.syntax.parser import Relation
from wilddiacs.analysis import Origin

Feature = tuple[Hashable, ...]
Choice = tuple[Reading, Origin]
"""One candidate of a word."""
Pair = tuple["Tie", Reading, Reading]
"""A candidate of each of two words, the earlier first."""


class Tie(NamedTuple):
    relation: Relation
    adjacent: bool


def of_choice(choice: Choice) -> list[Feature]:
    word, origin = choice
    features: list[Feature] = [
        (rule.__name__, vote) for rule in rules.WORD_RULES if (vote := rule(word)) is not None
    ]
    features += ("origin", origin), ("kind", word.kind)
    if word.cases:
        features += ("case", word.cases, word.state), ("ending", word.kind, word.ending)
    return features


def of_pair(pair: Pair) -> list[Feature]:
    (relation, adjacent), head, dependent = pair
    features: list[Feature] = []
    for rule in rules.SYNTAX_RULES:
        if (vote := rule(relation, head, dependent)) is not None:
            name = rule.__name__
            features += (
                (name, vote),
                (name, vote, relation, adjacent),
                (name, vote, relation, dependent.kind),
                (name, vote, relation, head.kind, head.state),
            )
    if relation != Relation.NONE:
        features.append(("role", relation, head.valency, dependent.cases))
    if adjacent:
        for neighbours in rules.NEIGHBOUR_RULES:
            if (vote := neighbours(head, dependent)) is not None:
                name = neighbours.__name__
                features += (name, vote), (name, vote, dependent.kind)
        joined = dependent.conjunction or dependent.preposition
        features += (
            ("states", head.state, joined, dependent.kind, dependent.state),
            ("cases", head.cases, head.state, joined, dependent.cases, dependent.state),
            ("after", head.kind, bool(head.pronoun), joined, dependent.cases),
        )
    return features
