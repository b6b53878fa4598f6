"""The forms that words take at a pause (waqf)."""

import functools
import re

from wilddiacs.arabic import marks, scheme, tokens
from wilddiacs.arabic.marks import BARE, FATHA, FATHATAN, SHADDA, SUKUN, VOWEL
from wilddiacs.speech.pauses import PAUSE

Word = tuple[str, bytes]

_BEFORE_PAUSE = re.compile(f"({tokens.WORD.pattern})(?=[ «»()]*+(?:{PAUSE.pattern}|$))")


def pausal_text(spoken: str) -> str:
    """Gives its pausal form to each word before a pause, and to the last."""
    return _BEFORE_PAUSE.sub(lambda match: pausal_form(match[1]), spoken)


@functools.lru_cache(maxsize=1 << 16)
def pausal_form(word: str) -> str:
    letters, codes = marks.parse(word)
    if len(letters) < 2:
        return word
    rule = _ta_marbuta_to_ha if letters[-1] == "ة" else _tanwin_fath_to_alif
    return marks.spell(*(rule(letters, codes) or _drop_final_vowel(letters, codes)))


def _ta_marbuta_to_ha(letters: str, codes: bytes) -> Word:
    """مَدِينَةٌ to مَدِينَهْ. The letter changes because phonemizers read ةْ as t."""
    return letters[:-1] + "ه", _with_vowel(codes, -1, SUKUN)


def _tanwin_fath_to_alif(letters: str, codes: bytes) -> Word | None:
    """كِتَابًا to كِتَابَا. After a hamza, spelling had left the alif out: مَاءً to مَاءَا."""
    if codes[-2] & VOWEL == FATHATAN:
        return letters, _with_vowel(codes, -2, FATHA)
    if codes[-1] & VOWEL != FATHATAN:
        return None
    if letters[-1] == "أ":
        return letters[:-1] + "آ", _with_vowel(codes, -1, BARE)
    return letters + "ا", _with_vowel(codes, -1, FATHA) + bytes([BARE])


def _drop_final_vowel(letters: str, codes: bytes) -> Word:
    """اَلْبَيْتُ to اَلْبَيْتْ, حَقٌّ to حَقّْ. A weak letter may become a long vowel: هِيَ to هِي."""
    last = len(letters) - 1 - (bool(scheme.AMR.fullmatch(letters)) and codes[-1] == BARE)
    if codes[last] == BARE or codes[last] & marks.DAGGER:
        return letters, codes
    stopped = _with_vowel(codes, last, SUKUN)
    return letters, stopped[:-1] + scheme.settle_sukuns(letters, stopped)[-1:]


def _with_vowel(codes: bytes, index: int, vowel: int) -> bytes:
    changed = bytearray(codes)
    changed[index] = changed[index] & SHADDA | vowel
    return bytes(changed)
