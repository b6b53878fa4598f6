"""Hints for training: the part of a source's marks that a writer might have left.

Writers mark what a reader would miss, so a mark also says that the reading is the unusual one.
"""

import re
from typing import NamedTuple

import numpy as np

from training.dataset import Dataset
from wilddiacs.arabic import marks, script
from wilddiacs.arabic.marks import DAMMA, FATHA, FATHATAN, KASRA, SHADDA, SUKUN, VOWEL
from wilddiacs.engines.arrays import Array, spans, starts_of


class _Style(NamedTuple):
    share: float
    """Of sentences."""
    on_word: float
    """The chance that a word is marked."""
    on_letter: float
    """The chance that a mark of such a word is written."""
    telling: float = 1.0
    """How readily a telling mark is written on any word."""
    implied: float = 1.0
    """The same for sukun, and for the vowel that a long vowel implies."""
    inner: float = 1.0
    """The same for a vowel before the ending."""


_STYLES = np.array(
    [
        _Style(0.42, 0, 0, telling=0),
        _Style(0.32, 0.02, 0.4),
        _Style(0.07, 0.25, 0.4),
        _Style(0.06, 0.7, 0.6, telling=0.5),
        _Style(0.04, 0.95, 0.9),
        # As verse is often printed: a bare letter then says as much as a mark.
        _Style(0.06, 0.9, 1, implied=0),
        _Style(0.03, 0.6, 1, inner=0),
    ]
)
_AS_WRITTEN = 0.7
"""How often raw text that has marks is shown with its real ones."""
_A, _U, _I, _O = script.FATHA_MARK, script.DAMMA_MARK, script.KASRA_MARK, script.SUKUN_MARK
_LETTER = f"[{script.LETTERS}]{script.SHADDA_MARK}?"
# The group is all that precedes the damma of a passive verb: يُكْتَبُ، كُتِبَتْ، اسْتُخْدِمَ.
_PASSIVE = re.compile(
    f"((?:[وف]{_A})?(?:س{_A}|ل{_I})?[يت]){_U}[^{_I}]*{_A}(?:ا?{_LETTER}(?:[{_U}{_A}{_O}]|{_U}ون{_A})|ى)"
    f"|((?:[وف]{_A})?(?:ا.{_O})?[^مي]){_U}[^{_A}{_I}]*{_I}ي?{_LETTER}(?:{_A}|{_A}ت[{_O}{_I}]|{_U}وا)"
)


class Writer:
    def __init__(self, data: Dataset) -> None:
        self._codes = codes = data.form_hints
        self._written = data.form_written
        lengths = data.lengths[data.form_words]
        starts, vowels = starts_of(lengths), codes & VOWEL
        self._is_last = np.zeros(len(codes), bool)
        self._is_last[starts + lengths - 1] = True
        self._is_implied = (vowels == SUKUN) | (np.roll(codes, -1) == 0) & ~self._is_last
        unusual = _differs_from_usual(data, starts, lengths)
        self._vowel = np.select(
            [
                vowels == FATHATAN,
                _passive_dammas(data, starts),
                unusual & np.isin(vowels, (DAMMA, KASRA)),
                unusual,
                vowels == DAMMA,
            ],
            [0.85, 0.65, 0.3, 0.15, 0.02],
        ).astype(np.float32)
        self._shadda = np.where(unusual, 0.7, 0.1).astype(np.float32)

    def hints(
        self, letters: Array, sizes: Array, window_lengths: Array, rng: np.random.Generator
    ) -> Array:
        """`letters` are places in `form_hints`, `sizes` of them to a token."""
        styles = _STYLES[rng.choice(len(_STYLES), len(window_lengths), p=_STYLES[:, 0])]
        _, on_word, on_letter, telling, implied, inner = np.repeat(styles, window_lengths, 0).T
        chance = np.repeat((rng.random(len(sizes)) < on_word) * on_letter, sizes)
        telling, codes = np.repeat(telling, sizes), self._codes[letters]
        vowels = codes & VOWEL
        # Fatha and sukun are the first marks to be left out.
        for_vowel = np.where((vowels == FATHA) | (vowels == SUKUN), chance**1.5, chance)
        for_vowel *= np.where(self._is_implied[letters], np.repeat(implied, sizes), 1)
        for_vowel *= np.where(self._is_last[letters], 1, np.repeat(inner, sizes))
        keep_vowel = rng.random(len(codes)) < np.maximum(for_vowel, telling * self._vowel[letters])
        keep_shadda = rng.random(len(codes)) < np.maximum(
            chance**0.5, telling * self._shadda[letters]
        )
        simulated = vowels * keep_vowel | (codes & SHADDA) * keep_shadda
        written = self._written[letters]
        window_sizes = np.add.reduceat(sizes, starts_of(window_lengths))
        is_real = np.maximum.reduceat(written, starts_of(window_sizes)) > 0
        is_real &= rng.random(len(is_real)) < _AS_WRITTEN
        return np.where(np.repeat(is_real, window_sizes), written, simulated)


def _differs_from_usual(data: Dataset, starts: Array, lengths: Array) -> Array:
    """For each letter but a word's last, whether the word's commonest form marks it otherwise."""
    counts = np.bincount(data.tokens, minlength=len(lengths))
    by_count = np.argsort(
        counts * (np.maximum.reduceat(data.form_hints, starts) > 0), kind="stable"
    )
    usual = np.zeros(len(data.lengths), int)
    usual[data.form_words[by_count]] = by_count
    differs: Array = (
        data.form_labels & data.form_labels[spans(starts[usual[data.form_words]], lengths)] == 0
    )
    differs[starts + lengths - 1] = False
    return differs


def _passive_dammas(data: Dataset, starts: Array) -> Array:
    words, codes = data.word_list(), data.form_hints.tobytes()
    found = np.zeros(len(codes), bool)
    for word, start in zip(
        map(words.__getitem__, data.form_words.tolist()), starts.tolist(), strict=True
    ):
        own = codes[start : start + len(word)]
        if DAMMA in own[:4] and (match := _PASSIVE.fullmatch(marks.spell(word, own))):
            found[start + len(script.strip_marks(match[1] or match[2])) - 1] = True
    return found
