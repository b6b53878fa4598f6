"""Text to fit the second pass on: sentences, with the classes that each letter may have."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from training import labels
from training.dataset import Dataset, Pool
from training.syntax.morphology import plain_reading
from wilddiacs import hints, marks, script, tokens
from wilddiacs.engines.neural.analyzer import Analyzer
from wilddiacs.engines.neural.features import starts_of, symbol
from wilddiacs.tokens import Sentence

_NUMBERS = {symbol(number): number for number in ("1990", "20", "0.5")}


class Example(NamedTuple):
    sentence: Sentence
    """As the tagger is to see it."""
    labels: Sequence[Sequence[int]]
    """For each Arabic word, a `marks.class_set` for each letter."""


def is_allowed(form: str, classes: Sequence[int]) -> bool:
    codes = plain_reading(form)[1]
    return all(allowed >> code & 1 for allowed, code in zip(classes, codes, strict=True))


def from_vowelled(lines: Iterable[str]) -> list[Example]:
    """The marks become labels, and leave the text. A bare word may be anything."""
    analyzer = Analyzer()

    def label(token: str, following: str) -> list[int]:
        word = hints.read_hints(token)
        if not any(word.codes):
            return [marks.ANY_CLASS] * len(word.letters)
        classes = labels.label(word, analyzer.parse(word.letters))
        if following.startswith(("ا", script.WASLA)) and labels.without_helping_vowel(*word):
            classes[-1] |= marks.class_set(marks.SUKUN)
        return classes

    examples = []
    for line in lines:
        for text in tokens.split_sentences(line):
            sentence = tokens.tokenize(text)
            pairs = zip(sentence.tokens, [*sentence.tokens[1:], ""], strict=False)
            parts = list(map(script.strip_marks, sentence.parts))
            words = [label(token, following) for token, following in pairs if tokens.is_word(token)]
            examples.append(Example(Sentence("".join(parts), parts), words))
    return examples


def held_out(data: Dataset) -> list[Example]:
    """The validation windows of a training run, bare."""
    words, examples = data.word_list(), []
    firsts, letters = starts_of(data.window_lengths), starts_of(data.lengths[data.form_words])
    for window in np.flatnonzero(data.window_pools == Pool.VALIDATION):
        forms = data.tokens[firsts[window] : firsts[window] + data.window_lengths[window]]
        text = [_NUMBERS.get(words[n], words[n]) for n in data.form_words[forms]]
        classes = [
            data.form_labels[start : start + len(token)].tolist()
            for start, token in zip(letters[forms], text, strict=True)
            if tokens.is_word(token)
        ]
        examples.append(Example(tokens.tokenize(" ".join(text)), classes))
    return examples
