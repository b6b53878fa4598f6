"""Appendix E on a CAMeL database: its entries are edited as it loads, and then joined.

CAMeL's own join turns alif wasla into alif. So each entry keeps its `diac`, and carries its
edited form through the analyzer as a feature of its own.
"""

import functools
import re
from typing import Any

from rapidfuzz.distance import Levenshtein

from wilddiacs.arabic import analysis_edits, marks, scheme, script
from wilddiacs.arabic.marks import BARE, FATHA, KASRA, SUKUN
from wilddiacs.arabic.script import WASLA
from wilddiacs.engines.baselines import readings

Features = dict[str, Any]

ARTICLE_SIGN = "#"
"""Ends a prefix whose lam may merge with the stem's first letter."""
UNKNOWN_STEM = "NOAN"

_PREFIX, _STEM, _SUFFIX = "maximal_prefix", "maximal_stem", "maximal_suffix"
_PREFIX_EDITS = (analysis_edits.wasla_in_article,)
_SUFFIX_EDITS = (analysis_edits.sukun_on_alif_fariqa,)
_JOIN_EDITS = (
    analysis_edits.tanwin_before_alif,
    analysis_edits.tanwin_before_alif_maqsura,
    analysis_edits.fatha_before_alif,
    analysis_edits.add_missing_sukuns,
    *analysis_edits.WORD_EDITS,
)
_NOT_ARABIC = re.compile(f"[^{script.LETTERS}{script.MARKS}{WASLA}]")


def edit_database(database: Any) -> None:
    """Table 6 (a). What depends on the next morpheme, sukuns and flags, waits for `make_form`."""
    for table, feature, edits in (
        (database.prefix_hash, _PREFIX, _PREFIX_EDITS),
        (database.suffix_hash, _SUFFIX, _SUFFIX_EDITS),
    ):
        for entries in table.values():
            for _, entry in entries:
                entry[feature] = analysis_edits.apply(edits, entry.get("diac", ""))
    edit_stem = functools.cache(_edit_stem)
    for entries in database.stem_hash.values():
        for _, entry in entries:
            # An affix can only override a feature that the stem has.
            entry.update({_PREFIX: "", _STEM: edit_stem(entry["diac"]), _SUFFIX: ""})


def _edit_stem(form: str) -> str:
    form = analysis_edits.apply(analysis_edits.STEM_EDITS, form)
    return analysis_edits.wasla_in_article(form) if form.startswith("ال") else form


def make_form(letters: str, analysis: Features) -> tuple[str, bool]:
    """The analysis on the written letters, and whether CAMeL spells the word with them too."""
    prefix, stem, suffix = analysis[_PREFIX], analysis[_STEM], analysis[_SUFFIX]
    if stem == UNKNOWN_STEM:
        start = len(script.strip_marks(_NOT_ARABIC.sub("", prefix)))
        written = letters[start : start + len(analysis["stem"])] or letters[-1]
        codes = readings.guess(written)
        if suffix and codes[-1] == SUKUN:
            codes = codes[:-1] + bytes([BARE])
        stem = marks.spell(written, codes)
    # يَحْكُمْ and أَسْهُمْ only look as if they had a plural suffix.
    may_flag = bool(script.strip_marks(suffix)) or not suffix
    return _join(letters, prefix, stem + suffix, may_flag)


@functools.lru_cache(maxsize=1 << 16)
def _join(letters: str, prefix: str, rest: str, may_flag: bool) -> tuple[str, bool]:
    """Table 6 (b)."""
    head = _NOT_ARABIC.sub("", prefix)
    spelled, parsed = marks.parse(
        analysis_edits.apply(_JOIN_EDITS, head + _NOT_ARABIC.sub("", rest))
    )
    codes, i = bytearray(parsed), len(script.strip_marks(head))
    if ARTICLE_SIGN in prefix and 0 < i < len(codes):
        lam, codes[i] = scheme.join_article(spelled[i], codes[i])
        # In لِلُّغَةِ the article is not written at all, and only doubles the stem's lam.
        if not head.endswith(script.KASRA_MARK):
            codes[i - 1] = lam
    for i in range(1, len(codes)):
        if spelled[i] == "ا":
            codes[i] = BARE
    opens_with_wasla = spelled[:1] == WASLA and letters[0] == "ا"
    carried = readings.fit(letters, _carry(spelled, codes, letters))
    marked, carried = scheme.mark_wasla(letters, scheme.add_dagger_alif(letters, carried))
    form = marks.spell(WASLA + marked[1:] if opens_with_wasla else marked, carried)
    if may_flag:
        form = analysis_edits.apply(analysis_edits.FLAG_EDITS, form)
    return form, spelled.replace(WASLA, "ا") == letters


def _carry(spelled: str, codes: bytearray, letters: str) -> bytearray:
    """Give each written letter the marks of the letter that stands for it in CAMeL's spelling."""
    carried = bytearray(len(letters))
    for kind, start, end, place, _ in Levenshtein.opcodes(
        script.fold(spelled), script.fold(letters)
    ).as_list():
        for i in range(start, end) if kind in ("equal", "replace") else ():
            j = place + i - start
            carried[j] = codes[i]
            if j == 0 and spelled[i] + letters[j] == "آا":
                carried[j] = FATHA
            elif j and spelled[i] == WASLA and letters[j] == "إ":
                # الإستخدام: a wasla written as a hamza is read as one, and needs no helping vowel.
                carried[j] = KASRA
                if j - 1 == scheme.article_lam(letters):
                    carried[j - 1] = SUKUN
    return carried
