"""A word as a linguist typed it, brought to the scheme, or refused if its marks are impossible."""

import re

from wilddiacs.arabic import analysis_edits, marks, scheme, script, tokens, wellformed
from wilddiacs.arabic.marks import BARE, DAMMA, FATHA, KASRA, VOWEL
from wilddiacs.arabic.wellformed import Rule
from wilddiacs.speech import respelling, screening

_VOWEL_MARKS = script.SHORT_VOWELS + script.TANWIN + script.SUKUN_MARK
_CLUSTER = re.compile(f"[{script.MARKS}]+")
_ONSET = re.compile(f".{script.SUKUN_MARK}.[{script.SHORT_VOWELS}]")
_HABITS = (
    analysis_edits.tanwin_before_alif,
    analysis_edits.tanwin_before_alif_maqsura,
    analysis_edits.fatha_before_dagger_alif,
    analysis_edits.bare_alif_fariqa,
)
_AS_SPOKEN = script.LETTERS + script.MARKS + "".join(respelling.FOREIGN_SOUNDS)
_LENGTHENED = {"ا": FATHA, "ى": FATHA, "و": DAMMA, "ي": KASRA}


class Refused(Exception):
    """Why a correction cannot be applied, in one line."""


def ordered(word: str) -> str:
    """With each shadda before its vowel, and each mark once. Borrowed letters stay."""

    def in_order(cluster: re.Match[str]) -> str:
        if len(set(cluster[0]) & set(_VOWEL_MARKS)) > 1:
            raise Refused(f"{word} has impossible marks: {Rule.CLUSTER}")
        return marks.SPELLINGS[marks.encode(cluster[0])]

    is_plain = not word.strip(_AS_SPOKEN)
    return _CLUSTER.sub(in_order, word if is_plain else tokens.plain_form(word))


def in_scheme(word: str) -> str:
    """Adds the marks that typists leave to the reader: الكِتاب gets a sukun and a fatha."""
    word = ordered(word)
    if _broken_rule(word) is None:
        return word
    letters, codes = marks.parse(analysis_edits.apply(_HABITS, tokens.plain_form(word)))
    filled = bytearray(codes)
    for i in range(1, len(letters)):
        is_article = i - 1 == scheme.article_lam(letters) and letters[i] == "ا"
        is_long = letters[i] in _LENGTHENED and codes[i] == BARE and not is_article
        if is_long and not filled[i - 1] & VOWEL and letters[i - 1] not in "اآ":
            is_plural = letters[i - 1 :] == "وا" and filled[i - 2] & VOWEL == DAMMA
            filled[i - 1] |= BARE if is_plural else _LENGTHENED[letters[i]]
    settled = scheme.add_dagger_alif(letters, scheme.settle_sukuns(letters, filled))
    mended = tokens.remark(word, marks.spell(letters, settled))
    if rule := _broken_rule(mended):
        raise Refused(f"{word} has impossible or missing marks: {rule}")
    return mended


def _broken_rule(word: str) -> Rule | None:
    """As in the export, a foreign word may have a cluster: الْكُونْغْرِسْ، تْشِيكِيَا."""
    plain = tokens.plain_form(word)
    rule = wellformed.SHAPES[plain].broken_alone
    is_cluster = rule == Rule.DOUBLE_CONSONANT or (
        rule == Rule.FIRST_LETTER and _ONSET.match(plain)
    )
    is_foreign = is_cluster and not screening.is_ill_formed(word)
    return None if is_foreign and set(word) & set(script.SHORT_VOWELS) else rule
