"""From a word's codes to a candidate, and a reading for a word that no engine knows."""

import functools
import math
from collections.abc import Mapping

from wilddiacs.arabic import forms, hints, scheme, tokens
from wilddiacs.arabic.marks import BARE, DAGGER, FATHA, KASRA, SUKUN, VOWEL
from wilddiacs.arabic.script import WASLA
from wilddiacs.engines.analysis import Analysis, Candidate, Origin
from wilddiacs.engines.neural import features
from wilddiacs.morphology import morphemes
from wilddiacs.morphology.buckwalter import Entry

_ON_PROCLITIC = {"ب": KASRA, "ل": KASRA, "ا": BARE}
_LONGEST_WORD = 40


def plain(token: str) -> str:
    """A word's plain letters, or the symbol that stands for any other token."""
    return hints.read_hints(token).letters if tokens.is_word(token) else features.symbol(token)


def fit(letters: str, codes: bytes | bytearray) -> bytes:
    """Mend a reading that was made for another spelling, so that each letter can bear its code."""
    fitted = bytearray(codes)
    for i, possible in enumerate(scheme.possible_classes(letters)):
        if not possible >> (fitted[i] & ~DAGGER) & 1:
            others = (KASRA,) if letters[i] == "إ" else (fitted[i] & VOWEL, BARE, SUKUN, FATHA)
            fitted[i] = next((code for code in others if possible >> code & 1), BARE)
    return scheme.settle_sukuns(letters, fitted)


def guess(letters: str) -> bytes:
    """Read a word as a foreign name: its weak letters are long vowels, and it ends in sukun."""
    if (lam := scheme.article_lam(letters)) > 0 and len(letters) <= _LONGEST_WORD:
        head = bytes(_ON_PROCLITIC.get(letter, FATHA) for letter in letters[:lam])
        rest, first = guess(letters[lam + 1 :]), letters[lam + 1].replace("ا", WASLA)
        opening = FATHA if rest[0] == SUKUN else rest[0]
        return fit(letters, head + scheme.join_article(first, opening) + rest[1:])
    codes = bytearray(morphemes.make_stem(Entry(letters, "Nprop", ())).codes)
    if len(letters) > 1 and letters[-1] == "ة":
        codes[-2] = FATHA
    if codes[0] == SUKUN and not scheme.opens_with_loan_cluster(letters):
        codes[0] = FATHA
    for i in range(1, len(letters) - 1):
        if codes[i - 1] == codes[i] == SUKUN:
            codes[i] = FATHA
    return fit(letters, codes)


@functools.lru_cache(maxsize=1 << 17)
def analysis(letters: str, codes: bytes, origin: Origin, unknown: bool = False) -> Analysis:
    codes = scheme.unmark_wasla(letters, fit(letters, codes))
    return Analysis(forms.to_form(letters, codes), origin, unknown=unknown)


def candidates(scores: Mapping[Analysis, float]) -> list[Candidate]:
    """The scores are taken for log odds."""
    best = max(scores.values())
    total = sum(math.exp(score - best) for score in scores.values())
    return [Candidate(a, score, math.exp(score - best) / total) for a, score in scores.items()]
