"""Table entries as prefixes, stems and suffixes in our scheme, with the endings they lack."""

import functools
import re
import zlib
from typing import NamedTuple

from wilddiacs.arabic import analysis_edits, marks, pronouns, scheme, script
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
)
from wilddiacs.morphology.buckwalter import Entry

TAG_BITS = 384

_PASSIVES = {
    "PV": "PV_Pass",
    "PV-n": "PV-n",
    "PV-t": "PV-t",
    "IV": "IV_Pass_yu",
    "IV_yu": "IV_Pass_yu",
    "IV-n": "IV-n_Pass_yu",
    "IV-n_yu": "IV-n_Pass_yu",
}
_ALIKE = {ord(letter): "ب" for letter in script.LETTERS if letter not in "اآىويةءأ"}
_NO_DAGGER = bytes(code & ~DAGGER for code in range(256))
_PRONOUN = re.compile("(?:ه|ها|هما|هم|هن|ك|كما|كم|كن|نا|ني)$")
_PRONOUN_TAG = re.compile("PRON|_DO:")
# The tables leave the short vowel out of many names: a bare letter before a bare waw or ya.
_VOWEL_BEFORE_WAW = re.compile(f"(?<=[^{script.MARKS}اآ{script.WASLA}])(?=و(?![{script.MARKS}ا]))")
_VOWEL_BEFORE_YA = re.compile(f"(?<=[^{script.MARKS}اآ{script.WASLA}])(?=ي(?![{script.MARKS}ا]))")
_STEM_ARTICLE = re.compile(f"^ال(?=[^{script.MARKS}]{{1}})")


class Prefix(NamedTuple):
    letters: str
    codes: bytes
    category: str
    tags: int
    has_article: bool


class Stem(NamedTuple):
    letters: str
    codes: bytes
    """The last letter's vowel is bare where an ending belongs."""
    category: str
    tags: int
    is_name: bool
    is_learned: bool = False
    """Not in the tables: found in the training text, or derived by rule."""


class Suffix(NamedTuple):
    letters: str
    lead: int
    """What the suffix puts on the stem's last letter."""
    codes: bytes
    category: str
    tags: int
    pronoun: int
    """How many of its letters are an attached pronoun."""


@functools.cache
def tag_bits(role: str, names: tuple[str, ...]) -> int:
    """Category and part-of-speech names, hashed to the bits that the network reads."""
    return marks.class_set(*(zlib.crc32(f"{role}{name}".encode()) % TAG_BITS for name in names))


def make_prefix(entry: Entry) -> Prefix:
    letters, codes = marks.parse(entry.form)
    tags = tag_bits("prefix", entry.tags or ("none",))
    return Prefix(letters, codes, entry.category, tags, "DET" in entry.tags)


def make_stem(entry: Entry) -> Stem:
    form = analysis_edits.apply(analysis_edits.STEM_EDITS, entry.form)
    form = _VOWEL_BEFORE_YA.sub(script.KASRA_MARK, _VOWEL_BEFORE_WAW.sub(script.DAMMA_MARK, form))
    letters, parsed = marks.parse(analysis_edits.add_missing_sukuns(form))
    codes = bytearray(parsed.translate(_NO_DAGGER))
    if not form.endswith(script.SUKUN_MARK) and codes[-1] == SUKUN:
        codes[-1] = BARE
    if _STEM_ARTICLE.match(entry.form) and len(letters) > 3:
        codes[1:3] = scheme.join_article(letters[2], codes[2])
    for i, letter in enumerate(letters):
        if letter in (script.WASLA, "آ"):
            codes[i] = BARE
        elif letter == "إ" and codes[i] == SUKUN:
            codes[i] = KASRA
    tags = tag_bits("stem", (entry.category.removesuffix("_L"), entry.category[:2], *entry.tags))
    is_name = "NOUN_PROP" in entry.tags or entry.category.startswith("Nprop")
    return Stem(letters, bytes(codes), entry.category, tags, is_name)


def make_passive(stem: Stem) -> Stem | None:
    """The passive of a sound transitive verb, which the tables seldom list: كُتِبَ، يُكْتَبُ."""
    category = _PASSIVES.get(stem.category)
    vowelled = [i for i, code in enumerate(stem.codes[:-1]) if code & VOWEL not in (BARE, SUKUN)]
    if not category or not vowelled or vowelled[-1] != len(stem.codes) - 2:
        return None
    is_past = category[0] == "P"
    if is_past and not set(stem.letters).isdisjoint("اآ"):
        return None
    codes = bytearray(stem.codes)
    for i in vowelled:
        codes[i] = codes[i] & SHADDA | (
            FATHA if not is_past else KASRA if i == vowelled[-1] else DAMMA
        )
    return stem._replace(codes=bytes(codes), category=category, is_learned=True)


def make_suffix(entry: Entry) -> Suffix:
    # The first letter stands in for the stem's last.
    form = analysis_edits.tanwin_before_alif("ب" + entry.form)
    if not form.endswith(("ُوا", "وْا")):
        form = analysis_edits.fatha_before_alif(form)
    letters, codes = marks.parse(form)
    attached = any(map(_PRONOUN_TAG.search, entry.tags)) and _PRONOUN.search(letters[1:])
    pronoun = len(attached[0]) if attached else 0
    tags = tag_bits("suffix", entry.tags or ("none",))
    return Suffix(letters[1:], codes[0], codes[1:], entry.category, tags, pronoun)


def stem_end(stem: Stem) -> str:
    """The stem's last two letters, marked, with ب for any consonant that inflects like the rest."""
    return marks.spell(stem.letters[-2:].translate(_ALIKE), stem.codes[-2:])


@functools.lru_cache(maxsize=1 << 15)
def inflect(
    last: str, category: str, is_name: bool, definite: bool, suffix: Suffix
) -> tuple[bytes, ...]:
    """Every way to mark a stem's last two letters and its suffix, with case and mood.

    `last` is those two letters, with their marks.
    """
    letters, parsed = marks.parse(last)
    codes = bytearray(parsed)
    # A weak stem's own final vowel makes a diphthong of the suffix: يَبْقَوْنَ.
    diphthong = codes[-1] & VOWEL == FATHA and suffix.letters[:1] in ("و", "ي")
    if suffix.lead & VOWEL and not diphthong and not _is_long(letters, codes, suffix.lead):
        codes[-1] &= SHADDA
        codes[-1] |= suffix.lead
    codes[-1] |= suffix.lead & SHADDA
    letters += suffix.letters
    codes += suffix.codes
    slot = len(letters) - 1 - suffix.pronoun
    for i in range(len(parsed), len(letters)):
        if i != slot and codes[i] == BARE and letters[i] not in "اآوي":
            codes[i] = SUKUN
    if diphthong and codes[len(parsed)] == BARE:
        codes[len(parsed)] = SUKUN
    readings = []
    for ending in _endings(letters, codes, slot, category, is_name, definite, suffix):
        reading = codes.copy()
        if ending == FATHATAN and letters[slot] in "اى" and slot:
            reading[slot - 1] = reading[slot - 1] & SHADDA | FATHATAN
        else:
            reading[slot] |= ending
        if suffix.pronoun and letters[slot + 1] == "ه" and letters[slot + 1 :] != "ها":
            reading[slot + 1] = pronouns.vowel_after(letters[slot], reading[slot])
        readings.append(bytes(reading))
    return tuple(readings)


def _is_long(letters: str, codes: bytearray, lead: int) -> bool:
    """Alif stays bare before any suffix, and waw and ya before a consonant: حَيَاةٌ، نَسِيتُ."""
    return letters[-1] in "اآ" or (
        lead == SUKUN and _ends_in_long_vowel(letters, codes, len(letters) - 1)
    )


def _ends_in_long_vowel(letters: str, codes: bytearray, i: int) -> bool:
    before = codes[i - 1] & VOWEL if i else BARE
    return codes[i] == BARE and (letters[i], before) in (("و", DAMMA), ("ي", KASRA))


def _endings(
    letters: str,
    codes: bytearray,
    slot: int,
    category: str,
    is_name: bool,
    definite: bool,
    suffix: Suffix,
) -> tuple[int, ...]:
    """The vowels of case or mood that the letter at `slot` can take."""
    letter, is_noun = letters[slot], category[0] == "N"
    indefinite = is_noun and not definite and not suffix.pronoun
    if codes[slot] & VOWEL or letter == "آ":
        return (BARE,)
    if letter in "اى":
        return (BARE, FATHATAN) if indefinite and not suffix.letters and not is_name else (BARE,)
    if _ends_in_long_vowel(letters, codes, slot):
        in_stem = len(suffix.letters) == suffix.pronoun
        return (BARE, FATHA) if in_stem and category[0] in "NI" else (BARE,)
    if is_noun:
        sound_plural = suffix.category.startswith(("NSuff-At", "NSuff-|t"))
        cases: tuple[int, ...] = (DAMMA, KASRA) if sound_plural else (DAMMA, KASRA, FATHA)
        if indefinite:
            cases += (DAMMATAN, KASRATAN, FATHATAN)[: 3 if letter in "ةءأ" else 2]
        return (*cases, SUKUN) if is_name and not suffix.pronoun and not codes[slot] else cases
    if category.startswith("IV") and len(suffix.letters) == suffix.pronoun:
        if category.startswith("IV_0"):
            # The jussive of a weak verb drops its last letter and keeps the vowel.
            return DAMMA, KASRA, FATHA
        return (DAMMA, FATHA) if codes[slot] else (DAMMA, FATHA, SUKUN)
    if category.startswith("FW") and (is_name or codes[slot]):
        return (DAMMA, KASRA, FATHA) if codes[slot] else (DAMMA, KASRA, FATHA, SUKUN)
    return (FATHA,) if codes[slot] else (SUKUN,)
