"""The rules of maximal diacritization that hold inside one word."""

import functools
import re
from itertools import repeat

from wilddiacs.arabic import script
from wilddiacs.arabic.marks import (
    BARE,
    DAGGER,
    DAMMA,
    DAMMATAN,
    FATHA,
    FATHATAN,
    KASRA,
    KASRATAN,
    SHADDA,
    SUKUN,
    VOWEL,
    class_set,
    with_or_without_shadda,
)

LONG_VOWELS = {"و": DAMMA, "ي": KASRA, "ى": KASRA}
"""Each weak letter, with the vowel that it lengthens. Egyptian print writes ى for ي."""

PROCLITICS = "[أآ]?[وف]?[بكل]?"
AMR = re.compile(f"{PROCLITICS}عمرو")
"""The name عمرو, whose waw is silent."""
IBN = "بن"

_ARTICLE = re.compile("[أآ]?[وف]?(?:[بكت]?ا|ل)(ل)(?=..)")
_WASLA_PLACE = re.compile(f"{PROCLITICS}(?:(ا)ل|لل)?(ا)?")
_LOAN_ONSET = re.compile("[سش].|[بتثجدزغفكخ][رلوي]")
_KASRA_NOUNS = re.compile("ابن|اسم|امر[ؤأئ]|اثن|ا(مش|قض|رم|ئت|مض)و")
# In each pattern the dagger alif goes on the last letter matched.
_DAGGER_WORDS = re.compile(
    f"{PROCLITICS}(?:ه(?=(?:ذا|ذه|ذي|ذان|ذين|ؤلاء|كذا)$)|ذ(?=لك(?:م|ما|ن)?$)|[أا]ول(?=ئكم?$)"
    "|(?:ال|ل)رحم(?=ن$)|(?:ال|ل)?إل(?=ه(?:ي?(?:ا|ة|ات|ين|ون)?|ه|ها|هم|ك|كم|نا)$))"
    "|[وف]?ل(?=كن(?:ه|ها|هم|هما|هن|ك|كم|كما|كن|ي|ني|ا|نا|ما)?$)"
)
_ALLAH = re.compile("[أآ]?[وف]?(?:[بكت]?ا)?ل(ل)هم?")

_PLAIN = class_set(FATHA, DAMMA, KASRA)
_MEDIAL = with_or_without_shadda(FATHA, DAMMA, KASRA) | class_set(SUKUN)
_TANWIN = with_or_without_shadda(FATHATAN, DAMMATAN, KASRATAN)
_BARE = class_set(BARE)
_SUKUN = class_set(SUKUN)
_FATHA = with_or_without_shadda(FATHA)
_TANWIN_FATH = with_or_without_shadda(FATHATAN)
_PAUSED_SHADDA = class_set(SHADDA | SUKUN)
_OPENING = class_set(FATHA, DAMMA, KASRA, FATHATAN)
_ON_MEDIAL_LETTER = {
    # A plain alif may stand for a hamza, and then takes its vowel.
    "ا": _BARE | _PLAIN | class_set(SUKUN),
    "آ": _BARE,
    **dict.fromkeys(LONG_VOWELS, _BARE | _MEDIAL),
}


def article_lam(letters: str) -> int:
    """Where the lam of the article would be, going by the letters alone; -1 if nowhere."""
    match = _ARTICLE.match(letters)
    return match.start(1) if match else -1


@functools.cache
def join_article(letter: str, code: int) -> bytes:
    """The codes of the article's lam and the letter after it: sun, wasla or moon."""
    if letter == script.WASLA:
        return bytes([KASRA, BARE])
    # A loanword's opening cluster cannot follow the vowelless lam: الْبِرِيطَانِيُّ.
    vowel = KASRA if code == SUKUN else code & VOWEL
    return bytes([BARE, vowel | SHADDA] if letter in script.SUN_LETTERS else [SUKUN, vowel])


def opens_with_loan_cluster(letters: str) -> bool:
    """Only a loanword starts without a vowel: سْتُوكْهُولْمْ, بْرِيطَانِيَا."""
    return len(letters) > 2 and _LOAN_ONSET.match(letters) is not None


def may_open_without_vowel(letters: str) -> bool:
    """A loanword may, and so may ابن where it drops its alif: عُمَرُ بْنُ الْخَطَّابِ."""
    return letters == IBN or opens_with_loan_cluster(letters)


@functools.lru_cache(maxsize=1 << 12)
def possible_classes(letters: str) -> tuple[int, ...]:
    """For each letter, the set of classes that it could bear in any reading."""
    sets = list(map(_ON_MEDIAL_LETTER.get, letters, repeat(_MEDIAL)))
    if letters[-1] not in "اآ":
        sets[-1] |= _TANWIN | _PAUSED_SHADDA
    if len(letters) > 1 and letters[-1] in "اىي" and letters[-2] not in "اآ":
        sets[-2] |= _TANWIN_FATH
        if letters[-1] == "ا" and letters[-2] != "و":
            sets[-2] = _FATHA | _TANWIN_FATH
    if letters[-1] == "و" and AMR.fullmatch(letters):
        sets[-2] |= _TANWIN
    if (lam := article_lam(letters)) > 0:
        sets[lam] |= _BARE
    if letters[0] in "اآ":
        sets[0] &= ~_SUKUN
    elif len(letters) == 1 or may_open_without_vowel(letters):
        sets[0] = _PLAIN | _SUKUN
    else:
        sets[0] &= _OPENING
    return tuple(sets)


def settle_sukuns(letters: str, codes: bytes | bytearray) -> bytes:
    """Leave long vowels and the assimilated lam bare; give other vowelless letters a sukun."""
    settled = bytearray(codes)
    if letters.endswith("ى") and settled[-2:] == bytes([FATHA, FATHA]):
        settled[-1] = BARE
    for i in range(1, len(letters)):
        if settled[i] not in (BARE, SUKUN):
            continue
        letter, before = letters[i], settled[i - 1] & VOWEL
        if letter in LONG_VOWELS:
            alif_maqsura = letter != "و" and i == len(letters) - 1 and before in (FATHA, FATHATAN)
            if before == LONG_VOWELS[letter] or before >= FATHATAN:
                settled[i] = BARE
            elif not (alif_maqsura and settled[i] == BARE):
                settled[i] = BARE if letter == "و" and AMR.fullmatch(letters) else SUKUN
        elif letter == "ل" and i == article_lam(letters):
            settled[i] = BARE if settled[i + 1] & SHADDA else SUKUN
    return bytes(settled)


def mark_wasla(letters: str, codes: bytes) -> tuple[str, bytes]:
    """Tell each alif wasla from a plain alif: a bare alif that leads into a vowelless letter.

    It becomes ٱ, and at the start of the word takes the vowel that it has after a pause.
    """
    if "ا" not in letters[:7] or not (place := _WASLA_PLACE.match(letters)):
        return letters, codes
    for i in place.start(1), place.start(2):
        if not 0 <= i < len(letters) - 2 or codes[i] != BARE:
            continue
        after = codes[i + 1]
        if i and letters[i - 1] == "ب" and codes[i - 1] == FATHA:
            continue  # The preposition has kasra, so بَاتًّا has a long vowel.
        if letters[i + 1] in LONG_VOWELS:
            continue  # A wasla's vowel would make the weak letter long, so وَايْتْ has none.
        is_article = i == place.start(1) and (after in (BARE, SUKUN) or letters[i + 2] == "ا")
        # After a proclitic, a shadda is no sign: كَافَّةً and فَارٌّ have a long vowel.
        doubled = after & SHADDA and (i == 0 or codes[i - 1] == KASRA or letters[i + 1] in "لتطد")
        if is_article or after == SUKUN or doubled:
            if i == 0:
                codes = bytes([wasla_vowel(letters, codes)]) + codes[1:]
            letters = letters[:i] + script.WASLA + letters[i + 1 :]
    return letters, codes


def wasla_vowel(letters: str, codes: bytes) -> int:
    """Fatha in the article, damma before a verb's damma, else kasra: اَلْبَيْتُ، اُخْرُجْ، اِسْمٌ."""
    # In اِلْتَقَى the lam is a radical: the article's would have merged with the sun letter.
    if letters[1] == "ل" and not (codes[1] == SUKUN and letters[2] in script.SUN_LETTERS):
        return FATHA
    next_vowel = codes[1 if codes[1] & SHADDA else 2] & VOWEL
    return DAMMA if next_vowel == DAMMA and not _KASRA_NOUNS.match(letters) else KASRA


def unmark_wasla(letters: str, codes: bytes) -> bytes:
    """Remove a vowel that was written on what can only be an alif wasla: اِسْتَطَاعَ، وَاَلَّذِي."""
    i = letters.find("ا")
    if not 0 <= i < len(letters) - 2 or codes[i] == BARE or codes[i - 1 : i] == bytes([SUKUN]):
        return codes
    bare = codes[:i] + bytes([BARE]) + codes[i + 1 :]
    is_wasla = mark_wasla(letters, bare)[0][i] == script.WASLA
    return bare if is_wasla and wasla_vowel(letters[i:], bare[i:]) == codes[i] else codes


def add_dagger_alif(letters: str, codes: bytes) -> bytes:
    """Write the long a that spelling leaves out of a few words: هَٰذَا، ذَٰلِكَ، لَٰكِنْ، اللَّٰهُ."""
    if match := _DAGGER_WORDS.match(letters):
        i = match.end() - 1
        # لَكُنَّ ("to you") and هَذَى ("he raved") share their letters with words that have it.
        if codes[i] != FATHA or (letters[i + 1] == "ك" and codes[i + 1] == DAMMA):
            return codes
    elif not (match := _ALLAH.fullmatch(letters)) or codes[i := match.start(1)] != SHADDA | FATHA:
        return codes
    return codes[:i] + bytes([codes[i] | DAGGER]) + codes[i + 1 :]
