"""P, L and the MLE disambiguator's word model, from vowelled text in place of a treebank."""

import math
from collections import Counter, defaultdict
from itertools import chain
from typing import Any, NamedTuple

from training.baselines.corpus import Corpus
from training.camel_database.features import NEUTRAL
from wilddiacs.arabic import forms
from wilddiacs.engines.camel import edits
from wilddiacs.engines.camel.edits import Features

_COMMONEST_WORDS = 30_000


class Estimates(NamedTuple):
    logprobs: dict[tuple[str, str], float]
    words: dict[str, Features]
    """Each word's commonest analysis."""


def estimate(analyzer: Any, corpus: Corpus) -> Estimates:
    """A vowelled word's count is shared between the analyses that are written like it."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for (letters, codes), count in Counter(
        token for token in chain(*corpus) if token.codes
    ).items():
        seen[letters][forms.to_form(letters, codes)] += count
    counts: dict[tuple[str, str], float] = defaultdict(float)
    commonest = {}
    for letters in sorted(seen, key=lambda word: -seen[word].total())[:_COMMONEST_WORDS]:
        by_form = defaultdict(list)
        for analysis in analyzer.analyze(letters):
            form, as_written = edits.make_form(letters, analysis)
            if as_written and form in seen[letters] and analysis["source"] != "backoff":
                by_form[form].append(analysis)
        for form, analyses in by_form.items():
            for analysis in analyses:
                for pos in analysis["pos"], "":
                    counts[pos, analysis["lex"]] += seen[letters][form] / len(analyses)
        if by_form:
            commonest[letters] = by_form[max(by_form, key=seen[letters].__getitem__)]
    total = sum(counts.values()) / 2
    logprobs = {key: round(math.log10(count / total), 3) for key, count in counts.items()}
    words = {}
    for letters, analyses in commonest.items():
        best = max(analyses, key=lambda analysis: counts[analysis["pos"], analysis["lex"]])
        words[letters] = {name: best[name] for name in ("diac", "lex", "bw", "pos", *NEUTRAL)}
    return Estimates(logprobs, words)
