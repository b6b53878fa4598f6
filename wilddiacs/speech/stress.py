"""Word stress, by the rule that is taught for Modern Standard Arabic."""

import re
from collections.abc import Sequence

from wilddiacs.arabic import script
from wilddiacs.engines.syntax.morphology import Kind
from wilddiacs.speech import grammar
from wilddiacs.speech.line import Token

STRESS = "ˈ"
_VOWELS = frozenset({"a", "u", "i", "aː", "uː", "iː"})
_ARTICLE = re.compile(
    f"^ا[{script.SHORT_VOWELS}]ل(?:{script.SUKUN_MARK}|{script.KASRA_MARK}ا|(?![{script.MARKS}]))"
)
_UNSTRESSED = Kind.PREPOSITION, Kind.CONJUNCTION


def stressed_sound(word: str, sounds: Sequence[str]) -> int | None:
    """Where the stressed syllable starts. None for a particle such as فِي, which leans on the next.

    The last syllable takes the stress if it is superheavy, else the one before it if that is heavy,
    else the one before that. A proclitic and the article never take it.
    """
    reading = grammar.read(Token(word, 0))
    vowels = [i for i, sound in enumerate(sounds) if sound in _VOWELS]
    leading = reading.conjunction + reading.preposition + bool(_ARTICLE.match(word))
    if reading.preposition and reading.kind == Kind.PREPOSITION and reading.pronoun:
        leading -= 1  # In لَهُ the preposition is the word.
    vowels = vowels[min(leading, len(vowels) - 1) :]
    if not vowels or (len(vowels) == 1 and reading.kind in _UNSTRESSED):
        return None

    def weight(vowel: int, end: int) -> int:
        """Its moras: one for a short vowel, two for a long, and one for each closing consonant."""
        return len(sounds[vowel]) + end - vowel - 1

    if len(vowels) == 1 or weight(vowels[-1], len(sounds)) > 2:
        stressed = vowels[-1]
    elif len(vowels) == 2 or weight(vowels[-2], vowels[-1] - 1) > 1:
        stressed = vowels[-2]
    else:
        stressed = vowels[-3]
    return max(stressed - 1, 0)
