"""Weighs another engine's candidates again, by what a user's corrections said."""

import math
import operator
from collections.abc import Sequence
from pathlib import Path

from wilddiacs import engines
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines import Engine, EngineError
from wilddiacs.engines.adapted import memory
from wilddiacs.engines.adapted.memory import Memory, Place
from wilddiacs.engines.adapted.model import AdaptedModel, is_adapted
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import NeuralModel

_BEAM = 0.01
"""Wider than the default engine's own, so that a correction has a rival to promote."""


class AdaptedEngine:
    def __init__(
        self, base: Engine, known: Memory, weights: Sequence[float], digest: str = ""
    ) -> None:
        self.identity = f"{base.identity}, adapted {digest}"
        self._base, self._memory, self._weights = base, known, weights

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        return [
            [
                reweigh(*word, self._memory, self._weights)
                for word in zip(memory.places(sentence), words, strict=True)
            ]
            for sentence, words in zip(sentences, self._base.tag(sentences), strict=True)
        ]


def reweigh(
    place: Place, options: Sequence[Candidate], known: Memory, weights: Sequence[float]
) -> Sequence[Candidate]:
    if len(options) == 1 and not known.entries(place.word):
        return options
    weighed = known.weigh(place, options)
    if len(weighed) < 2:
        return options
    scores = [sum(map(operator.mul, evidence, weights)) for _, evidence in weighed]
    top, best = max(scores), max(one.score for one in options if one.probability)
    odds = [math.exp(score - top) for score in scores]
    # The engine's doubt that any of its readings is right stays. So do the readings that
    # break a writer's mark, for ranking to judge.
    share = sum(one.probability for one in options) / sum(odds)
    return [
        Candidate(analysis, best + score - top, share * own)
        for (analysis, _), score, own in zip(weighed, scores, odds, strict=True)
    ] + [one for one in options if not one.probability]


def load_base(name: str, content: bytes, encoder: str | Path | None) -> Engine:
    if name == engines.DEFAULT_ENGINE and not is_adapted(content):
        return NeuralEngine(NeuralModel.from_bytes(content), _BEAM)
    return engines.load_engine(name, content, encoder=encoder)


def load_adapted(name: str, content: bytes, encoder: str | Path | None) -> Engine:
    model = AdaptedModel.from_bytes(content)
    if model.engine != name:
        raise EngineError(f"the model was adapted for --engine {model.engine}, not {name}")
    base = load_base(name, model.base, encoder)
    return AdaptedEngine(base, model.memory, model.weights, model.digest)
