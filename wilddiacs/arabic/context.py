"""The edits that join each word to the next, after appendix F of Elgamal et al. (2024)."""

import enum

from wilddiacs.arabic.analysis_edits import MIN_FLAG, PLURAL_FLAG
from wilddiacs.arabic.script import (
    DAMMA_MARK,
    FATHA_MARK,
    KASRA_MARK,
    SHORT_VOWELS,
    SUKUN_MARK,
    WASLA,
)

_VOWELS = frozenset(SHORT_VOWELS)


class Context(enum.StrEnum):
    """How much of its surroundings a word is edited for."""

    NONE = "none"
    """Not at all: the analysis as it is, in ordinary letters."""
    SOLO = "solo"
    """As an utterance of its own."""
    FULL = "full"
    """In its sentence."""


def wasla_vowel(form: str) -> str:
    """The vowel of the alif wasla that opens a form; empty if none does."""
    return form[1] if form[0] == WASLA and form[1:2] in _VOWELS else ""


def add_helping_vowel(form: str, next_wasla: str) -> str:
    """Before alif wasla, a last sukun becomes a vowel: وَصَلَتِ الطَّائِرَةُ.

    `next_wasla` is the `wasla_vowel` of the word that is read straight after.
    """
    if form.endswith(MIN_FLAG):
        # Fatha before the article; مِنِ before any other wasla, the rare one with damma too.
        vowel = (
            SUKUN_MARK if not next_wasla else FATHA_MARK if next_wasla == FATHA_MARK else KASRA_MARK
        )
        return form.removesuffix(MIN_FLAG) + vowel
    if form.endswith(PLURAL_FLAG):
        return form.removesuffix(PLURAL_FLAG) + (DAMMA_MARK if next_wasla else SUKUN_MARK)
    if next_wasla and form.endswith(SUKUN_MARK):
        return form[:-1] + KASRA_MARK
    if next_wasla and form.endswith(f"و{SUKUN_MARK}ا"):
        return form[:-2] + DAMMA_MARK + "ا"
    return form


def elide_wasla(form: str) -> str:
    """Inside a context, alif wasla has no vowel."""
    return WASLA + form[2:] if wasla_vowel(form) else form


def wasla_to_alif(form: str) -> str:
    """The output writes alif wasla as a plain alif."""
    return form.replace(WASLA, "ا")


def edit(form: str, opens_context: bool, next_wasla: str) -> str:
    form = add_helping_vowel(form, next_wasla)
    return wasla_to_alif(form if opens_context else elide_wasla(form))
