"""Numbers as they are written: which tokens make one, and what its separators mean."""

import re
import unicodedata
from typing import NamedTuple

from wilddiacs.speech import grammar, tables
from wilddiacs.speech.declension import Case
from wilddiacs.speech.line import Line, Token, at
from wilddiacs.speech.numbers.nouns import POWERS, SCALES
from wilddiacs.speech.numbers.numerals import LARGEST, SPELLED_VALUES, cardinal
from wilddiacs.speech.pauses import DASHES
from wilddiacs.speech.reasons import Reason

# Old typesetting has the letter ر for the decimal point.
_AS_SEPARATOR = {"ر": "٫", "،": ",", "\\": "/"} | {mark: mark for mark in ".,٫٬:/"}
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.٬])\d{3}(?:\1\d{3})*(?:(?!\1)[,.٫](\d+))?")
_PLAIN = re.compile(r"(0|[1-9]\d*)(?:[,.٫](\d+))?")
_LONGEST = 40
_LONGEST_FRACTION = 6


class Amount(NamedTuple):
    whole: int
    fraction: str = ""
    """The digits after the decimal point, less any last zeros."""
    confidence: float = 1.0


def amount(digits: str, is_fractional: bool = False) -> Amount | None:
    """None for a code or a garbled number.

    1.250 and 1,250 are written for both a thousand and a quarter and one and a quarter.
    `is_fractional` says that a word such as مليار or a percent sign follows.
    """
    if len(digits) > _LONGEST:
        return None
    grouped, plain = _GROUPED.fullmatch(digits), _PLAIN.fullmatch(digits)
    confidence = 1.0
    if grouped and plain:
        is_point = grouped[1] == "."
        confidence = 1.0 if is_point == is_fractional or digits.endswith("000") else 0.7
        grouped = None if is_fractional and not digits.endswith("000") else grouped
    if grouped:
        whole = digits[: grouped.start(2) - 1] if grouped[2] else digits
        whole, fraction = whole.replace(grouped[1], ""), grouped[2]
    elif plain:
        whole, fraction = plain.groups()
    else:
        return None
    if int(whole) > LARGEST or len(fraction or "") > _LONGEST_FRACTION:
        return None
    return Amount(int(whole), (fraction or "").rstrip("0"), confidence)


def whole(token: Token, least: int, most: int) -> int | None:
    """Its value, if it is only digits and lies between the two."""
    if token.text.isdecimal() and not token.fault and len(token.text) <= _LONGEST:
        return int(token.text) if least <= int(token.text) <= most else None
    return None


def gather(line: Line) -> Line:
    """Makes one token, in Western digits, of each number with its separators: 12/5/2010."""
    gathered: Line = []
    for token in _without_brackets(_with_nil(line)):
        if not token.is_number:
            gathered.append(token)
            continue
        text = "".join(str(unicodedata.decimal(c, c)) for c in token.text)
        last, before = at(gathered, len(gathered) - 1), at(gathered, len(gathered) - 2)
        if last.is_number and not token.spaced:  # Only a bidi mark was between them.
            gathered[-1] = last._replace(text=last.text + text)
        elif last.is_number and re.fullmatch(r"\d{1,3}(٬\d{3})* \d{3}", f"{last.text} {text}"):
            gathered[-1] = last._replace(text=f"{last.text}٬{text}")
        elif before.is_number and (separator := _separator(before, last, token)):
            gathered[-2:] = [before._replace(text=before.text + separator + text)]
        elif before.is_number and last.text in (".", ",", "٫") and not token.spaced:
            # Some archives store 1.35 backwards, as "35 .1".
            gathered[-2:] = [
                before._replace(text=f"{before.text} {last.text}{text}", fault=Reason.DIGITS)
            ]
        elif last.text in ("،", ".") and not token.spaced and _stands_apart(before, last):
            # They also store the mark that follows a number in front of it: "عام ،2010".
            gathered[-1:] = [token._replace(text=text, place=last.place, spaced=True)]
            gathered.append(last._replace(place=token.place, spaced=False))
        else:
            gathered.append(token._replace(text=text))
    return _without_repeats(_join_chains(gathered))


def _stands_apart(word: Token, mark: Token) -> bool:
    """Whether a mark cannot belong to the word before it."""
    return word.is_word and (mark.spaced or word.key in ("و", "ال", "ب", "ل"))


def _with_nil(line: Line) -> Line:
    """News writes the nil of a score as a word: 2-صفر."""

    def is_scored(index: int, step: int) -> bool:
        return (
            at(line, index + step).text in (*DASHES, "/")
            and at(line, index + 2 * step).is_number
            and len(line[index + 2 * step].text) < 3
        )

    return [
        token._replace(text="0")
        if token.key == "صفر" and is_scored(i, -1) != is_scored(i, 1)
        else token
        for i, token in enumerate(line)
    ]


def _without_brackets(line: Line) -> Line:
    """Laws and news put a number in brackets and read straight on: لمدة (30) يوما."""
    kept: Line = []
    for token in line:
        word, opener, number = (at(kept, len(kept) - back) for back in (3, 2, 1))
        if not (
            opener.text + token.text in ("()", "«»")
            and number.is_number
            and (word.is_word or word.text == "،")
        ):
            kept.append(token)
        elif grammar.among(word, SPELLED_VALUES):
            del kept[-2:]  # It repeats a number in words.
        elif len(number.text) == 4 and len(word.key) > 2:
            kept.append(token)  # A year is an aside.
        else:
            kept[-2:] = [number._replace(place=opener.place, spaced=True)]
    return kept


def _without_repeats(line: Line) -> Line:
    """A law gives a number in digits and then in words, and it is said once: 500 خمسمائة."""

    def is_repeated(token: Token, following: Token) -> bool:
        value = amount(token.text) if token.is_number and following.key in SPELLED_VALUES else None
        # In 1500 ألف the word multiplies the digits.
        if (
            value is None
            or value.fraction
            or (following.key in SCALES and value.whole not in POWERS)
        ):
            return False
        return following.key[:3] == tables.key(cardinal(value.whole, Case.GENITIVE)[0])[:3]

    return [token for i, token in enumerate(line) if not is_repeated(token, at(line, i + 1))]


def _separator(left: Token, mark: Token, right: Token) -> str:
    separator = _AS_SEPARATOR.get(mark.key, "")
    if separator == "," and len(left.text) == len(right.text) == 4:
        return ""  # A list of years.
    return separator if separator == "/" or not (mark.spaced or right.spaced) else ""


def _join_chains(line: Line) -> Line:
    """Three numbers with dashes between are one date or code. Two are a range or a score."""
    joined: Line = []
    for token in line:
        joined.append(token)
        if token.is_number and len(joined) > 2 and joined[-2].text in DASHES:
            first, dash, middle = (at(joined, len(joined) - back) for back in (5, 4, 3))
            if middle.is_number and "-" in middle.text:
                joined[-3:] = [middle._replace(text=f"{middle.text}-{token.text}")]
            elif first.is_number and dash.text in DASHES and middle.is_number:
                joined[-5:] = [first._replace(text=f"{first.text}-{middle.text}-{token.text}")]
    return joined
