"""What a number counts: the noun's forms, and the gender of its singular."""

import functools
import operator
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from wilddiacs.arabic import marks, script
from wilddiacs.arabic.script import DAMMA_MARK, DAMMATAN_MARK, KASRATAN_MARK
from wilddiacs.engines.syntax.morphology import Kind, State
from wilddiacs.morphology import buckwalter, morphemes
from wilddiacs.morphology.buckwalter import Entry
from wilddiacs.speech import grammar, tables
from wilddiacs.speech.line import Phrasebook, Token

_FEMININE, _MASCULINE = tables.words("feminine"), tables.words("masculine")
_PERSONS, _UNCOUNTED = tables.words("person"), tables.words("uncounted")
# Each suffix as it is looked up, with the tables' category for it and its nominative.
_SUFFIXES = {
    "": ("Suff-0", ""),
    "ا": ("Suff-0", ""),
    "ه": ("NSuff-ap", "َةٌ"),
    "ات": ("NSuff-At", "َاتٌ"),
    "ين": ("NSuff-iyna", "ُونَ"),
    "ون": ("NSuff-wn", "ُونَ"),
}
_TAKING_TA_MARBUTA = "Nall", "N/ap", "N-ap", "Nap"
_DIPTOTE_IN_HAMZA = re.compile("(?:.ُ.َ.|أَ.ْ.ِ.|أَ.ِ.ّ|.َ.ْ.(?<!أَ.ْ.)|أَشْي)َاء")
_LAST_VOWEL = re.compile(f"[{script.SHORT_VOWELS}{script.TANWIN}{script.SUKUN_MARK}]$")


class Noun(NamedTuple):
    """Each form is in the nominative, with any adjectives. One that we do not know is empty."""

    singular: tuple[str, ...]
    plural: tuple[str, ...]
    feminine: bool = False
    human: bool = False


def _listed(singular: str, plural: str, *_: str) -> Noun:
    head = script.strip_marks(singular.split()[0])
    return Noun(tuple(singular.split()), tuple(plural.split()), _is_feminine(head))


def _is_feminine(singular: str) -> bool:
    key = script.fold(singular)
    return key in _FEMININE or (singular.endswith("ة") and key not in _MASCULINE)


SCALES = {key: _listed(*row) for key, row in tables.by_key("scales").items()}
POWERS = {int(row[3]): _listed(*row[1:]) for row in reversed(tables.rows("scales"))}
"""The noun for each power of a thousand, the greatest first."""
UNITS = Phrasebook({key: _listed(*row) for key, row in tables.spellings("units").items()})
RATES = Phrasebook({key: row[0].split() for key, row in tables.spellings("rates").items()})


def counted(token: Token, wants_plural: bool | None) -> Noun | None:
    """The word as a counted noun, if it can be one: indefinite, with nothing attached.

    Where its letters can be singular or plural, `wants_plural` decides, and if None its marks do.
    """
    if not token.is_word or token.key in _UNCOUNTED or len(token.key) < 2:
        return None
    return _counted(token.text, wants_plural)


def takes_plural(value: int) -> bool:
    """Three to ten count a plural, also at the end of a longer number."""
    return 3 <= value % 100 <= 10


def agrees(word: Token, value: int) -> bool:
    """Whether the word is in the very form that the number would count."""
    noun = counted(word, takes_plural(value))
    if noun is None:
        return False
    if takes_plural(value):
        return bool(noun.plural)
    return bool(noun.singular) and (word.key.endswith(("ا", "ه")) or value % 100 == 0)


class _Sense(NamedTuple):
    """An entry of the tables that has a word's letters."""

    nominative: str
    is_plural: bool
    feminine: bool
    human: bool
    differences: int
    """How far its stem is from the engine's reading of the word."""


@functools.lru_cache(maxsize=1 << 14)
def _counted(word: str, wants_plural: bool | None) -> Noun | None:
    reading = grammar.read(Token(word, 0))
    senses = list(_senses(word))
    is_nominal = reading.state not in (State.NONE, State.DEFINITE, State.POSSESSED) and not (
        reading.conjunction or reading.preposition
    )
    # The engine may have taken the plural in 5 كتب for a verb.
    if not is_nominal:
        senses = [s for s in senses if s.is_plural and wants_plural and reading.kind == Kind.VERB]
    if not senses:
        return _unlisted(word, wants_plural is not False) if is_nominal else None
    # Where two singulars share a plural, one in ات is more often the feminine's: مَكْتَبَاتٌ، مَنَازِلُ.
    likelier = tables.key(word).endswith(("ات", "ه"))
    best = min(
        senses,
        key=lambda s: (wants_plural == (not s.is_plural), s.differences, s.feminine != likelier),
    )
    form = (best.nominative,)
    singular, plural = ((), form) if best.is_plural else (form, ())
    return Noun(singular, plural, best.feminine, best.human)


def _senses(word: str) -> Iterator[_Sense]:
    key = tables.key(word)
    for suffix, (category, _) in _SUFFIXES.items():
        stem = key.removesuffix(suffix)
        for lemma, entry in _stems().get(stem, ()) if key.endswith(suffix) else ():
            is_name = morphemes.make_stem(entry).is_name
            if category in _suffixes_of().get(entry.category, ()) and not is_name:
                yield _sense(word, suffix, lemma, entry)


def _sense(word: str, suffix: str, lemma: str, entry: Entry) -> _Sense:
    """The tables hold a singular's own stem, and its broken plurals, under one lemma."""
    letters, codes = marks.parse(word)
    stem = morphemes.make_stem(entry)
    spelled = marks.spell(stem.letters.replace(script.WASLA, "ا"), stem.codes)
    ending = _SUFFIXES[suffix][1]
    if stem.letters[-1] in "اآ":
        ending = ending.removeprefix(script.FATHA_MARK)  # مُبَارَاةٌ
    is_broken = _skeleton(lemma) not in (_skeleton(stem.letters), _skeleton(letters))
    is_broken |= not ending and lemma.endswith("ة") and not letters.endswith("ة")  # دُوَلٌ
    has_feminine = entry.category.startswith(_TAKING_TA_MARBUTA) or suffix == "ه"
    return _Sense(
        nominative=_LAST_VOWEL.sub("", spelled) + ending if ending else _bare(spelled, entry, word),
        is_plural=is_broken or suffix in ("ات", "ين", "ون") or lemma in ("نساء", "أبناء"),
        feminine=_is_feminine(lemma) or (suffix in ("ه", "ات") and has_feminine and not is_broken),
        human=script.fold(lemma) in _PERSONS or lemma in _lemmas_of_people(),
        differences=sum(map(operator.ne, stem.codes[:-1], codes))
        + (not letters.startswith(script.strip_marks(spelled))),
    )


def _skeleton(letters: str) -> str:
    """A singular's letters, less the weak ending that its forms change."""
    return script.fold(letters.replace(script.WASLA, "ا")).rstrip("ايه")


def _bare(stem: str, entry: Entry, word: str) -> str:
    """The nominative of a stem with no suffix, by its category in the tables."""
    if entry.category.startswith("NK"):
        return _LAST_VOWEL.sub("", stem) + KASRATAN_MARK
    if entry.category.startswith(("N0F", "N0_Nh")) and stem.endswith(script.KASRA_MARK + "ي"):
        return stem[:-2] + KASRATAN_MARK
    if stem[-1] in "اىوي":
        return word
    is_diptote = entry.category.startswith(("Ndip", "Nel")) or _DIPTOTE_IN_HAMZA.fullmatch(stem)
    return _LAST_VOWEL.sub("", stem) + (DAMMA_MARK if is_diptote else DAMMATAN_MARK)


def _unlisted(word: str, wants_plural: bool) -> Noun | None:
    """A word that the tables lack is known by its shape. A loanword's plural is masculine."""
    letters = script.strip_marks(word)
    stem = _LAST_VOWEL.sub("", word.removesuffix(script.FATHATAN_MARK + "ا"))
    if grammar.read(Token(word, 0)).kind == Kind.NUMERAL:
        return None
    if letters.endswith(("ين", "ون")) and word.endswith(script.FATHA_MARK):
        return Noun((), (stem[:-3] + _SUFFIXES["ون"][1],), human=True)
    declines = stem != word and not word.endswith(script.SUKUN_MARK)
    form = (stem + DAMMATAN_MARK if declines else word,)
    if letters.endswith("ات") and wants_plural:
        return Noun((), form, letters.endswith("يات") or tables.key(word)[:-2] in _stems())
    return Noun(form, (), letters.endswith("ة"), stem.endswith("ي" + script.SHADDA_MARK))


@functools.cache
def _stems() -> dict[str, list[tuple[str, Entry]]]:
    stems = defaultdict(list)
    for lemma, entry in buckwalter.nouns():
        letters = script.strip_marks(entry.form)
        stems[script.fold(letters)].append((script.strip_marks(lemma), entry))
    return dict(stems)


@functools.cache
def _lemmas_of_people() -> frozenset[str]:
    """Only a noun of people has a feminine of its own, or a sound masculine plural."""
    return frozenset(
        lemma
        for found in _stems().values()
        for lemma, entry in found
        if entry.category.startswith(("Nall", "N/ap", "Nuwn"))
    )


@functools.cache
def _suffixes_of() -> dict[str, frozenset[str]]:
    return buckwalter.compatible("tableBC")
