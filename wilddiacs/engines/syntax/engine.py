"""The default engine's candidates, weighed again by the rules of case and state."""

from collections.abc import Sequence

from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines import EngineError
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.neural.engine import NeuralEngine
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.syntax.features import TAGGER
from wilddiacs.engines.syntax.rescoring import SecondPass

BEAM = 0.03
"""Less likely candidates cost time, and hardly ever win."""

_HEAVIEST = 100
_GRAPH_TOKENS = 10_000


class SyntaxEngine:
    def __init__(self, model: NeuralModel) -> None:
        self.identity = f"syntax {model.digest}"
        self._second_pass = SecondPass(_weights(model))
        self._tagger = NeuralEngine(model, BEAM)

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        tagged, start, size = self._tagger.tag(sentences), 0, 0
        for end, sentence in enumerate(sentences, 1):
            size += len(sentence.parts) // 2
            if size >= _GRAPH_TOKENS or end == len(sentences):
                part = slice(start, end)
                tagged[part] = self._second_pass.rescore(sentences[part], tagged[part])
                start, size = end, 0
        return tagged


def _weights(model: NeuralModel) -> dict[str, float]:
    if "syntax" not in model.about:
        raise EngineError("the model has no weights for the syntax engine: use the neural engine")
    weights = model.about["syntax"]
    if not isinstance(weights, dict) or TAGGER not in weights:
        raise EngineError(f"the model's syntax weights are not an object with the key {TAGGER!r}")
    for name, weight in weights.items():
        if type(weight) not in (int, float) or not abs(weight) <= _HEAVIEST:
            raise EngineError(
                f"the model's syntax weight {name!r} is not a number "
                f"from -{_HEAVIEST} to {_HEAVIEST}"
            )
    return weights
