"""Runs of different lengths, such as the letters of many words, laid end to end in one array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def starts_of(lengths: Array) -> Array:
    starts: Array = np.cumsum(lengths) - lengths
    return starts


def spans(starts: Array, lengths: Array) -> Array:
    """The indices of several ranges, end to end."""
    indices: Array = np.repeat(starts - starts_of(lengths), lengths) + np.arange(lengths.sum())
    return indices
