"""Mends alif wasla for the pauses that a reader makes, which are not the scheme's contexts.

The scheme ends a context at a quotation mark or a bracket, and a reader goes straight on. A cut
makes a pause where there was none, and a number's words were not there to be joined.
"""

import functools

from wilddiacs.arabic import analysis_edits, context, marks, scheme, script
from wilddiacs.speech.line import Line
from wilddiacs.speech.pauses import PAUSE_MARKS


def join(line: Line) -> Line:
    joined = line.copy()
    last = None
    for i, token in enumerate(line):
        if not token.is_word or token.fault:
            last = last if token.text in ("«", "»", "(", ")") else None
            continue
        if vowel := _wasla_vowel(token.text):
            rest = token.text[1:].lstrip(script.SHORT_VOWELS)
            is_paused = last is None and (i == 0 or _follows_pause(line, i))
            joined[i] = token._replace(text="ا" + vowel * is_paused + rest)
            if last is not None:
                joined[last] = joined[last]._replace(text=_helped(joined[last].text, vowel))
        last = i
    return joined


def _follows_pause(line: Line, index: int) -> bool:
    """A word that cannot be said, in a recording's text, is still read straight through."""
    earlier = (line[i] for i in reversed(range(index)))
    before = next((t for t in earlier if t.text not in ("«", "»", "(", ")")), None)
    return before is None or before.text in PAUSE_MARKS


@functools.lru_cache(maxsize=1 << 16)
def _wasla_vowel(word: str) -> str:
    """The vowel that its opening wasla has after a pause; empty if it has no wasla."""
    letters, codes = marks.parse(word)
    if letters[0] != "ا" or len(letters) < 3 or not any(codes):
        return ""
    return marks.SPELLINGS[codes[0] or scheme.wasla_vowel(letters, codes)]


@functools.lru_cache(maxsize=1 << 14)
def _helped(word: str, next_wasla: str) -> str:
    return context.add_helping_vowel(
        analysis_edits.apply(analysis_edits.FLAG_EDITS, word), next_wasla
    )
