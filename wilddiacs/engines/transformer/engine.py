"""Tagging: the default engine offers readings, the encoder scores them, and the two are mixed."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, starmap
from pathlib import Path

import numpy as np
import onnxruntime
from tokenizers import Tokenizer

from wilddiacs.arabic import tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines import EngineError
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.neural.engine import Window, batches
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.neural.runtime import open_graph
from wilddiacs.engines.transformer import encoder, features, store
from wilddiacs.engines.transformer.model import TransformerModel
from wilddiacs.engines.transformer.pieces import Splitter
from wilddiacs.engines.transformer.shortlist import Shortlister

_GPU_PROVIDERS = "CUDAExecutionProvider", "ROCMExecutionProvider", "DmlExecutionProvider"
_LOG_BEAM = math.log(0.01)
_SURE = 0.9
"""The share of a word's probability that its best reading needs, to leave no doubt."""
_OFFERED_AT_ONCE = 500

_Offered = list[Sequence[Candidate]]
Scored = tuple[Sequence[Candidate], list[float]]
"""A word's candidates, and the encoder's score of each."""


class TransformerEngine:
    def __init__(
        self, model: TransformerModel, neural: NeuralModel, folder: Path | None = None
    ) -> None:
        """`folder` has the pretrained encoder's files. Without it they come from Hugging Face."""
        gpus = [name for name in onnxruntime.get_available_providers() if name in _GPU_PROVIDERS]
        # A GPU has no kernel for the int8 products, and gets the graph in float32.
        converted = store.converted(model, folder, in_int8=not gpus)
        self.identity = f"transformer {model.digest} {neural.digest}"
        self._shortlister = Shortlister(neural)
        self._table, self._mix = model.arrays["table.weight"], model.about["mix"]
        try:
            self._graph = open_graph(converted / store.GRAPH, gpus)
            # Mapped, so that only the rows of pieces that the text uses take memory.
            self._pieces = np.load(converted / store.PIECES, mmap_mode="r")
            self._piece_scales = np.load(converted / store.PIECE_SCALES)
            self._split = Splitter(Tokenizer.from_file(str(converted / encoder.TOKENIZER)))
        except Exception as error:  # The tokenizer raises no narrower class.
            raise EngineError(f"{converted} is damaged, so delete it: {error}") from error

    def tag(self, sentences: Sequence[Sentence]) -> list[list[Sequence[Candidate]]]:
        """The encoder reads only the sentences in which the default engine has a doubt."""
        alone = self._mix | {"network": 1}
        return [
            [mix(*word, self._mix) for word in self._score(sentence, offered)]
            if any(map(_is_in_doubt, offered))
            else [mix(options, [0] * len(options), alone) for options in offered]
            for sentence, offered in self._offers(sentences)
        ]

    def score(self, sentences: Sequence[Sentence]) -> Iterator[list[Scored]]:
        return starmap(self._score, self._offers(sentences))

    def _offers(self, sentences: Sequence[Sentence]) -> Iterator[tuple[Sentence, _Offered]]:
        """A few at a time, since a word has many readings until the encoder has chosen."""
        for start in range(0, len(sentences), _OFFERED_AT_ONCE):
            some = sentences[start : start + _OFFERED_AT_ONCE]
            yield from zip(some, self._shortlister.tag(some), strict=True)

    def _score(self, sentence: Sentence, offered: _Offered) -> list[Scored]:
        if not offered:
            return []
        windows = (window for _, some in batches([sentence]) for window in some)
        vectors = np.concatenate(list(map(self._read, windows)))
        rows = [features.of_reading(one.analysis.form) for word in offered for one in word]
        products = self._table[rows].sum(1) * np.repeat(vectors, list(map(len, offered)), 0)
        scores = iter(products.sum(1).tolist())
        return [(options, list(islice(scores, len(options)))) for options in offered]

    def _read(self, window: Window) -> Array:
        """A vector for each Arabic word that the window tags."""
        ids, sizes, rows = self._split(window.tokens)
        pooling = np.zeros((len(sizes), len(ids)), np.float32)
        owners = np.repeat(np.arange(len(sizes)), sizes)
        pooling[owners, np.arange(1, len(ids) - 1)] = 1 / sizes[owners]
        inputs = {
            "pieces": (self._pieces[ids] * self._piece_scales[ids])[None],
            "places": np.arange(len(ids)),
            "pooling": pooling,
            "affixes": self._table[rows].sum(1),
        }
        wanted = slice(window.start, window.end)
        vectors: Array = self._graph.run(None, inputs)[0][wanted]
        return vectors[list(map(tokens.is_word, window.tokens[wanted]))]


def _is_in_doubt(options: Sequence[Candidate]) -> bool:
    chances = [option.probability for option in options]
    return max(chances) < _SURE * sum(chances)


def mix(
    options: Sequence[Candidate], scores: Sequence[float], weights: Mapping[str, float]
) -> list[Candidate]:
    """Weigh both opinions. A reading that breaks a hint keeps a score, but has no probability."""
    network, encoder = weights["network"], weights["encoder"]
    mixed = [
        (option, network * option.score + encoder * score)
        for option, score in zip(options, scores, strict=True)
    ]
    if not (fitting := [score for option, score in mixed if option.probability]):
        return list(options)
    best = max(fitting)
    # What the default engine left for readings that are not on the list stays with them.
    unlisted = max(1 - sum([option.probability for option in options]), 0)
    total = sum([math.exp(score - best) for score in fitting]) * (1 + weights["rest"] * unlisted)
    return [
        Candidate(analysis, score, probability and math.exp(score - best) / total)
        for (analysis, _, probability), score in mixed
        if not probability or score - best >= _LOG_BEAM
    ]
