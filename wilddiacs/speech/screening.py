"""Which sentences are fit to be said, and which say the same."""

import enum
import hashlib
from dataclasses import dataclass

from wilddiacs.arabic import script, tokens
from wilddiacs.speech import duration
from wilddiacs.speech.spoken import Unspeakable, spoken_text

FINGERPRINT_BYTES = 16


class Unfit(enum.StrEnum):
    NO_ARABIC = "no_arabic"
    ILL_FORMED = "ill_formed"
    LOW_CONFIDENCE = "low_confidence"
    TOO_SHORT = "too_short"
    TOO_LONG = "too_long"


@dataclass(frozen=True)
class Filters:
    """The defaults are the command's."""

    keep_ill_formed: bool = False
    min_confidence: float = 0.9
    min_seconds: float = 1.0
    max_seconds: float = 15.0
    syllables_per_second: float = duration.SYLLABLES_PER_SECOND

    def screen(
        self, diacritized: str, well_formed: bool, confidence: float
    ) -> str | Unspeakable | Unfit:
        """The spoken text, or the first reason against it. Those that no flag lifts come first."""
        if not tokens.WORD.search(diacritized):
            return Unfit.NO_ARABIC
        spoken = spoken_text(diacritized)
        if isinstance(spoken, Unspeakable):
            return spoken
        if not (well_formed or self.keep_ill_formed):
            return Unfit.ILL_FORMED
        if confidence < self.min_confidence:
            return Unfit.LOW_CONFIDENCE
        seconds = self.seconds(spoken)
        if seconds < self.min_seconds or not seconds:
            return Unfit.TOO_SHORT
        return Unfit.TOO_LONG if seconds > self.max_seconds else spoken

    def seconds(self, spoken: str) -> float:
        return duration.seconds(spoken, self.syllables_per_second)


def fingerprint(spoken: str) -> bytes:
    """Equal for the same words, whatever their marks, punctuation and spelling of hamza."""
    words = script.fold(" ".join(tokens.WORD.findall(script.strip_marks(spoken))))
    return hashlib.blake2b(words.encode(), digest_size=FINGERPRINT_BYTES).digest()
