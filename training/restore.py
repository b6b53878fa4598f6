"""A saved model's graphs as a network again, so that training can go on from any model file.

This undoes `export.py`, and finds each weight by its place in the order that export writes them.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import onnx
import torch
from onnx import numpy_helper

from training import network, vectors
from training.batches import Batcher
from training.network import EMBEDDING, LETTER
from wilddiacs.arabic import marks
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.neural.model import NeuralModel
from wilddiacs.morphology.morphemes import TAG_BITS

_Part = tuple[int, float, int]
"""One input of a product: its width, its scale and its zero."""

_STATE = 1 / 127
"""The scale of an LSTM's output."""


class _Nodes:
    """A graph's products, scales and tables, each in order."""

    def __init__(self, graph: onnx.GraphProto) -> None:
        constants = {tensor.name: numpy_helper.to_array(tensor) for tensor in graph.initializer}

        def inputs(kind: str) -> Iterator[list[Array]]:
            for node in graph.node:
                if node.op_type == kind:
                    yield [constants[name] for name in node.input if name in constants]

        self._products = inputs("MatMulIntegerToFloat")
        self.scales = [float(scale) for scale, _ in inputs("QuantizeLinear")]
        self.tables = [found[0] for found in inputs("Gather") if found and found[0].ndim]
        self.loops = [
            attribute.g
            for node in graph.node
            for attribute in node.attribute
            if attribute.name == "body"
        ]

    def product(self, *parts: _Part) -> tuple[list[Array], Array]:
        """The next product's weights for each input, and its bias. One width may be left as -1."""
        steps, _, scales, shifted = next(self._products)
        rest = len(steps) - sum(width for width, _, _ in parts) - 1
        widths = [rest if width < 0 else width for width, _, _ in parts]
        pieces = np.split((steps * scales).T, np.cumsum(widths)[:-1], 1)
        bias = shifted + sum(p.sum(1) * zero for p, (_, _, zero) in zip(pieces, parts, strict=True))
        return [p / scale for p, (_, scale, _) in zip(pieces, parts, strict=True)], bias


def restore(model: NeuralModel, batcher: Batcher) -> network.Tagger:
    """The model's network, moved over to the vocabulary and the vectors of `batcher`."""
    encoder, tagger = (
        _Nodes(onnx.load_from_string(model.graphs[name]).graph) for name in ("encoder", "tagger")
    )
    weights: dict[str, Array] = {}

    def linear(name: str, nodes: _Nodes, *parts: _Part) -> None:
        matrices, weights[f"{name}.bias"] = nodes.product(*parts)
        weights[f"{name}.weight"] = np.concatenate(matrices, 1)

    weights |= _lexical(encoder, model.arrays["vocabulary"], batcher)
    weights["symbols.weight"] = np.concatenate(encoder.tables[4:8])
    *convolutions, final, _, pooled, word, _ = encoder.scales
    linear("analyzed", encoder, (2 * marks.CLASSES, 1, 0))
    for layer, scale in enumerate(convolutions):
        linear(f"convolutions.{layer}", encoder, (-1, scale, 128))
    linear("pool", encoder, (3 * LETTER, final, 128), (-1, pooled, 0))
    linear("letter_head", encoder, (-1, final, 128))

    context = next(iter(_Nodes(tagger.loops[0]).product((-1, 1, 0))[0])).shape[0] // 4
    for index, loop in enumerate(tagger.loops):
        layer, direction = index // 2, "_l0" + "_reverse" * (index % 2)
        parts = (-1, _STATE if layer else word, 128), (context, _STATE, 128)
        (for_input, for_hidden), bias = _Nodes(loop).product(*parts)
        kinds = {"weight_ih": for_input, "weight_hh": for_hidden}
        kinds |= dict.fromkeys(("bias_ih", "bias_hh"), bias / 2)
        weights |= {f"context.{layer}.{kind}{direction}": array for kind, array in kinds.items()}
    of_layers, weights["context_head.bias"] = tagger.product(
        *[(2 * context, _STATE, 128)] * network.LAYERS
    )
    weights["context_head.weight"] = np.mean(of_layers, 0)
    for name, scale in zip(("hidden", "output"), tagger.scales, strict=True):
        linear(name, tagger, (-1, scale, 0))

    tensors = {name: torch.tensor(array, dtype=torch.float32) for name, array in weights.items()}
    restored = network.Tagger(network.width_of(tensors))
    restored.load_state_dict(tensors)
    return restored


def _lexical(encoder: _Nodes, vocabulary: Array, batcher: Batcher) -> dict[str, Array]:
    old_vectors, old_rows, words, stems = encoder.tables[:4]
    (tags, own, host, for_word, *for_stems), bias = encoder.product(
        (TAG_BITS, 1 / 32, 0),
        *[(vectors.WIDTH, 1 / vectors.SCALE, 128)] * 2,
        *[(EMBEDDING, 1, 128)] * 3,
    )
    _, old, new = np.intersect1d(vocabulary, batcher.data.vocabulary, return_indices=True)
    # New vectors have other axes, so the weights are turned by the map from them to the old ones.
    pairs = batcher.data.vectors[new].astype(float), old_vectors[old] - 128.0
    turn = np.linalg.lstsq(*pairs)[0].T if len(new) > vectors.WIDTH else np.eye(vectors.WIDTH)
    moved = np.zeros(words.shape)
    moved[batcher.word_rows[new]] = words[old_rows[old]] - 128.0
    moved[0] = 0
    (words, for_word), (stems, for_stem) = (
        _balance(table, matrices, own)
        for table, matrices in ((moved, [for_word]), (stems - 128.0, for_stems))
    )
    matrix = np.concatenate([tags, own @ turn, host @ turn, for_word, for_stem], 1)
    return {
        "words.weight": words,
        "stems.weight": stems,
        "lexical.weight": matrix,
        "lexical.bias": bias,
    }


def _balance(table: Array, matrices: Sequence[Array], like: Array) -> tuple[Array, Array]:
    """Export merged a table's scale into its weights. They get the size of their neighbours."""
    matrix = np.mean(matrices, 0)
    scale = max(matrix.std(), 1e-9) / like.std()
    return table * scale, matrix / scale
