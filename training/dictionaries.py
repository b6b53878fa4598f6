"""Stems from the dictionaries in `lexicons/`: CAMeL Morph's names and adjectives, and Arramooz."""

import csv
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from training.sources import DataError, TextFile, read_lines
from wilddiacs.arabic import marks, scheme, script
from wilddiacs.arabic.marks import BARE, FATHA, KASRA, SHADDA, SUKUN, VOWEL

_FEMININE = re.compile(f"{script.FATHA_MARK}?ة[{script.MARKS}]*$")
_CAMEL_CATEGORIES = {"Noun-Prop-LEX": "Nprop", "Adj-LEX": "Nall"}
_NAMES = "camel-morph", "arramooz"


def find(folder: Path) -> list[TextFile]:
    paths = sorted((folder / "lexicons").glob("*.tsv*"))
    named = (TextFile(path.name.partition(".")[0], path, True) for path in paths)
    return [file for file in named if file.name in _NAMES]


def stems(file: TextFile) -> Iterator[tuple[str, str]]:
    """Each stem in our scheme, with the category of the tables that inflects it."""
    for row in csv.DictReader(read_lines(file.path), delimiter="\t", quoting=csv.QUOTE_NONE):
        try:
            if file.name == "arramooz":
                word, category = row["vowelled"], "" if row["file"] == "verb" else "Nall"
            else:
                word, category = row["lemma"], _CAMEL_CATEGORIES.get(row["file"], "")
        except KeyError as error:
            raise DataError(f"{file.path} has no column {error}") from None
        if category == "Nall":
            word = _FEMININE.sub("", word)
        if category and (stem := _to_scheme(word, category == "Nprop")):
            yield stem, category + "_L" * (category == "Nall" and stem[0] == "ل")


def _to_scheme(word: str, is_name: bool) -> str | None:
    """Dictionaries leave out sukun, and the vowel before a long one. The ending is dropped."""
    letters, parsed = marks.parse(word)
    if len(letters) < 3 or letters.lstrip(script.WASLA).strip(script.LETTERS):
        return None
    if letters[1] == "ل" and letters[0] in "ا" + script.WASLA:
        return None
    # A weak end changes with the ending, which these categories cannot do.
    if letters[-1] in "اىوي" and not (is_name or parsed[-1] & SHADDA):
        return None
    codes = bytearray(code & ~marks.DAGGER for code in parsed)
    for i, (letter, after) in enumerate(pairwise(letters)):
        is_long = letter in "اآ" or (i and codes[i - 1] & VOWEL == scheme.LONG_VOWELS.get(letter))
        if codes[i] & VOWEL or (is_long and (after != "ا" or letter == "آ")):
            continue
        if after in "اىة":
            codes[i] |= FATHA
        elif after in scheme.LONG_VOWELS and not codes[i + 1] and letters[i + 2 : i + 3] != "ا":
            codes[i] |= scheme.LONG_VOWELS[after]
        else:
            codes[i] |= KASRA if letter == "إ" else SUKUN
    if codes[0] == SUKUN and not is_name:
        return None
    codes[-1] &= SHADDA
    if letters[0] in "ا" + script.WASLA:
        letters, codes[0] = script.WASLA + letters[1:], BARE
    return marks.spell(letters, codes)
