"""What a number counts: the noun's forms, and the gender of its singular."""

import functools
import operator
import re
from collections import defaultdict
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
_OF_BOTH_GENDERS = "Nall", "N/ap", "N-ap"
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


SCALES = {key: _listed(*row) for key, row in tables.by_spelling("scales").items()}
POWERS = {int(row[3]): _listed(*row[1:]) for row in reversed(tables.rows("scales"))}
"""The noun for each power of a thousand, the greatest first."""
UNITS = Phrasebook({key: _listed(*row) for key, row in tables.by_spelling("units").items()})
RATES = Phrasebook({key: row[0].split() for key, row in tables.by_spelling("rates").items()})


def counted(token: Token, wants_plural: bool) -> Noun | None:
    """The word as a counted noun, if it can be one: indefinite, with nothing attached."""
    if not token.is_word or token.key in _UNCOUNTED or len(token.key) < 2:
        return None
    return _counted(token.text, wants_plural)


class _Sense(NamedTuple):
    """An entry of the tables that has a word's letters."""

    nominative: str
    is_plural: bool
    feminine: bool
    human: bool
    differences: int
    """In how many letters its stem's marks differ from those that the engine gave the word."""


@functools.lru_cache(maxsize=1 << 14)
def _counted(word: str, wants_plural: bool) -> Noun | None:
    reading = grammar.read(Token(word, 0))
    senses = _senses(word)
    is_nominal = reading.state not in (State.NONE, State.DEFINITE, State.POSSESSED) and not (
        reading.conjunction or reading.preposition
    )
    # The engine may have taken the plural in 5 كتب for a verb.
    if not is_nominal:
        senses = [s for s in senses if s.is_plural and wants_plural and reading.kind == Kind.VERB]
    if not senses:
        return _unlisted(word, wants_plural) if is_nominal else None
    best = min(senses, key=lambda s: (s.is_plural != wants_plural, s.differences, not s.feminine))
    form = (best.nominative,)
    singular, plural = ((), form) if best.is_plural else (form, ())
    return Noun(singular, plural, best.feminine, best.human)


def _senses(word: str) -> list[_Sense]:
    letters, codes = marks.parse(word)
    key, senses = script.fold(letters), []
    for suffix, (category, nominative) in _SUFFIXES.items():
        size = len(key) - len(suffix)
        for lemma, entry in _stems().get(key[:size], ()) if key.endswith(suffix) else ():
            if category not in _suffixes_of().get(entry.category, ()):
                continue
            stem = morphemes.make_stem(entry)
            if stem.is_name or len(stem.letters) != size:
                continue
            spelled = marks.spell(stem.letters.replace(script.WASLA, "ا"), stem.codes)
            differences = sum(map(operator.ne, stem.codes[:-1], codes))
            # The tables hold a singular's own stem, and its broken plurals, under one lemma.
            is_broken = _skeleton(lemma) not in (_skeleton(key[:size]), _skeleton(key))
            of_both_genders = entry.category.startswith(_OF_BOTH_GENDERS)
            feminine = _is_feminine(lemma) or (
                suffix in ("ه", "ات") and of_both_genders and not is_broken
            )
            form = (
                _LAST_VOWEL.sub("", spelled) + nominative
                if nominative
                else _bare(spelled, entry, word)
            )
            is_plural = is_broken or suffix in ("ات", "ين", "ون")
            human = script.fold(lemma) in _PERSONS or lemma in _lemmas_of_people()
            senses.append(_Sense(form, is_plural, feminine, human, differences))
    return senses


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
    is_diptote = entry.category.startswith(("Ndip", "Nel", "N0_Nh"))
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
        return Noun((), form)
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
