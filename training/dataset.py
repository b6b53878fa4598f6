"""From the data folder to labelled arrays, with validation text set apart."""

import enum
import logging
import re
from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from training import labels, modern_words, vectors
from training.sources import DataError, Text, TextFile, read_text, window_lengths
from wilddiacs.arabic import hints, marks, tokens
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural import features
from wilddiacs.engines.neural.features import Features
from wilddiacs.engines.neural.parsing import Parser
from wilddiacs.morphology.analyzer import Analyzer

log = logging.getLogger(__name__)

_LONGEST_WORD = 24
_HELD_OUT_BLOCK = 25
_HELD_OUT_EVERY = 40
_SHARED_RUN = 6
_NAME_WINDOWS = 120_000
_HAMZAS = str.maketrans("أإآ", "ااا")
_FINAL_YA = re.compile("ي$")


class Pool(enum.IntEnum):
    UNUSED = 0
    CLASSICAL = 1
    MODERN = 2
    NAMES = 3
    """Raw text with foreign names, labelled by rule."""
    VALIDATION = 4
    MODEL_LABELLED = 5
    SELF_LABELLED = 6
    MODEL_VALIDATION = 7
    """Model-labelled sentences that are held out."""


class Form(NamedTuple):
    """One entry of a `Dataset`'s form arrays."""

    letters: str
    written: bytes
    """The marks that the writer of raw text left."""
    hints: bytes
    """The marks from which a writer's are simulated."""
    labels: tuple[int, ...]
    is_evidence: bool
    """False if the labels are only a teacher's guess, which the lexicon must not count."""


@dataclass
class Dataset:
    """Windows are made of forms. A form is a word with its source's marks and its labels."""

    tokens: Array
    window_lengths: Array
    window_pools: Array
    window_weights: Array
    form_words: Array
    form_written: Array
    form_hints: Array
    form_labels: Array
    form_is_evidence: Array
    words: Array
    respelled: Array
    """For each word, the word without its hamzas, and with ى for its final ya."""
    lengths: Array
    letters: Array
    analyzed: Array
    tags: Array
    stems: Array
    rows: Array
    vocabulary: Array
    vectors: Array
    ranks: Array

    def save(self, path: Path) -> None:
        partial = path.with_suffix(".partial.npz")
        np.savez(partial, **vars(self))
        partial.replace(path)

    @classmethod
    def load(cls, path: Path) -> Self:
        with np.load(path, allow_pickle=False) as file:
            arrays = dict(file)
        # A folder of the first release has neither.
        arrays.setdefault("form_written", np.zeros_like(arrays["form_hints"]))
        arrays.setdefault("form_is_evidence", np.ones(len(arrays["form_words"]), bool))
        return cls(**arrays)

    def word_list(self) -> list[str]:
        return self.words.tobytes().decode("cp1256").split("\n")

    def extended(self, sentences: Mapping[Pool, Iterable[list[Form]]]) -> Self:
        """With more sentences in some pools. The vocabulary stays, so checkpoints still fit."""
        numbers: dict[Form, int] = {}
        running, lengths, pools = array("i"), array("i"), array("B")
        for pool, members in sentences.items():
            for sentence in members:
                running.extend([numbers.setdefault(form, len(numbers)) for form in sentence])
                lengths.extend(cut := window_lengths(len(sentence)))
                pools.extend([pool] * len(cut))
        if not numbers:
            return self
        letters, written, given, sets, is_evidence = zip(*numbers, strict=True)
        words = {word: number for number, word in enumerate(self.word_list())}
        form_words = [words.setdefault(word, len(words)) for word in letters]
        described = _describe(list(words)[len(self.lengths) :], self.vocabulary)
        more: dict[str, Any] = {
            "tokens": np.array(running) + len(self.form_words),
            "window_lengths": lengths,
            "window_pools": pools,
            "window_weights": np.ones(len(pools)),
            "form_words": form_words,
            "form_written": _classes(written),
            "form_hints": _classes(given),
            "form_labels": array("H", chain.from_iterable(sets)),
            "form_is_evidence": is_evidence,
            "respelled": np.arange(len(self.respelled), len(words)).repeat(2).reshape(-1, 2),
            **described,
        }
        joined = {
            name: np.concatenate([old := getattr(self, name), np.asarray(new, old.dtype)])
            for name, new in more.items()
        }
        return replace(self, **joined, words=_spelled(words))


def prepare(sources: list[TextFile], classical: Collection[str], seed: int) -> Dataset:
    text = read_text(sources)
    log.info("read %d tokens", len(text.tokens))
    written = [read_form(form) for form in text.forms]
    numbers: dict[str, int] = {}
    form_words = np.array([numbers.setdefault(w.letters, len(numbers)) for w in written], np.int32)
    words, running = list(numbers), form_words[text.tokens]
    marked = np.array([any(w.codes) for w in written])

    pool_of = [
        Pool.UNUSED if not s.vowelled else Pool.CLASSICAL if s.name in classical else Pool.MODERN
        for s in sources
    ]
    pools = np.array(pool_of, np.uint8)[text.sources]
    is_raw, is_classical = (
        np.repeat(pools == p, text.lengths) for p in (Pool.UNUSED, Pool.CLASSICAL)
    )
    weights = np.where(is_classical, 0.2, 1).astype(np.float32)
    vocabulary = vectors.build(words, running, weights, seed)
    log.info("made vectors for %d words", len(vocabulary.keys))

    modernity = _modernity(text, running, is_classical)
    seen = np.bincount(running[marked[text.tokens]], minlength=len(words))
    frequent = np.bincount(running[is_raw], minlength=len(words)) >= 2
    analyzer = Analyzer(modern_words.by_letters())
    is_name = np.zeros(len(words), bool)
    for word in np.flatnonzero(frequent & (seen == 0)).tolist():
        is_name[word] = labels.label_name(words[word], analyzer.parse(words[word])) is not None
    _assign_pools(text, pools, marked, running, is_name, seed)

    used = np.repeat(pools != Pool.UNUSED, text.lengths)
    kept_forms, kept_tokens = np.unique(text.tokens[used], return_inverse=True)
    forms = [written[form] for form in kept_forms.tolist()]
    lengths = text.lengths[pools != Pool.UNUSED]
    labelled = _Labelled(forms, kept_tokens.astype(np.int32), lengths)
    labelled.label(analyzer, {words[word] for word in np.flatnonzero(seen).tolist()})
    labelled.rest_before_wasla()
    log.info("labelled %d forms", len(labelled.forms))
    return labelled.dataset(
        vocabulary, pools[pools != Pool.UNUSED], modernity[pools != Pool.UNUSED]
    )


def read_form(form: str) -> hints.Hints:
    if tokens.is_word(form) and len((word := hints.read_hints(form)).letters) <= _LONGEST_WORD:
        return word
    return hints.Hints(features.symbol(form), bytes(1))


def _describe(words: list[str], vocabulary: Array) -> dict[str, Array]:
    parser, index = Parser(Analyzer(modern_words.by_letters())), features.Index(vocabulary)
    parts = [
        features.describe(part, parser.parse(part), parser.stems, index)
        for part in (words[i : i + 2000] for i in range(0, len(words), 2000))
    ]
    return dict(zip(Features._fields, map(np.concatenate, zip(*parts, strict=True)), strict=False))


def _classes(codes: Iterable[bytes]) -> Array:
    return np.frombuffer(b"".join(codes), np.uint8) % marks.CLASSES


def _spelled(words: Iterable[str]) -> Array:
    return np.frombuffer(features.to_bytes("\n".join(words)), np.uint8)


def _per_window(text: Text, values: Array) -> Array:
    return np.add.reduceat(values.astype(np.float32), starts_of(text.lengths))


def _modernity(text: Text, running: Array, is_classical: Array) -> Array:
    """A weight for each window, higher the more its words are those of modern text."""
    size = running.max() + 1
    old, new = (
        np.bincount(running[part], minlength=size) + 2 for part in (is_classical, ~is_classical)
    )
    ratios = np.log(new / new.sum() / (old / old.sum())).clip(-3, 2)
    weights: Array = np.exp(1.5 * _per_window(text, ratios[running]) / (text.lengths + 2))
    return weights.clip(max=1)


def _assign_pools(
    text: Text, pools: Array, marked: Array, running: Array, is_name: Array, seed: int
) -> None:
    is_raw = pools == Pool.UNUSED
    pools[_per_window(text, marked[text.tokens]) < 0.4 * text.lengths] = Pool.UNUSED
    pools[(pools == Pool.CLASSICAL) & (text.lengths < 4)] = Pool.UNUSED
    pool = Pool.MODERN if (pools == Pool.MODERN).any() else Pool.CLASSICAL
    candidates = np.flatnonzero(pools == pool)
    block = min(_HELD_OUT_BLOCK, len(candidates) // _HELD_OUT_EVERY)
    if not block:
        raise DataError(
            f"{len(candidates)} vowelled sentences are too few: {_HELD_OUT_EVERY} is the least"
        )
    pools[candidates[np.arange(len(candidates)) // block % _HELD_OUT_EVERY == 1]] = Pool.VALIDATION

    # The sources overlap, so a held-out sentence can stand in another of them too.
    runs = np.zeros(len(running), np.uint64)
    for shift in range(_SHARED_RUN):
        runs = runs * np.uint64(1_000_003) + np.roll(running, -shift).astype(np.uint64)
    inside = (
        np.repeat(text.lengths, text.lengths) - spans(np.zeros_like(text.lengths), text.lengths)
        >= _SHARED_RUN
    )
    held_out = np.unique(runs[inside & np.repeat(pools == Pool.VALIDATION, text.lengths)])
    if len(held_out):
        shared = held_out[np.searchsorted(held_out, runs).clip(max=len(held_out) - 1)] == runs
        pools[(_per_window(text, shared & inside) > 0) & (pools != Pool.VALIDATION)] = Pool.UNUSED

    with_names = np.flatnonzero(is_raw & (_per_window(text, is_name[running]) > text.lengths / 15))
    pools[np.random.default_rng(seed).permutation(with_names)[:_NAME_WINDOWS]] = Pool.NAMES


class _Labelled:
    """The forms of the windows in use, on their way to a `Dataset`."""

    def __init__(self, forms: list[hints.Hints], running: Array, lengths: Array) -> None:
        self.forms, self.running, self.lengths = forms, running, lengths
        self.labels: list[list[int]] = []

    def label(self, analyzer: Analyzer, seen: set[str]) -> None:
        self.labels = [[] for _ in self.forms]
        letters, parses = "", []
        for index in sorted(range(len(self.forms)), key=self.forms.__getitem__):
            form = self.forms[index]
            if form.letters != letters:
                letters, parses = form.letters, analyzer.parse(form.letters)
            if any(form.codes):
                self.labels[index] = labels.label(form, parses)
            elif letters in seen or not tokens.is_word(letters):
                self.labels[index] = [marks.ANY_CLASS] * len(letters)
            else:
                name = labels.label_name(letters, parses)
                self.labels[index] = name or labels.label_unseen(letters, parses)

    def rest_before_wasla(self) -> None:
        """Label a helping vowel as the sukun that it replaces: the contextual edits restore it.

        A last vowel is taken for one if, away from any wasla, the word has sukun more often.
        """
        opens_with_alif = np.array([form.letters[0] == "ا" for form in self.forms])
        before_wasla = np.append(opens_with_alif[self.running[1:]], False)
        before_wasla[np.cumsum(self.lengths) - 1] = False
        counts = np.bincount(self.running[~before_wasla], minlength=len(self.forms)).tolist()
        elsewhere: Counter[tuple[str, bytes]] = Counter()
        for form, count in zip(self.forms, counts, strict=True):
            elsewhere[form.letters, form.codes[-2:]] += count
        twins = np.arange(len(self.forms), dtype=np.int32)
        for index in np.unique(self.running[before_wasla]).tolist():
            letters, codes = form = self.forms[index]
            if not (resting := labels.without_helping_vowel(letters, codes)):
                continue
            is_suffix = codes[-1] == marks.DAMMA or (letters[-1], codes[-2] & marks.VOWEL) == (
                "ت",
                marks.FATHA,
            )
            if elsewhere[letters, resting[-2:]] + is_suffix > elsewhere[letters, codes[-2:]]:
                twins[index] = len(self.forms)
                self.forms.append(form)
                self.labels.append([*self.labels[index][:-1], marks.class_set(marks.SUKUN)])
        self.running[before_wasla] = twins[self.running[before_wasla]]

    def dataset(self, vocabulary: vectors.Vocabulary, pools: Array, weights: Array) -> Dataset:
        numbers: dict[str, int] = {}
        form_words = np.array([numbers.setdefault(f.letters, len(numbers)) for f in self.forms])
        counts = np.bincount(form_words[self.running]).tolist()
        respelled = [
            [
                numbers.setdefault(other if count > 2 else word, len(numbers))
                for other in (word.translate(_HAMZAS), _FINAL_YA.sub("ى", word))
            ]
            for word, count in zip(list(numbers), counts, strict=True)
        ]
        given = _classes(form.codes for form in self.forms)
        return Dataset(
            self.running,
            self.lengths,
            pools,
            weights,
            form_words,
            np.zeros_like(given),
            given,
            np.array(array("H", chain.from_iterable(self.labels))),
            np.ones(len(form_words), bool),
            _spelled(numbers),
            np.array(respelled),
            **_describe(list(numbers), vocabulary.keys),
            vocabulary=vocabulary.keys,
            vectors=vocabulary.vectors,
            ranks=vocabulary.ranks,
        )
