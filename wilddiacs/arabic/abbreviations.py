"""Which words of a sentence are abbreviations. They are not said as written, so take no marks."""

import re
from collections.abc import Sequence

from wilddiacs.arabic import joined, script, tokens
from wilddiacs.arabic.memo import Memo

# These see a word's folded letters.
_ALWAYS = re.compile("و?الخ|صلعم|كغم?|كجم|كلغ|ملغم?|ملجم")
_UNIT = re.compile("كم|كلم|سم|مم|ملم|غم|جم|كج|مغ|مجم|مل")
_TITLE = re.compile("و[دام]")
_AFTER_PROCLITIC = "[وبل]."
_NUMBER_WORD = re.compile(
    "[وبل]?(?:(?:ثلاث|اربع|خمس|ست|سبع|ثمان|ثماني|تسع|عشر)(?:ه|ون|ين|ما?ئه)?"
    "|ما?ئ(?:ه|تا|تي|ات)|الفا?|الفي|الاف|مليون|ملايين)"
)
_OTHERS = "رض", "مج", "اه"
SUSPECT = f"(?:{'|'.join(['.', _ALWAYS.pattern, _UNIT.pattern, _AFTER_PROCLITIC, *_OTHERS])})$"
"""Matches any word that could be one."""
_PROCLITICS = frozenset("وفبلك")
_DASHES = frozenset("-–—")
_OPENERS = frozenset("\"'«“([#$")


def _may_be_one(token: str) -> str:
    """The folded letters of a word that could be an abbreviation. A marked word is none."""
    if len(token) > 8 or not tokens.is_word(token) or script.ANY_MARK.search(token):
        return ""
    letters = script.fold(tokens.letters_of(token))
    return letters if re.match(SUSPECT, letters) else ""


_SUSPECTS = Memo(_may_be_one, 1 << 16)


def find(parts: list[str], among: Sequence[int] | None = None) -> set[int]:
    """The places of the abbreviations among a sentence's parts.

    `among` has the only tokens that need a look, by their places among the tokens.
    """
    places = range(1, len(parts), 2) if among is None else [2 * i + 1 for i in among]
    return {
        index
        for index in places
        if (letters := _SUSPECTS[parts[index]])
        and not (joined.is_joined(parts, index) or joined.is_joined(parts, index + 2))
        and _is_abbreviation(letters, parts, index)
    }


def _is_abbreviation(letters: str, parts: list[str], index: int) -> bool:
    def near(offset: int) -> str:
        place = index + 2 * offset
        token = parts[place] if 0 < place < len(parts) else ""
        return script.fold(tokens.letters_of(token)) if token and tokens.is_word(token) else token

    before, after = near(-1), near(1)
    if letters == "و":  # The label of a list's item, or else the conjunction.
        return after in (".", ")") or (after in _DASHES and not before)
    if letters in _PROCLITICS:
        # A proclitic stands apart before what it cannot join: بـ 40، لـ«الخليج». So not in أ ف ب.
        in_row = _is_letter(before) or _is_letter(after) or (before == "." and _is_letter(near(-2)))
        return in_row or not (after[:1].isalnum() or after in _OPENERS)
    if len(letters) == 1 or _ALWAYS.fullmatch(letters):
        return True
    if _UNIT.fullmatch(letters):  # كَمْ and سُمّ are also words.
        is_counted = before[:1].isdecimal() or _NUMBER_WORD.fullmatch(before) is not None
        return is_counted or after == "/" or (after[:1].isdigit() and not parts[index + 1])
    if letters in _OTHERS:
        is_quoted_end = letters == "اه" and script.TATWEEL in parts[index]
        return is_quoted_end or (letters != "اه" and (after == ")" or after[:1].isdecimal()))
    # With a proclitic: ود. سمير، لأ.ف.ب
    if after != "." or not near(2):
        return False
    return _TITLE.fullmatch(letters) is not None or (_is_letter(near(2)) and not parts[index + 3])


def _is_letter(token: str) -> bool:
    return len(token) == 1 and token in script.LETTERS and token != "و"
