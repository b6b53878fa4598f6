"""The rules of case and state. Each is kept (True), broken (False) or has no say (None)."""

from collections.abc import Callable

from wilddiacs.arabic.marks import FATHA, FATHATAN
from wilddiacs.engines.syntax.morphology import (
    ACCUSATIVE,
    ANY_CASE,
    GENITIVE,
    NOMINATIVE,
    Concord,
    Kind,
    Reading,
    State,
    Valency,
)
from wilddiacs.engines.syntax.parser import Relation, in_concord

Vote = bool | None

_ASSIGNED = {
    Relation.PREPOSITION: GENITIVE,
    Relation.SUBJECT: NOMINATIVE,
    Relation.OBJECT: ACCUSATIVE,
    Relation.ADVERBIAL: ACCUSATIVE,
    Relation.INNA_SUBJECT: ACCUSATIVE,
    Relation.INNA_PREDICATE: NOMINATIVE,
    Relation.KANA_SUBJECT: NOMINATIVE,
    Relation.KANA_PREDICATE: ACCUSATIVE,
    Relation.TOPIC: NOMINATIVE,
    Relation.PREDICATE: NOMINATIVE,
}
_AGREEING = (
    Relation.ADJECTIVE,
    Relation.AMBIGUOUS_ADJECTIVE,
    Relation.CONJUNCT,
    Relation.AMBIGUOUS_CONJUNCT,
    Relation.APPOSITION,
)
_ANNEXED = Kind.DEMONSTRATIVE, Kind.RELATIVE, Kind.INNA, Kind.DIGITS, Kind.FOREIGN, Kind.PARTICLE


def _has(word: Reading, cases: int) -> Vote:
    return (
        None if word.cases in (0, ANY_CASE) or cases in (0, ANY_CASE) else bool(word.cases & cases)
    )


def _is_bare(word: Reading) -> bool:
    return not (word.conjunction or word.preposition)


# Inside a word.


def genitive_after_proclitic(word: Reading) -> Vote:
    """بِالْقَلَمِ"""
    return _has(word, GENITIVE) if word.preposition else None


def diptote_has_no_tanwin(word: Reading) -> Vote:
    """مَدَارِسُ"""
    return word.ending < FATHATAN if word.diptote else None


def definite_has_no_tanwin(word: Reading) -> Vote:
    """الْكِتَابُ"""
    return word.ending < FATHATAN if word.state == State.DEFINITE else None


def feminine_plural_has_no_fatha(word: Reading) -> Vote:
    """رَأَيْتُ الطَّالِبَاتِ"""
    is_plural = word.concord == Concord.FEMININE_PLURAL
    return word.ending not in (FATHA, FATHATAN) if is_plural else None


# Between neighbours, whatever the parser made of them: the paper's morphology rules, and one more.


def no_genitive_after_verb(first: Reading, second: Reading) -> Vote:
    """وَصَلَ الْوَزِيرُ"""
    is_verb = first.kind in (Kind.VERB, Kind.KANA)
    return _has(second, NOMINATIVE | ACCUSATIVE) if is_verb and not second.preposition else None


def genitive_after_construct(first: Reading, second: Reading) -> Vote:
    """وَزِيرُ الْعَدْلِ"""
    return _has(second, GENITIVE) if first.state == State.CONSTRUCT and _is_bare(second) else None


def construct_needs_second_term(first: Reading, second: Reading) -> Vote:
    """وَزِيرٌ فِي الْحُكُومَةِ"""
    if first.state != State.CONSTRUCT:
        return None
    return _is_bare(second) and (bool(second.cases) or second.kind in _ANNEXED)


def adjective_follows_neighbour(first: Reading, second: Reading) -> Vote:
    """الْحُكُومَةُ الْجَدِيدَةُ"""
    alike = first.state == second.state != State.CONSTRUCT or (
        first.state == State.POSSESSED and second.state == State.DEFINITE
    )
    is_adjective = second.kind in (Kind.ADJECTIVE, Kind.NOUN_OR_ADJECTIVE) and _is_bare(second)
    applies = alike and is_adjective and in_concord(first, second)
    return _has(second, first.cases) if applies else None


# Along a link: the syntax rules.


def government(relation: Relation, head: Reading, dependent: Reading) -> Vote:
    """A preposition, a verb, inna, kana or a number gives its dependent a case."""
    if relation == Relation.TAMYIZ:
        return _has(dependent, head.counts)
    if relation == Relation.SUBJECT and not _can_be_subject(head, dependent):
        return _has(dependent, ACCUSATIVE)
    return _has(dependent, _ASSIGNED.get(relation, 0))


def _can_be_subject(verb: Reading, noun: Reading) -> bool:
    """A feminine verb has no masculine subject: زَارَتِ الْبَلَدَ."""
    clashes = verb.concord == Concord.FEMININE and noun.concord in (
        Concord.MASCULINE,
        Concord.MASCULINE_PLURAL,
    )
    return verb.valency in (Valency.SUBJECT, Valency.BOTH) and not clashes


def idafa(relation: Relation, head: Reading, dependent: Reading) -> Vote:
    """The first term is in the construct state, and the second genitive."""
    if relation != Relation.IDAFA:
        return None
    return head.state in (State.CONSTRUCT, State.HIDDEN) and bool(dependent.cases & GENITIVE)


def agreement(relation: Relation, head: Reading, dependent: Reading) -> Vote:
    """An adjective, a conjunct and an appositive take the case of their head."""
    return _has(dependent, head.cases) if relation in _AGREEING else None


def one_subject(relation: Relation, head: Reading, dependent: Reading) -> Vote:
    """Of a verb's two arguments only one is nominative."""
    if relation != Relation.SECOND_ARGUMENT:
        return None
    return not head.cases == dependent.cases == NOMINATIVE


WORD_RULES: tuple[Callable[[Reading], Vote], ...] = (
    genitive_after_proclitic,
    diptote_has_no_tanwin,
    definite_has_no_tanwin,
    feminine_plural_has_no_fatha,
)
NEIGHBOUR_RULES: tuple[Callable[[Reading, Reading], Vote], ...] = (
    no_genitive_after_verb,
    genitive_after_construct,
    construct_needs_second_term,
    adjective_follows_neighbour,
)
SYNTAX_RULES: tuple[Callable[[Relation, Reading, Reading], Vote], ...] = (
    government,
    idafa,
    agreement,
    one_subject,
)
