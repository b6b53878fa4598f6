"""The transformer's model file: the adapter and the head. It names the encoder, and has none."""

import hashlib
from dataclasses import dataclass
from importlib import resources
from typing import Any, Self

import numpy as np

from wilddiacs.engines import archive
from wilddiacs.engines.arrays import Array

FORMAT_VERSION = 1
PACKAGED = "adapter.model"

_HEADER = "transformer.json"
_REQUIRED = "encoder", "encoder_digests", "layers", "mix"


@dataclass(frozen=True)
class TransformerModel:
    """`docs/training.md` describes each part."""

    about: dict[str, Any]
    arrays: dict[str, Array]
    digest: str = ""

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        with archive.unpacking(content, "transformer", _HEADER, FORMAT_VERSION) as (about, members):
            about |= {key: about[key] for key in _REQUIRED}
            arrays = {
                name.removesuffix(".npy"): (
                    array * members[f"scales/{name}"] if array.dtype == np.int8 else array
                )
                for name, array in members.items()
                if not name.startswith("scales/")
            }
        return cls(about, arrays, hashlib.sha256(content).hexdigest()[:16])

    def to_bytes(self) -> bytes:
        """Matrices are stored as bytes, with a scale for each row."""
        members = {}
        for name, array in self.arrays.items():
            if array.ndim == 2:
                members[f"scales/{name}.npy"] = scales = row_scales(array, 127)
                array = (array / scales).round().astype(np.int8)
            members[f"{name}.npy"] = array
        return archive.pack(_HEADER, FORMAT_VERSION, self.about, members)


def row_scales(matrix: Array, steps: int) -> Array:
    largest = np.maximum(matrix.max(1, keepdims=True), -matrix.min(1, keepdims=True))
    scales: Array = largest.clip(1e-12) / np.float32(steps)
    return scales


def packaged() -> bytes:
    return resources.files(__package__).joinpath(PACKAGED).read_bytes()
