"""Eleven to nineteen in words. Both parts end in fatha, and what they count is accusative."""

import re

from wilddiacs.arabic import forms, proclitics, scheme, script
from wilddiacs.arabic.marks import BARE, FATHA, FATHATAN, KASRA, SUKUN, VOWEL
from wilddiacs.choosing.rules.reading import Reading, by_letters
from wilddiacs.morphology.analyzer import shared_analyzer

_EVEN_ODDS = 0.5
TEN = re.compile("عشر[ةه]?")

_CARDINALS = by_letters(
    "أَحَدَ إِحْدَى اثْنَا اثْنَيْ اثْنَتَا اثْنَتَيْ ثَلَاثَ ثَلَاثَةَ أَرْبَعَ أَرْبَعَةَ خَمْسَ خَمْسَةَ سِتَّ سِتَّةَ سَبْعَ سَبْعَةَ "
    "ثَمَانَ ثَمَانِيَ ثَمَانِيَةَ تِسْعَ تِسْعَةَ"
)
_ORDINAL_STEMS = "حَادِيَ ثَانِيَ ثَالِثَ رَابِعَ خَامِسَ سَادِسَ سَابِعَ ثَامِنَ تَاسِعَ"
_ORDINALS = by_letters(f"{_ORDINAL_STEMS} {_ORDINAL_STEMS.replace(' ', 'ةَ ')}ةَ")
_UNIT = re.compile(f"({proclitics.PATTERN})({'|'.join(_CARDINALS | _ORDINALS)})")
_PLURAL = re.compile(
    ".{2,}ات|الاف|ملايين|ايام|اشهر|اعوام|اسابيع|دقائق|سنين|اشخاص|رجال|دول|اهداف|نقاط"
)
"""After عشرة these show that it is a plain ten: فِي الْيَوْمِ الثَّانِي عَشَرَةَ آلَافٍ."""
_MULTIPLE = by_letters("أَلْف مِلْيُون مِلْيَار بِلْيُون")
_NO_NOUN = re.compile(
    "[وفبلك]?(?:ما|ماذا|[اعه]?ذا|لا|الا|اما|هنا|هما|انا|[عا]?لي|لدي|حتي|سوي|متي|اي|.{0,3}[نه]ا)"
)


def read(reading: Reading, index: int) -> None:
    """`index` is that of the ten."""
    unit = _UNIT.fullmatch(reading.folded(index - 1))
    if not unit or not set(reading.letters(index - 1)[: unit.end(1)]) <= set("وفبكال"):
        return
    is_cardinal, is_feminine = unit[2] in _CARDINALS, reading.letters(index) != "عشر"
    may_stand_alone = not is_cardinal or unit[2] in ("احد", "احدي")
    if (unit[2] == "احد" and is_feminine) or (
        may_stand_alone and _PLURAL.fullmatch(reading.folded(index + 1))
    ):
        return
    reading.settle_stem(index - 1, (_CARDINALS | _ORDINALS)[unit[2]], BARE)
    reading.settle_stem(index, "عَشْرَة" if is_feminine else "عَشَر", FATHA)
    if is_cardinal and reading.letters(index + 1):
        _read_counted(reading, index + 1)


def _read_counted(reading: Reading, index: int) -> None:
    letters, following = reading.letters(index), reading.letters(index + 1)
    if stem := _MULTIPLE.get(script.fold(letters)):
        reading.settle_stem(index, stem, FATHA if following else FATHATAN)
        return
    if scheme.article_lam(letters) > 0 or not (codes := _accusative(reading, index)):
        return
    old = reading.codes(index)[-1] & VOWEL
    # The engine knows best whether it is the first term of an idafa: حَالَةَ وَفَاةٍ.
    is_open = bool(following) and letters[-1] == "ة"
    if is_open and old < SUKUN and reading.case(index + 1) == KASRA:
        codes = codes[:-1] + bytes([codes[-1] & ~VOWEL | FATHA])
    elif is_open and _agrees(reading, index + 1, old):
        reading.settle_ending(index + 1, FATHATAN, reading.probability(index + 1))
    is_same_stem = codes[:-2] == reading.codes(index)[:-2]
    reading.settle(index, codes, reading.probability(index) if is_same_stem else _EVEN_ODDS)


def _agrees(reading: Reading, index: int, ending: int) -> bool:
    """Whether the word looks like a feminine adjective of a noun with this ending."""
    is_like = reading.letters(index)[-1] == "ة" and reading.codes(index)[-1] & VOWEL == ending
    return is_like and _accusative(reading, index) is not None


def _accusative(reading: Reading, index: int) -> bytes | None:
    """The word with tanwin fath and no proclitic, as like the engine's reading as can be."""
    letters, chosen = reading.letters(index), reading.codes(index)
    if _has_tanwin_fath(chosen):
        return chosen
    if letters[-1] not in "ةاىءأ" or _NO_NOUN.fullmatch(script.fold(letters)):
        return None
    parses = [parse for parse in shared_analyzer().parse(letters) if parse.as_spelled]
    listed = [codes for parse in parses if not parse.start for codes in parse.readings]
    if letters[-1] == "ة" and (listed or not parses):
        listed = [chosen[:-1] + bytes([FATHATAN])]
    offered = (forms.to_reading(option.analysis.form) for option in reading.candidates[index])
    found = list(filter(_has_tanwin_fath, [*offered, *listed] if listed else []))
    return max(found, key=lambda codes: codes[:-2] == chosen[:-2], default=None)


def _has_tanwin_fath(codes: bytes) -> bool:
    return any(code & VOWEL == FATHATAN for code in codes[-2:])
