"""A light dependency analysis, made in one sweep over the tagger's best readings."""

import enum
from collections.abc import Sequence
from typing import NamedTuple

from wilddiacs.engines.syntax.morphology import Concord, Kind, Reading, State, Valency

_REACH = 8
"""How many nominals back a conjunct or an adjective may find its head."""
_MODIFIERS = Kind.ADJECTIVE, Kind.NOUN_OR_ADJECTIVE, Kind.ELATIVE
_OPEN = State.CONSTRUCT, State.HIDDEN
_DETERMINED = State.DEFINITE, State.POSSESSED
_HEADS_OF = {
    Concord.MASCULINE: (Concord.MASCULINE,),
    # Things in the plural take a feminine singular adjective.
    Concord.FEMININE: (Concord.FEMININE, Concord.FEMININE_PLURAL, Concord.BROKEN_PLURAL),
    Concord.DUAL: (Concord.DUAL,),
    Concord.MASCULINE_PLURAL: (Concord.MASCULINE_PLURAL, Concord.BROKEN_PLURAL),
    Concord.FEMININE_PLURAL: (Concord.FEMININE_PLURAL,),
    Concord.BROKEN_PLURAL: (Concord.MASCULINE_PLURAL, Concord.BROKEN_PLURAL),
}


class Relation(enum.StrEnum):
    NONE = enum.auto()
    PREPOSITION = enum.auto()
    IDAFA = enum.auto()
    TAMYIZ = enum.auto()
    ADJECTIVE = enum.auto()
    AMBIGUOUS_ADJECTIVE = enum.auto()
    """To each of the terms of an idafa that it could describe."""
    CONJUNCT = enum.auto()
    AMBIGUOUS_CONJUNCT = enum.auto()
    APPOSITION = enum.auto()
    SUBJECT = enum.auto()
    OBJECT = enum.auto()
    ARGUMENT = enum.auto()
    """Of a verb whose subject may have come before it."""
    SECOND_ARGUMENT = enum.auto()
    """From a verb's first argument to its next."""
    ADVERBIAL = enum.auto()
    INNA_SUBJECT = enum.auto()
    INNA_PREDICATE = enum.auto()
    KANA_SUBJECT = enum.auto()
    KANA_PREDICATE = enum.auto()
    TOPIC = enum.auto()
    PREDICATE = enum.auto()


class Link(NamedTuple):
    head: int
    dependent: int
    relation: Relation


def in_concord(noun: Reading, adjective: Reading) -> bool:
    """Whether gender and number let the adjective describe the noun."""
    return (
        Concord.UNKNOWN in (noun.concord, adjective.concord)
        or adjective.kind in (Kind.ELATIVE, Kind.NUMERAL)
        or noun.concord in _HEADS_OF[adjective.concord]
    )


def parse(words: Sequence[Reading]) -> list[Link]:
    """`words` opens with a stop. Every head comes before its dependent."""
    sweep = _Sweep(words)
    for i in range(1, len(words)):
        if words[i].cases:
            sweep.attach(i)
        else:
            sweep.pass_over(i)
    return sweep.links


class _Sweep:
    def __init__(self, words: Sequence[Reading]) -> None:
        self.words = words
        self.links: list[Link] = []
        self._phrase: list[int] = []
        """The nouns of the idafa in hand."""
        self._nominals: list[int] = []
        """Those of the clause, for a conjunct to choose from."""
        self._governor = 0
        """The verb, inna or stop that opens the clause."""
        self._has_subject: bool | None = False
        """None where it cannot be told."""
        self._argument = 0
        """The clause's first, if it has been seen."""

    def pass_over(self, i: int) -> None:
        word, before = self.words[i], self.words[i - 1]
        if word.kind in (Kind.VERB, Kind.KANA):
            self._open(i, self._follows_subject(word, before))
        elif word.kind in (Kind.INNA, Kind.STOP):
            self._open(i, bool(word.pronoun))
        elif (
            word.kind == Kind.PRONOUN and self._has_subject is not None and before.kind != Kind.INNA
        ):
            self._open(i, True)
        if word.kind not in (Kind.DEMONSTRATIVE, Kind.DIGITS, Kind.FOREIGN):
            self._phrase = []

    def _follows_subject(self, verb: Reading, before: Reading) -> bool | None:
        if verb.valency != Valency.BOTH:
            return verb.valency != Valency.SUBJECT
        if before.kind == Kind.STOP:
            return False
        is_predicate = self.words[self._governor].kind != Kind.VERB and self._has_subject
        is_joined = verb.conjunction or before.kind in (Kind.RELATIVE, Kind.COMMA)
        return True if is_predicate and not is_joined else None

    def _open(self, governor: int, has_subject: bool | None) -> None:
        self._governor, self._has_subject = governor, has_subject
        self._argument, self._nominals = 0, []

    def attach(self, i: int) -> None:
        words, word = self.words, self.words[i]
        # The noun after a demonstrative stands in its place: فِي هَٰذَا الْبَيْتِ.
        pointed = words[i - 1].kind == Kind.DEMONSTRATIVE and word.state == State.DEFINITE
        first = i - 1 if pointed and not (word.conjunction or word.preposition) else i
        lead, before = words[first], words[first - 1]
        phrase = [i]
        if lead.preposition:
            if first < i:
                self._link(first, i, Relation.PREPOSITION)
        elif lead.conjunction or before.kind == Kind.CONJUNCTION:
            phrase = self._conjoin(i)
        elif before.kind == Kind.PREPOSITION and not before.pronoun:
            self._link(first - 1, i, Relation.PREPOSITION)
        elif before.counts and word.state not in _DETERMINED:
            self._link(first - 1, i, Relation.TAMYIZ)
        elif first == i and before.state != State.CONSTRUCT and self._describe(i):
            phrase = self._phrase
        elif before.state in _OPEN and before.kind != Kind.NAME:
            self._link(first - 1, i, Relation.IDAFA)
            phrase = [*self._phrase, i]
        elif titles := self._titles(word):
            self._link(titles[0], i, Relation.APPOSITION)
            phrase = [i]
        elif before.kind != Kind.DIGITS:
            self._fill_role(i)
        self._phrase = phrase[-_REACH:]
        self._nominals.append(i)

    def _link(self, head: int, dependent: int, relation: Relation) -> None:
        self.links.append(Link(head, dependent, relation))

    def _titles(self, word: Reading) -> list[int]:
        """A name follows its title, or a title its name: وَزِيرُ الْعَدْلِ خَالِدٌ، خَالِدٌ وَزِيرُ الْعَدْلِ."""
        if word.kind not in (Kind.NAME, Kind.PERSON):
            return []
        kinds = (Kind.PERSON,) if word.kind == Kind.NAME else (Kind.PERSON, Kind.NAME)
        return [head for head in self._phrase if self.words[head].kind in kinds]

    def _describe(self, i: int) -> bool:
        """An idafa is as definite as its last term, and its adjective follows it whole."""
        words, word = self.words, self.words[i]
        if not self._phrase:
            return False
        last = words[self._phrase[-1]]
        if word.kind == Kind.QUANTIFIER and word.pronoun and last.state == State.DEFINITE:
            # Tawkid: الْمَدِينَةُ كُلُّهَا.
            self._link(self._phrase[-1], i, Relation.ADJECTIVE)
            return True
        if word.kind not in (*_MODIFIERS, Kind.NUMERAL) or word.pronoun:
            return False
        is_definite = last.state in _DETERMINED or last.kind == Kind.NAME
        if is_definite != (word.state == State.DEFINITE):
            return False
        heads = [head for head in self._phrase if in_concord(words[head], word)][-2:]
        for head in heads:
            self._link(head, i, Relation.AMBIGUOUS_ADJECTIVE if heads[1:] else Relation.ADJECTIVE)
        return bool(heads)

    def _conjoin(self, i: int) -> list[int]:
        """Like is joined to like. Returns the idafa that the conjunct goes on with."""
        words, word = self.words, self.words[i]
        if not self._nominals:
            self._fill_role(i)
            return [i]

        def likeness(head: int) -> int:
            other = words[head]
            return (
                2 * (other.state == word.state)
                + 2 * ((other.kind in _MODIFIERS) == (word.kind in _MODIFIERS))
                + ((other.kind == Kind.NAME) == (word.kind == Kind.NAME))
                + other.conjunction
            )

        near = self._nominals[: -_REACH - 1 : -1]
        best, *others = sorted(near, key=lambda head: near.index(head) / 2 - likeness(head))
        rivals = [head for head in others[:1] if likeness(head) >= likeness(best)]
        for head in best, *rivals:
            self._link(head, i, Relation.AMBIGUOUS_CONJUNCT if rivals else Relation.CONJUNCT)
        return self._phrase if word.kind == Kind.ADJECTIVE and self._phrase else [i]

    def _fill_role(self, i: int) -> None:
        """A nominal that no neighbour governs has a part in the clause."""
        word, governor = self.words[i], self.words[self._governor]
        if word.kind == Kind.TIME:
            self._link(self._governor, i, Relation.ADVERBIAL)
            return
        first, second = _ROLES.get(governor.kind, (Relation.TOPIC, Relation.PREDICATE))
        role = second if self._has_subject else first
        self._link(self._governor, i, Relation.ARGUMENT if self._has_subject is None else role)
        if self._argument and governor.kind in (Kind.VERB, Kind.KANA):
            self._link(self._argument, i, Relation.SECOND_ARGUMENT)
        self._has_subject, self._argument = True, self._argument or i


_ROLES = {
    Kind.VERB: (Relation.SUBJECT, Relation.OBJECT),
    Kind.KANA: (Relation.KANA_SUBJECT, Relation.KANA_PREDICATE),
    Kind.INNA: (Relation.INNA_SUBJECT, Relation.INNA_PREDICATE),
}
