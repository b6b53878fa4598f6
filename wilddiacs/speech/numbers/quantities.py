"""Numbers that count or measure, and those that rank."""

import re
from typing import NamedTuple

from wilddiacs.arabic import marks, script
from wilddiacs.engines.syntax.morphology import Concord, Kind, State
from wilddiacs.speech import grammar, tables
from wilddiacs.speech.declension import Case, decline
from wilddiacs.speech.line import Line, Token, at
from wilddiacs.speech.numbers import calendar, cases, digits, nouns, numerals
from wilddiacs.speech.numbers.digits import Amount
from wilddiacs.speech.numbers.nouns import RATES, SCALES, UNITS, Noun
from wilddiacs.speech.numbers.numerals import cardinal, count, phrase
from wilddiacs.speech.numbers.site import Phrase, Site, Use

FRACTIONS = {key: row[0].split() for key, row in tables.by_key("fractions").items()}
_RANKED, _TIME_NOUNS, _UNCOUNTED = map(tables.words, ("ranked", "time", "uncounted"))
_NUMBERED = tables.words("numbered")
_POINT = "فَاصِلَةَ"
_TANWIN = re.compile(f"[{script.TANWIN}]ا?$")
_ARTICLE = re.compile("[وف]?(?:[بك]?ال|لل)(?=..)")
_LONGEST_BARE_NUMBER = 6
_LONGEST_LABEL = 4
_UNITS_OF_TEENS = frozenset(
    tables.key(cardinal(value, case, feminine)[0])
    for value in range(11, 20)
    for case in Case
    for feminine in (False, True)
)
# Abbreviated units that are too long to be known by their length.
_SHORT = frozenset({"كلم", "ملم", "كغم", "كلغ", "كجم", "ملغ", "ملغم", "ملجم"})


class _Counted(NamedTuple):
    noun: Noun
    end: int
    construct: bool = False
    rest: tuple[str, ...] = ()
    """What a word such as ألف counts in its turn."""
    is_unit: bool = False


def _counted(
    line: Line, index: int, wants_plural: bool, case: Case = Case.GENITIVE
) -> _Counted | None:
    """The noun there, which is to be put in `case`, with all that must agree with it."""
    token = at(line, index)
    if scale := SCALES.get(token.key):
        inner = None if token.key.endswith("ا") else _counted(line, index + 1, False)
        if inner is None:
            return _Counted(scale, index + 1)
        said = phrase(inner.noun.singular or inner.noun.plural, Case.GENITIVE, inner.construct)
        scale = scale._replace(human=inner.noun.human)
        return _Counted(scale, inner.end, True, (*said, *inner.rest), inner.is_unit)
    unit = UNITS.find(line, index)
    noun, end = unit or (nouns.counted(token, wants_plural), index + 1)
    if noun is None:
        return None
    following = grammar.read(at(line, end))
    is_bare = not (following.conjunction or following.preposition)
    can_follow = is_bare and at(line, end).key not in _UNCOUNTED
    is_written_out = len(token.key) > 2 and token.key != "كلم" and end == index + 1
    if is_written_out and can_follow and _is_first_term(token, at(line, end)):
        return _Counted(noun, end, True, is_unit=bool(unit))
    while adjective := _adjective(at(line, end), case == Case.GENITIVE):
        singular, plural = ((*form, adjective) if form else () for form in noun[:2])
        noun, end = noun._replace(singular=singular, plural=plural), end + 1
    return _Counted(noun, end, is_unit=bool(unit))


def _is_first_term(noun: Token, following: Token) -> bool:
    """Whether the engine read an idafa: حَالَةَ وَفَاةٍ. A diptote's fatha does not show one."""
    own, other = grammar.read(noun), grammar.read(following)
    if other.kind not in (*grammar.NOUNS, Kind.NAME) or own.state == State.INDEFINITE:
        return False
    if other.kind == Kind.TIME:
        return False  # In 40 مدنيا الخميس the day is an adverb.
    if own.state == State.HIDDEN:
        return other.kind == Kind.NOUN and bool(other.cases & Case.GENITIVE)
    return own.state == State.CONSTRUCT


def _adjective(token: Token, is_genitive: bool) -> str:
    """The nominative of a word that describes the counted noun, and so takes its case."""
    reading = grammar.read(token)
    if reading.kind not in grammar.ADJECTIVES or reading.conjunction or reading.preposition:
        return ""
    if token.key in _UNCOUNTED or not _TANWIN.search(token.text):
        return ""
    if is_genitive and token.key.endswith("ا"):
        return ""  # The writer made it an adverb.
    return _TANWIN.sub(script.DAMMATAN_MARK, token.text)


def quantity(site: Site) -> Phrase | None:
    """A cardinal or a decimal, with its percent sign, unit or counted noun."""
    line, ahead = site.line, site.ahead
    rate = RATES.find(line, ahead)
    amount = digits.amount(site.token.text, bool(rate) or at(line, ahead).key in SCALES)
    if amount is None:
        return None
    governing = int(amount.fraction or amount.whole)
    wants_plural = nouns.takes_plural(governing) and not amount.fraction
    counted = None if rate else _counted(line, ahead, wants_plural, numerals.noun_case(governing))
    is_own = ahead == site.position + 1
    if not (rate or counted) and _is_code(site):
        return None
    feminine = counted.noun.feminine if counted else _is_of_feminines(line, ahead)
    own = counted if is_own else None
    # A noun in quotation marks is left as it is, and the number still agrees with it.
    quoted = at(line, ahead).text == "«" and nouns.counted(at(line, ahead + 1), wants_plural)
    feminine = quoted.feminine if quoted else feminine
    construct = bool(quoted) and numerals.noun_case(amount.whole) == Case.GENITIVE
    tail = rate[0] if rate and is_own else list(own.rest) if own else []
    end = rate[1] if rate and is_own else own.end if own else site.position + 1

    def say(case: Case) -> list[str]:
        if amount.fraction:
            return _decimal(amount, case, own) + tail
        if site.has_article:
            noun = own and _as_counted(amount.whole, own)
            return numerals.definite_cardinal(amount.whole, case, feminine) + (noun or []) + tail
        if own:
            return count(amount.whole, own.noun, case, own.construct) + tail
        return cardinal(amount.whole, case, feminine, construct) + tail

    confidence = amount.confidence
    if own and not amount.fraction and not (own.noun.plural if wants_plural else own.noun.singular):
        confidence *= 0.6  # The writer's noun does not agree with the number.
    odds = _odds(site, counted, bool(rate), end)
    return Phrase(say, odds, end, Use.QUANTITY, feminine, confidence)


def _is_code(site: Site) -> bool:
    is_label = site.follows(frozenset({"رقم", "الرقم", "هاتف", "الهاتف", "رمز", "الرمز"}))
    longest = _LONGEST_LABEL if is_label else _LONGEST_BARE_NUMBER
    return site.token.text.isdecimal() and len(site.token.text.rstrip("0")) > longest


def _as_counted(value: int, counted: _Counted) -> list[str]:
    noun = counted.noun
    form = noun.plural if nouns.takes_plural(value) else noun.singular
    return phrase(
        form or noun.singular or noun.plural, numerals.noun_case(value), counted.construct
    )


def _decimal(amount: Amount, case: Case, counted: _Counted | None) -> list[str]:
    """2.05 is اثْنَانِ فَاصِلَةَ صِفْرٍ خَمْسَةٍ. The last number governs the noun, which is singular."""
    value = int(amount.fraction)
    zeros = cardinal(0, Case.GENITIVE) * (len(amount.fraction) - len(str(value)))
    construct = counted is not None and nouns.takes_plural(value)
    words = [*cardinal(amount.whole, case), _POINT, *zeros]
    words += cardinal(value, Case.GENITIVE, construct=construct)
    if counted:
        form = counted.noun.singular or counted.noun.plural
        words += phrase(form, numerals.noun_case(value), counted.construct)
    return words


def _is_of_feminines(line: Line, index: int) -> bool:
    """The gender still agrees across مِنْ: ثَلَاثٌ مِنَ النِّسَاءِ."""
    if at(line, index).key != "من" or not at(line, index + 1).is_word:
        return False
    noun = nouns.counted(Token(_indefinite(at(line, index + 1)), 0), wants_plural=True)
    return bool(noun and noun.plural and noun.feminine)


def _indefinite(noun: Token) -> str:
    """The word with no proclitic or article."""
    letters, codes = marks.parse(noun.text)
    if not (article := _ARTICLE.match(letters)):
        return noun.text
    first = article.end()
    return marks.spell(letters[first:], bytes([codes[first] & ~marks.SHADDA]) + codes[first + 1 :])


def _odds(site: Site, counted: _Counted | None, is_rate: bool, end: int) -> cases.Odds:
    if governed := cases.governed(site.before, site.proclitics):
        return governed
    if site.earlier:
        return site.earlier.odds
    if not counted and site.follows(_NUMBERED):
        return site.apposition
    noun = counted.noun if counted else Noun((), ())
    head = tables.key((noun.singular or ("",))[0])
    is_amount = is_rate or bool(counted and counted.is_unit)
    is_partitive = not counted and at(site.line, end).key in ("من", "اخرين", "اخرون", "منهم")
    is_amount = is_amount and not is_partitive
    probe = " ".join(
        (
            "ثلاث" if noun.feminine else "ثلاثة",
            *(t.key for t in site.line[site.position + 1 : end] if t.is_word),
        )
    )
    filler = cases.Filler(noun.human or is_partitive, head in _TIME_NOUNS, is_amount, probe)
    return cases.odds(site.before, site.proclitics, filler, site.line[end:])


def fraction(site: Site) -> Phrase | None:
    """½ or 3/4, with what it is a part of: نِصْفُ كُوبٍ."""
    said = FRACTIONS.get(site.token.text)
    if said is None or site.has_article:
        return None
    counted = _counted(site.line, site.position + 1, False)

    def say(case: Case) -> list[str]:
        if not counted:
            return [decline(said[0], case, len(said) > 1), *said[1:]]
        form = counted.noun.singular or counted.noun.plural
        words = [
            decline(said[0], case, True),
            *(_TANWIN.sub(script.KASRA_MARK, w) for w in said[1:]),
        ]
        return [*words, *phrase(form, Case.GENITIVE, counted.construct), *counted.rest]

    end = counted.end if counted else site.position + 1
    return Phrase(say, _odds(site, counted, True, end), end)


def rank(site: Site) -> Phrase | None:
    """After a definite noun a number is its adjective, and an ordinal if that noun is singular."""
    value = digits.whole(site.token, 1, 9999)
    ahead = at(site.line, site.ahead)
    if value is None or RATES.find(site.line, site.ahead) or ahead.key in SCALES:
        return None
    end = site.position + 1
    if site.earlier and site.earlier.use == Use.ORDINAL and not nouns.agrees(ahead, value):
        feminine, odds = site.earlier.feminine, site.governed_or(Case.GENITIVE, 1)
    elif site.has_article and site.next().key == "من" and "عمر" in site.next(2).key:
        feminine, odds = True, site.governed_or(Case.GENITIVE, 0.8)  # السنة is understood.
    else:
        noun = site.previous
        reading = grammar.read(noun)
        is_definite = reading.state in (State.DEFINITE, State.POSSESSED)
        is_ranked = grammar.among(noun, _RANKED) or (site.has_article and is_definite)
        # In المركز 23 عالميا the last word is an adverb.
        if not is_ranked or (nouns.agrees(ahead, value) and not ahead.key.endswith("يا")):
            return None
        odds, is_noun = site.apposition, not reading.pronoun and reading.kind != Kind.ADJECTIVE
        found = nouns.counted(Token(_indefinite(noun), 0), None) if is_noun else None
        is_listing = is_ranked and not site.has_article  # المواد 3 و4 names each by its rank.
        if found and not found.singular and reading.concord != Concord.DUAL and not is_listing:
            plural = found.feminine
            return Phrase(lambda case: numerals.definite_cardinal(value, case, plural), odds, end)
        feminine = reading.concord == Concord.FEMININE or noun.key.endswith("تين")
        feminine = found.feminine if found and reading.concord != Concord.DUAL else feminine
    era, end = calendar.ERAS.find(site.line, end) or (None, end)
    rest = era.said if era else []
    return Phrase(
        lambda case: numerals.ordinal(value, case, feminine) + rest,
        odds,
        end,
        Use.ORDINAL,
        feminine,
    )


def after_spelled_number(line: Line, index: int) -> tuple[list[str], int] | None:
    """An abbreviated unit or a percent sign after a number in words: خمسين كم."""
    last = at(line, index - 1)
    value = numerals.SPELLED_VALUES.get(grammar.among(last, numerals.SPELLED_VALUES))
    if value is None:
        return None
    if last.key in ("عشر", "عشره") and grammar.among(at(line, index - 2), _UNITS_OF_TEENS):
        value = 11
    if not line[index].is_word and (rate := RATES.find(line, index)):
        return rate
    unit = UNITS.find(line, index)
    if unit is None:
        return None
    noun, end = unit
    is_short = not line[index].is_word or len(line[index].key) < 3 or line[index].key in _SHORT
    return (_as_counted(value, _Counted(noun, end)), end) if is_short else None
