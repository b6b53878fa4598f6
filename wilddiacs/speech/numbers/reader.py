"""Goes through a sentence, and puts words in the place of each number that can be said."""

import re

from wilddiacs.arabic import script
from wilddiacs.speech import grammar, tables
from wilddiacs.speech.declension import Case, attach, decline
from wilddiacs.speech.line import Line, Token, at, spelled
from wilddiacs.speech.numbers import calendar, cases, digits, nouns, quantities
from wilddiacs.speech.numbers.numerals import cardinal
from wilddiacs.speech.numbers.site import Phrase, Site, Use
from wilddiacs.speech.pauses import DASHES
from wilddiacs.speech.reasons import Reason

_PREFIX = re.compile("([وف]?[بك]?|[وف]?ل)(?:(?<!ل)(ال)|(?<=ل)(ل))?")
_SIGNS_BEFORE = frozenset("%٪$€£¥")
_MATCH_WORDS = tables.words("match")
_NOT_SCORED = tables.words("ranked") - {"الشوط"} | {"الساعه", "رقم", "شكل"}
_FIRST_TERMS = cases.MEASURES | calendar.YEAR_NOUNS | calendar.DAY_NOUNS
_NO_TANWIN = str.maketrans(script.TANWIN, script.SHORT_VOWELS)
_MISREAD = {"عَامّ": "عَام", "سُنَّة": "سَنَة"}
_OPERATORS = {"+": "زَائِدَ", "×": "فِي", "=": "يُسَاوِي"}
_SCORE = re.compile(r"(\d{1,3})[-:/](\d{1,3})")
_FROM, _TO, _AGAINST, _MINUS = "مِنْ", "إِلَى", "مُقَابِلَ", "سَالِبٌ"
# A later number is coordinated with an earlier one across no more words than this.
_LINK_WORDS = 6
_MATCH_REACH = 40


def spell_out(line: Line) -> Line:
    """`line` has been through `digits.gather`. A number that is left has a fault."""
    return _Reader(_signs_last(line)).read()


def _signs_last(line: Line) -> Line:
    """$5 مليون is said with the dollar last, and so is a percent sign that was stored first."""
    line = line.copy()
    for i, sign in enumerate(line):
        if (
            sign.text in _SIGNS_BEFORE
            and at(line, i + 1).is_number
            and not at(line, i - 1).is_number
        ):
            end = i + 2 + (at(line, i + 2).key in nouns.SCALES)
            first = line[i + 1]._replace(place=sign.place, spaced=sign.spaced)
            line[i:end] = [first, *line[i + 2 : end], sign._replace(place=line[end - 1].place)]
    return line


class _Reader:
    def __init__(self, line: Line) -> None:
        self._line = line
        self._said: Line = []
        self._last: Phrase | None = None
        self._said_at_last = 0

    def read(self) -> Line:
        index = 0
        while index < len(self._line):
            token = self._line[index]
            if token.fault:
                end = None
            elif token.is_number or token.text in quantities.FRACTIONS:
                end = self._number(index)
            else:
                end = self._beside_number(index)
            if end is None:
                fault = Reason.DIGITS if token.text[0].isnumeric() else None
                self._said.append(token._replace(fault=token.fault or fault))
            index = end or index + 1
        return self._said

    def _just_said(self, *uses: Use) -> bool:
        """Whether the last thing said was a number, of one of these kinds if any are given."""
        is_last = self._last is not None and self._said_at_last == len(self._said)
        return is_last and (not uses or (self._last is not None and self._last.use in uses))

    def _beside_number(self, index: int) -> int | None:
        """Months, and the signs that are said only between numbers."""
        line, token = self._line, self._line[index]
        is_dated = (
            self._last is not None
            and self._last.use == Use.DATE
            and (len(self._said) - self._said_at_last <= 2 and self._said[-1].key in ("من", "شهر"))
        )
        if phrase := calendar.month_and_year(Site(self._said, line, index), is_dated):
            return self._say(phrase, token, "")
        if unit := quantities.after_spelled_number(line, index):
            self._said += spelled(unit[0], token._replace(spaced=True), case=Case.GENITIVE)
            return unit[1]
        if not at(line, index + 1).is_number:
            return None
        if not self._just_said():
            is_signed = token.text in DASHES and not line[index + 1].spaced and token.spaced
            if not (is_signed and at(line, index + 2).key in ("%", "٪", "°", "درجه", "درجات")):
                return None
            odds = cases.odds(self._said, "", cases.Filler(is_amount=True), line[index:])
            word = decline(_MINUS, max(Case, key=odds.__getitem__), construct=True)
        elif token.text in _OPERATORS:
            word = _OPERATORS[token.text]
        elif token.text in DASHES and not self._is_other_calendar(index):
            word = _TO
        elif token.text == "/" or token.text in DASHES:
            self._said.append(token._replace(text="،", spaced=False))
            return index + 1
        else:
            return None
        self._said += spelled([word], token._replace(spaced=True), case=Case.GENITIVE)
        return index + 1

    def _is_other_calendar(self, index: int) -> bool:
        """In 1402هـ - 1982م the dash joins two names of one year."""
        eras = (calendar.ERAS.find(self._line, i) for i in (index - 1, index + 2))
        return len({era[0].calendar for era in eras if era}) == 2

    def _number(self, index: int) -> int | None:
        line, said = self._line, self._said
        first, proclitics, has_article = line[index], "", False
        before = said
        # The prefixes of وبـ5 and و الـ5 are tokens of their own.
        while before and before[-1].is_word and before[-1].case is None:
            joined = before[-1].key + proclitics + "ال" * has_article
            if not (prefix := _PREFIX.fullmatch(joined)):
                break
            first, before = before[-1], before[:-1]
            proclitics, has_article = prefix[1], bool(prefix[2] or prefix[3])
        site = Site(before, line, index, proclitics, has_article, self._earlier(before, proclitics))
        phrase = _phrase(site)
        if phrase is None:
            return None
        self._said = before
        if site.follows(_FIRST_TERMS) and before[-1].is_word and not has_article:
            before[-1] = _in_construct(before[-1])
        if _opens_range(site, phrase):
            self._said += spelled([_FROM], first, case=Case.GENITIVE)
            first, phrase = (
                first._replace(spaced=True),
                phrase._replace(odds=cases.sure(Case.GENITIVE)),
            )
        elif len(before) > 1 and before[-1].key == "الي" and self._said_at_last == len(before) - 1:
            proclitics += self._between()
        return self._say(phrase, first, proclitics)

    def _between(self) -> str:
        """After بين, the dash of a range is said as و."""
        last = self._said[-1]
        opening = next((t for t in reversed(self._said) if t.case is None), last)
        if last.case is None or opening.key.removeprefix("ما") != "بين":
            return ""
        self._said.pop()
        return "و"

    def _earlier(self, before: Line, proclitics: str) -> Phrase | None:
        """The number before this one, if only a link or a few words and a conjunction part them."""
        between = before[self._said_at_last :]
        if self._last is None or len(between) > _LINK_WORDS:
            return None
        keys = [token.key for token in between]
        if keys in (["الي"], ["حتي"], ["وحتي"], ["،"], ["("], ["يساوي"]):
            return self._last
        if any(key in (".", "؛") for key in keys) or any(
            grammar.read(token).kind in grammar.VERBS for token in between
        ):
            return None
        is_coordinated = proclitics == "و" or keys[-1:] in (["او"], ["ثم"], ["اي"], ["،"])
        if not is_coordinated:
            return None
        is_next = not keys or keys in (["او"], ["ثم"], ["،"])
        return self._last if is_next or self._last.use == Use.QUANTITY else None

    def _say(self, phrase: Phrase, written: Token, proclitics: str) -> int:
        """A word is as sure as all the cases together that give it the same marks."""
        case = max(Case, key=phrase.odds.__getitem__)
        forms = {other: phrase.say(other) for other in Case}
        last = at(self._said, len(self._said) - 1)
        for i, word in enumerate(forms[case]):
            chance = sum(phrase.odds[c] for c, words in forms.items() if words[i : i + 1] == [word])
            self._said.append(
                Token(
                    word if i else attach(proclitics, word),
                    written.place,
                    i > 0 or written.spaced or last.text not in ("«", "(", ""),
                    min(chance, 1.0) * phrase.confidence,
                    case=case,
                )
            )
        self._last, self._said_at_last = phrase, len(self._said)
        return phrase.end


def _phrase(site: Site) -> Phrase | None:
    following, last = site.next(), at(site.line, site.position - 1)
    if _touches_code(last, site.token) or (
        _touches_code(following, following) and not nouns.UNITS.find(site.line, site.position + 1)
    ):
        return None
    if score := _score(site):
        return score
    if not _is_sound_range(site) or (last.fault == Reason.DIGITS and last.is_number):
        return None
    if len(site.before) > 1 and last.text in DASHES and site.before[-2].fault == Reason.DIGITS:
        return None
    kinds = calendar.date, calendar.day, calendar.time, calendar.year
    for kind in (*kinds, quantities.fraction, quantities.rank, quantities.quantity):
        if phrase := kind(site):
            is_crowded = at(site.line, phrase.end).is_number and phrase.end == site.position + 1
            return None if is_crowded and phrase.use == Use.QUANTITY else phrase
    return None


def _touches_code(neighbour: Token, later: Token) -> bool:
    """Whether a Latin letter or a sign such as @ is joined to the number: A320, user33@."""
    is_latin = neighbour.text[:1].isalpha() and not neighbour.is_word
    return not later.spaced and (is_latin or neighbour.text in ("@", "#", "_", "*", "&", "^"))


def _score(site: Site) -> Phrase | None:
    """3-1 is ثَلَاثَةٍ مُقَابِلَ وَاحِدٍ, if the sentence speaks of a match."""
    is_split = site.next().text in DASHES
    match = _SCORE.fullmatch(site.token.text + f"-{site.next(2).text}" * is_split)
    end = site.position + (3 if is_split else 1)
    near = site.line[max(0, site.position - _MATCH_REACH) : site.position + _MATCH_REACH]
    if not match or not any(grammar.among(token, _MATCH_WORDS) for token in near):
        return None
    after = at(site.line, end)
    is_time = ":" in site.token.text and (
        after.key in ("مساء", "صباحا") or match[2][0] == "0" != match[2]
    )
    if is_time or site.follows(_NOT_SCORED) or calendar.MONTHS.find(site.line, end):
        return None
    is_rising = int(match[1]) < int(match[2])
    if nouns.RATES.find(site.line, end) or (is_rising and nouns.agrees(after, int(match[2]))):
        return None
    rest = [_AGAINST, *cardinal(int(match[2]), Case.GENITIVE)]
    odds = site.governed_or(Case.ACCUSATIVE, 0.8)
    return Phrase(lambda case: cardinal(int(match[1]), case) + rest, odds, end)


def _is_sound_range(site: Site) -> bool:
    """False for two numbers with a dash between that are no range: a section, a telephone."""
    other = site.next(2)
    if site.next().text not in DASHES or not other.is_number:
        return True
    ends = [digits.amount(token.text) for token in (site.token, other)]
    if ends[0] is None or ends[1] is None:
        return ":" in other.text or "/" in other.text
    low, high = ((end.whole, end.fraction) for end in ends if end)
    after = site.position + 3
    if calendar.MONTHS.find(site.line, after) or calendar.ERAS.find(site.line, after):
        return True
    if 1000 < low[0] <= 2100 and (abs(high[0] - low[0]) < 1000 or high[0] < 100):
        return True
    is_measured = nouns.RATES.find(site.line, after) or nouns.UNITS.find(site.line, after)
    if is_measured or nouns.counted(at(site.line, after), False):
        return high[0] > 2 or low < high
    return low < high and bool(site.follows(frozenset({"من", "بين"}) | calendar.YEAR_NOUNS))


def _opens_range(site: Site, phrase: Phrase) -> bool:
    """Two years in brackets, such as those of a life, are said with مِنْ."""
    is_range = at(site.line, phrase.end).text in DASHES and at(site.line, phrase.end + 1).is_number
    is_aside = at(site.before, len(site.before) - 1).text == "(" and not site.proclitics
    is_governed = site.follows(calendar.YEAR_NOUNS | {"من", "بين", "في"})
    return is_range and is_aside and phrase.use == Use.YEAR and not is_governed


def _in_construct(noun: Token) -> Token:
    """The engine saw only digits after the noun, and may have given it tanwin: بِنِسْبَةٍ 12%."""
    if grammar.read(noun).kind in grammar.VERBS or noun.key.endswith("ا"):
        return noun
    text = noun.text.translate(_NO_TANWIN)
    for wrong, right in _MISREAD.items():
        text = text.replace(wrong, right)
    return noun._replace(text=text)
