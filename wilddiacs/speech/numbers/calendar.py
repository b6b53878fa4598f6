"""Years, dates and times of day."""

import re
from typing import NamedTuple

from wilddiacs.engines.syntax.morphology import State
from wilddiacs.speech import grammar, tables
from wilddiacs.speech.declension import Case, attach, definite
from wilddiacs.speech.line import Phrasebook, at
from wilddiacs.speech.numbers import cases, digits, nouns
from wilddiacs.speech.numbers.numerals import cardinal, count, ordinal
from wilddiacs.speech.numbers.site import Phrase, Site, Use
from wilddiacs.speech.pauses import DASHES


class _Named(NamedTuple):
    said: list[str]
    calendar: str


def _book(table: str) -> Phrasebook[_Named]:
    entries = tables.spellings(table).items()
    return Phrasebook({key: _Named(row[0].split(), row[1].split()[0]) for key, row in entries})


MONTHS, ERAS = _book("months"), _book("eras")
_MONTH_NAMES = {(row[2], int(row[3])): row[1].split() for row in tables.rows("months")}
YEAR_NOUNS, DAY_NOUNS = tables.words("year"), tables.words("day")
_WEEKDAYS, _PERIODS, _CLOCKS = map(tables.words, ("weekday", "period", "clock"))
_CENTURIES = frozenset({"القرن", "القرنين", "الالفيه"})
_HOUR = frozenset({"الساعه", "ساعه"})
_DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})")
_TIME = re.compile(r"(\d{1,2})(?:([:.,٫])([0-5]\d)(?::00)?)?")
_SEASON = re.compile(r"(\d{4})/(\d{4}|\d{2})")
_HIJRI_YEARS, _RECENT_YEARS = range(1200, 1500), range(1800, 2040)
_BEFORE_YEARS = frozenset({"في", "منذ", "حتي", "توفي", "المتوفي", "مواليد"})
_PARTS_OF_AN_HOUR = {15: "رُبْعٌ", 20: "ثُلُثٌ", 30: "نِصْفٌ"}
_MINUTE = nouns.Noun(("دَقِيقَةٌ",), ("دَقَائِقُ",), feminine=True)
_MORNING, _NOON, _EVENING = "صَبَاحًا", "ظُهْرًا", "مَسَاءً"
_IN_THE_YEAR, _OF, _TO = "سَنَةَ", "مِنْ", "إِلَى"


def year(site: Site) -> Phrase | None:
    """A cardinal that agrees with عام or سنة: عَامَ أَلْفٍ وَتِسْعِمِائَةٍ وَثَمَانِيَةٍ وَسِتِّينَ."""
    season = _SEASON.fullmatch(site.token.text)
    if season and (int(season[2]) - int(season[1])) % 100 not in (*range(1, 11), 99):
        return None
    value = int(season[1]) if season else digits.whole(site.token, 1, 9999)
    if value is None or site.has_article or not (season or _is_year(site, value)):
        return None
    noun, era = site.follows(YEAR_NOUNS), ERAS.find(site.line, site.position + 1)
    linked = site.earlier if site.earlier and site.earlier.use == Use.YEAR else None
    feminine = "سن" in noun or bool(linked and linked.feminine and not noun)
    if not noun:
        odds = site.governed_or(Case.GENITIVE, 0.9) if linked else cases.sure(Case.GENITIVE, 0.97)
    elif grammar.read(site.previous).state == State.DEFINITE:
        odds = site.apposition
    else:
        odds = cases.sure(Case.GENITIVE)
    rest = [_TO, *cardinal(int(season[2]), Case.GENITIVE, feminine)] if season else []
    rest += era[0].said if era else []
    end = era[1] if era else site.position + 1
    return Phrase(
        lambda case: cardinal(value, case, feminine) + rest, odds, end, Use.YEAR, feminine
    )


def _is_year(site: Site, value: int) -> bool:
    if site.follows(cases.MEASURES - {"تاريخ", "تعداد", "فتره"}):
        return False
    noun = site.follows(YEAR_NOUNS)
    if value < 100 and site.follows(_CENTURIES):
        return False
    is_named = bool(noun or (site.earlier and site.earlier.use == Use.YEAR))
    is_during = site.previous.key.removeprefix("و") in _BEFORE_YEARS
    ahead = at(site.line, site.ahead)
    if ERAS.find(site.line, site.ahead):
        # م is also the metre.
        is_area = at(site.line, site.ahead + 1).text in ("2", "²", "3", "³")
        return ahead.key != "م" or is_named or (not is_area and (is_during or 1000 < value <= 2100))
    if nouns.RATES.find(site.line, site.ahead) or ahead.key in nouns.SCALES:
        return False
    if is_named and value <= 300:
        is_ordinal = noun.startswith("ال")  # السنة 3 is the third.
        return not (is_ordinal or nouns.agrees(ahead, value) or MONTHS.find(site.line, site.ahead))
    if is_named or not 1000 < value <= 2100:
        return is_named
    if value in _RECENT_YEARS and value % 100:
        is_unit = nouns.UNITS.find(site.line, site.ahead) and ahead.key not in ("قدم", "عام")
        return not (is_unit or (nouns.agrees(ahead, value) and not is_during))
    if nouns.UNITS.find(site.line, site.ahead) or nouns.counted(ahead, wants_plural=False):
        return False
    return (
        is_during
        or not site.previous.is_word
        or (value > 1300 and value % 100 > 0)
        or value == 2000
    )


def day(site: Site) -> Phrase | None:
    """An ordinal before its month: الْخَامِسِ مِنْ رَجَبٍ. `month_and_year` says the rest."""
    value, ahead = digits.whole(site.token, 1, 31), site.ahead
    if value is None:
        return None
    ahead += at(site.line, ahead).text in ("/", *DASHES)
    has_of = at(site.line, ahead).key == "من"
    following = at(site.line, ahead + has_of)
    names_month = following.key == "الشهر" or (
        following.key == "شهر" and (has_of or MONTHS.find(site.line, ahead + 1))
    )
    if not (names_month or MONTHS.find(site.line, ahead + has_of)):
        return None
    is_last = site.ahead == site.position + 1
    rest = [_OF] * (is_last and not has_of)
    end = ahead if is_last else site.position + 1
    return Phrase(lambda case: ordinal(value, case) + rest, _day_odds(site), end, Use.DATE)


def _day_odds(site: Site) -> cases.Odds:
    if site.follows(DAY_NOUNS):
        return cases.sure(Case.GENITIVE)
    if site.previous.key in ("الموافق", "يوافق", "المصادف", "يصادف"):
        return cases.sure(Case.ACCUSATIVE, 0.95)
    if site.follows(_WEEKDAYS) or site.previous.key == "اليوم":
        return site.apposition
    # On its own, a date is an adverb of time.
    is_aside = at(site.before, len(site.before) - 1).text == "("
    return site.governed_or(Case.GENITIVE if is_aside else Case.ACCUSATIVE, 0.75)


def month_and_year(site: Site, is_dated: bool) -> Phrase | None:
    """A month, perhaps under both its names, and its year: رَجَبٍ سَنَةَ أَلْفٍ وَأَرْبَعِمِائَةٍ.

    Only the month of a date `is_dated`. It is in the genitive, and needs no year.
    """
    month = MONTHS.find(site.line, site.position)
    if month is None:
        return None
    end = month[1]
    is_genitive = is_dated or cases.governed(site.before)
    words = month[0].said if is_genitive else [t.text for t in site.line[site.position : end]]
    while at(site.line, end).text in ("/", *DASHES) and (other := MONTHS.find(site.line, end + 1)):
        if at(site.line, end).text != "/" and other[0].calendar == month[0].calendar:
            break
        words, end = words + other[0].said, other[1]
    place = end + (at(site.line, end).text in ("/", "،", ","))
    era = ERAS.find(site.line, place + 1)
    value = digits.whole(at(site.line, place), 1 if era else 600, 2100)
    if value is not None and not nouns.RATES.find(site.line, place + 1):
        words = words + _in_year(value, era[0] if era else None)
        end = era[1] if era else place + 1
    elif not is_dated and end == month[1]:
        return None
    return Phrase(lambda _: words, cases.sure(Case.GENITIVE), end, Use.DATE)


def _in_year(value: int, era: _Named | None) -> list[str]:
    return [_IN_THE_YEAR, *cardinal(value, Case.GENITIVE, True), *(era.said if era else ())]


def date(site: Site) -> Phrase | None:
    """A date in digits, with the day first or last: 5/7/1402هـ, 2015-05-24."""
    match = _DATE.fullmatch(site.token.text)
    if not match or 4 not in (len(match[1]), len(match[4])):
        return None
    first, month, last = int(match[1]), int(match[3]), int(match[4])
    value, number = (last, first) if len(match[1]) == 4 else (first, last)
    era = ERAS.find(site.line, site.position + 1)
    calendar = era[0].calendar if era else "hijri" if number in _HIJRI_YEARS else "gregorian"
    if not (1 <= value <= 31 and 1 <= month <= 12 and 600 <= number <= 2200):
        return None
    rest = [_OF, *_MONTH_NAMES[calendar, month], *_in_year(number, era[0] if era else None)]
    end = era[1] if era else site.position + 1
    return Phrase(lambda case: ordinal(value, case) + rest, _day_odds(site), end, Use.DATE)


def time(site: Site) -> Phrase | None:
    """The hour is a feminine ordinal, on a clock of twelve: السَّابِعَةِ وَالرُّبْعِ."""
    match = _TIME.fullmatch(site.token.text)
    if not match or int(match[1]) > 24:
        return None
    hour, minutes, after = int(match[1]), int(match[3] or 0), site.next().key
    is_named = site.follows(_HOUR) and (match[2] or site.previous.key != "ساعه")
    period = {"ص": _MORNING, "م": _EVENING, "AM": _MORNING, "PM": _EVENING}.get(after.upper())
    is_linked = site.earlier and site.earlier.use == Use.TIME
    has_period = at(site.line, site.ahead).key in _PERIODS
    if match[2] == ":":
        is_governed = cases.governed(site.before, site.proclitics) or site.follows(_WEEKDAYS)
        is_time = is_named or is_linked or has_period or period or is_governed or after in _CLOCKS
    else:
        is_time = is_named or has_period or (is_linked and not nouns.counted(site.next(), True))
    if not is_time:
        return None
    end = site.position + 1 + bool(period)
    if not (period or after in _PERIODS) and not 0 < hour < 13:
        period = _MORNING if hour in (0, 24) else _NOON if hour < 15 else _EVENING
    is_bare = not (is_named or is_linked or cases.governed(site.before, site.proclitics))

    def say(case: Case) -> list[str]:
        words = [definite("سَاعَةٌ", case)] * is_bare
        on_clock = hour % 12 or 12
        words += [definite("وَاحِدَةٌ", case)] if on_clock == 1 else ordinal(on_clock, case, True)
        if minutes:
            part = _PARTS_OF_AN_HOUR.get(minutes)
            first, *rest = [definite(part, case)] if part else count(minutes, _MINUTE, case)
            words += [attach("و", first), *rest]
        return [*words, period] if period else words

    odds = site.apposition if is_named else site.governed_or(Case.ACCUSATIVE, 0.95)
    return Phrase(say, odds, end, Use.TIME)
