"""Partial labels: for each letter, the set of classes that its source leaves open.

No source follows the maximal scheme, and a bare letter is not a vowelless one. So each word is
brought to the scheme by rule, and the loss accepts any class that a missing mark could have.
"""

import re

from wilddiacs.arabic import analysis_edits, context, marks, scheme, script
from wilddiacs.arabic.hints import Hints
from wilddiacs.arabic.marks import BARE, DAGGER, FATHA, KASRA, SHADDA, SUKUN, VOWEL, class_set
from wilddiacs.morphology.analyzer import Parse

_NO_SHADDA = class_set(*range(SHADDA))
_ALLAH = re.compile("[وف]?(?:[بت]?ا)?للهم?")
_ARABIC_SHAPE = re.compile("^[وف]?(?:[بك]?ال|لل)|(?:[ةاىآ]|ات|هم|يين)$|[ءؤضظصقحع]")


def label(hints: Hints, parses: list[Parse]) -> list[int]:
    """The classes of a word that has at least one mark."""
    letters = hints.letters
    codes = bytearray(code & ~DAGGER for code in scheme.unmark_wasla(letters, hints.codes))
    _fill_by_spelling(letters, codes)
    sets = []
    for i, possible in enumerate(scheme.possible_classes(letters)):
        if codes[i] & VOWEL or _is_silent(letters, codes, i):
            sets.append(class_set(codes[i]))
        else:
            sets.append(possible & (~_NO_SHADDA if codes[i] else marks.ANY_CLASS) or possible)
    for i in range(1, len(letters)):
        if codes[i] == SUKUN and codes[i - 1] & VOWEL == scheme.LONG_VOWELS.get(letters[i]):
            sets[i] = class_set(BARE)
    if any(classes & (classes - 1) for classes in sets):
        return _narrow(sets, parses)
    return sets


def label_name(letters: str, parses: list[Parse]) -> list[int] | None:
    """The classes of a bare word that looks like a foreign name; None if it does not.

    Ask only about words that the vowelled text lacks. Such a name ends in sukun.
    """
    listed = [parse for parse in parses if parse.as_spelled]
    listed = [parse for parse in listed if parse.stem.is_name and parse.stem.is_learned] or listed
    if len(letters) < 3 or not all(parse.stem.is_name for parse in listed):
        return None
    if not listed and (parses or _ARABIC_SHAPE.search(letters)):
        return None
    sets = list(scheme.possible_classes(letters))
    sets[-1] &= class_set(BARE) if letters[-1] in "اآوىي" else class_set(SUKUN)
    if listed:
        return _narrow(sets, listed)
    return [classes & _NO_SHADDA for classes in sets]


def label_unseen(letters: str, parses: list[Parse]) -> list[int]:
    """The classes of a bare word that only the analyzer knows."""
    return _narrow([marks.ANY_CLASS] * len(letters), parses)


def without_helping_vowel(letters: str, codes: bytes) -> bytes | None:
    """The word with a final sukun, if its last vowel could be the one that helps out of it."""
    if codes[-1] not in (FATHA, marks.DAMMA, KASRA) or len(letters) < 2:
        return None
    resting = codes[:-1] + bytes([SUKUN])
    form = analysis_edits.apply(analysis_edits.FLAG_EDITS, marks.spell(letters, resting))
    helped = {
        context.add_helping_vowel(form, vowel) for vowel in (script.FATHA_MARK, script.KASRA_MARK)
    }
    return resting if marks.spell(letters, codes) in helped else None


def _fill_by_spelling(letters: str, codes: bytearray) -> None:
    """Write the marks that sources leave out because the letters imply them."""
    lam = scheme.article_lam(letters)
    if _ALLAH.fullmatch(letters) and not codes[(i := letters.index("لله") + 1)] & VOWEL:
        codes[i] = SHADDA | FATHA
    if lam > 0 and codes[lam] in (BARE, SUKUN) and _reads_as_article(letters, codes, lam):
        after = letters[lam + 1]
        if after == "ا":
            if codes[lam + 2] in (SUKUN, SHADDA | KASRA) and codes[lam + 1] in (BARE, KASRA):
                codes[lam : lam + 2] = KASRA, BARE
        elif after not in script.SUN_LETTERS:
            codes[lam] = SUKUN
        elif codes[lam + 1] & SHADDA:
            codes[lam] = BARE
        elif (
            lam == 1
            and codes[lam] == BARE
            and letters[:3] in ("الذ", "الت")
            and len(letters) < 6
            and letters[3] in "يى"
        ):
            codes[lam] = SHADDA | FATHA
        elif codes[lam] == BARE:
            codes[lam + 1] |= SHADDA
    for i, letter in enumerate(letters):
        if codes[i] & VOWEL or (i == lam and not codes[i]):
            continue
        after = letters[i + 1 : i + 2]
        if letter == "إ":
            codes[i] |= KASRA
        elif letter in "اآى" or not after:
            continue
        elif after == "ة" or (after == "ا" and i + 2 < len(letters) and i + 2 != lam and i > 0):
            codes[i] |= FATHA


def _is_silent(letters: str, codes: bytearray, i: int) -> bool:
    """Whether a bare letter is rightly so: a long vowel, a silent alif or an assimilated lam."""
    letter, before = letters[i], codes[i - 1] & VOWEL if i else BARE
    if codes[i]:
        return False
    if letter == "ا":
        # An opening alif is a wasla if no vowel follows it, and else may stand for a hamza.
        after = codes[1] if len(codes) > 1 else FATHA
        return i > 0 or after in (BARE, SUKUN) or bool(after & SHADDA) or letters.startswith("الا")
    if letter in scheme.LONG_VOWELS:
        before_alif = letters[i + 1 : i + 2] == "ا" and not (
            letter == "و" and i + 2 == len(letters)
        )
        return letter == "ى" or (before == scheme.LONG_VOWELS[letter] and not before_alif)
    return letter == "آ" or (i == scheme.article_lam(letters) and bool(codes[i + 1] & SHADDA))


def _narrow(sets: list[int], parses: list[Parse]) -> list[int]:
    """Keep the classes of the analyses that fit; all of them if none does."""
    narrowed = [0] * len(sets)
    for parse in [parse for parse in parses if parse.as_spelled] or parses:
        for reading in parse.readings:
            if all(classes >> code & 1 for classes, code in zip(sets, reading, strict=True)):
                narrowed = [n | 1 << code for n, code in zip(narrowed, reading, strict=True)]
    if not narrowed[0]:
        return sets
    # The tables know too little of endings to rule any out.
    return [*narrowed[:-1], sets[-1]]


def _reads_as_article(letters: str, codes: bytearray, lam: int) -> bool:
    """In بَالغ the fatha shows a long vowel, and so no article."""
    return not (lam > 1 and letters[lam - 2] == "ب" and codes[lam - 2] == FATHA)
