"""Self-training: a finished model labels raw sentences, held to their writers' marks.

Every word of a sentence is labelled, and not the marked ones alone. A mark stands where the
reading is unusual, so the marked words by themselves would teach the wrong odds.
"""

import functools
import operator
from collections.abc import Iterator, Sequence

import numpy as np

from training import labels, modern_words
from training.dataset import Form, read_form
from training.model_labels import Example
from wilddiacs.arabic import forms, hints, marks, script, tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines import Engine
from wilddiacs.engines.analysis import Candidate
from wilddiacs.morphology.analyzer import Analyzer

_SENTENCES_AT_ONCE = 2000
_MARKED_WEIGHT = 3
_SURE = 0.6
_SHARPNESS = 2
"""A reading is drawn by this power of its probability, so the pupil learns the doubts as well."""


def choose(sentences: list[str], words: int, rng: np.random.Generator) -> list[Example]:
    """Sentences of about so many words in all, with a preference for those that have marks."""
    weights = 1 + (_MARKED_WEIGHT - 1) * np.array(list(map(hints.has_marks, sentences)))
    order = np.argsort(rng.exponential(1 / weights))
    sizes = np.array([sentence.count(" ") + 1 for sentence in sentences])[order]
    return [Example(sentences[i], {}) for i in sorted(order[np.cumsum(sizes) <= words].tolist())]


def label(
    examples: Sequence[Example], teacher: Engine | None, rng: np.random.Generator
) -> Iterator[list[Form]]:
    """An example's own labels win, then its guesses. `teacher` labels one that has no guesses."""
    for start in range(0, len(examples), _SENTENCES_AT_ONCE):
        part = examples[start : start + _SENTENCES_AT_ONCE]
        sentences = [tokens.tokenize(example.text) for example in part]
        untaught = [i for i, example in enumerate(part) if teacher and not example.guesses]
        found = teacher.tag([sentences[i] for i in untaught]) if teacher else []
        tagged = dict(zip(untaught, found, strict=True))
        for index, (example, sentence) in enumerate(zip(part, sentences, strict=True)):
            result = list(map(_unlabelled, sentence.tokens))
            for place, i, given in _words(example, sentence):
                if given:
                    result[i] = given
                elif not tokens.is_word(result[i].letters):
                    continue
                elif index in tagged:
                    chosen = _draw(tagged[index][place], rng)
                    result[i] = _taught(
                        result[i], chosen.analysis.form, chosen.probability >= _SURE
                    )
                elif place in example.guesses:
                    result[i] = _taught(result[i], example.guesses[place], True)
            yield result


def given_classes(example: Example, sentence: Sentence) -> dict[int, tuple[int, ...]]:
    """For each labelled word, by its place, the classes that each letter may have."""
    return {place: given.labels for place, _, given in _words(example, sentence) if given}


def fits(form: str, sets: Sequence[int]) -> bool:
    return all(map(operator.and_, _reading(form)[1], sets))


def _words(example: Example, sentence: Sentence) -> Iterator[tuple[int, int, Form | None]]:
    """Each word's place among the words and among the tokens, and its label if it has one."""
    found = sentence.tokens
    for place, i in enumerate(i for i, token in enumerate(found) if tokens.is_word(token)):
        before_alif = "".join(found[i + 1 : i + 2]).startswith("ا")
        word = example.labels.get(place)
        yield place, i, _given(found[i], word, before_alif) if word else None


@functools.lru_cache(maxsize=1 << 18)
def _unlabelled(token: str) -> Form:
    letters, written = read_form(token)
    return Form(letters, written, written, (marks.ANY_CLASS,) * len(letters), False)


@functools.cache
def _analyzer() -> Analyzer:
    return Analyzer(modern_words.by_letters())


@functools.lru_cache(maxsize=1 << 18)
def _given(token: str, word: str, before_alif: bool) -> Form | None:
    form, (letters, codes) = _unlabelled(token), hints.read_hints(word)
    if script.fold(letters) != script.fold(form.letters):
        return None
    parses = _analyzer().parse(form.letters)
    sets = labels.label(hints.Hints(form.letters, codes), parses)
    if before_alif and labels.without_helping_vowel(form.letters, codes):
        endings = {r[-1] for parse in parses for r in parse.readings if r[-2] == codes[-2]}
        if marks.SUKUN in endings and codes[-1] not in endings:
            sets[-1] = marks.class_set(marks.SUKUN)
    return form._replace(hints=codes, labels=tuple(sets), is_evidence=True)


def _draw(options: Sequence[Candidate], rng: np.random.Generator) -> Candidate:
    if len(options) == 1:
        return options[0]
    odds = np.cumsum([option.probability**_SHARPNESS for option in options])
    return options[int(np.searchsorted(odds, rng.random() * odds[-1]))]


@functools.lru_cache(maxsize=1 << 18)
def _taught(form: Form, reading: str, is_sure: bool) -> Form:
    """A stem that its writer vowelled is evidence for the lexicon too: so new words are learned."""
    codes, sets = _reading(reading)
    is_evidence = is_sure and any(code & marks.VOWEL for code in form.written[:-2])
    return Form(form.letters, form.written, codes, sets, is_evidence)


@functools.lru_cache(maxsize=1 << 18)
def _reading(form: str) -> tuple[bytes, tuple[int, ...]]:
    codes = forms.to_reading(form)
    return codes, tuple(1 << code for code in codes)
