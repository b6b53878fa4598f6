"""What is known of each word of a diacritized sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from wilddiacs.arabic import context, tokens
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
                others.setdefault(context.edit(option.analysis.form, True, ""), option.probability)
        details.append(WordDetail(start, end, word, best, list(others.items())[:MOST_RUNNERS_UP]))
    return details
