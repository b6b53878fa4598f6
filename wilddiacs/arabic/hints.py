"""WildDiacs: the marks that a writer left, read as hints."""

import functools
import re
from typing import NamedTuple

from wilddiacs.arabic import marks, scheme, script, tokens
from wilddiacs.arabic.marks import BARE, DAGGER, FATHA, FATHATAN, KASRA, SHADDA, SUKUN, VOWEL

_WITH_SHADDA = marks.class_set(*range(SHADDA, marks.CLASSES))
_MARK_ON_LETTER = re.compile(f"[{script.MARKS}](?<=[{script.LETTERS}].)")
_FITTING = [
    (marks.with_or_without_shadda(code & VOWEL) if code & VOWEL else marks.ANY_CLASS)
    & (_WITH_SHADDA if code & SHADDA else marks.ANY_CLASS)
    for code in range(marks.CLASSES)
]


class Hints(NamedTuple):
    """A word's plain letters, and the writer's marks where the scheme would put them."""

    letters: str
    codes: bytes

    def allowed_classes(self) -> list[int]:
        """For each letter, the set of classes that are possible and keep the writer's marks."""
        allowed = list(scheme.possible_classes(self.letters))
        for i, code in enumerate(self.codes) if any(self.codes) else ():
            # A sukun may stand on a letter that the scheme leaves bare, as may a vowel on wasla.
            if code and self.letters[i] != "ا":
                allowed[i] &= _FITTING[code & ~DAGGER] | marks.class_set(BARE) * (code == SUKUN)
        return allowed

    def is_complete(self) -> bool:
        """Whether the writer left no letter for us to mark."""
        possible = scheme.possible_classes(self.letters)
        return (
            all(p >> (code & ~DAGGER) & 1 for p, code in zip(possible, self.codes, strict=True))
            and scheme.settle_sukuns(self.letters, self.codes) == self.codes
        )


def has_wild_diacritics(text: str) -> bool:
    """Whether any of the nine marks stands on a letter."""
    if _MARK_ON_LETTER.search(text):
        return True
    return has_marks(text) and any(map(has_marks, tokens.WORD.findall(text)))


def has_marks(text: str) -> bool:
    return script.ANY_MARK.search(text) is not None


def read_hints(word: str) -> Hints:
    """Collapse repeated marks, move misplaced ones and drop the impossible."""
    return _read_marks(word) if word.strip(script.LETTERS) else Hints(word, bytes(len(word)))


@functools.lru_cache(maxsize=1 << 15)
def _read_marks(word: str) -> Hints:
    letters, written = marks.parse(tokens.plain_form(word))
    codes = bytearray(written)
    for i in range(1, len(letters)):
        # Inside a word, ى stands for ya and keeps its marks: حَىَاةٌ.
        if codes[i] and (letters[i] == "ا" or letters[i:] == "ى"):
            _move_off_silent_letter(letters, codes, i)
    for i, possible in enumerate(scheme.possible_classes(letters)):
        if codes[i]:
            codes[i] = _possible_part(letters[i], codes[i], possible)
    return Hints(letters, bytes(codes))


def _move_off_silent_letter(letters: str, codes: bytearray, i: int) -> None:
    """Typists often put a mark after the alif that follows its letter: لاَ، إلاّ، كتاباً، علىَ."""
    vowel, before = codes[i] & VOWEL, codes[i - 1] & VOWEL
    is_alif = letters[i] == "ا"
    if is_alif or vowel == FATHATAN:
        codes[i - 1] |= codes[i] & SHADDA
        codes[i] &= ~SHADDA
    if vowel == FATHATAN and i == len(letters) - 1:
        codes[i - 1] = codes[i - 1] & ~VOWEL | FATHATAN
        codes[i] &= ~VOWEL
    elif codes[i] == FATHA and is_alif:
        can_bear = letters[i - 1] not in "اآ"
        if before == BARE and can_bear and (codes[i - 1] or i - 1 != scheme.article_lam(letters)):
            codes[i - 1] |= FATHA
            codes[i] = BARE
    elif codes[i] == FATHA == before:
        codes[i] = BARE


def _possible_part(letter: str, code: int, possible: int) -> int:
    dagger, code = code & DAGGER, code & ~DAGGER
    if dagger and letter not in "اآىو":
        # A dagger alif lengthens a fatha, written or not.
        if code & VOWEL in (BARE, FATHA):
            code |= FATHA
        else:
            dagger = 0
    fitting = (part for part in (code, code & SHADDA, code & VOWEL) if part)
    return dagger | next((part for part in fitting if _FITTING[part] & possible), BARE)


def stems_agree(written: bytes, reading: bytes) -> bool:
    """A writer who marked the stem otherwise than a reading does meant another word."""
    vowels = ((a & VOWEL, b & VOWEL) for a, b in zip(written[:-1], reading, strict=False))
    return all(a == b or BARE in (a, b) for a, b in vowels)


def is_given_whole(hints: Hints, codes: bytes) -> bool:
    """Whether the writer gave every mark of a reading, but for those that go without saying.

    Those are dagger alif, fatha before alif, kasra under إ, the article's sukun, a wasla's vowel.
    """
    letters, lam = hints.letters, scheme.article_lam(hints.letters)
    for i, (written, code) in enumerate(zip(hints.codes, keep_hints(hints, codes), strict=True)):
        missing = code & ~DAGGER & ~written
        is_implied = (
            (missing == FATHA and letters[i + 1 : i + 2] in ("ا", "ى"))
            or (missing == KASRA and letters[i] == "إ")
            or (missing == SUKUN and i == lam)
            or (i == 0 and letters[0] == "ا")
        )
        if missing and not is_implied:
            return False
    return any(hints.codes)


def keep_hints(hints: Hints, codes: bytes) -> bytes:
    """Lay the writer's marks over a reading, unless the scheme writes them otherwise."""
    kept = bytearray(codes)
    for i, hint in enumerate(hints.codes):
        vowel = hint & VOWEL
        if hints.letters[i] == "ا" and (kept[i] == BARE or vowel == SUKUN != kept[i]):
            # A long vowel and an elided wasla take no vowel.
            vowel = BARE
        if vowel and vowel != kept[i] & VOWEL:
            kept[i] = vowel if vowel == SUKUN else kept[i] & SHADDA | vowel
        kept[i] |= hint & (SHADDA | DAGGER)
    return scheme.settle_sukuns(hints.letters, kept)
