"""Whether a word's marks are a plausible maximal diacritization.

The rules are those of appendix B of Elgamal et al. (2024).
"""

import enum
import functools
import re
from itertools import accumulate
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


# Looking a member up on its class is slow.
_PAUSE, _ALIF, _OTHER = Next


class WordTally(NamedTuple):
    """Of a text whose marks are all on words, in plain letters and canonical clusters."""

    words: int
    marked: int
    well_formed: int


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

_CANONICAL_CLUSTER = (
    f"{SHADDA_MARK}?(?:[{TANWIN}{SHORT_VOWELS}]|{FATHA_MARK}?{DAGGER_ALIF})?|{SUKUN_MARK}"
)
_ODD_CLUSTER = re.compile(
    f"[^{MARKS}](?=[{MARKS}]{{2}})(?!(?:{_CANONICAL_CLUSTER}"
    f"|[{TANWIN}{SHORT_VOWELS}]{SHADDA_MARK}{DAGGER_ALIF}?)(?![{MARKS}]))"
)
_DIAGNOSES = [
    (Rule.CLUSTER, re.compile(f"[^{MARKS}](?!(?:{_CANONICAL_CLUSTER})(?![{MARKS}]))")),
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
    faults: dict[int, Fault] = {}
    for i in sentence.word_places:
        word = parts[i]
        if rule := SHAPES[tokens.plain_form(word)].broken_rule(*surroundings(parts, i)):
            while joined.is_joined(parts, i):
                i -= 2
            whole = tokens.WORD.match(text, starts[i - 1])
            faults.setdefault(i, Fault(whole[0] if whole else word, starts[i - 1], rule))
    return list(faults.values())


def surroundings(parts: list[str], index: int) -> tuple[bool, Next]:
    """Whether the token at an index of a sentence's parts opens a context, and what follows it."""
    following = as_next(parts[index + 2]) if index + 2 < len(parts) else _PAUSE
    return index < 2 or tokens.is_pause(parts[index - 2]), following


def as_next(token: str) -> Next:
    if token[0] in _ALIFS:
        return _ALIF if tokens.plain_form(token)[0] == "ا" else _OTHER
    return _PAUSE if tokens.is_pause(token) else _OTHER


def has_canonical_clusters(form: str) -> bool:
    """Whether each letter's marks are a possible set, with shadda and vowel in either order."""
    return not _ODD_CLUSTER.search(form)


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
        if self.ends_in_cluster and following != _PAUSE:
            return Rule.DOUBLE_CONSONANT
        return Rule.VOWEL_BEFORE_WASLA if self.ends_in_sukun and following == _ALIF else None


def shape_of(form: str) -> Shape:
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
SHAPES = Memo(shape_of, 1 << 15)
"""The shape of each word in plain letters."""


def _broken_alone(form: str) -> Rule | None:
    if not WORD.fullmatch(form) and not WORD.fullmatch(form := SILENT.sub("", form)):
        return next((rule for rule, sign in _DIAGNOSES if sign.search(form)), Rule.MISSING_MARK)
    second = form[1:2]
    if second == SHADDA_MARK or (
        second == SUKUN_MARK and not scheme.may_open_without_vowel(script.strip_marks(form))
    ):
        return Rule.FIRST_LETTER
    if SUKUN_MARK not in form:
        return None
    if _SUKUN_ON_LONG_VOWEL.search(form):
        return Rule.LONG_VOWEL
    return Rule.DOUBLE_CONSONANT if _DOUBLE_CONSONANT.search(form) else None
