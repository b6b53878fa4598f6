"""A sentence's chosen readings, as the rules see and change them."""

from collections.abc import Callable, Sequence

from wilddiacs.arabic import forms, hints, joined, marks, proclitics, script, tokens
from wilddiacs.arabic.marks import BARE, DAMMA, DAMMATAN, KASRA, SUKUN, VOWEL
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Analysis, Candidate, Origin

SURE = 0.99
"""The confidence of a word that a rule leaves no doubt about."""
_TANWIN_TO_VOWEL = DAMMATAN - DAMMA


class Reading:
    """Indexed by token. Beyond either end, and for what is no Arabic word, letters are empty."""

    def __init__(
        self,
        sentence: Sentence,
        chosen: Sequence[Candidate],
        candidates: Sequence[Sequence[Candidate]],
    ) -> None:
        self._parts = sentence.parts
        self._words = {
            i: token for i, token in enumerate(sentence.tokens) if token[0] in script.PLAIN_LETTERS
        }
        self.chosen = dict(zip(self._words, chosen, strict=True))
        self.candidates = dict(zip(self._words, candidates, strict=True))

    def letters(self, index: int) -> str:
        return tokens.letters_of(self._words.get(index, ""))

    def folded(self, index: int) -> str:
        return script.fold(self.letters(index))

    def is_joined(self, index: int) -> bool:
        """Whether the word is written on to the one before it."""
        return joined.is_joined(self._parts, 2 * index + 1)

    def codes(self, index: int) -> bytes:
        return forms.to_reading(self.chosen[index].analysis.form)

    def case(self, index: int) -> int:
        """The word's last vowel, without any tanwin. The writer's comes before the engine's."""
        written = hints.read_hints(self._words[index]).codes[-1] & VOWEL
        vowel = written or self.codes(index)[-1] & VOWEL
        return BARE if vowel == SUKUN else vowel - _TANWIN_TO_VOWEL * (vowel > SUKUN)

    def probability(self, index: int) -> float:
        return self.chosen[index].probability

    def settle(self, index: int, codes: bytes, probability: float = SURE) -> None:
        """Gives a word these codes, unless its writer or the user's list reads it otherwise."""
        old, written = self.chosen[index], hints.read_hints(self._words[index])
        if old.analysis.origin == Origin.USER or (any(written.codes) and written.is_complete()):
            return
        if not hints.stems_agree(written.codes, codes):
            return
        form = forms.to_form(written.letters, codes)
        same = (c.analysis for c in (old, *self.candidates[index]) if c.analysis.form == form)
        self.chosen[index] = Candidate(
            next(same, Analysis(form, Origin.RULE)), old.score, probability
        )

    def settle_stem(self, index: int, stem: str, ending: int, probability: float = SURE) -> None:
        """`settle`, for a word that is a marked `stem` after any proclitics."""
        letters, codes = self.letters(index), bytearray(marks.parse(stem)[1])
        start = len(letters) - len(codes)
        codes[-1] |= ending
        if not codes[0] and letters[start] in "أإ":  # A wasla written as a hamza: إثنا.
            codes[0] = KASRA
        attached = proclitics.attach(letters[:start], letters[start:], bytes(codes))
        self.settle(index, attached, probability)

    def settle_ending(self, index: int, ending: int, probability: float) -> None:
        codes = self.codes(index)
        self.settle(index, codes[:-1] + bytes([codes[-1] & ~VOWEL | ending]), probability)


Rule = Callable[[Reading, int], None]
"""Settles the word at an index, and any neighbours that follow from it."""


def by_letters(stems: str) -> dict[str, str]:
    """Marked words, by their folded letters."""
    return {script.fold(script.strip_marks(stem)): stem for stem in stems.split()}
