"""From a diacritized sentence to the rows of an export: the sentence whole, or its pieces.

A piece is named by where it stands in the sentence as written, so a name means the same words in
every export, whatever the model and the options. Which pieces there are can differ. To get a
known piece again, give its span as `pinned`.
"""

import bisect
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from wilddiacs.arabic import tokens
from wilddiacs.speech import clauses, grammar, punctuation, screening
from wilddiacs.speech.line import Line
from wilddiacs.speech.reasons import Reason
from wilddiacs.speech.screening import Blocklist, Filters
from wilddiacs.speech.spoken import Speaker, finish

Span = tuple[int, int]
"""A start and an end in a sentence's `text`, in code points."""

_PIECE_ID = re.compile(r"(.+)_(\d{1,9})-(\d{1,9})")
_DOUBTS = Reason.LOW_CONFIDENCE, Reason.DOUBTFUL_WORD


def row_id(sentence_id: str, span: Span | None) -> str:
    return sentence_id if span is None else f"{sentence_id}_{span[0]}-{span[1]}"


def split_id(row: str) -> tuple[str, Span | None]:
    """The reverse of `row_id`."""
    match = _PIECE_ID.fullmatch(row)
    return (match[1], (int(match[2]), int(match[3]))) if match else (row, None)


class Row(NamedTuple):
    span: Span | None
    """None for a whole sentence."""
    written: str
    """Its part of the sentence as written. The rows of a sentence join to it."""
    diacritized: str
    spoken: str
    """With every ending. What cannot be said is left as it is written."""
    words: int
    """How many Arabic words are written in it."""
    word_confidences: list[float]
    """For each Arabic word of `spoken`."""
    reason: Reason | None

    @property
    def confidence(self) -> float:
        return screening.confidence(self.word_confidences)


class _Stretch(NamedTuple):
    start: int
    """In the sentence's spoken tokens."""
    spoken: str
    confidences: list[float]
    reason: Reason | None


class RowMaker:
    def __init__(
        self,
        filters: Filters,
        expansions: Mapping[str, str] | None = None,
        blocked: Iterable[str] = (),
    ) -> None:
        self._filters = filters
        self._speaker, self._blocklist = Speaker(expansions), Blocklist(blocked)

    def rows(
        self,
        text: str,
        diacritized: str,
        confidences: Iterable[float],
        pinned: Iterable[Span | None] = (),
    ) -> list[Row]:
        """Kept and dropped, in order. A `pinned` span is one row, and None pins the whole."""
        line = self._with_faults(
            self._speaker.read(diacritized, confidences, screens=True), diacritized
        )
        words = len(tokens.WORD.findall(text))
        if not words:
            return [Row(None, text, diacritized, "", 0, [], Reason.NO_ARABIC)]
        spans = [span or (0, len(text)) for span in pinned]
        if spans:
            stretches = self._around(line, tokens.tokenize(text).offsets(), spans)
        else:
            stretches = self._stretches(line, 0, len(line))
        if len(stretches) == 1:
            _, spoken, chances, reason = stretches[0]
            return [Row(None, text, diacritized, spoken, words, chances, reason)]
        places = [line[stretch.start].place for stretch in stretches[1:]]
        rows = []
        for stretch, span, (start, end) in zip(
            stretches, _spans(text, places), _spans(diacritized, places), strict=True
        ):
            written = text[span[0] : span[1]]
            words = len(tokens.WORD.findall(written))
            rows.append(
                Row(span, written, diacritized[start:end], stretch.spoken, words, *stretch[2:])
            )
        return rows

    def _with_faults(self, line: Line, diacritized: str) -> Line:
        for i, token in enumerate(line) if not self._filters.keep_ill_formed else ():
            if token.is_word and not token.fault and screening.is_ill_formed(token.text):
                line[i] = token._replace(fault=Reason.ILL_FORMED)
        places = [token.place for token in line]
        faults = dict.fromkeys(tokens.before_overlong(diacritized), Reason.SYMBOLS)
        faults |= dict.fromkeys(self._blocklist.places(diacritized), Reason.BLOCKED)
        for place, fault in faults.items() if line else ():
            i = max(0, bisect.bisect_right(places, place) - 1)
            line[i] = line[i]._replace(fault=fault)
        return line

    def _around(self, line: Line, offsets: list[Span], spans: list[Span]) -> list[_Stretch]:
        """The pinned spans as they are, and the rest cut as usual. A later overlap is ignored."""
        starts = [offsets[token.place][0] for token in line]
        stretches, done = [], 0
        for span in sorted(spans):
            start, end = (bisect.bisect_left(starts, offset) for offset in span)
            if done <= start < end:
                stretches += self._stretches(line, done, start) if done < start else []
                stretches.append(self._judge(line, start, done := end))
        is_left = done < len(line) or not stretches
        return stretches + (self._stretches(line, done, len(line)) if is_left else [])

    def _stretches(self, line: Line, start: int, end: int) -> list[_Stretch]:
        filters, whole = self._filters, self._judge(line, start, end)
        if filters.whole_sentences or whole.reason in (None, Reason.NO_ARABIC):
            return [whole]
        cuts = []
        is_long = filters.seconds(whole.spoken) > filters.max_seconds
        if is_long or any(token.fault for token in line[start:end]):
            limits = filters.min_seconds, filters.max_seconds, filters.syllables_per_second
            cuts = [start + cut for cut in clauses.cut(line[start:end], *limits)]
        pieces = pairwise([start, *cuts, end])
        return [stretch for piece in pieces for stretch in self._salvaged(line, *piece)]

    def _salvaged(self, line: Line, start: int, end: int) -> list[_Stretch]:
        """A doubtful piece is cut again, if one of its clauses can then be kept."""
        whole = self._judge(line, start, end)
        if whole.reason in _DOUBTS and (cuts := clauses.cut_finely(line[start:end])):
            places = [start, *(start + cut for cut in cuts), end]
            parts = [self._judge(line, *part) for part in pairwise(places)]
            if not all(part.reason for part in parts):
                return parts
        return [whole]

    def _judge(self, line: Line, start: int, end: int) -> _Stretch:
        own = line[start:end]
        spoken = punctuation.text_of(finish(own))
        reason = self._filters.screen(own, spoken)
        return _Stretch(start, spoken, screening.word_confidences(own), reason)


def _spans(text: str, places: Sequence[int]) -> Iterator[Span]:
    offsets = tokens.tokenize(text).offsets()
    return pairwise([0, *(offsets[place][0] for place in places), len(text)])


def spread_confidence(text: str, mean: float) -> list[float]:
    """For a run that stored only a sentence's confidence: a figure for each word, with that mean.

    The packaged engine shows where the doubt lies.
    """
    if mean >= 1:
        return []
    doubts = [1 - 0.999 * max(c.probability for c in word) for word in grammar.candidates(text)]
    total, own = (1 - mean) * len(doubts), sum(doubts)
    if total <= own:
        return [1 - doubt * total / own for doubt in doubts]
    return [(1 - doubt) * (len(doubts) - total) / (len(doubts) - own) for doubt in doubts]
