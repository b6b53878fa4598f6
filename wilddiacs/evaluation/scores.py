"""From a diacritizer's lines to rates with confidence intervals."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from statistics import NormalDist
from typing import NamedTuple

from rapidfuzz.distance import LCSseq

from wilddiacs.arabic import tokens
from wilddiacs.arabic.script import WASLA
from wilddiacs.evaluation.references import Item, Reference
from wilddiacs.evaluation.words import Kind, Verdict, judge, skeleton

_Z_95 = NormalDist().inv_cdf(0.975)


class Rate(NamedTuple):
    """A percentage and its 95% confidence interval."""

    percent: float
    low: float
    high: float
    total: int


class Scored(NamedTuple):
    item: Item
    word: str
    verdict: Verdict


class Scores(NamedTuple):
    measures: dict[str, Rate]
    genres: dict[str, Rate]
    """Strict accuracy."""
    errors: list[Scored]

    def kinds(self) -> dict[Kind, int]:
        return dict(Counter(e.verdict.kind for e in self.errors if e.verdict.kind).most_common())


_Measure = Callable[[Verdict], tuple[int, int]]
_MEASURES: dict[str, _Measure] = {
    "strict": lambda v: (v.kind is None, 1),
    "lenient": lambda v: (v.lenient, 1),
    "wer": lambda v: (v.kind is not None, 1),
    "wer_without_endings": lambda v: (v.stem_errors > 0, 1),
    "der": lambda v: (v.stem_errors + v.ending_errors, v.letters),
    "der_without_endings": lambda v: (v.stem_errors, v.letters - 1),
}


def find_words(reference: Reference, output: Sequence[str]) -> list[str]:
    """What the output, a line for each line, made of each item. Empty where it lost the word."""
    found = [_align(*pair) for pair in zip(reference.lines, output, strict=True)]

    def rewritten(item: Item) -> str:
        words = found[item.line]
        return tokens.WORD.sub(
            lambda word: words.get(item.start + word.start(), ""), reference.written(item)
        )

    return list(map(rewritten, reference.items))


def judge_item(reference: Reference, item: Item, word: str) -> Verdict:
    following = reference.lines[item.line][item.end : item.end + 2].lstrip()
    return judge(word, item.answers, following.startswith(("ا", WASLA)))


def score(reference: Reference, words: Sequence[str]) -> Scores:
    """`words` has one for each item."""
    every = [
        Scored(item, word, judge_item(reference, item, word))
        for item, word in zip(reference.items, words, strict=True)
    ]
    arabic = [one for one in every if tokens.WORD.search(one.item.answers[0])]
    measures = {name: _measure(arabic, measure) for name, measure in _MEASURES.items()}
    if len(every) > len(arabic):
        measures["all_tokens"] = _measure(every, _MEASURES["strict"])
    genres = defaultdict(list)
    for one in arabic:
        genres[one.item.genre].append(one)
    return Scores(
        measures,
        {name: _measure(part, _MEASURES["strict"]) for name, part in genres.items() if name},
        [one for one in arabic if one.verdict.kind],
    )


def rate(lines: Sequence[tuple[int, int]]) -> Rate:
    """Wilson's interval for a count and a total a line, widened as far as a line's words agree."""
    total = sum(size for _, size in lines)
    if not total:
        return Rate(0.0, 0.0, 100.0, 0)
    share = sum(count for count, _ in lines) / total
    variance = sum((count - share * size) ** 2 for count, size in lines) / total**2
    effective = min(total, share * (1 - share) / variance) if variance else total
    shift = _Z_95**2 / effective
    middle = (share + shift / 2) / (1 + shift)
    reach = math.sqrt(shift * share * (1 - share) + shift**2 / 4) / (1 + shift)
    return Rate(100 * share, 100 * max(0, middle - reach), 100 * min(1, middle + reach), total)


def _measure(scored: list[Scored], measure: _Measure) -> Rate:
    lines: dict[int, tuple[int, int]] = defaultdict(lambda: (0, 0))
    for one in scored:
        (count, size), (counted, sized) = measure(one.verdict), lines[one.item.line]
        lines[one.item.line] = counted + count, sized + size
    return rate(list(lines.values()))


def _align(line: str, output: str) -> dict[int, str]:
    """The output's words by where they start in the line. Other tools drop and add words."""
    written, found = list(tokens.WORD.finditer(line)), tokens.WORD.findall(output)
    edits = LCSseq.editops([skeleton(word[0]) for word in written], list(map(skeleton, found)))
    return {
        written[block.a + i].start(): found[block.b + i]
        for block in edits.as_matching_blocks()
        for i in range(block.size)
    }
