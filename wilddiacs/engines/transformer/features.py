"""The rows of the head's table that describe a token, and a reading. Training shares this code.

A reading is described by its letters and marks alone, so the head fits any default model.
"""

import functools
import re
import zlib

from wilddiacs.arabic import forms, marks, script
from wilddiacs.arabic.marks import BARE, DAMMA, FATHA, FATHATAN, KASRA, SHADDA, VOWEL
from wilddiacs.engines.neural.features import symbol

SHARED_ROWS = 12_288
"""Rows for what many words have in common. They come first."""
STEM_ROWS = 28_672
ROWS = SHARED_ROWS + STEM_ROWS
TOKEN_FEATURES, READING_FEATURES = 6, 10
STEM_FEATURES = 2
"""So many of a reading's last features are rows of stems."""

PRONOUN = re.compile("(?<=..)(?:ه|ها|هم|هما|هن|ك|كم|كما|نا)$")
_RADICAL = re.compile("[^اأإآةتمنويى]")
_LONG_ENDING = re.compile("(?<=..)(?:[ويا]ن|ات|وا|[اىيوةت])$")


def _row(*parts: object) -> int:
    return zlib.crc32(repr(parts).encode()) % SHARED_ROWS


def _stem_row(*parts: object) -> int:
    return SHARED_ROWS + zlib.crc32(repr(parts).encode()) % STEM_ROWS


@functools.lru_cache(maxsize=1 << 16)
def of_token(bare: str) -> tuple[int, ...]:
    """The affixes and shape of a token, which the encoder's pieces often hide."""
    word = bare if bare[0] in script.LETTERS else symbol(bare)
    shape = _RADICAL.sub("_", word)
    parts = word[:1], word[:2], shape[:4], word[-1:], word[-2:], shape[-4:]
    return tuple(_row("token", kind, part) for kind, part in enumerate(parts))


@functools.lru_cache(maxsize=1 << 17)
def of_reading(form: str) -> tuple[int, ...]:
    letters = forms.from_form(form)[0].replace(script.WASLA, "ا")
    codes = forms.to_reading(form)
    start, prefix, is_definite = proclitics(letters, codes)
    end, pronoun = len(letters), ""
    if not is_definite and (match := PRONOUN.search(letters, start + 2)):
        is_attached = codes[match.start()] in (FATHA, DAMMA, KASRA) and codes[-1] < FATHATAN
        if is_attached:
            end, pronoun = match.start(), match[0]
    if end - start > 2 and letters[end - 1] == "ا" and codes[end - 2] & VOWEL == FATHATAN:
        end -= 1
    ending, stem = codes[end - 1] & VOWEL, letters[start:end]
    vowels = bytearray(codes[start:end])
    vowels[0] &= ~SHADDA
    vowels[-1] &= SHADDA
    pattern = _RADICAL.sub("_", stem), bytes(vowels)
    suffix = _LONG_ENDING.search(stem)
    inflection = (suffix[0], bytes(vowels[suffix.start() - 1 :])) if suffix else ""
    # Whether a stem takes tanwin, or no case at all, is a fact about that stem.
    state = 2 if ending == marks.SUKUN else ending >= FATHATAN
    return (
        _row("ending", ending),
        _row("state", ending, is_definite, bool(pronoun)),
        _row("inflection", ending, inflection, is_definite or bool(pronoun)),
        _row("clitics", prefix, pronoun, codes[-1] if pronoun else BARE),
        _row("opening", pattern[0][0], vowels[0], vowels[-2:-1], ending in (FATHA, marks.SUKUN)),
        _row("vowels", pattern[1]),
        _row("pattern", pattern),
        _row("vowels and ending", pattern[1], ending),
        _stem_row(script.fold(stem), pattern[1]),
        _stem_row(script.fold(stem), pattern[1], state),
    )


def proclitics(letters: str, codes: bytes) -> tuple[int, str, bool]:
    """Where the stem seems to start, the letters before it, and whether they have the article."""
    start = int(
        len(letters) > 3 and letters[0] in "وف" and codes[0] == FATHA and codes[1] != marks.SUKUN
    )
    if len(letters) - start > 3 and (letters[start], codes[start]) in (("ب", KASRA), ("ل", KASRA)):
        start += 1
    lam = start + letters.startswith("ال", start)
    has_article = (
        lam > 0
        and len(letters) - lam > 2
        and letters[lam - 1 : lam + 1] in ("ال", "لل")
        and (codes[lam] in (BARE, marks.SUKUN) or letters[lam + 1] == "ا")
    )
    return (lam + 1 if has_article else start), letters[:start], has_article
