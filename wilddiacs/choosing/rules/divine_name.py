"""The divine name after any prefixes, and the epithets that follow it."""

import re

from wilddiacs.arabic import joined, marks, proclitics, script
from wilddiacs.arabic.marks import BARE, DAMMA, FATHA, KASRA, SHADDA
from wilddiacs.choosing.rules.reading import Reading, by_letters

SPELLING = re.compile("(?P<before>[أا]?[وف]?[بتك]?ا|[أآ])لله(?P<mim>م)?|(?P<li>[أا]?[وف]?ل)له")

_PREPOSITION = re.compile("[وف]?(?:من|الي|علي|عن|في|عند|بسم|باسم|سبحان)")
_WILLS = re.compile("شاء|يشاء")
_TAKES_A_PREDICATE = re.compile("[وف]?(?:[بلك]?ان|لكن|لعل|ليت|كان|ليس|يكن|يكون)")
_PRAISE = re.compile("[وف]?(?:ال(?:حمد|شكر|مجد|فضل|ملك|عزه|امر|منه|ثناء)|حمدا|شكرا|بسم|باسم|سبحان)")
_GLORIFYING = {"تعالي", "وتعالي", "سبحانه", "تبارك", "عز", "وجل", "جل", "جلاله", "وعلا"}
_IN_CONSTRUCT = by_letters(
    "رَبّ إِلَه خَالِق فَاطِر بَارِئ رَازِق مَالِك بَدِيع فَالِق غَافِر وَاهِب مُجِيب مُدَبِّر مُقَلِّب عَلَّام أَرْحَم أَحْكَم"
)
_OF_GOD_ALONE = by_letters(
    "رَحْمَن رَحِيم وَاحِد أَحَد صَمَد قَهَّار حَيّ قَيُّوم خَالِق بَارِئ رَازِق رَزَّاق غَفُور غَفَّار تَوَّاب وَهَّاب "
    "قُدُّوس عَلِيّ قَدِير سَمِيع عَلِيم مَنَّان"
)
# In كِتَابُ اللَّٰهِ الْعَزِيزُ these describe the noun before the name.
_OF_OTHERS_TOO = by_letters("عَظِيم عَزِيز حَكِيم كَرِيم كَبِير جَلِيل قَوِيّ مَتِين لَطِيف خَبِير بَصِير حَمِيد مَجِيد")
_ENDS_IN_ITS_CASE = re.compile("ال(?!ذي).+(?<![اي])(?<![وي]ن)")
_PARTICIPLE = re.compile(
    f".{script.FATHA_MARK}ا.{script.KASRA_MARK}[^ةه].?|م{script.DAMMA_MARK}.+{script.KASRA_MARK}[^ةه].?"
)


def read(reading: Reading, index: int) -> None:
    name = SPELLING.fullmatch(reading.letters(index))
    assert name
    prefix = name["before"] or name["li"]
    # An opening alif before another prefix is the hamza of a question.
    asked = "أ" + prefix[1:] if len(prefix) > 1 and prefix[0] == "ا" else prefix
    head = proclitics.vowels(asked) + bytes([BARE] * (not name["li"]) + [SHADDA | FATHA])
    if reading.is_joined(index) and _is_prefix(before := reading.letters(index - 1)):
        reading.settle(index - 1, proclitics.vowels(before.replace("ا", "أ")))
    if name["mim"]:
        reading.settle(index, head + bytes([DAMMA, SHADDA | FATHA]))
        return
    is_governed = _is_governed(reading, index, prefix)
    if case := KASRA if is_governed else _case_in_phrase(reading, index, prefix):
        reading.settle(index, head + bytes([case]))
    else:
        case = reading.case(index) or DAMMA
        reading.settle(index, head + bytes([case]), reading.probability(index))
    if is_governed or not _ends_a_name(reading, index):
        _read_epithets(reading, index, is_governed)


def _is_prefix(letters: str) -> bool:
    return not letters.strip("أاوفي") and letters not in ("أو", "يا", "في", "أي")


def _is_governed(reading: Reading, index: int, prefix: str) -> bool:
    """By a preposition or an oath. A lone waw may be either an oath or a conjunction."""
    if prefix.rstrip("ا").endswith(("ب", "ت", "ك", "ل")):
        return True
    if prefix == "وا":
        return reading.is_joined(index) or reading.folded(index + 1) == "العظيم"
    if prefix in ("أوا", "اوا"):
        return True
    return prefix == "ا" and _PREPOSITION.fullmatch(reading.folded(index - 1)) is not None


def _case_in_phrase(reading: Reading, index: int, prefix: str) -> int:
    before = reading.folded(index - 1) if prefix == "ا" else ""
    if _WILLS.fullmatch(before) or (before == "ي" and reading.is_joined(index)):
        return DAMMA
    return KASRA if before and reading.is_joined(index) and _ends_a_name(reading, index) else BARE


def _ends_a_name(reading: Reading, index: int) -> bool:
    """What follows عبد الله is the rest of a person's name."""
    before = reading.folded(index - 1)
    return any(before[start:] in joined.NAME_HEADS for start in range(4))


def _read_epithets(reading: Reading, name: int, is_governed: bool) -> None:
    """Each takes the name's case: لِلَّٰهِ خَالِقِ النَّاسِ، بِاللَّٰهِ الْعَلِيِّ الْعَظِيمِ."""
    case, probability = reading.case(name), reading.probability(name)
    before, index = reading.folded(name - 1), name + 1
    is_praise = is_governed and _PRAISE.fullmatch(before) is not None
    # In إِنَّ اللَّٰهَ خَالِقُ كُلِّ شَيْءٍ the noun is the predicate.
    awaits_predicate = not is_governed and _TAKES_A_PREDICATE.fullmatch(before) is not None
    definite = _OF_GOD_ALONE | (_OF_OTHERS_TOO if is_governed or case != KASRA else {})
    while reading.folded(index) in _GLORIFYING:
        index += 1
    while case and (word := reading.folded(index)):
        bare = word.removeprefix("و") if index > name + 1 and word not in _IN_CONSTRUCT else word
        if word.startswith("ال") and word[2:] in definite:
            reading.settle_stem(index, definite[word[2:]], case, probability)
            definite, index = _OF_GOD_ALONE | _OF_OTHERS_TOO, index + 1
            continue
        if awaits_predicate or not _is_complement(reading.folded(index + 1), bare):
            return
        if bare in _IN_CONSTRUCT:
            reading.settle_stem(index, _IN_CONSTRUCT[bare], case, probability)
        elif is_praise and _PARTICIPLE.fullmatch(marks.spell(word, reading.codes(index))):
            reading.settle_ending(index, case, min(probability, reading.probability(index)))
        else:
            return
        last = index + 1 + (reading.folded(index + 1) == "كل")
        if _ENDS_IN_ITS_CASE.fullmatch(reading.folded(last)):
            reading.settle_ending(last, KASRA, reading.probability(last))
        index = last + 1


def _is_complement(word: str, epithet: str) -> bool:
    return (
        word.startswith("ال") or word in ("كل", "هذا", "هذه") or (epithet, word) == ("مالك", "يوم")
    )
