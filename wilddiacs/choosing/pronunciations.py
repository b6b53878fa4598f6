"""A user's own pronunciation list, which wins over any engine but not over the writer's marks."""

import functools
import hashlib
import io
import re
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from wilddiacs.arabic import forms, hints, joined, marks, proclitics, scheme, tokens
from wilddiacs.arabic.marks import BARE, DAGGER, SHADDA, VOWEL
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.corpora import decode_lines
from wilddiacs.engines import Engine, EngineError
from wilddiacs.engines.analysis import Analysis, Candidate, Origin

_PROCLITICS = re.compile(proclitics.PATTERN)
_EXPANSION = re.compile(r"([^=\t]*[^=\s.][^=\t]*?)\s*[=\t]\s*(.*)")
_LONGEST_PROCLITICS = 4
_SHORTEST_HOST = 4
"""Shorter entries match only as they stand: too many words would seem to contain them."""


def with_pronunciations(engine: Engine, content: bytes) -> Engine:
    """`content` is a text file with a marked word on each line. `docs/usage.md` has the rules."""
    digest = hashlib.sha256(content).hexdigest()[:16]
    return _Pronouncing(engine, parse_lexicon(content), f"{engine.identity}, lexicon {digest}")


class Lexicon(NamedTuple):
    readings: dict[str, bytes]
    expansions: dict[str, str]
    """From an abbreviation or a Latin name to what is said. Only the spoken text uses them."""


def expansions_of(engine: Engine) -> dict[str, str]:
    return engine.expansions if isinstance(engine, _Pronouncing) else {}


def parse_lexicon(content: bytes) -> Lexicon:
    entries: dict[str, bytes] = {}
    expansions: dict[str, str] = {}
    for line in decode_lines(io.BytesIO(content)):
        if line.error:
            raise EngineError(f"line {line.number}: {line.error}")
        entry = line.text.partition("#")[0].strip()
        if pair := _EXPANSION.fullmatch(entry):
            written, said = pair[1], " ".join(tokens.tokenize(pair[2]).tokens)
            if not said or not all(map(tokens.is_word, said.split())):
                raise EngineError(f"line {line.number}: {written} must be said in Arabic words")
            if expansions.setdefault(written, said) != said:
                raise EngineError(f"line {line.number}: {written} has another reading above")
            continue
        found = tokens.tokenize(entry).tokens
        if len(found) > 1 or not all(map(tokens.is_word, found)):
            raise EngineError(f"line {line.number}: {line.text.strip()!r} is not one Arabic word")
        if found and hints.has_marks(found[0]):
            letters, codes = hints.read_hints(found[0])
            codes = scheme.unmark_wasla(letters, codes)
            if entries.setdefault(letters, codes) != codes:
                raise EngineError(f"line {line.number}: {letters} has another reading above")
    return Lexicon(entries, expansions)


class _Pronouncing:
    def __init__(self, engine: Engine, lexicon: Lexicon, identity: str) -> None:
        self._engine, self.identity = engine, identity
        self._entries, self.expansions = lexicon
        self._listed = functools.lru_cache(1 << 17)(self._find)

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        listed = list(map(self._look_up, sentences))
        tagged = self._engine.tag(list(map(_hinted, sentences, listed)))
        return [
            [
                _impose(entry, options) if entry else options
                for entry, options in zip(
                    compress(entries, map(tokens.is_word, sentence.tokens)), words, strict=True
                )
            ]
            for sentence, entries, words in zip(sentences, listed, tagged, strict=True)
        ]

    def _look_up(self, sentence: Sentence) -> list[hints.Hints | None]:
        """For each token. An entry for words that are written as one is shared out among them."""
        found = sentence.tokens
        entries = list(map(self._listed, found))
        for group in joined.groups(sentence.parts):
            if whole := self._listed("".join(found[group.start : group.stop])):
                start = 0
                for i in group:
                    own = slice(start, start := start + len(tokens.letters_of(found[i])))
                    entries[i] = hints.Hints(whole.letters[own], whole.codes[own])
        return entries

    def _find(self, token: str) -> hints.Hints | None:
        if not tokens.is_word(token):
            return None
        letters, written = hints.read_hints(token)
        for start in range(max(0, min(_LONGEST_PROCLITICS, len(letters) - _SHORTEST_HOST)) + 1):
            codes = self._entries.get(letters[start:])
            if codes and _PROCLITICS.fullmatch(letters, 0, start):
                codes = proclitics.attach(letters[:start], letters[start:], codes)
                return hints.Hints(letters, codes) if hints.stems_agree(written, codes) else None
        return None


def _hinted(sentence: Sentence, entries: list[hints.Hints | None]) -> Sentence:
    """The engine sees the list's marks, so that it reads the neighbours to suit them."""
    parts = sentence.parts.copy()
    parts[1::2] = [
        marks.spell(*entry) if entry else token
        for token, entry in zip(parts[1::2], entries, strict=True)
    ]
    return Sentence("".join(parts), parts)


def _impose(listed: hints.Hints, options: Sequence[Candidate]) -> list[Candidate]:
    """The engine supplies only what the entry leaves open, such as a case ending."""
    letters, given = listed
    best = max(options, key=lambda option: option.score)
    guessed = forms.from_form(best.analysis.form)[1]
    codes = bytearray()
    for i, (own, other) in enumerate(zip(given, guessed, strict=True)):
        before = given[i - 1] & VOWEL if i else BARE
        is_long = letters[i] == "ا" or before == scheme.LONG_VOWELS.get(letters[i])
        codes.append(
            own if own & VOWEL or (is_long and not own) else own & SHADDA | other & ~DAGGER
        )
    settled = scheme.settle_sukuns(letters, codes)
    analysis = Analysis(forms.to_form(letters, settled), Origin.USER)
    return [Candidate(analysis, best.score, 1.0 if settled == given else best.probability)]
