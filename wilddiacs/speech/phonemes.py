"""Broad IPA for Modern Standard Arabic, by rule from maximal marks."""

import functools
import re
from collections.abc import Iterator

from wilddiacs.arabic import marks, scheme, script
from wilddiacs.arabic.marks import BARE, DAGGER, FATHA, FATHATAN, KASRA, SHADDA, SUKUN, VOWEL
from wilddiacs.speech.pauses import phrases
from wilddiacs.speech.respelling import FOREIGN_SOUNDS
from wilddiacs.speech.stress import STRESS, stressed_sound

Phonemes = tuple[str, ...]

_GLOTTAL_STOP = "ʔ"
_DARK_LAM = "ɫ"
_CONSONANTS = dict.fromkeys("ءآأؤإئا", _GLOTTAL_STOP) | {
    "ب": "b", "ة": "t", "ت": "t", "ث": "θ", "ج": "dʒ", "ح": "ħ", "خ": "x", "د": "d", "ذ": "ð",
    "ر": "r", "ز": "z", "س": "s", "ش": "ʃ", "ص": "sˤ", "ض": "dˤ", "ط": "tˤ", "ظ": "ðˤ", "ع": "ʕ",
    "غ": "ɣ", "ف": "f", "ق": "q", "ك": "k", "ل": "l", "م": "m", "ن": "n", "ه": "h", "و": "w",
    "ى": "j", "ي": "j",
} | FOREIGN_SOUNDS  # fmt: skip
_VOWELS: dict[int, Phonemes] = {
    marks.BARE: (),
    marks.SUKUN: (),
    marks.FATHA: ("a",),
    marks.DAMMA: ("u",),
    marks.KASRA: ("i",),
    marks.FATHATAN: ("a", "n"),
    marks.DAMMATAN: ("u", "n"),
    marks.KASRATAN: ("i", "n"),
}
_LONG = {"a": "aː", "u": "uː", "i": "iː"}
_SHORT = {long: short for short, long in _LONG.items()}
_PUNCTUATION = {"،": ",", "؛": ";", "؟": "?", "—": ",", "…": "."}

PHONEMES = (*dict.fromkeys(_CONSONANTS.values()), _DARK_LAM, *_LONG, *_SHORT)

# The waw of أُولَٰئِكَ, أُولُو and أُولَاتُ is not said; that of أُولَى is.
_SILENT_WAW = re.compile(f"{scheme.PROCLITICS}أ(و)ل(?:ئكم?|اء|ات|و|ي)")
_ANA = re.compile(f"(?:[أوف]{script.FATHA_MARK})*أَنَا")
_ALLAH = re.compile(
    f"(?:^|[لا][{script.SHORT_VOWELS}]?)ل{script.SHADDA_MARK}{script.FATHA_MARK}{script.DAGGER_ALIF}ه"
)


def ipa(spoken: str, stress: bool = False) -> str:
    """Words keep their spaces, and pauses their punctuation."""
    return " ".join(
        " ".join(map("".join, _connect(words, stress))) + _PUNCTUATION.get(mark, mark)
        for words, mark in phrases(spoken)
    )


def phrase_phonemes(spoken: str) -> Iterator[list[str]]:
    """The phonemes from each pause to the next."""
    for words, _ in phrases(spoken):
        yield [phoneme for word in _connect(words) for phoneme in word]


def _connect(words: list[str], stress: bool = False) -> list[Phonemes]:
    """The rules that reach from one word to the next."""
    said: list[Phonemes] = []
    stresses: list[int | None] = []
    for i, word in enumerate(words):
        elided = bool(said) and word[0] == "ا" and word[1:2] not in script.MARKS
        sounds = _word(word, elided)
        if elided:
            said[-1] = _before_wasla(said[-1])
        if i + 1 < len(words) and _ANA.fullmatch(word):
            sounds = _shorten(sounds)  # The alif of أَنَا is said only at a pause.
        if _DARK_LAM in sounds:
            sounds = _lighten_after_kasra(said[-1] if said else (), sounds)
        if sounds:
            said.append(sounds)
            stresses.append(stressed_sound(word, sounds) if stress else None)
    return [
        sounds if i is None else (*sounds[:i], STRESS, *sounds[i:])
        for sounds, i in zip(said, stresses, strict=True)
    ]


def _before_wasla(sounds: Phonemes) -> Phonemes:
    """A long vowel shortens (فِي الْبَيْتِ), and tanwin takes a helping kasra (زَيْدٌ الْكَرِيمُ)."""
    return _shorten(sounds) if sounds[-1] in _LONG or sounds[-1] in _SHORT else (*sounds, "i")


def _shorten(sounds: Phonemes) -> Phonemes:
    return (*sounds[:-1], _SHORT.get(sounds[-1], sounds[-1]))


def _lighten_after_kasra(before: Phonemes, sounds: Phonemes) -> Phonemes:
    """The lam of اللَّٰه is dark, except after i: بِسْمِ اللَّٰهِ."""
    if (before + sounds[: sounds.index(_DARK_LAM)])[-1:] != ("i",):
        return sounds
    return tuple("l" if sound == _DARK_LAM else sound for sound in sounds)


@functools.lru_cache(maxsize=1 << 17)
def _word(word: str, elided: bool) -> Phonemes:
    letters, codes = marks.parse(word)
    marked, codes = scheme.mark_wasla(letters, codes)
    sounds: list[str] = []
    for i, (letter, code) in enumerate(zip(letters, codes, strict=True)):
        if (elided and i == 0) or _is_silent(marked, codes, i):
            continue
        if i and _lengthens(letter, code, codes[i - 1] & VOWEL):
            _lengthen(sounds)
            continue
        sounds += [_consonant(word, letters[i : i + 2], code)] * (2 if code & SHADDA else 1)
        if letter == "آ" or code & DAGGER:
            sounds.append(_LONG["a"])
        else:
            sounds += _VOWELS[code & VOWEL]
    return tuple(sounds)


def _consonant(word: str, letters: str, code: int) -> str:
    """The sound of the first of two letters."""
    if letters[0] == "ة" and code in (BARE, SUKUN):
        return "h"  # Ta marbuta is t only before a vowel.
    if letters == "نب" and code == SUKUN:
        return "m"  # Iqlab: يَنْبَغِي.
    if letters == "له" and code & DAGGER and _ALLAH.search(word):
        return _DARK_LAM
    return _CONSONANTS[letters[0]]


def _lengthens(letter: str, code: int, before: int) -> bool:
    """A bare alif, waw or ya after its own short vowel."""
    if letter in "اى" and before == FATHA:
        return code in (BARE, DAGGER)
    if letter == "ي" and before == FATHA:
        return code == BARE  # Written for alif maqsura: a diphthong has a sukun.
    return code == BARE and scheme.LONG_VOWELS.get(letter) == before


def _lengthen(sounds: list[str]) -> None:
    if sounds:
        sounds[-1] = _LONG.get(sounds[-1], sounds[-1])


def _is_silent(letters: str, codes: bytes, i: int) -> bool:
    """`letters` has alif wasla as ٱ."""
    if i == 0 or codes[i] != BARE:
        return False
    letter, before = letters[i], codes[i - 1] & VOWEL
    if letter == script.WASLA:
        # The preposition is بِ, so بَاتًّا has no proclitic and its alif is long.
        return letters[i - 1] != "ب" or before == KASRA
    if letter == "ل":
        return _is_assimilated_lam(letters, codes, i)
    if letter == "ا":
        # The alif of كَتَبُوا, مِائَة and كِتَابًا follows no fatha. تَاللَّٰهِ has the article's.
        return before != FATHA or _is_assimilated_lam(letters, codes, i + 1)
    if letter == "و":
        silent = _SILENT_WAW.fullmatch(letters)
        return silent.start(1) == i if silent else bool(scheme.AMR.fullmatch(letters))
    return letter in "ىي" and before == FATHATAN


def _is_assimilated_lam(letters: str, codes: bytes, i: int) -> bool:
    """The article before a sun letter: اَلشَّمْسُ."""
    return letters[i:-1].startswith("ل") and codes[i] == BARE and bool(codes[i + 1] & SHADDA)
