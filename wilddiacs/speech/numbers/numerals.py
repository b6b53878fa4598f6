"""Spells a whole number, given its case and what it counts. Grammar alone decides the marks."""

from wilddiacs.speech import declension, tables
from wilddiacs.speech.declension import Case, attach, decline, definite
from wilddiacs.speech.numbers.nouns import POWERS, Noun, takes_plural

LARGEST = 10**15 - 1
_WORDS = {value: words for value, *words in tables.rows("numerals")}


def _word(value: int | str, feminine: bool, is_ordinal: bool = False) -> str:
    return _WORDS[str(value)][2 * is_ordinal + feminine]


def noun_case(value: int) -> Case:
    """Eleven to ninety-nine put their noun in the accusative, and the rest in the genitive."""
    return Case.ACCUSATIVE if value % 100 > 10 else Case.GENITIVE


def cardinal(value: int, case: Case, feminine: bool = False, construct: bool = False) -> list[str]:
    """`feminine` is the gender of the noun. `construct` is of the last word: مِائَةِ."""
    if not value:
        return [decline(_word(0, feminine), case, construct)]
    terms = []
    for power, scale in POWERS.items():
        group, value = divmod(value, power)
        if group:
            terms.append(count(group, scale, case, construct and not value))
    hundreds, rest = divmod(value, 100)
    if hundreds:
        terms.append([_hundreds(hundreds, case, construct and not rest)])
    if rest:
        terms += _below_a_hundred(rest, case, feminine, construct)
    return _coordinate(terms)


def count(value: int, noun: Noun, case: Case, construct: bool = False) -> list[str]:
    """The number and its noun. `construct` is of the noun: خَمْسَةُ آلَافِ رِيَالٍ."""
    last = value % 100
    if last in (1, 2) and (one_or_two := _one_or_two(last, noun, case, construct)):
        if value > last:  # As in أَلْفُ لَيْلَةٍ وَلَيْلَةٌ.
            return _coordinate([count(value - last, noun, case), one_or_two])
        if last == 1 and not construct and noun not in POWERS.values():
            return [*one_or_two, decline(_word(1, noun.feminine), case)]
        return one_or_two
    number = cardinal(value, case, noun.feminine, construct=last == 0 or takes_plural(last))
    form = (noun.plural or noun.singular) if takes_plural(value) else (noun.singular or noun.plural)
    return number + phrase(form, noun_case(value), construct)


def phrase(form: tuple[str, ...], case: Case, construct: bool = False) -> list[str]:
    """A noun, and the adjectives that follow it into its case."""
    return [decline(word, case, construct and len(form) == 1) for word in form]


def _one_or_two(value: int, noun: Noun, case: Case, construct: bool) -> list[str]:
    """The noun says these by itself, as a singular or a dual. Empty if we lack that form."""
    form = noun.singular
    if value == 2:
        if not form or not declension.dual(form[0]):
            return []
        form = tuple(declension.dual(word) or word for word in form)
    return phrase(form, case, construct)


def _hundreds(value: int, case: Case, construct: bool) -> str:
    """One word, in which the unit takes the case: سَبْعَمِائَةٍ."""
    hundred = _word(100, True)
    if value <= 2:
        return decline((value == 2 and declension.dual(hundred)) or hundred, case, construct)
    unit = decline(_word(value, True), case, construct=True)
    if value == 8 and case != Case.ACCUSATIVE:
        unit = unit.removesuffix("ي")  # ثَمَانِمِائَةٍ
    return unit + decline(hundred, Case.GENITIVE, construct)


def _below_a_hundred(value: int, case: Case, feminine: bool, construct: bool) -> list[list[str]]:
    tens, unit = divmod(value, 10)
    if value <= 10:
        return [[decline(_word(value, feminine), case, construct and value > 2)]]
    if tens == 1:
        # Both halves are fixed on fatha, but twelve declines as a dual.
        first = _word("1 in a teen" if unit == 1 else unit, feminine)
        first = decline(first, case if unit == 2 else Case.ACCUSATIVE, construct=True)
        return [[first, _word("10 in a teen", feminine)]]
    words = [_word("1 before tens" if unit == 1 else unit, feminine)] if unit else []
    return [[decline(word, case)] for word in (*words, _word(10 * tens, feminine))]


def _coordinate(terms: list[list[str]]) -> list[str]:
    return [*terms[0], *(w for first, *rest in terms[1:] for w in (attach("و", first), *rest))]


def definite_cardinal(value: int, case: Case, feminine: bool = False) -> list[str]:
    """The article goes on the first word of each term: الْخَمْسَةُ وَالْعِشْرُونَ."""
    words = cardinal(value, case, feminine)
    for i, word in enumerate(words):
        joined = i > 0 and word.startswith("وَ")
        if joined or i == 0:
            said = declension.with_article(_without_tanwin(word[2:] if joined else word))
            words[i] = attach("و" * joined, said)
    return words


def _without_tanwin(word: str) -> str:
    if word == _word(8, True):
        return decline(word, Case.GENITIVE, construct=True)
    return word.replace("ًا", "َ").replace("ً", "َ").replace("ٌ", "ُ").replace("ٍ", "ِ")


def ordinal(value: int, case: Case, feminine: bool = False) -> list[str]:
    """With the article: الثَّالِثَةِ وَالْعِشْرِينَ. Above a hundred: الْخَامِسُ بَعْدَ الْمِائَةِ."""
    rest = value % 100
    if value >= 100:
        if not rest:
            return definite_cardinal(value, case)
        hundreds = definite_cardinal(value - rest, Case.GENITIVE)
        return [*ordinal(rest, case, feminine), "بَعْدَ", *hundreds]
    tens, unit = divmod(value, 10)
    if value <= 10 or not unit:
        return [definite(_word(value, feminine, True), case)]
    first = _word("1 in a teen" if unit == 1 else unit, feminine, True)
    if tens == 1:
        return [definite(first, Case.ACCUSATIVE), _word("10 in a teen", feminine, True)]
    return _coordinate([[definite(first, case)], [definite(_word(10 * tens, feminine), case)]])


def _spelled_values() -> dict[str, int]:
    """For each word that can end a number which is written out, a value that governs alike."""
    values = {}
    for value in (*range(3, 11), *range(20, 100, 10), *range(100, 1000, 100), *POWERS, 2000):
        for case in Case:
            for feminine in False, True:
                last = tables.key(cardinal(value, case, feminine, construct=True)[-1])
                values[last] = values[last.replace("مائ", "مئ")] = value
    return values | {tables.key(scale.plural[0]): power for power, scale in POWERS.items()}


SPELLED_VALUES = _spelled_values()
