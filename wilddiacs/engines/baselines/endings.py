"""Darwish et al. (2017), section 3.4: what the ranker of case endings sees, and the heuristics."""

import functools
import re
import zlib
from collections.abc import Sequence

import numpy as np

from wilddiacs.arabic import marks, tokens
from wilddiacs.arabic.marks import BARE, DAMMA, DAMMATAN, FATHA, FATHATAN, KASRATAN, SUKUN
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.baselines.segments import Segments, segment

ENDINGS = marks.VOWEL + 1

_WORD, _STEM, _TEMPLATE, _TAG, _PREFIX, _SUFFIX, _LAST = range(7)
# Each context is some attributes, of the word itself (0) or of its neighbours.
_CONTEXTS = (
    *([(0, own)] for own in (_WORD, _STEM, _TEMPLATE, _TAG, _PREFIX, _SUFFIX, _LAST)),
    *([(side, near), (0, _TAG)] for side in (-1, 1) for near in (_WORD, _STEM, _TAG)),
    [(-1, _WORD), (0, _WORD)],
    [(0, _WORD), (1, _TAG)],
    [(0, _PREFIX), (0, _TAG)],
    [(-1, _TAG), (0, _TAG), (1, _TAG)],
    [(-2, _TAG), (-1, _TAG), (0, _TAG)],
    [(-2, _WORD), (-1, _TAG), (0, _TAG)],
)
_AGREEMENT = [(-1, _TAG), (0, _TAG), (0, _PREFIX), (0, _LAST)]
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_RADICAL = re.compile("[^اآأإتمنويىة]")
_TANWIN = {FATHATAN, DAMMATAN, KASRATAN}


def template(stem: str) -> str:
    """The stem without the letters that can only be radicals: مكاتب gives م-ات-."""
    return _RADICAL.sub("-", stem)


@functools.lru_cache(maxsize=1 << 17)
def attributes(letters: str, core: bytes) -> tuple[int, ...]:
    """Hashes of a token's word, stem, template, tag, prefix, suffix and last letter."""
    names = [letters] * (_LAST + 1)
    if tokens.is_word(letters):
        cut = segment(letters)
        stem, vowels = letters[cut.start : cut.slot + 1], core[cut.start :].hex()
        tag = f"{cut.has_article} {cut.classes.get(core, '')} {letters[cut.slot + 1 :] != ''}"
        names[:_PREFIX] = letters + core.hex(), stem + vowels, template(stem) + vowels, tag
        names[_PREFIX:] = letters[: cut.start], letters[cut.slot + 1 :], stem[-1]
    return tuple(zlib.crc32(name.encode()) for name in names)


def padded(sentence: Sequence[tuple[str, bytes]]) -> list[tuple[int, ...]]:
    """The attributes of a sentence's tokens, between two empty rows on either side."""
    edge = [(0,) * (_LAST + 1)] * 2
    return [*edge, *(attributes(*token) for token in sentence), *edge]


def keys(rows: Array, places: Array) -> Array:
    """For each place a key for each context. To the last, add the ending of the word before."""
    columns = []
    for number, context in enumerate([*_CONTEXTS, _AGREEMENT]):
        key = np.full(len(places), number + 1, np.uint64)
        for offset, attribute in context:
            key = key * _MULTIPLIER + rows[places + offset, attribute].astype(np.uint64)
        columns.append(key * _MULTIPLIER)
    return np.stack(columns, -1)


def look_up(known: Array, counts: Array, wanted: Array) -> Array:
    """How often each ending was seen in each wanted context."""
    places = np.searchsorted(known, wanted).clip(max=len(known) - 1)
    found: Array = counts[places] * (known[places] == wanted)[..., None]
    return found


def logprobs(counts: Array) -> Array:
    """The ranker's features: log P(ending | context), smoothed."""
    smoothed = counts + 1 / ENDINGS
    result: Array = np.log(smoothed / smoothed.sum(-1, keepdims=True))
    return result


def allowed(letters: str, cut: Segments, core: bytes, before_article: bool) -> set[int]:
    """The endings that grammar leaves open."""
    endings, suffix = set(range(ENDINGS)), letters[cut.slot + 1 :]
    kinds = set(cut.classes.get(core, "").split())
    if suffix in ("ا", "ى") and letters[cut.slot] != "و":
        endings = {FATHA, FATHATAN}
    elif letters[cut.slot] not in "اآوىي":
        endings.remove(BARE)
    if kinds and kinds <= {"past", "present", "command"}:
        endings &= {FATHA, DAMMA, SUKUN, BARE}
    # No tanwin with the article or a pronoun, or on the first word of what looks like an idafa.
    if cut.has_article or suffix not in ("", "ا", "ى") or (before_article and not suffix):
        endings -= _TANWIN
    return endings
