"""What is known of each word of a diacritized sentence."""

import functools
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from wilddiacs.arabic import context, joined, tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing import ranking
from wilddiacs.engines.analysis import Candidate

MOST_RUNNERS_UP = 3


class WordDetail(NamedTuple):
    start: int
    end: int
    """Where the word stands in the text as written, in code points."""
    diacritized: str
    chosen: Candidate
    runners_up: list[tuple[str, float]]
    """Other readings as said alone, each with its probability, best first."""


def describe(
    sentence: Sentence,
    diacritized: str,
    chosen: Sequence[Candidate],
    candidates: Sequence[Sequence[Candidate]],
) -> list[WordDetail]:
    chosen, candidates = _as_written(sentence, chosen, candidates)
    sentence = tokens.tokenize(sentence.text)
    spans = [span for span in sentence.offsets() if tokens.is_word(sentence.text[span[0]])]
    details = []
    for (start, end), word, best, options in zip(
        spans, tokens.tokenize(diacritized).words, chosen, candidates, strict=True
    ):
        ranked = (
            ranking.rank_by_hints(sentence.text[start:end], options) if len(options) > 1 else []
        )
        others: dict[str, float] = {}
        for option in ranked:
            if option.analysis.form != best.analysis.form:
                # The writer or a rule may have made the chosen one surer than the engine was.
                chance = min(option.probability, 1 - best.probability)
                others.setdefault(context.edit(option.analysis.form, True, ""), chance)
        details.append(WordDetail(start, end, word, best, list(others.items())[:MOST_RUNNERS_UP]))
    return details


def _as_written(
    sentence: Sentence, chosen: Sequence[Candidate], candidates: Sequence[Sequence[Candidate]]
) -> tuple[list[Candidate], list[Sequence[Candidate]]]:
    """Puts together again the words that are written as one. A rival differs in one of them."""
    chosen, candidates = list(chosen), list(candidates)
    words_before = list(accumulate(map(tokens.is_word, sentence.tokens), initial=0))
    for group in reversed(joined.groups(sentence.parts)):
        own = slice(words_before[group.start], words_before[group.stop])
        best = chosen[own]
        rivals = [
            functools.reduce(_join, [*best[:i], option, *best[i + 1 :]])
            for i, options in enumerate(candidates[own])
            for option in options
        ]
        chosen[own] = [functools.reduce(_join, best)]
        candidates[own] = [[chosen[own.start], *rivals]]
    return chosen, candidates


def _join(first: Candidate, second: Candidate) -> Candidate:
    head, tail = first.analysis, second.analysis
    form = context.add_helping_vowel(head.form, context.wasla_vowel(tail.form))
    analysis = head._replace(
        form=form + context.elide_wasla(tail.form), unknown=head.unknown or tail.unknown
    )
    return Candidate(analysis, first.score + second.score, first.probability * second.probability)
