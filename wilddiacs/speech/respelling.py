"""Spells a word as it is said: in plain letters, with its hamzas, and with no sound left out."""

import functools
import re
import unicodedata
from itertools import product

from wilddiacs.arabic import marks, scheme, script, tokens
from wilddiacs.arabic.script import DAGGER_ALIF, FATHA_MARK, SHADDA_MARK
from wilddiacs.choosing import spelling
from wilddiacs.speech import grammar, tables

FOREIGN_SOUNDS = {"پ": "p", "چ": "tʃ", "ژ": "ʒ", "ڤ": "v", "ڨ": "g", "گ": "g", "ڭ": "g"}
"""The borrowed letters that stay, since no plain letter has their sound."""

_IRREGULAR = {key: row[0] for key, row in tables.by_key("irregular").items()}
_GLYPH = re.compile(f"([{''.join(script.PLAIN_LETTERS)}])([^{''.join(script.PLAIN_LETTERS)}]*)")
_MOST_LIGATURES = 3
_QURANIC = [
    # A waw or ya that only carries a dagger alif is a long a: الصَّلَوٰةَ، التَّوْرَىٰةَ.
    (
        re.compile(
            f"(?<={FATHA_MARK})(?:و{FATHA_MARK}?{DAGGER_ALIF}(?=ة|ا$)ا?|ى{FATHA_MARK}?{DAGGER_ALIF}(?=.))"
        ),
        "ا",
    ),
    # A madda before a hamza or a doubled letter is a long a, with no hamza of its own: جَآءَ.
    (re.compile(f"(?<={FATHA_MARK})آ(?=[ءئؤ]|.{SHADDA_MARK})"), "ا"),
    (re.compile(f"(?<={FATHA_MARK})آ$(?<!طَآ)(?<!جَآ)(?<!بَآ)(?<!رَآ)(?<!دَآ)"), "ا"),
]


@functools.lru_cache(maxsize=1 << 16)
def as_said(word: str, after_pause: bool) -> str:
    """`word` is from the diacritized text. Afterwards, a plain alif at its start is a wasla."""
    plain = _plain(word)
    for pattern, replacement in _QURANIC:
        plain = pattern.sub(replacement, plain)
    letters, codes = marks.parse(plain)
    if any(codes) and len(letters) > 1:
        letters, codes = _with_hamzas(letters, codes, after_pause)
    return _irregular(marks.spell(_with_foreign_letters(word, letters), codes))


def _plain(word: str) -> str:
    """A ligature holds the marks of one of its letters, so the engine supplies the others."""
    glyphs = _GLYPH.findall(word)
    ligatures = [i for i, (base, _) in enumerate(glyphs) if len(script.PLAIN_LETTERS[base]) > 1]
    if not ligatures or not script.ANY_MARK.search(word):
        return tokens.plain_form(word)
    choices = []
    for i, (base, tail) in enumerate(glyphs):
        letters, own = script.PLAIN_LETTERS[base], "".join(script.ANY_MARK.findall(tail))
        ends = range(len(letters), 0, -1) if i in ligatures[:_MOST_LIGATURES] else [len(letters)]
        bearers = [end for end in ends if letters[end - 1] not in "اآى"] or [len(letters)]
        choices.append([letters[:end] + own + letters[end:] for end in bearers])
    readings = [grammar.diacritize("".join(choice)) for choice in product(*choices)]
    sound = (r for r in readings if not _has_vowelled_long_vowel(r))
    return next(sound, readings[0])


def _has_vowelled_long_vowel(word: str) -> bool:
    """The kasra of ﰲِ is the fa's: on the ya it would make فِيِ."""
    return bool(re.search(f"ي{SHADDA_MARK}?{script.KASRA_MARK}$|و{script.DAMMA_MARK}$", word))


def _with_hamzas(letters: str, codes: bytes, after_pause: bool) -> tuple[str, bytes]:
    """A vowelled alif is a hamza that the writer left out, unless it is a wasla after a pause."""
    bare = scheme.unmark_wasla(letters, codes) if letters[0] == "ا" else codes
    if bare != codes:
        is_listed = spelling.is_listed(letters, bare)
        is_hamza = not is_listed and spelling.is_listed(letters, codes)
        if is_listed or (not is_hamza and (after_pause or letters[1] == "ل")):
            right, fixed = spelling.restore(letters, bare)
            return right, codes[:1] + fixed[1:]
    return spelling.restore(letters, codes)


def _with_foreign_letters(word: str, letters: str) -> str:
    written = [base for base, _ in _GLYPH.findall(word)]
    if len(written) != len(letters):
        return letters
    forms = (unicodedata.normalize("NFKC", base) for base in written)
    return "".join(
        own if own in FOREIGN_SOUNDS else plain for own, plain in zip(forms, letters, strict=True)
    )


def _irregular(word: str) -> str:
    key = tables.key(word)
    host = next((host for host in grammar.hosts(key) if host in _IRREGULAR), None)
    if host is None or not key.endswith(host):
        return word
    letters, codes = marks.parse(word)
    start, said = len(letters) - len(host), _IRREGULAR[host]
    if host == "يس" and start:
        return word  # ليس and كيس.
    ending = "" if said[-1] in script.MARKS else marks.SPELLINGS[codes[-1]]
    return marks.spell(letters[:start], codes[:start]) + said + ending
