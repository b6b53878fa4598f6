"""The second pass: a conditional random field over the tagger's candidates."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from wilddiacs.arabic.memo import Memo
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.syntax import features
from wilddiacs.engines.syntax.features import TAGGER, Choice, Pair
from wilddiacs.engines.syntax.field import Field, Tagged
from wilddiacs.engines.syntax.morphology import Morphology

_ROUNDS = 5
_STRONGEST = 30.0
"""No fitted score comes near this. It keeps any model's odds finite."""


class SecondPass:
    """Threads may share it: its only state is caches of pure functions."""

    def __init__(self, weights: Mapping[str, float]) -> None:
        self._weights, self._morphology = weights, Morphology()
        self._scores: Memo[Choice, float] = Memo(
            lambda choice: self._weigh(features.of_choice(choice)), 1 << 14
        )
        self._odds: Memo[Pair, float] = Memo(
            lambda pair: math.exp(self._weigh(features.of_pair(pair))), 1 << 17
        )

    def rescore(
        self, sentences: Sequence[Sentence], tagged: Tagged
    ) -> list[list[Sequence[Candidate]]]:
        """The same candidates in the same order.

        Each word's probabilities keep their sum, and so the tagger's doubt that any is right.
        """
        field = Field(sentences, tagged, self._morphology)
        graph, logprobs = field.graph, np.log(field.probabilities)
        scores = np.array([self._scores[choice] for choice in field.choices])[field.choice_rows]
        scores += self._weights[TAGGER] * logprobs
        odds = np.array([self._odds[pair] for pair in field.pairs])[field.pair_rows]
        beliefs = before = graph.start(logprobs)
        for _ in range(_ROUNDS):
            beliefs = graph.propagate(beliefs, scores, odds)
        shifts = (beliefs.choices - before.choices).tolist()
        sums = np.bincount(graph.words, field.probabilities).clip(max=1)
        probabilities = (np.exp(beliefs.choices) * sums[graph.words]).tolist()

        def shifted(options: Sequence[Candidate], row: int | None) -> Sequence[Candidate]:
            if row is None:
                return options
            result = list(options)
            for i, (analysis, score, probability) in enumerate(options):
                # One with no chance goes against the writer's marks, and is left to re-ranking.
                if probability:
                    result[i] = Candidate(analysis, score + shifts[row], probabilities[row])
                    row += 1
            return result

        starts = iter(field.starts)
        return [[shifted(options, next(starts)) for options in words] for words in tagged]

    def _weigh(self, names: Iterable[str]) -> float:
        score = sum(self._weights.get(name, 0.0) for name in names)
        return max(-_STRONGEST, min(score, _STRONGEST))
