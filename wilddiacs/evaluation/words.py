"""Comparing one word with its answer, letter by letter."""

import enum
import functools
import re
from typing import NamedTuple

from wilddiacs.arabic import script, tokens
from wilddiacs.arabic.script import (
    DAGGER_ALIF,
    FATHA_MARK,
    FATHATAN_MARK,
    SHADDA_MARK,
    SHORT_VOWELS,
    SUKUN_MARK,
)

_CLUSTER = re.compile(f"[^{script.MARKS}]([{script.MARKS}]*)")
_IMPLIED_BY_NEXT = {
    "ا": FATHA_MARK,
    "ى": FATHA_MARK,
    "و": script.DAMMA_MARK,
    "ي": script.KASRA_MARK,
}
_PARTICLES = "من", "عن", "قد", "لقد", "ان", "او", "بل", "لم", "لكن", "هل", "اذ"
_TAKES_HELPING_VOWEL = re.compile(f"[وف]?(?:{'|'.join(_PARTICLES)})|.*(?:ت|هم|كم|تم)")
_STRAY = "a mark before the first letter"

_Marks = list[frozenset[str]]


class Kind(enum.StrEnum):
    """A kind of error. A wrong word is of the first kind that describes it."""

    LETTERS = "lost or respelled"
    UNMARKED = "left unmarked"
    CONVENTION = "convention only"
    ENDING = "ending only"
    BOTH = "stem and ending"
    SHADDA = "shadda in the stem"
    STEM = "vowel in the stem"


class Verdict(NamedTuple):
    answer: str
    """The closest answer, if there are several."""
    kind: Kind | None
    """None if the word is right."""
    lenient: bool
    letters: int
    stem_errors: int
    ending_errors: int


def skeleton(word: str) -> str:
    """The letters that two spellings of a word have in common."""
    return script.fold(script.strip_marks(_plain(word)))


@functools.lru_cache(maxsize=1 << 16)
def judge(word: str, answers: tuple[str, ...], before_alif: bool = False) -> Verdict:
    """`word` is empty if the diacritizer lost it."""
    verdicts = [_judge(_plain(word), answer, before_alif) for answer in answers]
    closest = min(verdicts, key=lambda verdict: verdict.stem_errors + verdict.ending_errors)
    return closest._replace(lenient=any(verdict.lenient for verdict in verdicts))


def _plain(token: str) -> str:
    return tokens.WORD.sub(lambda word: tokens.plain_form(word[0]), token)


def _judge(word: str, answer: str, before_alif: bool) -> Verdict:
    right = _plain(answer)
    letters, found, wanted = skeleton(right), _strict_marks(word), _strict_marks(right)
    if skeleton(word) != letters:
        return Verdict(answer, Kind.LETTERS, False, len(letters), len(letters) - 1, 1)
    wrong = [i for i in range(len(letters)) if found[i] != wanted[i]]
    ending = len(letters) - 1
    if ending > 0 and not wanted[ending] and FATHATAN_MARK in wanted[ending - 1]:
        ending -= 1
    stem = [i for i in wrong if i != ending]
    lenient = not wrong or _lenient_marks(word, before_alif) == _lenient_marks(right, before_alif)
    signs = {
        Kind.UNMARKED: not any(found),
        Kind.CONVENTION: lenient,
        Kind.ENDING: not stem,
        Kind.BOTH: ending in wrong,
        Kind.SHADDA: any(SHADDA_MARK in found[i] ^ wanted[i] for i in stem),
    }
    kind = next((kind for kind, shown in signs.items() if shown), Kind.STEM) if wrong else None
    return Verdict(answer, kind, lenient, len(letters), len(stem), len(wrong) - len(stem))


def _strict_marks(word: str) -> _Marks:
    """Each letter's marks in no order, with tanwin fath before its silent letter."""
    letters, marks = skeleton(word), list(map(frozenset, _CLUSTER.findall(word)))
    if marks and word[0] in script.MARKS:
        marks[0] |= {_STRAY}
    for i in range(1, len(marks)):
        if letters[i] in "اي" and FATHATAN_MARK in marks[i]:
            marks[i - 1] |= {FATHATAN_MARK}
            marks[i] -= {FATHATAN_MARK}
    return marks


def _lenient_marks(word: str, before_alif: bool) -> _Marks:
    """Without the marks that a standard may leave to the reader."""
    letters = script.strip_marks(word)
    marks = [
        cluster - {SUKUN_MARK, DAGGER_ALIF, _IMPLIED_BY_NEXT.get(letters[i + 1 : i + 2], "")}
        for i, cluster in enumerate(_strict_marks(word))
    ]
    if letters[0] == "ا":
        marks[0] -= set(SHORT_VOWELS)
    helped = before_alif and _TAKES_HELPING_VOWEL.fullmatch(script.fold(letters))
    if helped and SHADDA_MARK not in marks[-1]:
        marks[-1] -= set(SHORT_VOWELS)
    return marks
