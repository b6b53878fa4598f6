"""Counts words and pairs of words."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from training.baselines.corpus import Corpus, Token
from wilddiacs.arabic import tokens
from wilddiacs.engines.baselines.bigrams import EDGE, UNSEEN
from wilddiacs.engines.baselines.model import BaselineModel


def train(corpus: Corpus) -> BaselineModel:
    return count_bigrams("hmm", corpus)[0]


def count_bigrams(
    engine: str, sentences: Iterable[list[Token]]
) -> tuple[BaselineModel, dict[Token, int]]:
    """The model that `Bigrams` reads, and the number of each state."""
    states = {Token("", b""): UNSEEN, Token(" ", b""): EDGE}

    def state(token: Token) -> int:
        if not token.codes and tokens.is_word(token.letters):
            return UNSEEN
        return states.setdefault(token, len(states))

    numbered = chain.from_iterable([*map(state, sentence), EDGE] for sentence in sentences)
    running = np.fromiter(chain([EDGE], numbered), np.int64)
    left, right = running[:-1], running[1:]
    both_seen = (left != UNSEEN) & (right != UNSEEN)
    pairs, times = np.unique((left * len(states) + right)[both_seen], return_counts=True)
    tables = {"letters": [s.letters for s in states], "readings": [s.codes.hex() for s in states]}
    arrays = {"counts": np.bincount(right), "pairs": pairs, "times": times.astype(np.int32)}
    return BaselineModel(engine, tables, arrays), states
