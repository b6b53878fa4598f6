"""Which text is fit to be said, and which says the same."""

import functools
import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from wilddiacs.arabic import script, tokens, wellformed
from wilddiacs.arabic.wellformed import Rule
from wilddiacs.speech import duration, grammar, tables
from wilddiacs.speech.line import Line, Token
from wilddiacs.speech.reasons import Reason

FINGERPRINT_BYTES = 16
_WORD_DOUBT = 5
"""How many times the doubt that a row is allowed one of its words may have."""
_CLUSTERS = Rule.DOUBLE_CONSONANT, Rule.FIRST_LETTER
_SUKUN_BEFORE_SHADDA = re.compile(
    f"^.{script.SHADDA_MARK}|{script.SUKUN_MARK}.{script.SHADDA_MARK}"
)


@dataclass(frozen=True)
class Filters:
    """The defaults are the command's."""

    keep_ill_formed: bool = False
    min_confidence: float = 0.9
    min_word_confidence: float | None = None
    """If None, it follows from `min_confidence`."""
    min_seconds: float = 1.0
    max_seconds: float = 15.0
    syllables_per_second: float = duration.SYLLABLES_PER_SECOND
    whole_sentences: bool = False

    def screen(self, line: Line, spoken: str) -> Reason | None:
        """The first reason against some tokens, whose finished text is `spoken`."""
        if faults := [token.fault for token in line if token.fault]:
            return next((fault for fault in faults if fault != Reason.ILL_FORMED), faults[0])
        if not (confidences := word_confidences(line)):
            return Reason.NO_ARABIC
        if confidence(confidences) < self.min_confidence:
            return Reason.LOW_CONFIDENCE
        if min(confidences) < self.word_threshold:
            return Reason.DOUBTFUL_WORD
        seconds = self.seconds(spoken)
        if seconds < self.min_seconds or not seconds:
            return Reason.TOO_SHORT
        return Reason.TOO_LONG if seconds > self.max_seconds else None

    @property
    def word_threshold(self) -> float:
        """A mean can hide one word that is likely wrong, so a word's doubt is bounded too."""
        if self.min_word_confidence is not None:
            return self.min_word_confidence
        return round(1 - _WORD_DOUBT * (1 - self.min_confidence), 6)

    def seconds(self, spoken: str) -> float:
        return duration.seconds(spoken, self.syllables_per_second)


def word_confidences(line: Line) -> list[float]:
    return [round(token.confidence, 6) for token in line if token.is_word]


def confidence(confidences: Sequence[float]) -> float:
    """The expected share of right words. A run stores each word's to about six places."""
    return round(fmean(confidences), 6) if confidences else 1.0


@functools.lru_cache(maxsize=1 << 16)
def is_ill_formed(word: str) -> bool:
    """The scheme's rules for a word alone. A foreign word may have a cluster: الْكُونْغْرِسْ."""
    rule = wellformed.SHAPES[tokens.plain_form(word)].broken_alone
    if rule not in _CLUSTERS:
        return rule is not None
    is_verb = grammar.read(Token(word, 0)).kind in grammar.VERBS
    return is_verb or bool(_SUKUN_BEFORE_SHADDA.search(word))


class Blocklist:
    """Words and phrases, found whatever their marks, proclitics, article and attached pronoun."""

    def __init__(self, entries: Iterable[str]) -> None:
        self._phrases: dict[str, list[list[str]]] = {}
        for entry in entries:
            if words := [
                min(_stems(word), key=_as_listed) for word in tokens.tokenize(entry).tokens
            ]:
                self._phrases.setdefault(words[0], []).append(words)

    def places(self, diacritized: str) -> Iterator[int]:
        """The tokens at which an entry starts."""
        if not self._phrases:
            return
        stems = list(map(_stems, tokens.tokenize(diacritized).tokens))
        for place, own in enumerate(stems):
            for phrase in (phrase for stem in own for phrase in self._phrases.get(stem, ())):
                following = stems[place : place + len(phrase)]
                if len(following) == len(phrase) and all(map(set.__contains__, following, phrase)):
                    yield place


def _as_listed(stem: str) -> int:
    return -len(stem)


def _stems(token: str) -> set[str]:
    if not tokens.is_word(token):
        return {token.casefold()}
    word = tokens.plain_form(token)
    key = tables.key(word)
    if not script.ANY_MARK.search(word):
        return {key}
    reading = grammar.read(Token(word, 0))
    ends = {key}
    if reading.pronoun:
        host = key[: -reading.pronoun]
        ends |= {host, re.sub("ت$", "ه", host)}
    if word.endswith(script.FATHATAN_MARK + "ا"):
        ends.add(key[:-1])
    stems = set(ends)
    for end in ends:
        # Only the reading tells the proclitic of وَعَدَدٌ from the radical of وَعْدٌ.
        rest = end[reading.conjunction :]
        rest = (
            ("ا" + rest[1:] if rest.startswith("لل") else rest[1:]) if reading.preposition else rest
        )
        stems |= {end[reading.conjunction :], rest, rest.removeprefix("ال")}
    return stems


def fingerprint(spoken: str) -> bytes:
    """Equal for the same words, whatever their marks, punctuation and spelling of hamza."""
    words = script.fold(" ".join(tokens.WORD.findall(script.strip_marks(spoken))))
    return hashlib.blake2b(words.encode(), digest_size=FINGERPRINT_BYTES).digest()
