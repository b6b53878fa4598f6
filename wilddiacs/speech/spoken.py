"""The text that a speaker is given: plain Arabic words, and punctuation that no manifest minds.

It has no pipe, no ASCII quotation mark and no line break, and opens with a letter, « or (. So it
needs no quoting in any format, and no spreadsheet takes it for a formula.
"""

import enum
import re
import unicodedata

from wilddiacs.arabic import script, tokens
from wilddiacs.speech.pauses import AS_PAUSE_MARK, PAUSE_MARKS


class Unspeakable(enum.StrEnum):
    """What a speaker would say, but the text does not spell out."""

    DIGITS = "digits"
    OTHER_SCRIPT = "other_script"
    SYMBOLS = "symbols"
    ABBREVIATION = "abbreviation"


_QUOTES = "\"'`“”„‘’«»‹›"
_PUNCTUATION = (
    {mark: mark for mark in PAUSE_MARKS + "«»"}
    | AS_PAUSE_MARK
    | dict.fromkeys("([{\N{ORNATE RIGHT PARENTHESIS}", "(")
    | dict.fromkeys(")]}\N{ORNATE LEFT PARENTHESIS}", ")")
)
# Emoji, their modifiers, bullets and rules.
_DECORATION = re.compile(
    "[|*_~•·٭۞۩‼⁉⌀-⏿─-➿⬀-⯿\U0001f000-\U0001faff"
    "\N{VARIATION SELECTOR-1}-\N{VARIATION SELECTOR-16}\N{TAG SPACE}-\N{CANCEL TAG}]"
)
_ONE_LETTER_WORDS = "وفبكلأ"
# Stands for decoration until its neighbours are known.
_BREAK = "|"
_TIDYING = [
    # The scheme treats decoration as a pause, so between two words it has to stay one.
    (re.compile(f"(?<=[{script.LETTERS}{script.MARKS}]) ?\\|[ |]*+(?=\\w)"), "، "),
    (re.compile(r"[ |]+"), " "),
    (re.compile(f"^[ {PAUSE_MARKS}»)]+| (?!—)(?=[{PAUSE_MARKS})]|$)"), ""),
]


def spoken_text(diacritized: str) -> str | Unspeakable:
    """Leaves out what is silent. Leaving out what is not would break the sentence."""
    parts = tokens.tokenize(diacritized).parts
    pieces = []
    for i in range(1, len(parts), 2):
        token = parts[i]
        after = parts[i + 2] if i + 2 < len(parts) else "."
        if tokens.is_word(token):
            piece = tokens.plain_form(token)
            if _is_abbreviation(piece, after):
                return Unspeakable.ABBREVIATION
        elif token in _PUNCTUATION:
            piece = _PUNCTUATION[token]
        elif token in _QUOTES:
            piece = "«" if not _has_space(parts[i + 1]) and tokens.is_word(after) else "»"
        elif _DECORATION.match(token):
            piece = _BREAK
        else:
            return _kind(token)
        # Two words with only a control between them were diacritized as two.
        apart = _has_space(parts[i + 1]) or (tokens.is_word(token) and tokens.is_word(after))
        pieces.append(piece + " " * apart)
    text = "".join(pieces)
    for pattern, replacement in _TIDYING:
        text = pattern.sub(replacement, text)
    return text


def _is_abbreviation(word: str, after: str) -> bool:
    """A lone letter, as in د. أحمد; but not a particle that was set apart, as in بـ«الأيام»."""
    if len(word) > 3 or len(script.strip_marks(word)) > 1:
        return False
    leads_on = tokens.is_word(after) or after in _QUOTES or _PUNCTUATION.get(after) == "("
    return word[0] not in _ONE_LETTER_WORDS or not leads_on


def _has_space(gap: str) -> bool:
    return gap == " " or any(map(str.isspace, gap))


def _kind(token: str) -> Unspeakable:
    if token[0].isnumeric():
        return Unspeakable.DIGITS
    if token[0].isalpha() and "LIGATURE" not in unicodedata.name(token[0], ""):
        return Unspeakable.OTHER_SCRIPT
    return Unspeakable.SYMBOLS
