"""The ha of an attached pronoun agrees with the vowel before it."""

import re

from wilddiacs.arabic import hints, marks, script, tokens
from wilddiacs.arabic.marks import BARE, DAMMA, KASRA, SUKUN, VOWEL

DISAGREEING = f"{script.KASRA_MARK}ه{script.DAMMA_MARK}"
"""Only a word whose ha is its own may end so, and the analyzer lists those: يُشْبِهُ، فَوَاكِهُ."""

_PREPOSITION = re.compile("[وف]?(?:في|من|[إا]لى|على|عن)")
_ATTACHED_PREPOSITION = re.compile(f"(?:[وف]{script.FATHA_MARK})?[بل]{script.KASRA_MARK}")


def vowel_after(letter: str, code: int) -> int:
    """Kasra after kasra or ya, and else damma: بِهِ، فِيهِ، لَهُ."""
    return KASRA if code & VOWEL == KASRA or (letter == "ي" and code in (BARE, SUKUN)) else DAMMA


def agree(before: str, word: str, form: str) -> tuple[str, str]:
    """A written word and its `DISAGREEING` form, mended if a preposition makes it a genitive.

    Older print puts a damma on every such ha, only to tell it from ة. After a preposition that
    damma is impossible. A writer who gave the kasra too is quoting a reading, and is believed.
    """
    letters, written = hints.read_hints(word)
    governor = script.strip_marks(tokens.plain_form(before))
    if written[-2] & VOWEL or not (
        _ATTACHED_PREPOSITION.match(form) or _PREPOSITION.fullmatch(governor)
    ):
        return word, form
    unmarked = marks.spell(letters, written[:-1] + bytes([BARE]))
    return tokens.remark(word, unmarked), form[:-1] + script.KASRA_MARK
