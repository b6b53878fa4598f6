"""Sentences and tokens. Both are slices of the text, so joining them gives it back."""

import re
import unicodedata
from itertools import accumulate
from typing import NamedTuple

from wilddiacs.arabic import marks, script
from wilddiacs.arabic.sentences import split_sentences as split_sentences

_LETTER = "".join(script.PLAIN_LETTERS)
_INSIDE = script.MARKS + script.ORNAMENTS
_NOT_LATIN = f"\\W\\d_{_LETTER}{_INSIDE}"
WORD = re.compile(
    f"[{_LETTER}][{_LETTER}{_INSIDE}]*+(?:[{script.JOINERS}]++[{_LETTER}{_INSIDE}]++)*+"
)
_TOKEN = re.compile(
    f"({WORD.pattern}|\\d++(?:[.,٫٬]\\d++)*+|[^{_NOT_LATIN}]++|[^\\s{_INSIDE}{script.INVISIBLE}])"
)
LONGEST_TOKEN = 200
"""In characters, marks aside. An engine needs kilobytes for each letter of a word."""
LINE_BREAK = re.compile("(\r\n|\r|\n)")
_NOT_PLAIN = re.compile(f"[^{script.LETTERS}{script.MARKS}]")


class Sentence(NamedTuple):
    """`parts` alternates gaps and tokens, from a gap to a gap, and joins to `text`."""

    text: str
    parts: list[str]

    @property
    def tokens(self) -> list[str]:
        """Arabic words, numbers, words of other scripts and single punctuation marks."""
        return self.parts[1::2]

    @property
    def words(self) -> list[str]:
        return [token for token in self.parts[1::2] if token[0] in script.PLAIN_LETTERS]

    @property
    def word_places(self) -> list[int]:
        """Where the Arabic words are in `parts`."""
        parts, letters = self.parts, script.PLAIN_LETTERS
        return [i for i in range(1, len(parts), 2) if parts[i][0] in letters]

    def offsets(self) -> list[tuple[int, int]]:
        """Where each token starts and ends in `text`, in code points."""
        ends = list(accumulate(map(len, self.parts)))
        return list(zip(ends[:-1:2], ends[1::2], strict=True))


def tokenize(text: str) -> Sentence:
    """A token past `LONGEST_TOKEN` becomes part of a gap, and so passes through as written."""
    parts = _TOKEN.split(text)
    if len(text) <= LONGEST_TOKEN or max(map(len, parts)) <= LONGEST_TOKEN:
        return Sentence(text, parts)
    kept: list[str] = []
    gap = [parts[0]]
    for token, after in zip(parts[1::2], parts[2::2], strict=True):
        if len(script.strip_marks(token)) > LONGEST_TOKEN:
            gap += token, after
        else:
            kept += "".join(gap), token
            gap = [after]
    return Sentence(text, [*kept, "".join(gap)])


def before_overlong(text: str) -> list[int]:
    """The places of the tokens that one past `LONGEST_TOKEN` follows; -1 if the text opens so."""
    gaps = tokenize(text).parts[::2] if len(text) > LONGEST_TOKEN else ()
    return [i - 1 for i, gap in enumerate(gaps) if len(gap) > LONGEST_TOKEN and _TOKEN.search(gap)]


def is_word(token: str) -> bool:
    return token[0] in script.PLAIN_LETTERS


def is_pause(token: str) -> bool:
    """Punctuation and symbols end a context; numbers and foreign words are read straight on."""
    return not token[0].isalnum()


class _Glyph(NamedTuple):
    """A written letter or ligature, and what follows it up to the next."""

    base: str
    letters: str
    marks: str
    rest: str


_GLYPH = re.compile(f"([{_LETTER}])([^{_LETTER}]*)")


def _glyphs(word: str) -> list[_Glyph]:
    glyphs = []
    for base, tail in _GLYPH.findall(word):
        letters, rest = script.PLAIN_LETTERS[base], script.strip_marks(tail)
        if rest and rest[0] in script.HAMZA_AND_MADDA:
            composed = unicodedata.normalize("NFC", letters.replace("ى", "ي") + rest[0])
            if composed[-1] in script.LETTERS:
                base, letters, rest = base + rest[0], composed, rest[1:]
        glyphs.append(_Glyph(base, letters, "".join(c for c in tail if c in script.MARKS), rest))
    return glyphs


def plain_form(word: str) -> str:
    """The word in plain letters, each followed by the marks written on it."""
    if not _NOT_PLAIN.search(word):
        return word
    return "".join(glyph.letters + glyph.marks for glyph in _glyphs(word))


def letters_of(word: str) -> str:
    """The word in plain letters, without marks."""
    return script.strip_marks(plain_form(word))


def remark(word: str, form: str) -> str:
    """Give a written word the marks of `form`, which has a letter for each of its plain ones."""
    if (bare := script.strip_marks(form)) == word or bare == script.strip_marks(word):
        return form
    letters, codes = marks.parse(form)
    glyphs = _glyphs(word)
    if len(letters) != sum(len(glyph.letters) for glyph in glyphs):
        raise ValueError(f"the analysis {form} does not have the letters of {word}")
    pieces, end = [], 0
    for glyph in glyphs:
        start, end = end, end + len(glyph.letters)
        # A ligature has room for the marks of one letter: the last that has any.
        code = next(filter(None, reversed(codes[start:end])), marks.BARE)
        pieces.append(glyph.base + marks.SPELLINGS[code] + glyph.rest)
    return "".join(pieces)
