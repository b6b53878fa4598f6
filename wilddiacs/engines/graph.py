"""A small builder of ONNX graphs whose matrix products are exact integer arithmetic.

Every scale is fixed when the graph is written, so no word's result depends on its batch.
"""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import onnx
from onnx import helper, numpy_helper

from wilddiacs.engines.arrays import Array

OPSET = 19
_IR_VERSION = 9
# Seven bits: on a CPU without VNNI a sum of two full eight-bit products overflows.
WEIGHT_LIMIT = 63


class Bytes(NamedTuple):
    """A uint8 tensor that stands for `(value - zero) * scale`."""

    name: str
    scale: float
    zero: int = 128


class Graph:
    def __init__(self, prefix: str) -> None:
        self._names = (f"{prefix}{number}" for number in itertools.count())
        self._nodes: list[onnx.NodeProto] = []
        self._inputs: list[onnx.ValueInfoProto] = []
        self._constants: list[onnx.TensorProto] = []

    def input(self, name: str, dtype: type, *shape: int | None) -> str:
        self._inputs.append(_declare(name, dtype, shape))
        return name

    def constant(self, value: Any, dtype: type = np.float32) -> str:
        self._constants.append(numpy_helper.from_array(np.asarray(value, dtype), next(self._names)))
        return self._constants[-1].name

    def axes(self, *values: int) -> str:
        return self.constant(values, np.int64)

    def op(self, kind: str, *inputs: str, **attributes: Any) -> str:
        return self.ops(kind, 1, *inputs, **attributes)[0]

    def ops(self, kind: str, outputs: int, *inputs: str, **attributes: Any) -> list[str]:
        names = list(itertools.islice(self._names, outputs))
        self._nodes.append(helper.make_node(kind, inputs, names, **attributes))
        return names

    def cast(self, name: str, dtype: type = np.float32) -> str:
        return self.op("Cast", name, to=helper.np_dtype_to_tensor_dtype(np.dtype(dtype)))

    def normalize(self, name: str, width: int) -> str:
        return self.op("LayerNormalization", name, self.constant(np.ones(width)))

    def quantize(self, name: str, limit: float, signed: bool = True) -> Bytes:
        """Clip to `limit`. With no sign this is also a ReLU."""
        scale, zero = (limit / 127, 128) if signed else (limit / 255, 0)
        inputs = name, self.constant(scale), self.constant(zero, np.uint8)
        return Bytes(self.op("QuantizeLinear", *inputs), scale, zero)

    def linear(self, parts: Sequence[tuple[Bytes, Array]], bias: Array) -> str:
        """The sum of each input times its [out, in] weights, as one integer product."""
        weights = np.concatenate([weight * part.scale for part, weight in parts], 1).T
        scales = np.abs(weights).max(0).clip(1e-12) / WEIGHT_LIMIT
        steps = (weights / scales).round()
        zeros = np.concatenate([np.full(weight.shape[1], part.zero) for part, weight in parts])
        names = [part.name for part, _ in parts]
        joined = self.op("Concat", *names, axis=-1) if len(names) > 1 else names[0]
        inputs = joined, self.constant(steps, np.int8), self.constant(1), self.constant(scales)
        shifted = self.constant(bias - zeros @ steps * scales)
        return self.op("MatMulIntegerToFloat", *inputs, "", "", shifted, domain="com.microsoft")

    def finish(self, *outputs: tuple[str, type, int]) -> onnx.GraphProto:
        """Each output is a name, a type and a rank."""
        declared = [_declare(name, dtype, [None] * rank) for name, dtype, rank in outputs]
        return helper.make_graph(
            self._nodes, next(self._names), self._inputs, declared, self._constants
        )


def serialize(graph: onnx.GraphProto) -> bytes:
    opsets = [helper.make_opsetid("", OPSET), helper.make_opsetid("com.microsoft", 1)]
    model: bytes = helper.make_model(
        graph, opset_imports=opsets, ir_version=_IR_VERSION
    ).SerializeToString()
    return model


def _declare(name: str, dtype: type, shape: Sequence[int | None]) -> onnx.ValueInfoProto:
    return helper.make_tensor_value_info(
        name, helper.np_dtype_to_tensor_dtype(np.dtype(dtype)), shape
    )
