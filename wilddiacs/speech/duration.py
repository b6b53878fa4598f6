"""How long a sentence takes to say. An estimate: it was not fitted to recordings."""

import re

from wilddiacs.arabic import script
from wilddiacs.speech.pauses import PAUSE

SYLLABLES_PER_SECOND = 5.5
PAUSE_SECONDS = 0.3

# Every syllable has exactly one of these.
_NUCLEI = script.SHORT_VOWELS + script.TANWIN + "آ"
_PAUSES = re.compile(f"{PAUSE.pattern}\\W*+(\\w?)")


def seconds(diacritized: str, syllables_per_second: float = SYLLABLES_PER_SECOND) -> float:
    """Counts syllables and the pauses between words. Digits and other scripts take no time."""
    syllables = sum(map(diacritized.count, _NUCLEI))
    if not syllables:
        return 0.0
    pauses = sum(bool(next_letter) for _, next_letter in _PAUSES.findall(diacritized))
    return syllables / syllables_per_second + PAUSE_SECONDS * pauses


def of_token(token: str, syllables_per_second: float) -> float:
    """A word's syllables, or the silence at a pause mark."""
    if PAUSE.fullmatch(token):
        return PAUSE_SECONDS
    return sum(map(token.count, _NUCLEI)) / syllables_per_second


def in_words(seconds: float) -> str:
    if seconds >= 3600:
        return f"{seconds / 3600:,.1f} hours"
    return f"{seconds / 60:.1f} minutes" if seconds >= 60 else f"{seconds:.0f} seconds"
