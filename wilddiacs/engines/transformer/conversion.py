"""The encoder with its adapter and head, as one ONNX graph that reads one sentence.

Each product takes its int8 scale from that sentence alone, so no result depends on a batch.
`training/transformer/network.py` is the same computation: change the two together.
"""

import numpy as np

from wilddiacs.engines.arrays import Array
from wilddiacs.engines.graph import WEIGHT_LIMIT, Graph, serialize
from wilddiacs.engines.transformer import encoder
from wilddiacs.engines.transformer.model import TransformerModel, row_scales

_SMOOTHING = 0.5
"""How much of an outsized input's range is moved into the weights (Xiao et al. 2023)."""
_ONNX_GATES = [0, 3, 1, 2]
"""PyTorch stores an LSTM's gates as input, forget, cell, output, and ONNX in this order."""


class _Builder(Graph):
    def __init__(self, arrays: dict[str, Array], weights: encoder.Weights, in_int8: bool) -> None:
        super().__init__("x")
        self._arrays, self._weights, self._in_int8 = arrays, weights, in_int8

    def dense(self, states: str, weight: Array, bias: Array) -> str:
        return self.op(
            "Add", self.op("MatMul", states, self.constant(weight.T)), self.constant(bias)
        )

    def head(self, states: str, name: str) -> str:
        return self.dense(states, self._arrays[f"{name}.weight"], self._arrays[f"{name}.bias"])

    def gelu(self, states: str) -> str:
        return self.op("Gelu", states, domain="com.microsoft")

    def norm(self, states: str, scale_and_bias: tuple[Array, Array], epsilon: float) -> str:
        return self.op(
            "LayerNormalization", states, *map(self.constant, scale_and_bias), epsilon=epsilon
        )

    def product(self, states: str, layer: int, part: str) -> str:
        name = f"layers.{layer}.{part}"
        weight, bias = self._weights.of_layer(layer, part)
        if f"{name}.up" in self._arrays:
            weight = weight + self._arrays[f"{name}.up"] @ self._arrays[f"{name}.down"]
        if not self._in_int8:
            return self.dense(states, weight, bias)
        ratios = self._arrays[f"{name}.largest"].clip(1e-2) / np.abs(weight).max(0).clip(1e-2)
        weight = weight * (smoothing := ratios**_SMOOTHING)
        scales = row_scales(weight, WEIGHT_LIMIT)
        return self.op(
            "DynamicQuantizeMatMul",
            self.op("Mul", states, self.constant(1 / smoothing)),
            self.constant((weight / scales).round().T, np.int8),
            self.constant(scales.ravel()),
            "",
            self.constant(bias),
            domain="com.microsoft",
        )

    def layer(self, states: str, number: int, shape: encoder.Shape) -> str:
        parts = self.ops(
            "Split", 3, self.product(states, number, "attention"), axis=2, num_outputs=3
        )
        mixed = self.op("MultiHeadAttention", *parts, num_heads=shape.heads, domain="com.microsoft")
        states = self.op("Add", states, self.product(mixed, number, "merge"))
        states = self.norm(states, self._weights.of_layer(number, "merge_norm"), shape.epsilon)
        expanded = self.gelu(self.product(states, number, "expand"))
        states = self.op("Add", states, self.product(expanded, number, "contract"))
        return self.norm(states, self._weights.of_layer(number, "contract_norm"), shape.epsilon)

    def lstm(self, words: str) -> str:
        def both_ways(name: str) -> Array:
            pair = [self._arrays[f"{way}.{name}_l0"] for way in ("forwards", "backwards")]
            gates = np.stack(pair).reshape(2, 4, -1, *pair[0].shape[1:])[:, _ONNX_GATES]
            return gates.reshape(2, *pair[0].shape)

        biases = np.concatenate([both_ways("bias_ih"), both_ways("bias_hh")], 1)
        matrices = both_ways("weight_ih"), both_ways("weight_hh"), biases
        output = self.op(
            "LSTM",
            self.op("Unsqueeze", words, self.axes(1)),
            *map(self.constant, matrices),
            hidden_size=matrices[1].shape[2],
            direction="bidirectional",
        )
        return self.op("Flatten", output)


def convert(
    model: TransformerModel, weights: encoder.Weights, shape: encoder.Shape, in_int8: bool
) -> bytes:
    """The graph gives each token the vector that its readings' vectors are multiplied by."""
    arrays = model.arrays
    graph, width = _Builder(arrays, weights, in_int8), len(arrays["mean"])
    op = graph.op
    states = op(
        "Add",
        graph.input("pieces", np.float32, 1, None, width),
        op(
            "Gather",
            graph.constant(weights.positions(shape)),
            graph.input("places", np.int64, None),
        ),
    )
    states = graph.norm(states, weights.first_norm(), shape.epsilon)
    for number in range(model.about["layers"]):
        states = graph.layer(states, number, shape)
    pooling = graph.input("pooling", np.float32, None, None)
    states = op("MatMul", pooling, op("Squeeze", states, graph.axes(0)))
    states = op("Sub", states, graph.constant(arrays["mean"]))
    states = op("Div", states, graph.constant(arrays["spread"]))
    affixes = graph.input("affixes", np.float32, None, arrays["table.weight"].shape[1])
    words = graph.head(op("Concat", states, affixes, axis=1), "word")
    hidden = graph.gelu(graph.head(op("Concat", words, graph.lstm(words), axis=1), "hidden"))
    return serialize(graph.finish((graph.head(hidden, "output"), np.float32, 2)))
