"""Word vectors from raw text: the company that a word keeps, and the affixes that it takes.

They let the network treat a modern word like the known words that behave as it does.
"""

import zlib
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import svds

from wilddiacs.arabic import script
from wilddiacs.engines.arrays import Array
from wilddiacs.engines.neural import features

MOST_WORDS = 170_000
LEAST_COUNT = 3
COMPANY = 32
# A foreign name takes no article, tanwin, pronoun or feminine ending.
AFFIXES = ("ال{}", "{}ا", "{}ه", "{}ها", "و{}", "ب{}", "{}ي")
WIDTH = COMPANY + len(AFFIXES) + 1
SCALE = 32
"""Stored as int8, in units of 1/SCALE."""

_NEIGHBOURS = 1500
_SHAPES = 1500
_FEW_WORDS = 1000


class Vocabulary(NamedTuple):
    keys: Array
    """Folded words, sorted, from the empty key that stands for all others."""
    vectors: Array
    ranks: Array
    """From 1 for the most frequent word; 0 for the empty key."""


def build(words: list[str], running: Array, weights: Array, seed: int) -> Vocabulary:
    """`running` is the text as indices into `words`, and `weights` what each token counts for."""
    keys, numbers = np.unique(features.to_keys(["", *map(script.fold, words)]), return_inverse=True)
    running = numbers[1:].astype(np.int32)[running]
    counts = np.bincount(running, weights, len(keys))
    counts[0] = 0
    by_count = np.argsort(-counts, kind="stable")
    ranks = np.empty(len(keys), np.int32)
    ranks[by_count] = np.arange(1, len(keys) + 1)
    ranks[0] = 0
    kept = np.flatnonzero((ranks == 0) | (ranks <= MOST_WORDS) & (counts >= LEAST_COUNT))
    rows = np.zeros(len(keys), np.int32)
    rows[kept] = np.arange(len(kept))

    # A rare neighbour is known by its first and last letters.
    shapes = np.array([zlib.crc32(key[:2] + key[-1:]) % _SHAPES for key in keys.tolist()])
    columns = np.where(ranks < _NEIGHBOURS, ranks, _NEIGHBOURS + shapes).astype(np.int32)[running]
    shape = len(kept), _NEIGHBOURS + _SHAPES
    left = sparse.csr_array((weights[1:], (rows[running[1:]], columns[:-1])), shape)
    right = sparse.csr_array((weights[:-1], (rows[running[:-1]], columns[1:])), shape)
    company = _factorize(sparse.hstack([left, right]).tocoo(), seed)

    spelled = [key.decode("cp1256") for key in keys[kept].tolist()]
    own = np.log1p(counts[kept])
    index = features.Index(keys)
    affixed = [
        np.log1p(counts[index.find([affix.format(word) for word in spelled])]) / (own + 1)
        for affix in AFFIXES
    ]
    vectors = np.column_stack([company, *affixed, own / 4])
    vectors[0] = 0
    return Vocabulary(
        keys[kept], (vectors * SCALE).round().clip(-127, 127).astype(np.int8), ranks[kept]
    )


def _factorize(pairs: sparse.coo_array, seed: int) -> Array:
    """Positive pointwise mutual information, reduced to rows of unit variance."""
    by_column = pairs.sum(0) ** 0.75
    expected = pairs.sum(1)[pairs.row] * by_column[pairs.col] / by_column.sum()
    pairs.data = np.log(pairs.data / expected).clip(0).astype(np.float32)
    matrix = pairs.tocsr()
    norms = np.sqrt((matrix * matrix).sum(1)) + 1e-6
    matrix = sparse.diags_array(norms**-0.75) @ matrix
    if matrix.shape[0] > _FEW_WORDS:
        basis, strengths, _ = svds(matrix, COMPANY, tol=1e-3, rng=np.random.default_rng(seed))
    else:
        # On a matrix of low rank the sparse solver restarts from vectors that no seed controls.
        basis, strengths, _ = np.linalg.svd(matrix.toarray(), full_matrices=False)
    reduced = np.zeros((matrix.shape[0], COMPANY))
    reduced[:, : len(strengths)] = (basis * np.sqrt(strengths))[:, :COMPANY]
    unit: Array = reduced / (np.linalg.norm(reduced, axis=1, keepdims=True) + 1e-9)
    return unit * float(np.sqrt(COMPANY))
