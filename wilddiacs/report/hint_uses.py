"""What a writer's marks on a word are for, in the classes of Elgamal et al. (2024), table 2.

The paper's authors judged each word. Here the engine's reading of the word is cut into prefix, stem
and ending by its pattern, and a mark is credited to the part that it stands on. A noun that is
shaped like a verb (أَكْبَرُ) is taken for one, so the result is an estimate.
"""

import enum
import re
from typing import NamedTuple

from wilddiacs.arabic import hints, marks, scheme, script, tokens
from wilddiacs.arabic.script import (
    DAMMA_MARK,
    FATHA_MARK,
    KASRA_MARK,
    MARKS,
    SHADDA_MARK,
    SHORT_VOWELS,
    SUKUN_MARK,
    TANWIN,
)


class Use(enum.StrEnum):
    LEXICAL = "lexical"
    CASE_AND_STATE = "case_and_state"
    PERSON_AND_MOOD = "person_and_mood"
    PASSIVE = "passive"
    CONTEXT = "context"
    ERROR = "error"


_A, _U, _I, _O = FATHA_MARK, DAMMA_MARK, KASRA_MARK, SUKUN_MARK
_C = f"[^{MARKS}اىة]"
_CC = f"{_C}{SHADDA_MARK}?"
_V = f"[{SHORT_VOWELS}]"
_CONJUNCTION = f"(?:[وف]{_A})?"
_PRONOUN = (
    f"(?:[هك][{_U}{_I}](?:م[{_O}{_U}]|م{_A}ا|ن{SHADDA_MARK}{_A})|ه[{_U}{_I}]|[هن]{_A}ا|ك[{_A}{_I}])"
)
_OBJECT = f"(?:{_PRONOUN}|ن{_I}ي)?"
_SUBJECT = f"{_A}(?:ت[{_O}{_I}]|ت{_A}ا)?|{_U}وا|{_O}(?:ت{_V}|ت{_U}م[{_O}{_U}]|ن{_A}ا)"
_MOOD = f"[{_U}{_A}{_O}]|{_U}و(?:ن{_A}|ا)|{_A}ان{_I}|{_A}و{_O}ن{_A}"
_FORM_VII_TO_X = f"(?:س{_O}ت{_V}{_C}{_O}|{_C}{_O}|ت{SHADDA_MARK})"


def _perfect(*stems: str) -> re.Pattern[str]:
    return re.compile(f"{_CONJUNCTION}(?P<stem>{'|'.join(stems)})(?:{_SUBJECT}){_OBJECT}")


def _imperfect(vowel: str, stem: str, weak_ending: str) -> re.Pattern[str]:
    return re.compile(
        f"{_CONJUNCTION}(?:س{_A}|ل{_I})?(?P<person>[يتنأ]){vowel}(?P<stem>{stem})"
        f"(?:{_MOOD}|{weak_ending}){_OBJECT}"
    )


# Damma, then kasra before the last radical: كُتِبَ، عُولِجَ، أُرْسِلَتْ، اُسْتُخْدِمَ، أُقِيمَ، قِيلَ.
_PASSIVE_PERFECT = _perfect(
    f"(?!ي){_C}{_U}و?{_CC}{_I}{_C}",
    f"(?![مين]){_C}{_U}(?:{_C}[{_O}{_U}])?{_CC}{_I}ي?{_CC}",
    f"ا{_U}?(?:{_C}{_O}{_C}|ت{SHADDA_MARK}){_U}(?:{_C}{_O})?{_C}{_I}ي?{_C}",
    f"ق{_I}يل",
)
# Damma on the prefix, then fatha before the last radical: يُكْتَبُ، يُقَالُ، تُعَدُّ، يُسَمَّى; not أُخْرَى.
_PASSIVE_IMPERFECT = _imperfect(
    _U, f"[^ة]*?{_C}{SHADDA_MARK}?{_A}ا?{_CC}|(?!خ{_O}ر{_A}ى)[^ة]+?(?={_A}ى)", weak_ending=f"{_A}ى"
)
# كَتَبَ، قَالَتْ، عَلَّمُوا، أَرْسَلْتُ، تَعَاوَنَ، اِسْتَخْدَمَ، مَرَّ, and the short stem of قُلْتُ.
_ACTIVE_PERFECT = _perfect(
    f"{_C}{_A}(?:ا{_C}|{_C}{_V}{_C}|{_C}{SHADDA_MARK})",
    f"(?:ت{_A})?[^{MARKS}اىةمي]{_A}(?:{_C}{SHADDA_MARK}|ا{_C}|{_C}{_O}{_C}){_A}{_C}",
    f"أ{_A}{_C}{_A}ا[^{MARKS}ءة]",
    f"ا{_I}?(?!ل){_FORM_VII_TO_X}(?:{_C}?{_A}ا?){{1,2}}{_CC}",
    f"{_C}[{_U}{_I}]{_C}(?={_O}ت)",
    f"ل{_A}ي{_O}س",
)
# A last radical that is weak turns into alif, or drops: دَعَا، أَدَّى، قَضَتْ.
_WEAK_PERFECT = re.compile(
    f"{_CONJUNCTION}(?P<stem>{_C}{_A}{_CC})(?:{_A}[اى]|{_A}ت[{_O}{_I}]|{_A}و[{_O}{_U}]ا)"
)
# يَكْتُبُ، تَقُولُ، نَمُرُّ، يَتَعَلَّمُونَ، تَسْتَخْدِمُ، يُعَلِّمُ، يَمْشِي. Few nouns start with ya.
_ACTIVE_IMPERFECT = _imperfect(
    f"[{_A}{_U}]",
    f"(?<=ي.)(?!و{_O}م)[^ة]{{3,}}?|{_C}{_O}{_C}{_V}(?:{_C}{_O})?(?:{_C}{_I})?{_CC}"
    f"|{_C}(?:{_U}و{_C}|{_V}{_C}{SHADDA_MARK}|[{_I}{_A}]{_C})|(?<={_A})ت{SHADDA_MARK}?{_A}[^ة]+?"
    f"|(?<={_U})[^ة]*?{_I}ي?{_CC}|(?<={_A}){_C}{_O}{_C}(?={_I}ي$|{_A}ى$|{_U}و$)",
    weak_ending=f"{_I}ي|{_A}ى|{_U}و",
)
# After these, أُرْسِلَ is "that I send", and not "it was sent".
_SUBJUNCTIVE_PARTICLE = re.compile("[وفب]?(?:أن|لن|ل?كي|حتى)")
# Particles, pronouns and the like, whose last vowel is part of the word.
_NEVER_DECLINED = re.compile(
    "(?![وف]?كان)[وف]?[بلك]?(?:حتى|متى|على|إلى|لدى|كما|لما|أما|أمام|[إأا]ن|لكن|لعل|ليت|ثم|من|عن|في|إلي|علي|لدي|مع|ل|ب|قد|هل|بل|لم|لن|لو|أو|أم|إذ|كم"
    "|كيف|أين|حيث|منذ|سوف|هو|هي|هم|هن|نحن|أنت|أنتم|هذه|ذلك|تلك|هؤلاء|أولئك|هناك|ا?لذين|الآن|أمس)"
)
_PRONOUN_SUFFIX = re.compile(f"(?<=[{SHORT_VOWELS}{_O}اوي]){_PRONOUN}$")
_SOUND_PLURAL_OR_DUAL = re.compile(f"(?<=.{{5}})(?:{_U}ون{_A}|{_I}ين{_A}|{_A}ي{_O}ن{_I})$")
_ARTICLE = re.compile(f"{_CONJUNCTION}(?:(?:ب{_I}|ك{_A})?ا{_A}?|ل{_I})ل(?:{_O}|.{SHADDA_MARK})")
_ANY_TANWIN = re.compile(f"[{TANWIN}]")
# What ends in sukun but for a following wasla: مِنَ، عَنِ، هُمُ، كَتَبَتِ.
_HELPING_VOWEL = re.compile(
    f"{_CONJUNCTION}(?:م{_I}ن{_A}|(?:م{_V}ن|ع{_A}ن|[أإ]{_V}[نومذ]|ل{_A}.?ك{_I}ن|ق{_A}د|[هب]{_A}ل|ل{_A}و){_I})"
    f"|.*[هكت][{_U}{_I}]م{_U}|.{{3,}}{_A}ت{_I}"
)
_CLUSTER = re.compile(f"[{MARKS}]+")


class _Parts(NamedTuple):
    """Positions of letters. A `person` prefix may be lacking, and `pronoun` may be past the end."""

    ending: int
    pronoun: int
    ending_use: Use
    person: int = -1
    is_passive: bool = False


def uses(written: str, reading: str, before: str = "", after: str = "") -> set[Use]:
    """What the marks of a `written` word tell, given its maximal `reading` between two others."""
    form, reading = tokens.plain_form(written), tokens.plain_form(reading)
    letters, codes = hints.read_hints(written)
    found = {Use.ERROR} if _is_slip(form, marks.spell(letters, codes), reading) else set()
    parts, last = _cut(reading, script.strip_marks(before)), len(letters) - 1
    is_helped = after.startswith("ا") and _HELPING_VOWEL.fullmatch(reading)
    for i, code in enumerate(codes):
        if code & (marks.SHADDA | marks.DAGGER):
            found.add(Use.LEXICAL)
        if not code & marks.VOWEL:
            continue
        if (i == last and is_helped) or (i == 0 and _opens_with_wasla(reading)):
            found.add(Use.CONTEXT)
        else:
            found.add(_use_of_vowel(i, parts))
    return found


def _use_of_vowel(i: int, parts: _Parts) -> Use:
    if i >= parts.pronoun:
        return Use.PERSON_AND_MOOD
    if i >= parts.ending:
        return parts.ending_use
    if parts.is_passive:
        return Use.PASSIVE
    return Use.PERSON_AND_MOOD if i == parts.person else Use.LEXICAL


def _is_slip(written: str, possible: str, reading: str) -> bool:
    """Two vowels on a letter, a mark that cannot stand there, or tanwin with the article."""
    vowels = set(TANWIN + SHORT_VOWELS + SUKUN_MARK)
    return (
        any(len(vowels.intersection(cluster)) > 1 for cluster in _CLUSTER.findall(written))
        or any(mark in written and mark not in possible + reading for mark in MARKS)
        or bool(_ANY_TANWIN.search(written) and _has_article(reading))
    )


def _has_article(reading: str) -> bool:
    """In اِلْتِزَامًا the lam is a radical: the article's would have merged with the sun letter."""
    match = _ARTICLE.match(reading)
    return bool(
        match and not (match[0][-1] == SUKUN_MARK and reading[match.end() :].startswith("ت"))
    )


def _opens_with_wasla(reading: str) -> bool:
    letters, codes = marks.parse(reading)
    return scheme.mark_wasla(letters, bytes([marks.BARE]) + codes[1:])[0][0] == script.WASLA


def _cut(reading: str, before: str) -> _Parts:
    def place(offset: int) -> int:
        return len(script.strip_marks(reading[:offset]))

    letters = script.strip_marks(reading)
    if tanwin := _ANY_TANWIN.search(reading):
        return _Parts(place(tanwin.start()) - 1, len(letters), Use.CASE_AND_STATE)
    has_article = _has_article(reading)
    suffix = None if has_article else _PRONOUN_SUFFIX.search(reading)
    pronoun = place(suffix.start()) if suffix else len(letters)
    if _NEVER_DECLINED.fullmatch(letters):
        return _Parts(len(letters), len(letters), Use.LEXICAL)
    if _NEVER_DECLINED.fullmatch(letters[:pronoun]):
        return _Parts(pronoun, pronoun, Use.LEXICAL)
    if not has_article and (verb := _as_verb(reading, before)):
        person = place(verb.start("person")) if "person" in verb.re.groupindex else -1
        is_passive = verb.re in (_PASSIVE_PERFECT, _PASSIVE_IMPERFECT)
        ending = place(verb.end("stem")) - 1
        return _Parts(ending, len(letters), Use.PERSON_AND_MOOD, person, is_passive)
    if plural := _SOUND_PLURAL_OR_DUAL.search(reading):
        return _Parts(place(plural.start()) - 1, len(letters), Use.CASE_AND_STATE)
    return _Parts(pronoun - 1, pronoun, Use.CASE_AND_STATE)


def _as_verb(reading: str, before: str) -> re.Match[str] | None:
    perfect = [_PASSIVE_PERFECT, _ACTIVE_PERFECT, _WEAK_PERFECT]
    imperfect = [_PASSIVE_IMPERFECT, _ACTIVE_IMPERFECT]
    is_subjunctive = _SUBJUNCTIVE_PARTICLE.fullmatch(before)
    patterns = imperfect + perfect if is_subjunctive else perfect + imperfect
    return next(filter(None, (pattern.fullmatch(reading) for pattern in patterns)), None)
