"""From tokens to the encoder's pieces. The encoder sees bare text, as it did in pretraining."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from tokenizers import Tokenizer

from wilddiacs.arabic import script, tokens
from wilddiacs.arabic.memo import Memo
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.transformer import features

_MOST_PIECES = 510
_LONGEST_TOKEN = 40
_WORD_START = "\N{LOWER ONE EIGHTH BLOCK}"


class Pieces(NamedTuple):
    ids: Array
    """With the encoder's opening and closing pieces."""
    sizes: Array
    """How many pieces each token has."""
    rows: Array
    """Each token's rows in the head's table."""


class Splitter:
    def __init__(self, tokenizer: Tokenizer) -> None:
        self._tokenizer = tokenizer
        self._opening, self._closing = tokenizer.encode("").ids
        self._known = Memo(self._split_token, 1 << 16)

    def __call__(self, window: Sequence[str]) -> Pieces:
        split, rows = zip(*map(self._known.__getitem__, window), strict=True)
        if sum(map(len, split)) > _MOST_PIECES:
            split = tuple(ids[: _MOST_PIECES // len(split)] for ids in split)
        ids = np.array([self._opening, *chain.from_iterable(split), self._closing], np.int32)
        return Pieces(ids, np.array(list(map(len, split)), np.int32), np.array(rows, np.int32))

    def _split_token(self, token: str) -> tuple[list[int], tuple[int, ...]]:
        bare = script.strip_marks(tokens.plain_form(token)) if tokens.is_word(token) else token
        found = self._tokenizer.encode(bare[:_LONGEST_TOKEN], add_special_tokens=False)
        ids = found.ids
        # Punctuation is written against its word, so the mark of a word's start does not belong.
        if tokens.is_pause(token) and found.tokens[:1] == [_WORD_START]:
            ids = ids[1:]
        return ids or [self._closing], features.of_token(bare)
