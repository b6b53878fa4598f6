"""Converts between a form, which is a marked string, and letters with a code each."""

from wilddiacs.arabic import analysis_edits, context, marks, scheme, script

_DROPPED = script.MARKS + analysis_edits.MIN_FLAG + analysis_edits.PLURAL_FLAG
# A list, because `translate` is slow on each character that its table lacks.
_TO_BARE = [None if chr(code) in _DROPPED else code for code in range(ord(script.WASLA))]
_TO_BARE.append(ord("ا"))


def to_form(letters: str, codes: bytes) -> str:
    """Spell a reading as an analysis has it: with dagger alif, alif wasla and flags."""
    marked, codes = scheme.mark_wasla(letters, scheme.add_dagger_alif(letters, codes))
    form = marks.spell(marked, codes)
    return analysis_edits.apply(analysis_edits.FLAG_EDITS, form) if letters[-1] in "من" else form


def from_form(form: str) -> tuple[str, bytes]:
    """The letters and codes of a form, its flag read as sukun. Alif wasla stays ٱ."""
    return marks.parse(context.add_helping_vowel(form, next_wasla=""))


def to_reading(form: str) -> bytes:
    """The codes that `to_form` was given: no dagger alif, and no vowel on alif wasla."""
    return bytes(
        marks.BARE if letter == script.WASLA else code & ~marks.DAGGER
        for letter, code in zip(*from_form(form), strict=True)
    )


def bare(form: str) -> str:
    """The word as it is written without marks."""
    return form.translate(_TO_BARE)
