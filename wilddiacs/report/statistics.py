"""How a text uses marks, as counts that add up. The rows are table 1 of Elgamal et al. (2024)."""

import re
import statistics
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import compress
from typing import NamedTuple, Self

from wilddiacs.arabic import hints, script, tokens, wellformed
from wilddiacs.arabic.script import FATHATAN_MARK, MARKS, SHADDA_MARK, SHORT_VOWELS, TANWIN
from wilddiacs.arabic.tokens import Sentence


class Statistic(NamedTuple):
    letter: str
    name: str
    title: str


_MARK_NAMES = (
    "tanwin_fath",
    "tanwin_damm",
    "tanwin_kasr",
    "fatha",
    "damma",
    "kasra",
    "shadda",
    "sukun",
    "dagger_alif",
)
ROWS = (
    Statistic("a", "lines", "Lines"),
    Statistic("b", "words", "Arabic words"),
    Statistic("c", "percent_marked_lines", "% of lines with any mark"),
    Statistic("d", "percent_marked_words", "% of words with any mark"),
    Statistic("e", "marks_per_marked_word", "Marks per marked word"),
    Statistic("f", "percent_maximal_words", "% of words that are maximally diacritized"),
    *(
        Statistic(letter, f"percent_{name}", f"% of marks that are {name.replace('_', ' ')}")
        for letter, name in zip("ghijklmno", _MARK_NAMES, strict=True)
    ),
    Statistic("p", "percent_wikinews_correlation", "% correlation of the marks with WikiNews"),
    Statistic(
        "q", "percent_canonical_clusters", "% of marked words whose clusters are all canonical"
    ),
    Statistic("r", "percent_tanwin_before_alif", "% of tanwin fath written before its alif"),
    Statistic("s", "percent_shadda_before_vowel", "% of shaddas written before their vowel"),
)

WIKINEWS_MARKS = 0.8, 0.4, 1.5, 39.9, 9.4, 24.5, 6.9, 16.7, 0.0
"""The share of each mark in WikiNews, with which a corpus's shares are correlated."""

_VOWEL = f"[{TANWIN}{SHORT_VOWELS}]"
_ORDERS = {
    "tanwin_before_alif": re.compile(f"{FATHATAN_MARK}(?:(?<=[^اى].){SHADDA_MARK}?[اى])"),
    "tanwin_after_alif": re.compile(f"{FATHATAN_MARK}(?<=[اى].)"),
    "shadda_before_vowel": re.compile(f"{SHADDA_MARK}{_VOWEL}"),
    "shadda_after_vowel": re.compile(f"{SHADDA_MARK}(?<={_VOWEL}.)(?!{_VOWEL})"),
}


class Tallied(NamedTuple):
    text: str
    tally: wellformed.WordTally


class Counts:
    """What the statistics are worked out from. The sum of two is the count of both texts."""

    def __init__(self, counts: Mapping[str, int] | None = None) -> None:
        self._counts = Counter(counts)

    @classmethod
    def of(
        cls, lines: Iterable[str], sentences: Iterable[Sentence | Tallied] | None = None
    ) -> Self:
        """Count whole lines; blank ones do not count. Many at a time are cheaper.

        A caller that has their `sentences` spares reading the words again.
        """
        lines = [line for line in lines if line and not line.isspace()]
        counts = _count_words(map(tokens.tokenize, lines) if sentences is None else sentences)
        counts.update(lines=len(lines), marked_lines=sum(map(hints.has_wild_diacritics, lines)))
        return cls(+counts)

    @classmethod
    def from_dict(cls, counts: Mapping[str, int]) -> Self:
        return cls(counts)

    def to_dict(self) -> dict[str, int]:
        return dict(sorted(self._counts.items()))

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(self._counts + other._counts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Counts) and self._counts == other._counts

    def __repr__(self) -> str:
        return f"Counts({self.to_dict()})"

    def table(self) -> dict[str, float | int | None]:
        """The value of each of `ROWS`; None where there is nothing to divide by."""
        count = self._counts
        by_mark = [count[name] for name in _MARK_NAMES]
        varies = len(set(by_mark)) > 1
        values = (
            count["lines"],
            count["words"],
            _percent(count["marked_lines"], count["lines"]),
            _percent(count["marked_words"], count["words"]),
            sum(by_mark) / count["marked_words"] if count["marked_words"] else None,
            _percent(count["maximal_words"], count["words"]),
            *(_percent(mark, sum(by_mark)) for mark in by_mark),
            100 * statistics.correlation(by_mark, WIKINEWS_MARKS) if varies else None,
            _percent(count["canonical_words"], count["marked_words"]),
            _percent(
                count["tanwin_before_alif"],
                count["tanwin_before_alif"] + count["tanwin_after_alif"],
            ),
            _percent(
                count["shadda_before_vowel"],
                count["shadda_before_vowel"] + count["shadda_after_vowel"],
            ),
        )
        return {row.name: value for row, value in zip(ROWS, values, strict=True)}


def _count_words(sentences: Iterable[Sentence | Tallied]) -> Counter[str]:
    counts: Counter[str] = Counter()
    tallies, marked = [], []
    for sentence in sentences:
        if isinstance(sentence, Tallied):
            tallies.append(sentence.tally)
            marked += [sentence.text] if sentence.tally.marked else []
            continue
        parts, places = sentence.parts, sentence.word_places
        counts["words"] += len(places)
        for i in compress(places, map(script.ANY_MARK.search, map(parts.__getitem__, places))):
            marked.append(form := tokens.plain_form(parts[i]))
            broken = wellformed.SHAPES[form].broken_rule(*wellformed.surroundings(parts, i))
            counts["marked_words"] += 1
            counts["maximal_words"] += not broken
            counts["canonical_words"] += wellformed.has_canonical_clusters(form)
    words, canonical, maximal = map(sum, zip((0, 0, 0), *tallies, strict=True))
    counts.update(
        words=words, marked_words=canonical, canonical_words=canonical, maximal_words=maximal
    )
    text = " ".join(marked)
    counts.update({name: text.count(mark) for name, mark in zip(_MARK_NAMES, MARKS, strict=True)})
    counts.update({name: len(order.findall(text)) for name, order in _ORDERS.items()})
    return counts


def _percent(part: int, whole: int) -> float | None:
    return 100 * part / whole if whole else None
