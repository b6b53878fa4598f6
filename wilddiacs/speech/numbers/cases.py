"""The case of a place in a sentence, from the engine's reading of the words before it.

Some words settle it: a preposition, the first term of an idafa, إنّ. Else the clause's verb tells
whether a subject or an object is wanted. Where that leaves a doubt, the engine is asked.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wilddiacs.arabic import script
from wilddiacs.engines.syntax.morphology import Kind, Reading, State, Valency
from wilddiacs.speech import grammar, tables
from wilddiacs.speech.declension import Case
from wilddiacs.speech.line import Token, at
from wilddiacs.speech.numbers.numerals import SPELLED_VALUES

Odds = dict[Case, float]
"""The chance of each case."""

NOMINATIVE, ACCUSATIVE, GENITIVE = Case
QUOTES = frozenset("«»")
MEASURES = tables.words("measure")
_ADVERBS = tables.words("adverb")
_MEASURING, _PASSING = tables.words("measuring"), tables.words("passing")
_CHANGES, _INTRANSITIVE = tables.words("change"), tables.words("intransitive")
_VERB_AFFIXES = re.compile("[وف]?[لس]?(?:ال|[يتن])?")
_VERB_SUFFIX = re.compile("(?:ت|وا|ون|ان|ا|ه|تا)?(?:ها|هم|ه)?$")
_CLAUSE_WORDS = 14
_PROBE_WORDS = 10


class Filler(NamedTuple):
    """What is known of the phrase whose case is wanted."""

    human: bool = False
    is_time: bool = False
    is_amount: bool = False
    """Money or a measure, which is seldom a verb's subject."""
    probe: str = ""
    """Bare words that can stand for it. The first shows its case in its marks alone."""


def sure(case: Case, chance: float = 1.0) -> Odds:
    return {other: chance if other == case else (1 - chance) / 2 for other in Case}


def governed(before: Sequence[Token], proclitics: str = "") -> Odds | None:
    """The genitive, if a preposition or the first term of an idafa comes just before."""
    if proclitics.lstrip("وف"):
        return sure(GENITIVE)
    last = previous(before)
    if proclitics or not last.is_word:
        return None
    reading = grammar.read(last)
    if reading.kind == Kind.PREPOSITION and not reading.pronoun:
        return sure(GENITIVE)
    if reading.kind in grammar.VERBS:
        return None
    # The engine may take مِنْ for مَنْ, and عَلَى spelled with ya for a name.
    if grammar.among(last, _ADVERBS) or last.key.lstrip("وف") in ("من", "علي", "الي"):
        return sure(GENITIVE)
    if grammar.among(last, MEASURES):
        return sure(GENITIVE, 0.99)
    return sure(GENITIVE, 0.96) if grammar.is_construct(last) and last.case is None else None


def previous(before: Sequence[Token]) -> Token:
    """The last token, through a quotation mark or an opening bracket."""
    last = at(before, len(before) - 1)
    return at(before, len(before) - 2) if last.text in ("«", "(") else last


def odds(before: Sequence[Token], proclitics: str, filler: Filler, after: Sequence[Token]) -> Odds:
    if settled := governed(before, proclitics):
        return settled
    by_clause = _by_clause(before, bool(proclitics), filler)
    if max(by_clause.values()) >= 0.95 or not filler.probe:
        return by_clause
    by_engine = _by_engine(before, proclitics + filler.probe, after)
    product = {case: by_clause[case] * by_engine[case] for case in Case}
    return {case: chance / sum(product.values()) for case, chance in product.items()}


def _by_clause(before: Sequence[Token], is_coordinated: bool, filler: Filler) -> Odds:
    last = at(before, len(before) - 1)
    if last.place < 0:
        return sure(NOMINATIVE, 0.97)
    reading = grammar.read(last)
    if is_coordinated or reading.kind == Kind.CONJUNCTION:
        partner = last if is_coordinated else at(before, len(before) - 2)
        shown = [case for case in Case if grammar.read(partner).cases & case]
        if len(shown) not in (1, 2):
            return sure(NOMINATIVE, 0.4)
        is_number = grammar.among(partner, SPELLED_VALUES)  # مليون و500 ألف
        return sure(shown[-1], 0.9 if is_number else 0.5)
    if reading.kind == Kind.INNA and not reading.pronoun:
        return sure(ACCUSATIVE, 0.99)
    opener = grammar.read(at(before, len(before) - 2))
    is_predicate = reading.kind == Kind.PREPOSITION or last.key in ("هناك", "هنالك", "ثمه")
    if is_predicate and opener.kind == Kind.INNA and not opener.pronoun:
        return sure(ACCUSATIVE, 0.97)  # إِنَّ هُنَاكَ خَمْسَةً
    if reading.kind == Kind.PRONOUN and _opens_clause(before):
        return sure(NOMINATIVE, 0.97)
    if last.key.lstrip("وف") in ("بينهم", "بينها", "منهم", "منها") and _opens_clause(before, True):
        return sure(NOMINATIVE, 0.96)
    if last.text == "(" and filler.is_time:
        return sure(NOMINATIVE, 0.95)  # An age.
    is_common = reading.kind in (Kind.NOUN, Kind.ELATIVE) or reading.preposition
    if is_common and reading.state == State.HIDDEN:
        return sure(GENITIVE, 0.85)  # A diptote does not show that it is in construct.
    if _is_subject_with_pronoun(last) and (reading.conjunction or not _has_measuring_verb(before)):
        return sure(NOMINATIVE, 0.95)  # مَبْلَغٌ قَدْرُهُ خَمْسُونَ
    clause = _without_aside(before)[-_CLAUSE_WORDS:]
    if not clause[-1].is_word and clause[-1].text not in ("»", ")"):
        return sure(NOMINATIVE, 0.8)
    for i in reversed(range(len(clause))):
        token, kind = clause[i], grammar.read(clause[i]).kind
        if _is_verb_of(token, _MEASURING):
            return sure(ACCUSATIVE, 0.97)
        if kind in grammar.VERBS:
            return _by_verb(clause[:i], token, list(map(grammar.read, clause[i + 1 :])), filler)
        if token.text in (".", "؛", ":", "؟", "!") or kind == Kind.INNA:
            break
        if filler.is_amount and grammar.among(token, _CHANGES):
            return sure(ACCUSATIVE, 0.85)
    return sure(NOMINATIVE, 0.85)


def _without_aside(before: Sequence[Token]) -> Sequence[Token]:
    """News sets the day between commas: اعتقلت الشرطة، أمس الجمعة، خمسة أشخاص."""
    commas = [
        i for i in range(max(0, len(before) - 6), len(before)) if before[i].text in ("،", ",")
    ]
    if len(commas) > 1 and commas[-1] == len(before) - 1 and commas[-2]:
        return before[: commas[-2]]
    return before


def _opens_clause(before: Sequence[Token], or_follows_noun: bool = False) -> bool:
    """No verb stands just before the last word, so that word is a predicate or a subject."""
    readings = map(grammar.read, before[-3 if or_follows_noun else -2 : -1])
    return not any(reading.kind in grammar.VERBS for reading in readings)


def _is_subject_with_pronoun(token: Token) -> bool:
    reading = grammar.read(token)
    host = token.key[: -reading.pronoun].removeprefix("و" * reading.conjunction)
    is_measure = re.sub("ت$", "ه", host) in MEASURES
    return reading.state == State.POSSESSED and not reading.preposition and is_measure


def _has_measuring_verb(before: Sequence[Token]) -> bool:
    """As in يَبْلُغُ عَدَدُ سُكَّانِهَا, or كَانَ عُمْرُهُ."""
    for token in reversed(before[-5:]):
        if _is_verb_of(token, _MEASURING) or grammar.read(token).kind == Kind.KANA:
            return True
        if not token.is_word or token.key in ("ما", "بما"):
            return False
    return False


def _is_verb_of(token: Token, stems: frozenset[str]) -> bool:
    key, kind = token.key, grammar.read(token).kind
    if kind not in grammar.VERBS and "بالغ" not in key:
        return False
    affixes = _VERB_AFFIXES.match(key)
    rests = (key[i:] for i in range((affixes.end() if affixes else 0) + 1))
    return any(
        rest[:end] in stems and _VERB_SUFFIX.match(rest, end)
        for rest in rests
        for end in range(2, len(rest) + 1)
    )


def _by_verb(before: Sequence[Token], verb: Token, between: list[Reading], filler: Filler) -> Odds:
    reading = grammar.read(verb)
    if filler.is_time and _is_verb_of(verb, _PASSING):
        return sure(NOMINATIVE, 0.95)
    has_subject = reading.valency in (Valency.NOTHING, Valency.OBJECT) or any(
        word.cases == NOMINATIVE and not word.conjunction for word in between
    )
    if has_subject:
        return sure(ACCUSATIVE, 0.93)
    if not filler.is_time and _is_verb_of(verb, _INTRANSITIVE) and not _is_topic(before):
        return sure(NOMINATIVE, 0.95)
    if not reading.conjunction and not between and not _is_passive(verb) and _is_topic(before):
        return sure(ACCUSATIVE, 0.9)
    if filler.is_time:
        return sure(ACCUSATIVE, 0.95)
    if reading.kind == Kind.KANA:
        # With a phrase between, that is the predicate: كَانَ فِي الْبَيْتِ خَمْسَةٌ.
        return sure(NOMINATIVE, 0.85) if between else sure(NOMINATIVE, 0.5)
    if filler.is_amount and not _is_passive(verb):
        return sure(ACCUSATIVE, 0.9)
    if reading.valency == Valency.SUBJECT:
        return sure(NOMINATIVE, 0.9)
    if filler.human:
        return {NOMINATIVE: 0.75, ACCUSATIVE: 0.24, GENITIVE: 0.01}
    return {NOMINATIVE: 0.24, ACCUSATIVE: 0.75, GENITIVE: 0.01}


def _is_topic(before: Sequence[Token]) -> bool:
    """Whether the verb's subject comes before it, as in a headline: الشُّرْطَةُ تَعْتَقِلُ."""
    words: list[Reading] = []
    for token in reversed(before):
        kind, key = grammar.read(token).kind, token.key.lstrip("و")
        if kind == Kind.INNA or (not words and (kind == Kind.KANA or key in ("الذي", "التي"))):
            return key not in ("انه", "لانه")  # That pronoun may stand for nothing.
        if kind in grammar.VERBS or (not token.is_word and token.text not in QUOTES and not words):
            return False
        if token.text in (":", "."):
            break
        words += [grammar.read(token)] * token.is_word
    if not words or words[-1].preposition or words[-1].kind == Kind.TIME:
        return False
    return State.NONE not in (words[0].state, words[-1].state)


def _is_passive(verb: Token) -> bool:
    """قُتِلَ, by its first vowel."""
    return verb.text.removeprefix("وَ").removeprefix("فَ")[1:2] == script.DAMMA_MARK


def _by_engine(before: Sequence[Token], probe: str, after: Sequence[Token]) -> Odds:
    """Puts words in the phrase's place, and sees which ending the engine gives the first."""
    left = before[-_PROBE_WORDS:]
    text = " ".join([*(t.text for t in left), probe, *(t.text for t in after[:_PROBE_WORDS])])
    found = dict.fromkeys(Case, 0.15)  # The engine is surer than it has reason to be.
    for candidate in grammar.candidates(text)[sum(token.is_word for token in left)]:
        cases = grammar.read(Token(candidate.analysis.form, 0)).cases
        for case in Case:
            found[case] += candidate.probability * (cases == case)
    return found
