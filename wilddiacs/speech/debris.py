"""What is on the page and is not read aloud: list numbers, footnote calls, bylines, citations."""

import re

from wilddiacs.engines.syntax.morphology import Kind
from wilddiacs.speech import grammar, tables
from wilddiacs.speech.line import Line, Token, at
from wilddiacs.speech.numbers import calendar, digits, nouns
from wilddiacs.speech.pauses import DASHES
from wilddiacs.speech.reasons import Reason

_CREDITS, _AGENCIES, _HEADINGS = map(tables.words, ("credit", "agency", "heading"))
_CITIES = tables.words("city")
_LIST_LETTERS = frozenset("ابجدهوزحطي")
_LIST_NUMBER = re.compile(r"\d{1,3}(?:[-.]\d{1,2})*")
_ARABIC_INDIC = re.compile("[٠-٩]{1,3}")
_SUPERSCRIPTS = frozenset("¹²³⁰⁴⁵⁶⁷⁸⁹")
_CITING = frozenset({"ص", "ج", "ط", "مج", "صفحه", "جزء", "ISBN"})
_LONGEST_DATELINE = 3
_LONGEST_BYLINE = 6
_LONGEST_CITATION = 8


def without_footnote_calls(line: Line) -> Line:
    """[12], and a raised number that was set on the line: "إلى أجل.١٩". Before `digits.gather`."""
    kept: Line = []
    for i, token in enumerate(line):
        last = at(line, i - 1)
        if (
            token.text == "]"
            and at(line, i - 2).text == "["
            and digits.whole(last, 0, 999) is not None
        ):
            del kept[-2:]
            continue
        if i == 0 and _ARABIC_INDIC.fullmatch(token.text) and _opens_footnote(line):
            continue
        if not token.spaced and (
            _ARABIC_INDIC.fullmatch(token.text) or set(token.text) <= _SUPERSCRIPTS
        ):
            is_closing = last.text in tuple(".،؛:؟!»)") and not (
                last.spaced or at(line, i - 2).is_number
            )
            is_long_word = len(last.key) > 2 and last.key not in ("بال", "وال") and last.is_word
            if is_closing or (is_long_word and not _is_read(line, i)):
                continue
        kept.append(token)
    return kept


def _opens_footnote(line: Line) -> bool:
    following = at(line, 1)
    is_linked = at(line, 2).is_number or following.key in ("من", "اخرين", "اخرون")
    return (following.is_word or following.text == "«") and not (is_linked or _is_read(line, 0))


def _is_read(line: Line, index: int) -> bool:
    """Whether its neighbours show that a number is part of the sentence."""
    last, following = at(line, index - 1), at(line, index + 1)
    if line[index].text in _SUPERSCRIPTS:
        return nouns.UNITS.find(line, index - 1) is not None
    value = digits.whole(line[index], 0, 999) or 0
    return bool(
        grammar.among(last, calendar.YEAR_NOUNS)
        or calendar.MONTHS.find(line, index + 1)
        or nouns.RATES.find(line, index + 1)
        or nouns.UNITS.find(line, index + 1)
        or following.key in nouns.SCALES
        or nouns.agrees(following, value)
    )


def without_list_marker(line: Line) -> Line:
    """The 3- or (ب) that opens an item."""
    start = next((i for i, token in enumerate(line) if token.text[0].isalnum()), len(line))
    label, mark = at(line, start), at(line, start + 1)
    if label.is_number and at(line, start + 2).is_number:
        is_section = at(line, start - 1).text == "(" and at(line, start + 3).text == ")"
        return line[start + 4 :] if is_section and len(label.text) < 3 else line
    if not (_LIST_NUMBER.fullmatch(label.text) or label.key in _LIST_LETTERS):
        return line
    is_marker = mark.text in (*DASHES, ")") or (label.is_number and mark.text in (".", "/"))
    return line[start + 2 :] if is_marker else line


def mark_unread(line: Line) -> Line:
    """Gives a fault to a byline, a citation or a heading."""
    words = [token.key for token in line if token.is_word]
    if "_".join(words) in _HEADINGS or _is_citation(line, words):
        return [token._replace(fault=Reason.DEBRIS) for token in line]
    end = _byline_end(line, words)
    return [token._replace(fault=Reason.BYLINE) for token in line[:end]] + line[end:]


def _is_citation(line: Line, words: list[str]) -> bool:
    """A short line with a page or a volume: "ليفي، ص58، جزء 2" or "ابن خلدون 3: 97"."""
    if len(words) > _LONGEST_CITATION:
        return False
    for i, token in enumerate(line):
        last, following = at(line, i - 1), at(line, i + 1)
        if token.key in _CITING and following.is_number and last.text in ("،", ","):
            return True
        if token.is_number and following.text == ":" and at(line, i + 2).is_number:
            return True
    return sum(token.key in _CITING for token in line) > 1 and len(words) <= 5


def _byline_end(line: Line, words: list[str]) -> int:
    """Where a dateline such as "دبي - الخليج:" or "تونس (رويترز) -" ends; 0 if there is none."""
    if not words:
        return 0
    marks = [i for i, t in enumerate(line[:14]) if t.text == ":" or t.text in DASHES]
    if len(words) <= _LONGEST_BYLINE:
        is_credit = words[0] == "بقلم" or (words[0] in _CREDITS and marks[:1] == [1])
        if is_credit or set(words) <= _AGENCIES:
            return len(line)
    if not marks:
        return 0
    head = line[: marks[0]]
    place = [token for token in head if token.is_word]
    if not place or any(token.text in ("،", ".") for token in head):
        return 0
    if place[-1].key in _AGENCIES or [t.key for t in place[-3:]] == ["ا", "ف", "ب"]:
        return marks[0] + 1 if len(place) <= _LONGEST_BYLINE else 0
    if len(place) > _LONGEST_DATELINE or not (place[0].key in _CREDITS or _is_place(place)):
        return 0
    has_dash = line[marks[0]].text in DASHES
    end = marks[1] + 1 if has_dash and len(marks) > 1 else len(line)
    source = line[marks[0] + 1 : end]
    is_short = sum(token.is_word for token in source) <= _LONGEST_DATELINE + 1
    has_verb = any(grammar.read(token).kind in grammar.VERBS for token in source)
    if is_short and not has_verb and not any(t.is_number or t.text in "،؟!" for t in source):
        is_listed = place[0].key in _CITIES | _CREDITS
        return end if is_listed or line[end - 1].text == ":" else 0
    is_lead = (
        has_dash and place[0].key in _CITIES and grammar.read(at(source, 0)).kind in grammar.VERBS
    )
    return marks[0] + 1 if is_lead else 0


def _is_place(words: list[Token]) -> bool:
    return words[0].key in _CITIES or all(grammar.read(word).kind == Kind.NAME for word in words)
