"""Vowelled text as sentences of fully labelled words."""

import functools
import logging
from collections import Counter
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from training import labels
from training.sources import DataError, TextFile, read_lines
from wilddiacs.arabic import hints, marks, tokens
from wilddiacs.engines.baselines import readings, segments

log = logging.getLogger(__name__)

_FEWEST_WORDS = 100


class Token(NamedTuple):
    letters: str
    codes: bytes
    """Empty for punctuation, and for a word whose source leaves a mark open."""


Corpus = list[list[Token]]


def read(sources: list[TextFile], words: int) -> tuple[Corpus, dict[str, int]]:
    """The first `words` words of each vowelled source, and how many each had."""
    corpus: Corpus = []
    sizes = {}
    label = functools.cache(_label)
    for source in (source for source in sources if source.vowelled):
        size = 0
        for sentence in _sentences(source):
            corpus.append(list(map(label, sentence.tokens)))
            if (size := size + len(sentence.words)) >= words:
                break
        log.info("read %d words of %s", size, source.name)
        sizes[source.name] = size
    if (labelled := sum(bool(token.codes) for token in chain(*corpus))) < _FEWEST_WORDS:
        raise DataError(f"only {labelled} fully vowelled words, and {_FEWEST_WORDS} is the least")
    _undo_helping_vowels(corpus)
    return corpus, sizes


def thin(corpus: Corpus, size: int) -> Corpus:
    """About `size` tokens, evenly from all of the corpus."""
    return corpus[:: max(1, round(sum(map(len, corpus)) / size))]


def _sentences(source: TextFile) -> Iterator[tokens.Sentence]:
    for line in read_lines(source.path):
        yield from map(tokens.tokenize, tokens.split_sentences(line))


def _label(token: str) -> Token:
    if not tokens.is_word(token) or not any((word := hints.read_hints(token)).codes):
        return Token(readings.plain(token), b"")
    sets = labels.label(word, [])
    if any(classes.bit_count() != 1 for classes in sets):
        sets = labels.label(word, segments.analyzer().parse(word.letters))
    if any(classes.bit_count() != 1 for classes in sets):
        return Token(word.letters, b"")
    return Token(word.letters, bytes(classes.bit_length() - 1 for classes in sets))


def _undo_helping_vowels(corpus: Corpus) -> None:
    """The contextual edits write those, so the engines learn the sukun that they replace."""
    pairs = chain.from_iterable(map(pairwise, corpus))
    elsewhere = Counter(token for token, after in pairs if after.letters[0] != "ا")

    @functools.cache
    def at_rest(token: Token) -> Token:
        if not token.codes or not (codes := labels.without_helping_vowel(*token)):
            return token
        resting = Token(token.letters, codes)
        is_plural = token.codes[-1] == marks.DAMMA
        return resting if elsewhere[resting] + is_plural > elsewhere[token] else token

    for sentence in corpus:
        for i, (token, after) in enumerate(pairwise(sentence.copy())):
            if after.letters[0] == "ا":
                sentence[i] = at_rest(token)
