"""The punctuation of spoken text: few marks, balanced, and with an end.

It has no pipe, no ASCII quotation mark and no line break, and opens with a letter, « or (. So it
needs no quoting in any format, and no spreadsheet takes it for a formula.
"""

import re

from wilddiacs.speech import grammar, tables
from wilddiacs.speech.line import Line, Token, at
from wilddiacs.speech.pauses import AS_PAUSE_MARK, PAUSE_MARKS

ENDS = frozenset(".!؟…")
PAUSES = frozenset(PAUSE_MARKS)
CLOSER_OF = {"«": "»", "(": ")"}
CLOSERS = frozenset(CLOSER_OF.values())

_QUOTES = frozenset("\"'`“”„‘’‹›″")
_BRACKETS = dict.fromkeys("([{\N{ORNATE RIGHT PARENTHESIS}", "(") | dict.fromkeys(
    ")]}\N{ORNATE LEFT PARENTHESIS}", ")"
)
# Emoji, their modifiers, bullets and rules.
_DECORATION = re.compile(
    "[|*_~•·٭۞۩‼⁉®™⌀-⏿─-➿⬀-⯿\U0001f000-\U0001faff"
    "\N{VARIATION SELECTOR-1}-\N{VARIATION SELECTOR-16}\N{TAG SPACE}-\N{CANCEL TAG}]"
)
_ASKING = tables.words("asking")
_STRENGTH = "—،:؛.…!؟"


def plain_quotes(line: Line) -> Line:
    """Every quotation mark becomes « or », and every bracket ( or )."""
    plain, is_open = [], False
    for i, token in enumerate(line):
        text = _BRACKETS.get(token.text, token.text)
        if text in _QUOTES:
            following = at(line, i + 1)
            leads_on = not following.spaced and following.text[:1].isalnum()
            # The spaces tell which it is. Where they do not, the marks take turns.
            is_clear = token.spaced != following.spaced
            is_open = leads_on if is_clear else not is_open and (leads_on or following.spaced)
            text = "«" if is_open else "»"
        plain.append(token._replace(text=text) if text != token.text else token)
    return plain


def without_hashtags(line: Line) -> Line:
    """A hashtag is read as its words."""
    plain: Line = []
    for i, token in enumerate(line):
        last, following = at(plain, len(plain) - 1), at(line, i + 1)
        is_opening = token.text == "#" and following.is_word
        is_inside = token.text == "_" and last.is_word and not (token.spaced or following.spaced)
        if not (is_opening or (is_inside and following.text[0].isalnum())):
            is_after = at(line, i - 1).text in ("#", "_") and last is not line[i - 1]
            plain.append(token._replace(spaced=True) if is_after else token)
    return plain


def plain_pauses(line: Line) -> Line:
    """Pause marks get one spelling. Decoration goes, and between two words leaves a comma."""
    plain: Line = []
    for i, token in enumerate(line):
        last, following = at(plain, len(plain) - 1), at(line, i + 1)
        is_decoration = _DECORATION.match(token.text) or (token.text == "/" and following.is_word)
        if not is_decoration:
            mark = AS_PAUSE_MARK.get(token.text)
            plain.append(token._replace(text=mark) if mark else token)
        elif last.is_word and following.is_word:
            # The scheme took it for a pause, so it has to stay one.
            plain.append(token._replace(text="،"))
    return plain


def mend(line: Line) -> Line:
    """Makes any stretch of a sentence stand alone."""
    tidy = _without_empty_pairs(_balanced(line))
    is_asked = False
    mended: Line = []
    for token in tidy:
        last = at(mended, len(mended) - 1)
        if token.text not in PAUSES:
            mended.append(token)
        elif not mended or last.text in CLOSER_OF:
            is_asked |= token.text == "؟"  # Some editors store the question mark first.
        elif last.text not in PAUSES:
            mended.append(token)
        elif last.text == "." == token.text:
            mended[-1] = last._replace(text="…")
        else:
            mended[-1] = max(last, token, key=lambda mark: _STRENGTH.index(mark.text))
    return _ended(mended, is_asked) if mended else mended


def _balanced(line: Line) -> Line:
    """Leaves out each quotation mark or bracket that has no partner here."""
    opened: list[int] = []
    lone = set()
    for i, token in enumerate(line):
        if token.text in CLOSER_OF:
            opened.append(i)
        elif token.text in CLOSERS:
            partners = [j for j in opened if CLOSER_OF[line[j].text] == token.text]
            if not partners:
                lone.add(i)
                continue
            while (j := opened.pop()) != partners[-1]:
                lone.add(j)
    lone.update(opened)
    return [token for i, token in enumerate(line) if i not in lone] if lone else line


def _without_empty_pairs(line: Line) -> Line:
    kept: Line = []
    for token in line:
        start = len(kept) - 1
        if token.text in CLOSERS:
            while kept[start].text in PAUSES:
                start -= 1
            if kept[start].text in CLOSER_OF:
                del kept[start:]
                continue
            while kept[-1].text in PAUSES - ENDS:
                kept.pop()
        kept.append(token)
    return kept


def _ended(line: Line, is_asked: bool) -> Line:
    """A comma, colon or dash at the end becomes a full stop, as does no mark at all."""
    inner = len(line) - 1
    while line[inner].text in CLOSERS:
        inner -= 1
    if line[inner].text in ENDS and not (is_asked and line[inner].text == "."):
        return line
    if line[inner].text in PAUSES:
        line = line[:inner] + line[inner + 1 :]
    first = next((token for token in line if token.is_word), line[0])
    is_asked |= (
        bool(grammar.among(first, _ASKING)) and first.key[0] not in "بك"
    ) or first.key == "كيف"
    return [*line, Token("؟" if is_asked else ".", line[-1].place, False)]


def text_of(line: Line) -> str:
    pieces = []
    last = Token("(", -1)
    for token in line:
        if token.fault or last.fault:
            is_tight = not token.spaced or last.place < 0
        else:
            is_closing = token.text in CLOSERS or token.text in PAUSES - {"—"}
            is_prefix = token.text in CLOSER_OF and len(last.key) <= 2 and not token.spaced
            is_tight = is_closing or last.text in CLOSER_OF or (is_prefix and last.is_word)
        pieces.append(token.text if is_tight else " " + token.text)
        last = token
    return "".join(pieces)
