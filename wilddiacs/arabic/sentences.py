"""Where the sentences of a line end."""

import re
from collections.abc import Iterator

from wilddiacs.arabic import script

_LETTER = f"[{''.join(script.PLAIN_LETTERS)}]"
_STOPS = "!?؟۔."
_QUOTES = "\"'”’»"
_CLOSERS = _QUOTES + ")\\]}﴾" + script.INVISIBLE
_ENDING = re.compile(
    f"(?P<stop>[{_STOPS}](?<![{_STOPS}]{{2}})[{_STOPS}]*+)(?P<closers>(?:[ ]?[»”)]|[{_CLOSERS}])*+)"
    f"(?:(?P<space>\\s++)(?=\\S)|(?=[«“(]?{_LETTER}))"
)
_STOP = re.compile(f"[{_STOPS}]")
_BRACKET = re.compile(r"[(\[{﴿]|([)\]}﴾])")
_NOT_SPELLING = re.compile(f"[{script.MARKS}{script.TATWEEL}{script.INVISIBLE}]")
_HAS_TEXT = re.compile(r"\w")
_LONGEST_ASIDE = 200
"""In characters. Brackets around more than this hold sentences of their own."""
_NEARBY = 40

# These see the text near a stop, without its marks and with its letters folded.
_LIST_NUMBER = re.compile(r"\s*\(?\d{1,3}(?:[.\-]\d+)*\s*")
_INITIAL = re.compile(r"(?<![^\W\d])(?:[^\W\d]|و[دام]|Dr|Mrs?|Ms|Prof|St|vs) ?$")
_NEXT_INITIAL = re.compile(r"(?!و )[^\W\d](?![^\W\d])")
_PROCLITIC_AND_LETTER = re.compile(r"\b[وبل][^\W\d]$")
_ERA = re.compile(r"\d ?[مه] ?$")
_MAY_END = re.compile(r"(?:\d ?(?:[^\W\d] ?\. ?)+[^\W\d]|\bالخ) ?$")
"""An abbreviation whose dot may also be the full stop: 300 ق.م. and إلخ."""
_GOES_ON = re.compile(r"[،,؛:]|(?:الي|من|في|علي|عن|مع|او|الذي|التي|الذين|حيث)\b")
_LATIN_LETTER = "اي|ايه|بي|سي|دي|اف|جي|اتش|كي|كيه|ال|ام|ان|او|ار|اس|تي|يو|في|دبليو|اكس|واي|زد"
_LAST_LATIN_LETTER = re.compile(f"\\b(?:{_LATIN_LETTER}) ?$")
_NEXT_LATIN_LETTER = re.compile(f"(?:{_LATIN_LETTER})\\b")
_ALSO_A_WORD = re.compile(r"(?:اي|ال|ام|ان|او|في|كي) (?![^\W\d]{1,3}\b)")
_LATIN_INITIAL = re.compile(r"[^\W\d]{3} (?:اف|اس|ار|اتش|دبليو|جي|كيه) ?$")
_DOMAIN = re.compile(r"(?:نت|كوم|اورغ|اورج|انفو)\b")


def split_sentences(line: str) -> list[str]:
    """Cut a line after each sentence and the space that follows it. A blank line has none."""
    if not line or line.isspace():
        return []
    sentences, start = [], 0
    asides = dict(_stops_in_brackets(line)) if _BRACKET.search(line) else {}
    for ending in _ENDING.finditer(line):
        if _is_end(ending, start, asides.get(ending.start())):
            sentences.append(line[start : ending.end()])
            start = ending.end()
    return [*sentences, line[start:]]


def _stops_in_brackets(line: str) -> Iterator[tuple[int, range]]:
    """The place of each stop that is in short brackets, with theirs. Outer ones come last."""
    opened = []
    for bracket in _BRACKET.finditer(line):
        if not bracket[1]:
            opened.append(bracket.start())
        elif opened and len(aside := range(opened.pop(), bracket.end())) <= _LONGEST_ASIDE:
            yield from ((s.start(), aside) for s in _STOP.finditer(line, aside.start, aside.stop))


def _is_end(ending: re.Match[str], start: int, aside: range | None) -> bool:
    """`start` is where the sentence so far begins."""
    line, (stop, end) = ending.string, ending.span()
    # Brackets end a sentence only if they hold all of it.
    if aside and (aside.stop > end or _HAS_TEXT.search(line, start, aside.start)):
        return False
    before = _spelling(line[max(start, stop - _NEARBY) : stop])
    after = _spelling(line[end : end + _NEARBY])
    is_all = stop - start <= _NEARBY
    if is_all and not _HAS_TEXT.search(before):
        return False
    # A quoted question may be part of a sentence: عُرض «أين عمري؟» في القاهرة.
    if ending["stop"] != "." and ending["closers"] and _GOES_ON.match(after):
        return False
    if ending["stop"] != ".":
        # Headlines join their halves with two dots and no space.
        return bool(ending["space"]) or not ending["stop"].endswith("..")
    if is_all and _LIST_NUMBER.fullmatch(before):
        return False
    return _is_full_stop(before, after) and bool(ending["space"] or not _DOMAIN.match(after))


def _is_full_stop(before: str, after: str) -> bool:
    """Whether a dot is more than the dot of an abbreviation."""
    if _ERA.search(before):
        return not _NEXT_INITIAL.match(after)
    if _PROCLITIC_AND_LETTER.search(before) and _NEXT_INITIAL.match(after):  # وش.م.م
        return False
    if _MAY_END.search(before):
        return not (_NEXT_INITIAL.match(after) or _GOES_ON.match(after))
    if _LAST_LATIN_LETTER.search(before):  # سي.إن.إن، جون إف. كينيدي
        in_acronym = _NEXT_LATIN_LETTER.match(after) and not _ALSO_A_WORD.match(after)
        return not (in_acronym or (_LATIN_INITIAL.search(before) and after[:1] != "و"))
    return not _INITIAL.search(before)


def _spelling(text: str) -> str:
    return script.fold(_NOT_SPELLING.sub("", text))
