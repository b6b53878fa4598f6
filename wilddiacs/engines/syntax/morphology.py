"""What a vowelled form shows of its part of speech, case, state and agreement."""

import enum
import operator
import re
from typing import NamedTuple

from wilddiacs.arabic import forms, marks, scheme, script, tokens
from wilddiacs.arabic.marks import (
    BARE,
    DAMMA,
    DAMMATAN,
    FATHA,
    FATHATAN,
    KASRA,
    KASRATAN,
    SUKUN,
    VOWEL,
)
from wilddiacs.arabic.memo import Memo
from wilddiacs.engines.neural.features import symbol
from wilddiacs.morphology.analyzer import Analyzer, Parse
from wilddiacs.morphology.morphemes import Stem, tag_bits

NOMINATIVE, ACCUSATIVE, GENITIVE = 1, 2, 4
ANY_CASE = NOMINATIVE | ACCUSATIVE | GENITIVE


class Kind(enum.StrEnum):
    NOUN = enum.auto()
    ADJECTIVE = enum.auto()
    NOUN_OR_ADJECTIVE = enum.auto()
    ELATIVE = enum.auto()
    NAME = enum.auto()
    PERSON = enum.auto()
    """A noun of either gender, which may be a title: وَزِيرٌ، وَزِيرَةٌ."""
    NUMERAL = enum.auto()
    QUANTIFIER = enum.auto()
    TIME = enum.auto()
    VERB = enum.auto()
    KANA = enum.auto()
    INNA = enum.auto()
    PREPOSITION = enum.auto()
    DEMONSTRATIVE = enum.auto()
    PRONOUN = enum.auto()
    RELATIVE = enum.auto()
    CONJUNCTION = enum.auto()
    PARTICLE = enum.auto()
    DIGITS = enum.auto()
    FOREIGN = enum.auto()
    COMMA = enum.auto()
    STOP = enum.auto()


class State(enum.StrEnum):
    NONE = enum.auto()
    DEFINITE = enum.auto()
    POSSESSED = enum.auto()
    """In construct with its own pronoun."""
    INDEFINITE = enum.auto()
    CONSTRUCT = enum.auto()
    HIDDEN = enum.auto()
    """Indefinite or construct: diptotes and indeclinables do not show which."""


class Concord(enum.StrEnum):
    """The gender and number that a word shows."""

    MASCULINE = enum.auto()
    FEMININE = enum.auto()
    DUAL = enum.auto()
    MASCULINE_PLURAL = enum.auto()
    FEMININE_PLURAL = enum.auto()
    BROKEN_PLURAL = enum.auto()
    UNKNOWN = enum.auto()


class Valency(enum.StrEnum):
    """What a verb still lacks."""

    NOTHING = enum.auto()
    SUBJECT = enum.auto()
    OBJECT = enum.auto()
    BOTH = enum.auto()


class Reading(NamedTuple):
    """It holds no lemma, so that many words share one."""

    kind: Kind
    conjunction: bool = False
    preposition: bool = False
    pronoun: int = 0
    """How many of its letters are an attached pronoun."""
    cases: int = 0
    """Every case that its ending can stand for. Only nominals have any."""
    state: State = State.NONE
    ending: int = BARE
    concord: Concord = Concord.UNKNOWN
    diptote: bool = False
    valency: Valency = Valency.NOTHING
    counts: int = 0
    """Of a number, the case of what it counts."""


def _words(text: str) -> frozenset[str]:
    return frozenset(script.fold(text).split())


_FUNCTION_WORDS = {
    Kind.DEMONSTRATIVE: _words("هذا هذه ذلك تلك هؤلاء أولئك هذان هذين هاتان هاتين ذاك"),
    Kind.PRONOUN: _words("هو هي هم هما هن أنا نحن أنت أنتم هناك هنالك ثمة"),
    Kind.RELATIVE: _words("الذي التي الذين اللذان اللذين اللتان اللتين اللاتي اللواتي ما من مما"),
    Kind.PREPOSITION: _words("منذ وفق حتى"),
    Kind.CONJUNCTION: _words("و أو أم ثم بل"),
}
_NOUNS = {
    Kind.QUANTIFIER: _words("كل بعض جميع غير أي أية معظم أحد إحدى عدة نفس كافة مختلف ذات شتى"),
    Kind.TIME: _words(
        "يوم عام سنة صباح مساء ليلة فجر شهر أسبوع أمس سبت اثنين ثلاثاء أربعاء خميس جمعة"
    ),
}
_UNITS = _words("ثلاث أربع خمس ست سبع ثمان ثماني تسع عشر")
_HUNDREDS = _words("مئ مائ ألف آلاف مليون ملايين مليار بليون")
_INNA = re.compile("(?:ل?ان|كان|لكن|لعل|ليت)(?=$|[هكني])")
_KANA = _words("كان كون كن ليس اصبح صبح صار صير ظل بات زال اضحى امسى")
_PRONOUN = re.compile("(?:ه|ها|هما|هم|هن|ك|كما|كم|كن|نا|ني)$")
_ADJECTIVE, _PREPOSITION = tag_bits("stem", ("ADJ",)), tag_bits("stem", ("PREP",))
_CASE_OF = {
    DAMMA: NOMINATIVE,
    DAMMATAN: NOMINATIVE,
    FATHA: ACCUSATIVE,
    FATHATAN: ACCUSATIVE,
    KASRA: GENITIVE,
    KASRATAN: GENITIVE,
}
_TAMYIZ = {symbol("10"): GENITIVE, symbol("11"): ACCUSATIVE}
_OBLIQUE = ACCUSATIVE | GENITIVE
_SOUND_SUFFIX = re.compile("ت?(ان|ين|ون|ا|ي|و)")
_BROKEN_PLURAL = re.compile("أَ.ْ.َا.|.ُ.ُو.|.[ُِ].َ.|.ُ.َّا.|آ.َا.")
_PARTICIPLE_OR_NISBA = re.compile("مُ(?!.َا.َ.$).{5,}|مَ.ْ.ُو.|.{4,}ِيّ")
_DIPTOTE_IN_HAMZA = re.compile("(?:.ُ.َ.|أَ.ْ.ِ.|.َ.ْ.)َاء")
_UNSEEN_PREFIX = re.compile("[وف]?(?:[بك]?ال|لل|[بل](?=...))?")
_FURTHEST = 2
"""A form that differs from every analysis in more letters than this is another word."""
_LONGEST_CACHED = 40


class Morphology:
    def __init__(self) -> None:
        self._parses = Memo(Analyzer(learned={}).parse, 1 << 9)  # With passives.
        self._shared: Memo[Reading, Reading] = Memo(lambda reading: reading, 1 << 14)
        self._readings = Memo(self._read, 1 << 17)

    def read(self, form: str) -> Reading:
        """The reading of a form, or of a token that is no Arabic word."""
        return self._readings[form] if len(form) <= _LONGEST_CACHED else self._read(form)

    def _read(self, form: str) -> Reading:
        return self._shared[self._read_word(form) if tokens.is_word(form) else _read_symbol(form)]

    def _read_word(self, form: str) -> Reading:
        letters = forms.from_form(form)[0].replace(script.WASLA, "ا")
        codes = forms.to_reading(form)
        parses = _nearest(self._parses[letters], codes)
        if not parses:
            return _read_unseen(letters, codes)
        parse = min(parses, key=lambda parse: _precedence(parse, letters[: parse.start]))
        prefix, category = letters[: parse.start], parse.stem.category
        is_ayy = script.fold(parse.stem.letters) == "اي" and parse.stem.codes[-1] & marks.SHADDA
        if category.startswith("F") and not (parse.stem.is_name or is_ayy):
            return _read_function_word(letters, codes, parse)
        suffix = letters[parse.start + len(parse.stem.letters) :]
        pronoun = len(match[0]) if (match := _PRONOUN.search(suffix)) else 0
        suffix = suffix[: len(suffix) - pronoun]
        if category[:2] in ("PV", "IV", "CV"):
            return _read_verb(codes, parse, prefix, suffix, pronoun)
        return _read_nominal(letters, codes, parse, _nominal_kind(parses, parse, suffix), pronoun)


def _nearest(parses: list[Parse], codes: bytes) -> list[Parse]:
    if exact := [parse for parse in parses if codes in parse.readings]:
        return exact
    gaps = [min(sum(map(operator.ne, codes, r)) for r in parse.readings) for parse in parses]
    least = min([*gaps, _FURTHEST])
    return [parse for parse, gap in zip(parses, gaps, strict=True) if gap == least]


def _precedence(parse: Parse, prefix: str) -> tuple[bool, int, bool, int]:
    """Among analyses that read alike. أَكْثَرَ is seldom a verb, and وَأَوْضَحَ seldom an elative."""
    category = parse.stem.category
    if category.startswith("Nel") or script.fold(parse.stem.letters) in ("اول", "اعلي"):
        rank = 3 if prefix else 1
    elif category[0] == "F" and parse.stem.letters.startswith("ال"):
        rank = 4  # The tables list الْيَوْمَ as an adverb too, which would hide its case.
    else:
        rank = {"F": 0, "P": 2, "N": 3}.get(category[0], 4)
    return not parse.as_spelled, rank, parse.stem.is_name, parse.start


def _clitics(kind: Kind, prefix: str, pronoun: int = 0) -> Reading:
    rest = prefix.lstrip("وف")
    return Reading(kind, rest != prefix, rest.startswith(("ب", "ك", "ل")), pronoun)


def _read_symbol(token: str) -> Reading:
    if token[0].isdecimal():
        is_round = token.isdecimal() and int(token[-3:]) % 100 == 0
        return Reading(Kind.DIGITS, counts=GENITIVE if is_round else _TAMYIZ.get(symbol(token), 0))
    if tokens.is_pause(token):
        return Reading(Kind.COMMA if token in ",،" else Kind.STOP)
    return Reading(Kind.FOREIGN)


def _read_function_word(letters: str, codes: bytes, parse: Parse) -> Reading:
    prefix, rest = letters[: parse.start], script.fold(letters[parse.start :])
    inna = _INNA.match(rest)
    if inna and (inna[0][-1] != "ن" or codes[parse.start + inna.end() - 1] & marks.SHADDA):
        pronoun = len(rest) - inna.end() or int(rest.endswith(("نا", "ني")))
        return _clitics(Kind.INNA, prefix, pronoun)
    if parse.stem.tags & _PREPOSITION:
        suffix = _PRONOUN.search(rest)
        is_relative = rest.endswith("ما") and not suffix
        kind = Kind.RELATIVE if is_relative else Kind.PREPOSITION
        return _clitics(kind, prefix, len(suffix[0]) if suffix else 0)
    if rest in ("ليس", "ليست"):
        return _clitics(Kind.KANA, prefix)._replace(valency=Valency.BOTH)
    kinds = (kind for kind, words in _FUNCTION_WORDS.items() if rest in words)
    return _clitics(next(kinds, Kind.PARTICLE), prefix)


def _read_verb(codes: bytes, parse: Parse, prefix: str, suffix: str, pronoun: int) -> Reading:
    stem = parse.stem
    if stem.category[0] == "P":
        is_feminine = suffix == "ت" and codes[-1 - pronoun] == SUKUN
        is_passive = codes[parse.start] & VOWEL == DAMMA
        lacks_subject = is_feminine or suffix in ("", "ا", "ى")
    else:
        is_feminine, is_passive = prefix.endswith("ت"), "Pass" in stem.category
        lacks_subject = prefix.endswith(("ي", "ت")) and suffix in ("", "ى")
    lacks_object = not (pronoun or is_passive or "intr" in stem.category)
    valencies = (Valency.NOTHING, Valency.OBJECT), (Valency.SUBJECT, Valency.BOTH)
    return Reading(
        Kind.KANA if script.fold(stem.letters) in _KANA else Kind.VERB,
        conjunction=prefix.startswith(("و", "ف")),
        concord=Concord.FEMININE if is_feminine else Concord.MASCULINE,
        valency=valencies[lacks_subject][lacks_object],
    )


def _nominal_kind(parses: list[Parse], parse: Parse, suffix: str) -> Kind:
    stem = script.fold(parse.stem.letters)
    if stem in _UNITS or stem in _HUNDREDS:
        return Kind.NUMERAL
    for kind, words in _NOUNS.items():
        # The shadda tells عَامٌّ, "general", from عَامٌ.
        is_doubled = kind == Kind.TIME and parse.stem.codes[-1] & marks.SHADDA
        if stem + script.fold(suffix) in words and not is_doubled:
            return kind
    if parse.stem.category == "Nel":
        return Kind.ELATIVE
    stems = [p.stem for p in parses if p.stem.category[0] == "N" and not p.stem.is_name]
    if not stems:
        return Kind.NAME
    if all(stem.tags & _ADJECTIVE for stem in stems):
        return Kind.ADJECTIVE
    if any(map(_may_describe, stems)):
        return Kind.NOUN_OR_ADJECTIVE
    return Kind.PERSON if any(stem.category.startswith("N/ap") for stem in stems) else Kind.NOUN


def _may_describe(stem: Stem) -> bool:
    """The tables tag only some adjectives. Others are known by their inflection or pattern."""
    return (
        bool(stem.tags & _ADJECTIVE)
        or stem.category.startswith(("Nall", "N-ap"))
        or bool(_PARTICIPLE_OR_NISBA.fullmatch(marks.spell(stem.letters, stem.codes)))
    )


def _read_nominal(letters: str, codes: bytes, parse: Parse, kind: Kind, pronoun: int) -> Reading:
    stem, prefix = parse.stem, letters[: parse.start]
    end = len(letters) - pronoun
    suffix = letters[parse.start + len(stem.letters) : end]
    pattern = marks.spell(stem.letters, stem.codes)
    if suffix in ("ة", "ت") or (not suffix and stem.letters.endswith("ة")):
        concord = Concord.FEMININE
    elif suffix == "ات":
        concord = Concord.FEMININE_PLURAL
    elif _has_sound_suffix(suffix, codes[:end]):
        is_dual = codes[end - len(suffix.removeprefix("ت")) - 1] & VOWEL == FATHA
        concord = Concord.DUAL if is_dual else Concord.MASCULINE_PLURAL
    elif stem.is_name or stem.letters[-1] in "اىء":
        concord = Concord.UNKNOWN
    elif stem.category.startswith("Ndip") or (
        stem.category in ("N", "N_L") and _BROKEN_PLURAL.fullmatch(pattern)
    ):
        concord = Concord.BROKEN_PLURAL
    else:
        concord = Concord.MASCULINE
    diptote = not suffix and (
        stem.category.startswith(("Ndip", "Nel")) or bool(_DIPTOTE_IN_HAMZA.fullmatch(pattern))
    )
    reading = _clitics(kind, prefix, pronoun)._replace(concord=concord, diptote=diptote)
    if kind == Kind.NUMERAL:
        is_tens = concord == Concord.MASCULINE_PLURAL or pattern + suffix == "عَشَر"
        reading = reading._replace(counts=ACCUSATIVE if is_tens else GENITIVE)
    has_article = prefix.endswith(("ال", "لل")) or (stem.is_name and stem.letters[:2] == "ال")
    # In لِلُّغَةِ only the shadda is left of the article.
    has_article |= prefix.endswith("ل") and bool(codes[parse.start] & marks.SHADDA)
    return _decline(reading, letters[:end], codes[:end], has_article)


def _has_sound_suffix(suffix: str, codes: bytes) -> bool:
    """A lone alif may be that of tanwin, and a lone ya is more often the pronoun."""
    return bool(_SOUND_SUFFIX.fullmatch(suffix)) and suffix != "ي" and codes[-2] & VOWEL != FATHATAN


def _read_unseen(letters: str, codes: bytes) -> Reading:
    """A word that the tables lack is taken for a nominal, and known by its shape."""
    match = _UNSEEN_PREFIX.match(letters)
    prefix = match[0] if match else ""
    has_article = scheme.article_lam(letters) > 0
    if not has_article and prefix.endswith(("ب", "ل")) and codes[len(prefix) - 1] != KASRA:
        prefix = prefix[:-1]
    is_nisba = codes[-1 - letters.endswith("ية")] & marks.SHADDA and letters.endswith(("ي", "ية"))
    concord = {"ة": Concord.FEMININE, "ي": Concord.MASCULINE}.get(letters[-1], Concord.UNKNOWN)
    if letters.endswith("ات"):
        concord = Concord.FEMININE_PLURAL
    is_noun = has_article or concord in (Concord.FEMININE, Concord.FEMININE_PLURAL)
    kind = Kind.NOUN_OR_ADJECTIVE if is_nisba else Kind.NOUN if is_noun else Kind.NAME
    return _decline(_clitics(kind, prefix)._replace(concord=concord), letters, codes, has_article)


def _decline(reading: Reading, letters: str, codes: bytes, has_article: bool) -> Reading:
    """Case and state from the ending. `letters` stop before any pronoun."""
    ending = FATHATAN if codes[-2:-1] and codes[-2] & VOWEL == FATHATAN else codes[-1] & VOWEL
    cases = _CASE_OF.get(ending, ANY_CASE)
    state = State.INDEFINITE if ending >= FATHATAN else State.CONSTRUCT
    if reading.concord in (Concord.DUAL, Concord.MASCULINE_PLURAL):
        cases, ending = _OBLIQUE if letters.removesuffix("ن")[-1] == "ي" else NOMINATIVE, BARE
        state = State.INDEFINITE if letters[-1] == "ن" else State.CONSTRUCT
    elif cases == ANY_CASE:
        state = State.HIDDEN
    elif ending == FATHATAN and letters[-1] == "ى":
        cases = ANY_CASE
    elif reading.concord == Concord.FEMININE_PLURAL and cases == GENITIVE:
        cases = _OBLIQUE
    elif (reading.diptote or reading.kind == Kind.NAME) and ending in (DAMMA, FATHA):
        state = State.HIDDEN
        if ending == FATHA and not (has_article or reading.pronoun):
            cases = _OBLIQUE
    state = State.DEFINITE if has_article else State.POSSESSED if reading.pronoun else state
    return reading._replace(cases=cases, state=state, ending=ending)
