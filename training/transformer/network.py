"""The frozen encoder with low-rank adapters, and the head that scores a word's readings.

`wilddiacs/engines/transformer/conversion.py` writes the same computation as ONNX.
"""

from pathlib import Path
from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from wilddiacs.engines.arrays import Array
from wilddiacs.engines.transformer import encoder, features

RANK = 32
FROZEN_LAYERS = 2
"""The lowest layers have no adapter, which spares them the backward pass."""
WORD, CONTEXT, READING = 256, 128, 64
_DROPOUT, _STEM_DROPOUT = 0.1, 0.25


class Grid(NamedTuple):
    """Sequences laid end to end, and the same padded to one length."""

    places: Tensor
    """For each sequence and step, its place end to end. Padding repeats the last."""
    is_real: Tensor
    cells: Tensor
    """For each place end to end, its cell of the flattened grid."""


class Batch(NamedTuple):
    ids: Tensor
    positions: Tensor
    pieces: Grid
    pooling: Tensor
    """A row for each token, which averages its pieces."""
    token_rows: Tensor
    forwards: Grid
    backwards: Grid
    reading_rows: Tensor
    reading_tokens: Tensor


class Product(nn.Module):
    def __init__(self, weight: Array, bias: Array, adapted: bool, dtype: torch.dtype) -> None:
        super().__init__()
        # Plain attributes, so that they are neither trained nor saved.
        self.weight, self.bias = torch.tensor(weight, dtype=dtype), torch.tensor(bias, dtype=dtype)
        self.adapted = adapted
        outputs, inputs = weight.shape
        self.largest: Tensor
        self.register_buffer("largest", torch.ones(inputs))
        if adapted:
            self.down = nn.Parameter(torch.randn(RANK, inputs) * (3 * inputs) ** -0.5)
            self.up = nn.Parameter(torch.zeros(outputs, RANK))

    def forward(self, states: Tensor) -> Tensor:
        states = states.to(self.weight.dtype)
        if not self.training:
            # Conversion to int8 needs to know which inputs run large.
            self.largest.lerp_(states.abs().amax(0).float(), 0.2)
        result = functional.linear(states, self.weight, self.bias)
        if self.adapted:
            low = functional.linear(states, self.down.to(states.dtype))
            result = result.addmm_(low, self.up.to(states.dtype).T)
        return result


class Layer(nn.Module):
    def __init__(
        self, weights: encoder.Weights, number: int, shape: encoder.Shape, dtype: torch.dtype
    ) -> None:
        super().__init__()
        self.attention, self.merge, self.expand, self.contract = (
            Product(*weights.of_layer(number, part), number >= FROZEN_LAYERS, dtype)
            for part in encoder.MATRICES
        )
        self._norms = [
            tuple(map(torch.tensor, weights.of_layer(number, part)))
            for part in ("merge_norm", "contract_norm")
        ]
        self._shape = shape

    def forward(self, states: Tensor, grid: Grid) -> Tensor:
        width = states.shape[1]
        padded = self.attention(states).index_select(0, grid.places.flatten()).float()
        query, key, value = padded.view(*grid.places.shape, 3, self._shape.heads, -1).permute(
            2, 0, 3, 1, 4
        )
        mixed = functional.scaled_dot_product_attention(
            query, key, value, grid.is_real[:, None, None]
        )
        mixed = mixed.transpose(1, 2).reshape(-1, width).index_select(0, grid.cells)
        states = _normalize(states + self.merge(mixed), self._norms[0], self._shape)
        change = self.contract(functional.gelu(self.expand(states)))
        return _normalize(states + change, self._norms[1], self._shape)


def _normalize(states: Tensor, norm: tuple[Tensor, ...], shape: encoder.Shape) -> Tensor:
    return functional.layer_norm(states, states.shape[-1:], norm[0], norm[1], shape.epsilon)


class Chooser(nn.Module):
    def __init__(self, folder: Path, layers: int) -> None:
        super().__init__()
        # Without bfloat16 instructions, bfloat16 is some thirty times slower than float32.
        dtype = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32
        weights, self._shape = encoder.Weights(folder), encoder.read_shape(folder)
        self._pieces = torch.cat(list(map(torch.tensor, weights.pieces(1 << 20))))
        self._positions = torch.tensor(weights.positions(self._shape))
        self._first_norm = tuple(map(torch.tensor, weights.first_norm()))
        self.layers = nn.ModuleList(Layer(weights, n, self._shape, dtype) for n in range(layers))
        width = self._pieces.shape[1]
        self.mean: Tensor
        self.spread: Tensor
        self.register_buffer("mean", torch.zeros(width))
        self.register_buffer("spread", torch.ones(width))
        self.table = nn.EmbeddingBag(features.ROWS, READING, mode="sum")
        self.word = nn.Linear(width + READING, WORD)
        self.forwards, self.backwards = (nn.LSTM(WORD, CONTEXT, batch_first=True) for _ in "fb")
        self.hidden = nn.Linear(WORD + 2 * CONTEXT, WORD)
        self.output = nn.Linear(WORD, READING)
        nn.init.normal_(self.table.weight, std=0.05)
        nn.init.zeros_(self.table.weight[features.SHARED_ROWS :])

    def encode(self, batch: Batch) -> Tensor:
        states = self._pieces[batch.ids] + self._positions[batch.positions]
        states = _normalize(states, self._first_norm, self._shape)
        for layer in self.layers:
            states = layer(states, batch.pieces)
        return batch.pooling @ states

    @torch.no_grad()
    def standardize(self, batches: list[Batch]) -> None:
        """A few of the encoder's dimensions are huge, and would drown the rest."""
        states = torch.cat(list(map(self.encode, batches)))
        self.mean, self.spread = states.mean(0), states.std(0) + 1e-3

    def forward(self, batch: Batch) -> Tensor:
        """The score of each reading."""
        states = self._drop((self.encode(batch) - self.mean) / self.spread)
        words = self.word(torch.cat([states, self.table(batch.token_rows)], 1))
        contexts = [
            lstm(functional.embedding(grid.places, words))[0].flatten(0, 1)[grid.cells]
            for lstm, grid in ((self.forwards, batch.forwards), (self.backwards, batch.backwards))
        ]
        hidden = functional.gelu(self.hidden(self._drop(torch.cat([words, *contexts], 1))))
        kept = torch.ones(batch.reading_rows.shape)
        if self.training:
            # A word's readings lose their stems together, as those of a new word do.
            known = torch.rand(len(words), 1) > _STEM_DROPOUT
            kept[:, -features.STEM_FEATURES :] = known[batch.reading_tokens]
        readings = self.table(batch.reading_rows, per_sample_weights=kept)
        scores: Tensor = (self.output(hidden)[batch.reading_tokens] * readings).sum(1)
        return scores

    def _drop(self, states: Tensor) -> Tensor:
        return functional.dropout(states, _DROPOUT, self.training)
