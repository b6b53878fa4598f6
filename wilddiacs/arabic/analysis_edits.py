"""The edits that bring a treebank-style analysis to the maximal scheme.

An edited form writes alif wasla as ٱ, with its vowel at the start of a word, and may end in a
flag. The contextual edits resolve both. The source is appendix E of Elgamal et al. (2024).
"""

import re
from collections.abc import Callable, Iterable
from functools import partial

from wilddiacs.arabic import script
from wilddiacs.arabic.script import (
    DAGGER_ALIF,
    DAMMA_MARK,
    FATHA_MARK,
    FATHATAN_MARK,
    KASRA_MARK,
    SHADDA_MARK,
    SHORT_VOWELS,
    SUKUN_MARK,
    WASLA,
)

MIN_FLAG = "%n"
PLURAL_FLAG = "%m"
"""Each stands for a last sukun that turns into a special vowel before alif wasla: مِنَ، هُمُ."""

Edit = Callable[[str], str]

_CONSONANT = "[" + script.LETTERS.translate(str.maketrans("", "", "اآىوي")) + "]"
_CARRIER = f"(?:{_CONSONANT}|[وي])"
_PROCLITICS = f"(?:[وف]{FATHA_MARK})?(?:[بل]{KASRA_MARK}|ك{FATHA_MARK})?"
_UNMARKED = f"(?![{script.MARKS}])"


def _edit(pattern: str, replacement: str) -> Edit:
    """Keep the pattern's group, if it has one, and put `replacement` for the rest of the match."""
    compiled = re.compile(pattern)
    # A function, because a template such as \\1 costs a call into Python even with no match.
    return partial(
        compiled.sub, (lambda match: match[1] + replacement) if compiled.groups else replacement
    )


# For the entries of a database, one by one.
wasla_in_article = _edit(
    f"^({_PROCLITICS})ال(?![{SHORT_VOWELS}{SHADDA_MARK}])", f"{WASLA}{FATHA_MARK}ل"
)
wasla_in_relative_pronoun = _edit(f"^ا(?=ل{SHADDA_MARK})", WASLA + FATHA_MARK)
sukun_on_alif_fariqa = _edit(f"({DAMMA_MARK}و|و{SUKUN_MARK})ا$", f"ا{SUKUN_MARK}")
fatha_before_alif = _edit(
    f"({_CARRIER}{SHADDA_MARK}?)(?=ا(?![{SUKUN_MARK}{FATHATAN_MARK}])|ى{_UNMARKED})", FATHA_MARK
)
fatha_before_dagger_alif = _edit(f"(?<![{FATHA_MARK}ى]){DAGGER_ALIF}", FATHA_MARK + DAGGER_ALIF)
add_missing_sukuns = _edit(
    f"({_CONSONANT}|(?<=[{FATHA_MARK}{KASRA_MARK}اآ])و|(?<=[{FATHA_MARK}{DAMMA_MARK}اآ])ي)(?![{script.MARKS}اى%])",
    SUKUN_MARK,
)
flag_min = _edit(f"^((?:[وفل]{FATHA_MARK})*م{KASRA_MARK}ن){SUKUN_MARK}?$", MIN_FLAG)
flag_plural_suffix = _edit(
    f"((?:[هكت]{SHADDA_MARK}?{DAMMA_MARK}|ه{KASRA_MARK})م){SUKUN_MARK}?$", PLURAL_FLAG
)

# For a word once its prefix, stem and suffix are joined.
kasra_before_inner_wasla = _edit(f"{SUKUN_MARK}(?={WASLA})", KASRA_MARK)
bare_inner_wasla = _edit(f"(?<=.){WASLA}[{SHORT_VOWELS}]", WASLA)
tanwin_before_alif = _edit(f"{FATHA_MARK}?ا{FATHATAN_MARK}", f"{FATHATAN_MARK}ا")
tanwin_before_alif_maqsura = _edit(f"{FATHA_MARK}?ى{FATHATAN_MARK}", f"{FATHATAN_MARK}ى")
bare_alif_fariqa = _edit(f"(?<=ا){SUKUN_MARK}$", "")

FLAG_EDITS = (flag_min, flag_plural_suffix)
STEM_EDITS = (
    wasla_in_relative_pronoun,
    tanwin_before_alif,
    tanwin_before_alif_maqsura,
    fatha_before_alif,
    fatha_before_dagger_alif,
)
WORD_EDITS = (
    kasra_before_inner_wasla,
    bare_inner_wasla,
    tanwin_before_alif,
    tanwin_before_alif_maqsura,
    bare_alif_fariqa,
)


def apply(edits: Iterable[Edit], form: str) -> str:
    for edit in edits:
        form = edit(form)
    return form
