"""A word's candidates as a labeller sees them: a few stems, most with a blank for the ending."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from wilddiacs.arabic import forms, pronouns, scheme, script
from wilddiacs.arabic.marks import BARE, DAMMA, FATHA, FATHATAN, KASRA, SHADDA, SUKUN, VOWEL
from wilddiacs.engines.analysis import Candidate, Origin
from wilddiacs.engines.transformer.features import PRONOUN

_VOWELS = "", "a", "u", "i", "", "an", "un", "in"
ENDINGS = {name: code for code, name in enumerate(_VOWELS) if name} | {"o": SUKUN}
NO_SLOT = -1

_CONSONANTS = dict(
    zip(
        "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي",
        "' 'aa ' ' ' ' ' b t t th j H kh d dh r z s sh S D T Z 3 gh f q k l m n h w y y".split(),  # noqa: SIM905
        strict=True,
    )
)
_RARE_SIBLING = 1e-3


class Option(NamedTuple):
    codes: bytes
    """The likeliest reading with this stem."""
    slot: int
    """The letter that bears the ending, or `NO_SLOT` if the word ends in a long vowel."""
    is_open: bool
    """Whether the ending is left blank, so that the engine's choice does not sway the labeller."""
    probability: float

    def ending_in(self, letters: str, vowel: int) -> bytes:
        codes = bytearray(self.codes)
        slot = self.slot if self.slot != NO_SLOT else len(codes) - 1
        codes[slot] = codes[slot] & SHADDA | vowel
        if letters[slot + 1 : slot + 2] == "ه" and codes[slot + 1] in (DAMMA, KASRA):
            codes[slot + 1] = pronouns.vowel_after(letters[slot], vowel)
        return scheme.settle_sukuns(letters, codes)


def options(letters: str, candidates: Sequence[Candidate]) -> list[Option]:
    """Best first."""
    ranked = sorted(candidates, key=lambda candidate: -candidate.probability)
    readings = [forms.to_reading(candidate.analysis.form) for candidate in ranked]
    stems = defaultdict(list)
    for candidate, codes in zip(ranked, readings, strict=True):
        slot = _slot(letters, codes, readings)
        stems[slot, _stem(codes, slot)].append((codes, candidate))
    found = []
    for (slot, _), siblings in stems.items():
        codes, best = siblings[0]
        is_open = slot != NO_SLOT and (
            any(other.probability > _RARE_SIBLING * best.probability for _, other in siblings[1:])
            or (len(siblings) > 1 and scheme.article_lam(letters) > 0)
            or best.analysis.origin == Origin.NETWORK
            or codes[slot] & VOWEL >= FATHATAN
            or letters[slot] == "ة"
        )
        found.append(Option(codes, slot, is_open, sum(one.probability for _, one in siblings)))
    return sorted(found, key=lambda option: -option.probability)


def _slot(letters: str, codes: bytes, readings: Sequence[bytes]) -> int:
    if (pronoun := PRONOUN.search(letters)) and codes[pronoun.start() - 1] & VOWEL:
        slot = pronoun.start() - 1
        alike = (other for other in readings if _stem(other, slot) == _stem(codes, slot))
        if len({other[slot] for other in alike} - {BARE, SUKUN}) > 1 and codes[slot] != SUKUN:
            return slot
    return len(codes) - 1 if codes[-1] & VOWEL and letters[-1] != "ى" else NO_SLOT


def _stem(codes: bytes, slot: int) -> bytes:
    if slot == NO_SLOT:
        return codes
    # Damma and kasra after the slot count as one, since a pronoun's ha follows the ending.
    after = codes[slot + 1 :].replace(bytes([KASRA]), bytes([DAMMA]))
    return codes[:slot] + bytes([codes[slot] & SHADDA]) + after


def romanize(letters: str, option: Option) -> str:
    """Latin letters cost a language model far fewer tokens than vowelled Arabic does."""
    letters, codes = scheme.mark_wasla(letters, option.codes)
    lam, said = scheme.article_lam(letters.replace(script.WASLA, "ا")), []
    for i, (letter, code) in enumerate(zip(letters, codes, strict=True)):
        before = codes[i - 1] & VOWEL if i else BARE
        if letter == script.WASLA:
            said.append(_VOWELS[code])
        elif i == lam and code in (BARE, SUKUN):
            said.append("l-")
        elif code == BARE and letter in "اوىي":
            is_silent = before >= FATHATAN or (letter == "ا" and before != FATHA)
            said.append("" if is_silent else _VOWELS[before])
        else:
            doubled = code & SHADDA and not (i == lam + 1 and codes[lam] == BARE)
            vowel = "_" if i == option.slot and option.is_open else _VOWELS[code & VOWEL]
            said.append(_CONSONANTS[letter] * (2 if doubled else 1) + vowel)
    return "".join(said)
