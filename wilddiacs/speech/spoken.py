"""From a diacritized sentence to the text that a speaker is given."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from wilddiacs.arabic import joined as joined_words
from wilddiacs.arabic import tokens
from wilddiacs.engines import EngineError
from wilddiacs.speech import debris, joining, punctuation, respelling
from wilddiacs.speech.abbreviations import Abbreviations
from wilddiacs.speech.declension import attach
from wilddiacs.speech.line import Line, Token, at
from wilddiacs.speech.numbers import digits, reader
from wilddiacs.speech.reasons import Reason

_ONE_LETTER_WORDS = frozenset("وفبكلا")
_SAYABLE_MARKS = punctuation.PAUSES | punctuation.CLOSERS | punctuation.CLOSER_OF.keys()
# The honorifics that are written above a name, and the ligatures that say the same.
_HONORIFICS = dict(zip("\u0610\u0611\u0612\u0613", "\ufdfa\ufd47\ufd40\ufd41", strict=True))
_HONORIFIC = re.compile(f"[{''.join(_HONORIFICS)}]")


class Speaker:
    def __init__(
        self, expansions: Mapping[str, str] | None = None, is_transcript: bool = False
    ) -> None:
        """`expansions` are the user's abbreviations and Latin names, and what is said for each.

        A transcript has no footnotes or list numbers: all that it has was said.
        """
        self._abbreviations = Abbreviations(expansions or {})
        self._is_transcript = is_transcript

    def read(
        self, diacritized: str, confidences: Iterable[float] = (), screens: bool = False
    ) -> Line:
        """Spells out what is said and leaves out what is silent. The rest gets a fault.

        So do bylines and citations, if it `screens`. `confidences` has one for each Arabic word.
        """
        if tokens.before_overlong(diacritized):  # The tokens would hide it.
            return [Token(diacritized.strip(), 0, fault=Reason.SYMBOLS)]
        try:
            return self._read(diacritized, confidences, screens)
        except (MemoryError, EngineError):  # Every sentence would meet these.
            raise
        except Exception:  # One odd sentence must not stop the export of a corpus.
            return [Token(diacritized.strip(), 0, fault=Reason.FAILED)]

    def _read(self, diacritized: str, confidences: Iterable[float], screens: bool) -> Line:
        line = _written(diacritized, confidences)
        if not self._is_transcript:
            line = debris.without_footnote_calls(line)
        line = digits.gather(punctuation.plain_quotes(punctuation.without_hashtags(line)))
        if not self._is_transcript:
            line = debris.without_list_marker(line)
        if screens:
            line = debris.mark_unread(line)
        line = reader.spell_out(self._abbreviations.spell_out(line))
        return _with_faults(_attach_proclitics(punctuation.plain_pauses(line)))

    def text(self, diacritized: str) -> str:
        """The whole sentence. What cannot be said stays as it is written."""
        return self.say(diacritized)[0]

    def say(self, diacritized: str) -> tuple[str, Reason | None]:
        """`text`, and why a part of it could not be said, if any."""
        if not tokens.WORD.search(diacritized) and re.search("[a-z]", diacritized):
            return diacritized.strip(), Reason.NO_ARABIC
        line = self.read(diacritized)
        return punctuation.text_of(finish(line)), next((t.fault for t in line if t.fault), None)


def finish(line: Line) -> Line:
    """Makes a stretch of a sentence stand alone, in its punctuation and in its first wasla."""
    return joining.join(punctuation.mend(line))


def _written(diacritized: str, confidences: Iterable[float]) -> Line:
    parts, chances = tokens.tokenize(diacritized).parts, iter(confidences)
    line: Line = []
    for place, (gap, text) in enumerate(zip(parts[::2], parts[1::2], strict=False)):
        spaced = gap == " " or any(map(str.isspace, gap))
        if not tokens.is_word(text):
            line.append(Token(text, place, spaced))
            continue
        chance = next(chances, 1.0)
        for word in joined_words.spaced(text):  # عبدالله is said as two.
            last = at(line, len(line) - 1)
            said = respelling.as_said(word, not last.text[:1].isalnum())
            line.append(Token(said, place, spaced or last.is_word, chance))
        line += [Token(_HONORIFICS[sign], place) for sign in _HONORIFIC.findall(text)]
    return line


def _attach_proclitics(line: Line) -> Line:
    """Joins a و that was set apart to its word."""
    joined: Line = []
    for token in line:
        last = at(joined, len(joined) - 1)
        is_apart = last.key in ("و", "ف", "ب", "ل", "ك") and not last.fault
        if is_apart and token.is_word and len(token.key) > 1 and not token.fault:
            confidence = (
                min(last.confidence, token.confidence) if last.key != "و" else token.confidence
            )
            joined[-1] = last._replace(
                text=attach(last.key, token.text), confidence=confidence, case=token.case
            )
        else:
            joined.append(token)
    return joined


def _with_faults(line: Line) -> Line:
    return [
        token._replace(fault=fault) if not token.fault and (fault := _fault(line, i)) else token
        for i, token in enumerate(line)
    ]


def _fault(line: Line, index: int) -> Reason | None:
    token, following = line[index], at(line, index + 1)
    if token.is_word:
        # A particle may be set apart before a quotation, as in بـ«الأيام».
        is_particle = token.key in _ONE_LETTER_WORDS and following.text in punctuation.CLOSER_OF
        is_prefix = token.key in _ONE_LETTER_WORDS and following.text[:1].isalnum()
        return (
            Reason.ABBREVIATION if len(token.key) == 1 and not (is_particle or is_prefix) else None
        )
    if token.text in _SAYABLE_MARKS:
        return None
    if token.text[0].isalpha() and "LIGATURE" not in unicodedata.name(token.text[0], ""):
        return Reason.OTHER_SCRIPT
    return Reason.SYMBOLS
