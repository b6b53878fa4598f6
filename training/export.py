"""The trained tagger as two int8 ONNX graphs: `encoder` for a word, `tagger` for a sentence."""

from collections.abc import Callable
from typing import Any

import numpy as np
import onnx
import torch
from torch import nn

from training import network, vectors
from training.batches import Batcher
from training.dataset import Pool
from training.network import EMBEDDING, LETTER, WORD
from wilddiacs.arabic import marks
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.graph import Bytes, Graph, serialize
from wilddiacs.morphology.morphemes import TAG_BITS

_CALIBRATION_TOKENS = 6000
_CLIPPED = 2e-5
"""The share of each activation's values that its fixed scale may cut off."""


def export(tagger: network.Tagger, batcher: Batcher) -> dict[str, bytes]:
    limits = _calibrate(tagger, batcher)
    weights = {name: tensor.numpy() for name, tensor in tagger.state_dict().items()}
    encoder = _encoder(weights, limits, batcher.data.vectors, batcher.word_rows)
    return {"encoder": serialize(encoder), "tagger": serialize(_tagger(weights, limits))}


@torch.no_grad()
def _calibrate(tagger: network.Tagger, batcher: Batcher) -> dict[str, float]:
    """How large the activations that become bytes get on training text."""
    seen: dict[str, list[Array]] = {}

    def watch(name: str, of_output: bool = False) -> Callable[..., None]:
        def hook(_: nn.Module, inputs: Any, output: Any) -> None:
            seen.setdefault(name, []).append(
                (output if of_output else inputs[0]).abs().numpy().ravel()
            )

        return hook

    modules = dict(tagger.named_modules())
    watched = [name for name, module in modules.items() if isinstance(module, nn.Linear | nn.LSTM)]
    hooks = [modules[name].register_forward_hook(watch(name)) for name in watched]
    hooks.append(tagger.letter_head.register_forward_hook(watch("letters", of_output=True)))
    rng = np.random.default_rng(0)
    windows = batcher.draw(
        {Pool.CLASSICAL: 1, Pool.MODERN: 2, Pool.NAMES: 1}, _CALIBRATION_TOKENS, rng
    )
    for groups in batcher.steps(windows, rng):
        tagger.eval()(batcher.batch(groups, rng))
    for hook in hooks:
        hook.remove()
    return {
        name: float(np.quantile(np.concatenate(parts), 1 - _CLIPPED))
        for name, parts in seen.items()
    }


def _embedding(graph: Graph, table: Array, rows: str) -> Bytes:
    scale = float(np.quantile(np.abs(table), 1 - _CLIPPED)) / 127
    steps = (table / scale).round().clip(-127, 127) + 128
    return Bytes(graph.op("Gather", graph.constant(steps, np.uint8), rows), scale)


def _lexical(graph: Graph, weights: dict[str, Array], word_vectors: Array, word_rows: Array) -> str:
    tags = Bytes(
        graph.op(
            "Mul", graph.input("tags", np.uint8, None, TAG_BITS), graph.constant(32, np.uint8)
        ),
        1 / 32,
        0,
    )
    rows, stems = graph.input("rows", np.int32, None, 2), graph.input("stems", np.int32, None, 2)
    table = graph.constant(word_vectors.astype(int) + 128, np.uint8)
    both_vectors = Bytes(graph.op("Flatten", graph.op("Gather", table, rows)), 1 / vectors.SCALE)
    own_row = graph.op("Gather", rows, graph.constant(0, np.int32), axis=1)
    word = _embedding(
        graph,
        weights["words.weight"],
        graph.op("Gather", graph.constant(word_rows, np.int32), own_row),
    )
    stem = _embedding(graph, weights["stems.weight"], stems)
    both_stems = stem._replace(name=graph.op("Flatten", stem.name))
    cuts = np.cumsum([TAG_BITS, 2 * vectors.WIDTH, EMBEDDING])
    *matrices, for_stem = np.split(weights["lexical.weight"], cuts, 1)
    parts = zip(
        (tags, both_vectors, word, both_stems), (*matrices, np.tile(for_stem, 2)), strict=True
    )
    return graph.linear(list(parts), weights["lexical.bias"])


def _encoder(
    weights: dict[str, Array], limits: dict[str, float], word_vectors: Array, word_rows: Array
) -> onnx.GraphProto:
    graph = Graph("e")
    op = graph.op
    symbols = graph.input("symbols", np.int32, len(network.LETTER_OFFSETS), None)
    analyzed = Bytes(graph.input("analyzed", np.uint8, None, 2 * marks.CLASSES), 1, 0)
    owners, starts, lengths = (
        graph.input(name, np.int32, None) for name in ("owners", "starts", "lengths")
    )
    lexical = _lexical(graph, weights, word_vectors, word_rows)

    states = graph.linear([(analyzed, weights["analyzed.weight"])], weights["analyzed.bias"])
    kinds = [
        op("Gather", symbols, graph.constant(i, np.int32))
        for i in range(len(network.LETTER_OFFSETS))
    ]
    for kind, table in zip(
        kinds, np.split(weights["symbols.weight"], network.LETTER_OFFSETS[1:]), strict=True
    ):
        states = op("Add", states, op("Gather", graph.constant(table), kind))
    for_letters = op("Slice", lexical, graph.axes(0), graph.axes(LETTER), graph.axes(1))
    states = op("Add", states, op("Gather", for_letters, owners))

    # Row 0 of the padded letters is empty, and is the neighbour past either end of a word.
    zero, one = graph.constant(0, np.int32), graph.constant(1, np.int32)
    rows = op("CumSum", op("Add", op("Mul", owners, zero), one), zero)
    before = op("Mul", op("Sub", rows, one), op("Min", kinds[2], one))
    after = op("Mul", op("Add", rows, one), op("Min", kinds[3], one))
    triples = op(
        "Transpose",
        op("Concat", *(op("Unsqueeze", r, graph.axes(0)) for r in (before, rows, after)), axis=0),
    )
    empty = graph.constant(np.full((1, LETTER), 128), np.uint8)
    for layer in range(network.CONVOLUTIONS):
        name = f"convolutions.{layer}"
        normal = graph.quantize(graph.normalize(states, LETTER), limits[name])
        window = op("Flatten", op("Gather", op("Concat", empty, normal.name, axis=0), triples))
        change = graph.linear(
            [(normal._replace(name=window), weights[f"{name}.weight"])], weights[f"{name}.bias"]
        )
        states = op("Add", states, op("Relu", change))
    final = graph.quantize(graph.normalize(states, LETTER), limits["letter_head"])

    # An integer running sum gives each word's mean exactly, whatever stands before it.
    ends = op("Add", starts, lengths)
    running = op("CumSum", graph.cast(op("Concat", empty, final.name, axis=0), np.int32), zero)
    sums = op("Sub", op("Gather", running, ends), op("Gather", running, starts))
    mean = op("Div", graph.cast(sums), op("Unsqueeze", graph.cast(lengths), graph.axes(1)))
    pooled = [
        final._replace(name=op("Gather", final.name, starts)),
        final._replace(name=op("Gather", final.name, op("Sub", ends, one))),
        final._replace(name=graph.quantize(mean, 255, signed=False).name),
        graph.quantize(graph.normalize(lexical, 2 * LETTER), limits["pool"], signed=False),
    ]
    matrices = np.split(weights["pool.weight"], [LETTER, 2 * LETTER, 3 * LETTER], 1)
    word = graph.linear(list(zip(pooled, matrices, strict=True)), weights["pool.bias"])
    words = graph.quantize(graph.normalize(word, WORD), limits["context.0"])
    letters = graph.linear([(final, weights["letter_head.weight"])], weights["letter_head.bias"])
    letters = op(
        "QuantizeLinear",
        letters,
        graph.constant(limits["letters"] / 127),
        graph.constant(0, np.int8),
    )
    return graph.finish((words.name, np.uint8, 2), (letters, np.int8, 2))


def _lstm_step(
    weights: dict[str, Array], layer: int, direction: str, inputs: Bytes
) -> onnx.GraphProto:
    graph = Graph(f"l{layer}{direction}")
    op = graph.op
    for_input, for_hidden, *biases = (
        weights[f"context.{layer}.{kind}_l0{direction}"]
        for kind in ("weight_ih", "weight_hh", "bias_ih", "bias_hh")
    )
    width = for_hidden.shape[1]
    hidden = Bytes(graph.input("hidden", np.uint8, None, width), 1 / 127)
    cell = graph.input("cell", np.float32, None, width)
    word = inputs._replace(name=graph.input("word", np.uint8, None, for_input.shape[1]))
    gates = graph.linear([(word, for_input), (hidden, for_hidden)], biases[0] + biases[1])
    enter, forget, update, leave = graph.ops("Split", 4, gates, axis=1, num_outputs=4)
    cell = op(
        "Add",
        op("Mul", op("Sigmoid", forget), cell),
        op("Mul", op("Sigmoid", enter), op("Tanh", update)),
    )
    output = graph.quantize(op("Mul", op("Sigmoid", leave), op("Tanh", cell)), 1).name
    return graph.finish(
        (output, np.uint8, 2), (cell, np.float32, 2), (op("Identity", output), np.uint8, 2)
    )


def _tagger(weights: dict[str, Array], limits: dict[str, float]) -> onnx.GraphProto:
    graph = Graph("t")
    op = graph.op
    head, both_ways = weights["context_head.weight"].shape
    states = Bytes(graph.input("words", np.uint8, None, None, WORD), limits["context.0"] / 127)
    lengths = graph.input("lengths", np.int64, None)
    letters, owners = (
        graph.input("letters", np.int8, None, head),
        graph.input("owners", np.int32, None),
    )
    shape = op("Concat", op("Shape", lengths), graph.axes(both_ways // 2), axis=0)
    start = (
        op("Expand", graph.constant(128, np.uint8), shape),
        op("Expand", graph.constant(0), shape),
    )
    layers = []
    for layer in range(network.LAYERS):
        # Reversing each window by its own length keeps the padding last in both directions.
        steps = [_lstm_step(weights, layer, direction, states) for direction in ("", "_reverse")]
        forward, backward = (
            graph.ops("Scan", 3, *start, words, body=step, num_scan_inputs=1)[-1]
            for step, words in zip(
                steps, (states.name, op("ReverseSequence", states.name, lengths)), strict=True
            )
        )
        states = Bytes(
            op("Concat", forward, op("ReverseSequence", backward, lengths), axis=2), 1 / 127
        )
        layers.append((states, weights["context_head.weight"]))
    context = op("Flatten", graph.linear(layers, weights["context_head.bias"]), axis=2)
    letters = op("DequantizeLinear", letters, graph.constant(limits["letters"] / 127))
    mixed = op("Add", letters, op("Gather", context, owners))
    for name in "hidden", "output":
        active = graph.quantize(mixed, limits[name], signed=False)
        mixed = graph.linear([(active, weights[f"{name}.weight"])], weights[f"{name}.bias"])
    return graph.finish((op("LogSoftmax", mixed), np.float32, 2))
