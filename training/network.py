"""The tagger: letters within a word, then words within a sentence, then a class for each letter.

The word encoder sees one word alone, so tagging computes it once for each distinct word.
`training/export.py` writes the same computation as ONNX: change the two together.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from training import vectors
from wilddiacs.arabic import marks
from wilddiacs.engines.neural import features
from wilddiacs.morphology.morphemes import TAG_BITS

LETTER = 128
CONVOLUTIONS = 4
EMBEDDING = 48
WORD_ROWS = 40_000
"""The most frequent words have a learned embedding beside their vector."""
WORD = 192
LAYERS = 2
HEAD_HIDDEN = 96
DROPOUT = 0.1

LETTER_OFFSETS = 0, 256, 256 + marks.CLASSES, 256 + marks.CLASSES + features.PLACES
"""Where the letter, its hint and its two places start in the one embedding table."""


class Width(NamedTuple):
    """Of the parts that run for every token, and so decide the speed."""

    context: int
    head: int


WIDTH = Width(128, 128)


def width_of(checkpoint: dict[str, Tensor]) -> Width:
    head, both_ways = checkpoint["context_head.weight"].shape
    return Width(both_ways // 2, head)


class Batch(NamedTuple):
    """Distinct words with their letters end to end, and the windows that they make up."""

    symbols: Tensor
    analyzed: Tensor
    owners: Tensor
    lengths: Tensor
    tags: Tensor
    vectors: Tensor
    word_rows: Tensor
    stem_rows: Tensor
    groups: list[Tensor]
    """Windows of equal length, as word numbers. With no padding, none leaks into the LSTM."""
    target_letters: Tensor
    target_tokens: Tensor
    labels: Tensor


class Tagger(nn.Module):
    def __init__(self, width: Width = WIDTH) -> None:
        super().__init__()
        context, head = width
        self.symbols = nn.EmbeddingBag(LETTER_OFFSETS[-1] + features.PLACES, LETTER, mode="sum")
        self.words = nn.Embedding(WORD_ROWS, EMBEDDING, padding_idx=0, sparse=True)
        self.stems = nn.Embedding(features.STEM_ROWS, EMBEDDING, padding_idx=0, sparse=True)
        self.analyzed = nn.Linear(2 * marks.CLASSES, LETTER)
        self.lexical = nn.Linear(TAG_BITS + 2 * vectors.WIDTH + 2 * EMBEDDING, 2 * LETTER)
        self.convolutions = nn.ModuleList(
            nn.Linear(3 * LETTER, LETTER) for _ in range(CONVOLUTIONS)
        )
        self.pool = nn.Linear(5 * LETTER, WORD)
        self.context = nn.ModuleList(
            nn.LSTM(2 * context if layer else WORD, context, bidirectional=True)
            for layer in range(LAYERS)
        )
        self.letter_head = nn.Linear(LETTER, head)
        self.context_head = nn.Linear(2 * context, head)
        self.hidden = nn.Linear(head, HEAD_HIDDEN)
        self.output = nn.Linear(HEAD_HIDDEN, marks.CLASSES)
        with torch.no_grad():
            self.symbols.weight *= 0.4
            self.words.weight *= 0.02
            self.stems.weight *= 0.02

    def forward(self, batch: Batch) -> Tensor:
        """The logits of each target letter."""
        letters, words = self._encode(batch)
        contexts = []
        for group in batch.groups:
            states = self._drop(functional.embedding(group.T, words))
            for layer, lstm in enumerate(self.context):
                output = lstm(states)[0]
                states = output + states if layer else output
            contexts.append(states.transpose(0, 1).flatten(0, 1))
        context = self.context_head(self._drop(torch.cat(contexts)))
        mixed = letters.index_select(0, batch.target_letters) + context.index_select(
            0, batch.target_tokens
        )
        logits: Tensor = self.output(self.hidden(mixed.relu()).relu())
        return logits.float()

    def _encode(self, batch: Batch) -> tuple[Tensor, Tensor]:
        embedded = self.words(batch.word_rows), self.stems(batch.stem_rows).sum(1)
        lexical = self.lexical(torch.cat([batch.tags, batch.vectors, *embedded], 1))
        states = self.analyzed(batch.analyzed)
        states = states + self.symbols(batch.symbols).to(states.dtype)
        states = states + lexical[:, :LETTER].index_select(0, batch.owners)
        same_word = (batch.owners[1:] == batch.owners[:-1]).unsqueeze(1).to(states.dtype)
        for convolution in self.convolutions:
            normal = _normalize(states)
            before = functional.pad(normal[:-1] * same_word, (0, 0, 1, 0))
            after = functional.pad(normal[1:] * same_word, (0, 0, 0, 1))
            states = states + convolution(torch.cat([before, normal, after], 1)).relu()
        states = _normalize(states)
        ends = batch.lengths.cumsum(0)
        sums = torch.zeros(len(ends), LETTER).index_add(0, batch.owners, states.float())
        pooled = [
            states.index_select(0, ends - batch.lengths),
            states.index_select(0, ends - 1),
            (sums / batch.lengths.unsqueeze(1)).to(states.dtype),
            _normalize(lexical).relu(),
        ]
        return self.letter_head(states), _normalize(self.pool(torch.cat(pooled, 1)))

    def _drop(self, states: Tensor) -> Tensor:
        return functional.dropout(states, DROPOUT, self.training)


def _normalize(states: Tensor) -> Tensor:
    return functional.layer_norm(states, states.shape[-1:])


def partial_label_loss(logits: Tensor, labels: Tensor) -> Tensor:
    """Minus the log of the probability given to any class that the label allows, a letter each."""
    return logits.logsumexp(1) - logits.masked_fill(~labels, -1e4).logsumexp(1)
