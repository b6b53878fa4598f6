"""Spells out titles, abbreviations, signs such as ﷺ, and Latin acronyms."""

import re
from collections.abc import Mapping

from wilddiacs.arabic import script
from wilddiacs.engines.syntax.morphology import Concord, Kind
from wilddiacs.speech import grammar, tables
from wilddiacs.speech.declension import Case, attach, decline
from wilddiacs.speech.line import Line, Phrasebook, Token, at, spelled
from wilddiacs.speech.numbers import cases
from wilddiacs.speech.numbers.nouns import UNITS

_LETTER_NAMES = dict(tables.rows("letters"))
_WOMEN, _MEN = tables.words("woman"), tables.words("man")
_PROCLITICS = re.compile("[وف]?[بلك]?")
_ROMAN_NUMERAL = re.compile("[IVX]{2,}")
# NASA is said as a word, and we cannot know how.
_SAID_AS_WORD = re.compile("(?=.{4})[^AEIOU]{0,2}(?:[AEIOU]{1,2}[^AEIOU]{1,2})+[AEIOU]?")
_LONGEST_ACRONYM = 5
_LONGEST = 8
"""In tokens, of an abbreviation with its dots."""
_PARTS_OF_ADDRESSES = frozenset("@/:_=&\\.-")


def _listed(where: str) -> dict[str, list[list[str]]]:
    return {
        written: [form.split() for form in said]
        for spellings, place, *said in tables.rows("abbreviations")
        for written in spellings.split("|")
        if place == where
    }


_TITLES, _LABELS, _ASIDES = (Phrasebook(_listed(where)) for where in ("title", "label", "aside"))


class Abbreviations:
    def __init__(self, expansions: Mapping[str, str]) -> None:
        """`expansions` are the user's own, from what is written to what is said. They win."""
        said = {written: [grammar.diacritize(text).split()] for written, text in expansions.items()}
        self._own, self._anywhere = Phrasebook(said), Phrasebook(_listed("anywhere"))

    def spell_out(self, line: Line) -> Line:
        said: Line = []
        index = 0
        while index < len(line):
            words, end = self._at(line, index, said) or ([line[index]], index + 1)
            if words[0] is not line[index]:
                words[0] = words[0]._replace(spaced=words[0].spaced or at(line, index - 1).is_word)
                last = at(said, len(said) - 1)
                if last.is_word and _PROCLITICS.fullmatch(last.key):  # لـBBC
                    said.pop()
                    joined = attach(last.key, words[0].text)
                    words[0] = words[0]._replace(text=joined, place=last.place, spaced=last.spaced)
            said += words
            index = end
        return said

    def _at(self, line: Line, index: int, said: Line) -> tuple[Line, int] | None:
        token = line[index]
        if token.fault or (not token.is_word and _is_in_address(line, index)):
            return None
        found = self._own.find(line, index)
        if at(line, index - 1).is_number and not found and _is_unit_or_era(line, index):
            return None
        if found := found or self._anywhere.find(line, index):
            return spelled(found[0][0], token), _past_dot(line, found[1])
        host = [token._replace(text=token.key[1:]), *line[index + 1 : index + _LONGEST]]
        if token.key[:1] == "و" and len(token.key) > 3 and (found := self._anywhere.find(host, 0)):
            first, *rest = found[0][0]
            return spelled([attach("و", first), *rest], token), _past_dot(line, index + found[1])
        aside = token.text == "(" and at(line, index - 1).is_word and _ASIDES.find(line, index + 1)
        if aside and at(line, aside[1]).text == ")":
            return spelled(aside[0][0], token), aside[1] + 1
        if (
            at(line, index - 1).text + at(line, index + 1).text == "()"
            and token.key in _LETTER_NAMES
        ):
            return spelled([_LETTER_NAMES[token.key]], token), index + 1
        if token.is_word:
            return _title_or_label(line, index, said) if len(token.key) <= 3 else None
        return (spelled(names, token), index + 1) if (names := _by_letter(line, index)) else None


def _is_unit_or_era(line: Line, index: int) -> bool:
    return bool(UNITS.find(line, index)) or line[index].key in ("ق", "ص", "AM", "PM")


def _past_dot(line: Line, end: int) -> int:
    """The dot of a last letter belongs to the abbreviation, unless the sentence ends with it."""
    is_short = len(at(line, end - 1).key) == 1 or at(line, end + 1).text in (")", "،", "»")
    return end + (at(line, end).text == "." and is_short and end + 1 < len(line))


def _title_or_label(line: Line, index: int, said: Line) -> tuple[Line, int] | None:
    """د. سمير and ص 25, perhaps after a proclitic. They take the case of their place."""
    token = line[index]
    if at(line, index - 1).is_number or _is_initial(line, index - 2):
        return None
    for host in grammar.hosts(token.key):
        proclitics = token.key.removesuffix(host)
        rest = [token._replace(text=host or "?"), *line[index + 1 : index + _LONGEST]]
        if (title := _TITLES.find(rest, 0)) and at(rest, title[1]).text in (".", "/"):
            name = at(rest, title[1] + 1)
            # قد. and لم. end sentences, so only د takes a proclitic.
            if (
                len(name.key) < 2
                or not name.is_word
                or (proclitics and token.key not in ("ود", "لد"))
            ):
                continue
            end, is_woman = index + title[1] + 1, _is_woman(name, said)
            filler = cases.Filler(human=True, probe="الدكتور")
            odds = cases.odds(said, proclitics, filler, line[end:])
            # أ and م may be initials.
            form, sureness = (
                title[0][is_woman],
                1.0 if "د" in (host, at(rest, title[1] - 1).key) else 0.6,
            )
        elif (label := _LABELS.find(rest, 0)) and proclitics in ("", "و"):
            end = index + label[1] + (at(rest, label[1]).text in (".", ":"))
            if not at(line, end).is_number:
                continue
            form, sureness = label[0][0], 1.0
            odds = cases.governed(said, proclitics) or cases.sure(Case.NOMINATIVE, 0.8)
        else:
            continue
        case = max(Case, key=odds.__getitem__)
        first, *others = (decline(word, case, construct=True) for word in form)
        return spelled([attach(proclitics, first), *others], token, sureness * odds[case]), end
    return None


def _is_initial(line: Line, index: int) -> bool:
    return len(at(line, index).key) == 1 and line[index].is_word and line[index + 1].text == "."


def _is_woman(name: Token, before: Line) -> bool:
    if name.key in _WOMEN or name.key in _MEN:
        return name.key in _WOMEN
    last = grammar.read(at(before, len(before) - 1))
    is_hers = last.kind in (Kind.VERB, Kind.PERSON) and last.concord == Concord.FEMININE
    return is_hers or script.strip_marks(name.text).endswith("ة")


def _is_in_address(line: Line, index: int) -> bool:
    """Whether a Latin word is joined to more of its kind, as in www.BBC.com or A320."""
    if not line[index].text[0].isalpha() or not line[index].text.isascii():
        return False
    for step in -1, 1:
        neighbour, beyond = at(line, index + step), at(line, index + 2 * step)
        if (neighbour if step > 0 else line[index]).spaced:
            continue
        goes_on = beyond.text.isascii() and not (beyond if step > 0 else neighbour).spaced
        if neighbour.is_number or (
            neighbour.text in _PARTS_OF_ADDRESSES and goes_on and beyond.text
        ):
            return True
    return False


def _by_letter(line: Line, index: int) -> list[str]:
    """An acronym in capitals that stands among Arabic words: BBC is بِي بِي سِي."""
    text = line[index].text
    if not set(text) <= _LETTER_NAMES.keys() or len(text) > _LONGEST_ACRONYM:
        return []
    neighbours = at(line, index - 1).text, at(line, index + 1).text
    if any(other.isascii() and other.isalpha() for other in neighbours):
        return []
    if _ROMAN_NUMERAL.fullmatch(text) or _SAID_AS_WORD.fullmatch(text):
        return []
    return [_LETTER_NAMES[letter] for letter in text]
