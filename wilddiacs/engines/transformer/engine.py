"""Tagging: the default engine offers readings, the encoder scores them, and the two are mixed."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import onnxruntime
from tokenizers import Tokenizer

from wilddiacs.arabic import tokens
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.engines import EngineError
from wilddiacs.engines.analysis import Candidate
from wilddiacs.engines.arrays import Array, starts_of
from wilddiacs.engines.neural.engine import Window, batches
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.engines.neural.runtime import open_graph
from wilddiacs.engines.transformer import encoder, features, store
from wilddiacs.engines.transformer.model import TransformerModel
from wilddiacs.engines.transformer.pieces import Splitter
from wilddiacs.engines.transformer.shortlist import Shortlister

_GPU_PROVIDERS = "CUDAExecutionProvider", "ROCMExecutionProvider", "DmlExecutionProvider"
_BEAM = 0.01

Scored = tuple[Sequence[Candidate], Array]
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
        return [[mix(*word, self._mix) for word in words] for words in self.score(sentences)]

    def score(self, sentences: Sequence[Sentence]) -> Iterator[list[Scored]]:
        for sentence, offered in zip(sentences, self._shortlister.tag(sentences), strict=True):
            if all(len(options) == 1 for options in offered):
                yield [(options, np.zeros(1)) for options in offered]
                continue
            windows = (window for _, some in batches([sentence]) for window in some)
            vectors = np.concatenate(list(map(self._read, windows)))
            counts = np.array(list(map(len, offered)))
            rows = [features.of_reading(one.analysis.form) for word in offered for one in word]
            scores = (self._table[rows].sum(1) * np.repeat(vectors, counts, 0)).sum(1)
            yield list(zip(offered, np.split(scores, starts_of(counts)[1:]), strict=True))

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


def mix(
    options: Sequence[Candidate], scores: Array, weights: Mapping[str, float]
) -> list[Candidate]:
    """Weigh both opinions. A reading that breaks a hint keeps a score, but has no probability."""
    offered = np.array([(option.score, option.probability) for option in options])
    mixed = weights["network"] * offered[:, 0] + weights["encoder"] * scores
    fits = offered[:, 1] > 0
    if not fits.any():
        return list(options)
    odds = np.exp(np.where(fits, mixed - mixed[fits].max(), -np.inf))
    # What the default engine left for readings that are not on the list stays with them.
    unlisted = max(1 - offered[:, 1].sum(), 0)
    probabilities = odds / odds.sum() / (1 + weights["rest"] * unlisted)
    return [
        Candidate(option.analysis, score, probability)
        for option, score, probability, is_kept in zip(
            options, mixed.tolist(), probabilities.tolist(), (odds >= _BEAM) | ~fits, strict=True
        )
        if is_kept
    ]
