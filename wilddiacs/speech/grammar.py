"""What a marked word shows of its grammar, and questions that the packaged engine can answer."""

import functools
import re
from collections.abc import Container, Sequence

from wilddiacs import engines
from wilddiacs.arabic import forms, marks, scheme, script, tokens
from wilddiacs.choosing import stages
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.syntax.morphology import Kind, Morphology, Reading, State
from wilddiacs.speech.line import Token

VERBS = frozenset({Kind.VERB, Kind.KANA})
NOUNS = frozenset(
    {Kind.NOUN, Kind.NOUN_OR_ADJECTIVE, Kind.PERSON, Kind.ELATIVE, Kind.QUANTIFIER, Kind.TIME}
)
ADJECTIVES = frozenset({Kind.ADJECTIVE, Kind.NOUN_OR_ADJECTIVE})

_PROCLITICS = re.compile("[وف]?[بلك]?")
_HELPED = re.compile(f"(?<={script.FATHA_MARK}ت){script.KASRA_MARK}$")


def read(token: Token) -> Reading:
    return _read(token.text) if token.is_word else Reading(Kind.STOP)


@functools.lru_cache(maxsize=1 << 16)
def _read(word: str) -> Reading:
    # The kasra of قَالَتِ before a wasla would hide the verb's gender.
    unhelped = _HELPED.sub(script.SUKUN_MARK, word)
    if unhelped != word and _read(unhelped).kind in VERBS:
        return _read(unhelped)
    letters, codes = marks.parse(tokens.plain_form(word))
    return _morphology().read(forms.to_form(letters, scheme.unmark_wasla(letters, codes)))


def is_construct(token: Token) -> bool:
    """Whether it is the first term of an idafa, by its ending."""
    reading = read(token)
    return reading.state == State.CONSTRUCT and (
        reading.kind in NOUNS or reading.kind == Kind.NUMERAL
    )


@functools.lru_cache(maxsize=1 << 16)
def hosts(key: str) -> tuple[str, ...]:
    """A word's letters, then what is left of them as each proclitic is taken off."""
    match = _PROCLITICS.match(key)
    found = [key[i:] for i in range((match.end() if match else 0) + 1)]
    return (
        *found,
        *("ا" + host for host in found[1:] if key.endswith("ل" + host) and host[:1] == "ل"),
    )


def among(token: Token, words: Container[str]) -> str:
    """The word that the token is, perhaps after proclitics; empty if it is none of them."""
    return next((host for host in hosts(token.key) if host in words), "")


def diacritize(text: str) -> str:
    """By the packaged engine, which keeps the marks that are there."""
    (result,) = stages.diacritize([tokens.tokenize(text)], _engine(), stages.EditOptions())
    return text if isinstance(result, stages.Failure) else result.text


def candidates(text: str) -> Sequence[Sequence[Candidate]]:
    """The packaged engine's readings of each Arabic word of a sentence."""
    return _engine().tag([tokens.tokenize(text)])[0]


@functools.cache
def _engine() -> engines.Engine:
    return engines.load_engine()


@functools.cache
def _morphology() -> Morphology:
    return Morphology()
