"""Whether a word's marks are a plausible maximal diacritization.

The rules are those of appendix B of Elgamal et al. (2024).
"""

import enum
import functools
import re
from collections.abc import Iterator
from itertools import accumulate, compress
from operator import itemgetter
from typing import NamedTuple

from wilddiacs.arabic import abbreviations, joined, scheme, script, tokens
from wilddiacs.arabic.memo import Memo
from wilddiacs.arabic.script import (
    DAGGER_ALIF,
    DAMMA_MARK,
    DAMMATAN_MARK,
    FATHA_MARK,
    FATHATAN_MARK,
    KASRA_MARK,
    KASRATAN_MARK,
    MARKS,
    SHADDA_MARK,
    SHORT_VOWELS,
    SUKUN_MARK,
    TANWIN,
)


class Rule(enum.StrEnum):
    """Each value says what the rule asks."""

    CLUSTER = "a letter has at most one vowel, after its shadda"
    MISSING_MARK = "a letter that is pronounced has a vowel or a sukun"
    LONG_VOWEL = "a long vowel is bare, and follows its short vowel"
    TANWIN = "tanwin ends the word, and tanwin fath stands before its silent letter"
    ARTICLE = "the article's lam is bare before a doubled sun letter, and else has sukun"
    FIRST_LETTER = "a word starts with a single letter and a vowel, a loanword's cluster aside"
    DOUBLE_CONSONANT = "no sukun comes before a sukun or a shadda, except at a pause"
    VOWEL_BEFORE_WASLA = "a word ends in a vowel before alif wasla"
    WASLA_VOWEL = "alif wasla has a vowel at the start of a context, and nowhere else"


class Next(enum.IntEnum):
    """What follows a word."""

    PAUSE = enum.auto()
    ALIF = enum.auto()
    OTHER = enum.auto()


class Fault(NamedTuple):
    word: str
    start: int
    rule: Rule


_CONSONANT = "[" + script.LETTERS.translate(str.maketrans("", "", "اآى")) + "]"
_SHORT = f"[{SHORT_VOWELS}]"
_PROCLITICS = f"(?:أ{FATHA_MARK})?(?:[وف]{FATHA_MARK})?(?:[بل]{KASRA_MARK}|[كلت]{FATHA_MARK})?"
_SUN_LAM = f"ل(?=[{script.SUN_LETTERS}]{SHADDA_MARK})"
_STEM_WASLA = f"ا(?={_CONSONANT}[{SUKUN_MARK}{SHADDA_MARK}])"
_ARTICLE_LAM = f"(?:{_SUN_LAM}|ل{KASRA_MARK}{_STEM_WASLA})"
_BEFORE_DIVINE_NAME = (
    f"(?:آ|أ{FATHA_MARK}|(?:[أوفتي]{FATHA_MARK}|ب{KASRA_MARK})+ا)"
    f"ل(?=ل{SHADDA_MARK}{FATHA_MARK}{DAGGER_ALIF}?ه)"
)
_START = (
    f"(?:ا{_SHORT}?{_ARTICLE_LAM}?|{_BEFORE_DIVINE_NAME}"
    f"|{_PROCLITICS}(?:(?:ا|(?<=ل[{KASRA_MARK}{FATHA_MARK}])){_ARTICLE_LAM}|{_STEM_WASLA}))"
)
_MIDDLE = (
    f"(?:{_CONSONANT}(?:{SHADDA_MARK}?(?:{FATHA_MARK}(?:{DAGGER_ALIF}|ا|ى{DAGGER_ALIF}?)?"
    f"|{DAMMA_MARK}(?:و(?![{MARKS}]))?|{KASRA_MARK}(?:ي(?![{MARKS}]))?)|{SUKUN_MARK})|آ)"
)
_TANWIN_CLUSTER = (
    f"{_CONSONANT}{SHADDA_MARK}?"
    f"(?:[{DAMMATAN_MARK}{KASRATAN_MARK}]|{FATHATAN_MARK}[اى]|(?<=[ءأة]){FATHATAN_MARK})"
)
_WAW_OF_PLURALITY = f"(?:(?<={DAMMA_MARK}و)|(?<=و[{SUKUN_MARK}{DAMMA_MARK}]))ا"
WORD = re.compile(
    f"{_START}?(?={_CONSONANT}|آ){_MIDDLE}*+"
    f"(?:{_TANWIN_CLUSTER}|{_WAW_OF_PLURALITY}|{_CONSONANT}{SHADDA_MARK}{SUKUN_MARK})?"
)
# The silent alif of مِائَة, and the silent waw of عَمْرٌو.
SILENT = re.compile(
    f"(?<=م{KASRA_MARK})ا(?=ئ)"
    f"|(?<=ع{FATHA_MARK}م{SUKUN_MARK}ر[{DAMMATAN_MARK}{KASRATAN_MARK}{SHORT_VOWELS}])و$"
)
_DOUBLE_CONSONANT = re.compile(f"{SUKUN_MARK}.[{SUKUN_MARK}{SHADDA_MARK}].")
_SUKUN_ON_LONG_VOWEL = re.compile(f"{SUKUN_MARK}(?<={DAMMA_MARK}و.|{KASRA_MARK}ي.)")

_ALIFS = {glyph for glyph, plain in script.PLAIN_LETTERS.items() if plain[0] == "ا"}
_FIRST = itemgetter(0)

CANONICAL_CLUSTER = (
    f"{SHADDA_MARK}?(?:[{TANWIN}{SHORT_VOWELS}]|{FATHA_MARK}?{DAGGER_ALIF})?|{SUKUN_MARK}"
)
_DIAGNOSES = [
    (Rule.CLUSTER, re.compile(f"[^{MARKS}](?!(?:{CANONICAL_CLUSTER})(?![{MARKS}]))")),
    (
        Rule.TANWIN,
        re.compile(
            f"[{TANWIN}](?![اى]?$)|[اى][{TANWIN}]|[^ءأة]{FATHATAN_MARK}$|[{DAMMATAN_MARK}{KASRATAN_MARK}]."
        ),
    ),
    (
        Rule.ARTICLE,
        re.compile(
            f"^{_PROCLITICS}(?:ا{_SHORT}?|(?<=ل{KASRA_MARK}))ل(?![{MARKS}]|[{script.SUN_LETTERS}]{SHADDA_MARK})"
        ),
    ),
    (
        Rule.LONG_VOWEL,
        re.compile(f".[اآى][{MARKS}]|[^{FATHA_MARK}{FATHATAN_MARK}](?:ى|ا(?!ل)|{DAGGER_ALIF})"),
    ),
]


def check(text: str) -> list[Fault]:
    """The words of a text that are not well-formed where they stand, each with the rule broken."""
    sentence = joined.separate(tokens.tokenize(text))
    parts, starts = sentence.parts, list(accumulate(map(len, sentence.parts)))
    # An abbreviation is said as other words, so the rules pass over it as they do a number.
    for index in abbreviations.find(parts):
        parts[index] = "0"
    places = [i for i in range(1, len(parts), 2) if tokens.is_word(parts[i])]
    faults: dict[int, Fault] = {}
    for i, (word, opens, following) in zip(places, in_context(sentence.tokens), strict=True):
        if rule := SHAPES[tokens.plain_form(word)].broken_rule(opens, following):
            while joined.is_joined(parts, i):
                i -= 2
            whole = tokens.WORD.match(text, starts[i - 1])
            faults.setdefault(i, Fault(whole[0] if whole else word, starts[i - 1], rule))
    return list(faults.values())


def in_context(found: list[str]) -> Iterator[tuple[str, bool, Next]]:
    """Each Arabic word among some tokens, whether it opens a context, and what follows it."""
    kinds = [Next.PAUSE, *map(as_next, found), Next.PAUSE]
    places = zip(found, map(Next.PAUSE.__eq__, kinds), kinds[2:], strict=False)
    return compress(places, map(script.PLAIN_LETTERS.__contains__, map(_FIRST, found)))


def as_next(token: str) -> Next:
    if token[0] in _ALIFS:
        return Next.ALIF if tokens.plain_form(token)[0] == "ا" else Next.OTHER
    return Next.PAUSE if tokens.is_pause(token) else Next.OTHER


class Shape(NamedTuple):
    """All that the rules ask about a word. There are few shapes, however many words."""

    broken_alone: Rule | None
    opens_with_alif: bool = False
    opens_with_vowel: bool = False
    ends_in_sukun: bool = False
    ends_in_cluster: bool = False

    def broken_rule(self, opens_context: bool, following: Next) -> Rule | None:
        """The first rule that it breaks in a context. Any opening alif is taken for wasla."""
        if self.broken_alone:
            return self.broken_alone
        if self.opens_with_alif and self.opens_with_vowel != opens_context:
            return Rule.WASLA_VOWEL
        if self.ends_in_cluster and following != Next.PAUSE:
            return Rule.DOUBLE_CONSONANT
        return Rule.VOWEL_BEFORE_WASLA if self.ends_in_sukun and following == Next.ALIF else None


def _shape(form: str) -> Shape:
    if rule := _broken_alone(form):
        return _one_shape(rule)
    ends_in_cluster = form[-1] == SUKUN_MARK and (
        form[-2] == SHADDA_MARK or form[-3:-2] == SUKUN_MARK
    )
    ends_in_sukun = form.endswith((SUKUN_MARK, SUKUN_MARK + "ا"))
    return _one_shape(
        None, form[0] == "ا", form[1:2] in SHORT_VOWELS, ends_in_sukun, ends_in_cluster
    )


_one_shape = functools.cache(Shape)
SHAPES = Memo(_shape, 1 << 17)
"""The shape of each word in plain letters."""


def _broken_alone(form: str) -> Rule | None:
    if not WORD.fullmatch(form) and not WORD.fullmatch(form := SILENT.sub("", form)):
        return next((rule for rule, sign in _DIAGNOSES if sign.search(form)), Rule.MISSING_MARK)
    second = form[1:2]
    if second == SHADDA_MARK or (
        second == SUKUN_MARK and not scheme.may_open_without_vowel(script.strip_marks(form))
    ):
        return Rule.FIRST_LETTER
    if _SUKUN_ON_LONG_VOWEL.search(form):
        return Rule.LONG_VOWEL
    return Rule.DOUBLE_CONSONANT if _DOUBLE_CONSONANT.search(form) else None
