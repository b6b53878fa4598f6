"""The model file: a zip of two ONNX graphs, NumPy arrays and JSON. Nothing in it is a pickle."""

import hashlib
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any, Self

from wilddiacs.engines import archive
from wilddiacs.engines.arrays import Array

FORMAT_VERSION = 1
PACKAGED = "default.model"

_GRAPHS = "encoder", "tagger"
_HEADER = "model.json"
_ARRAYS = (
    "vocabulary",
    "words",
    "readings_per_word",
    "readings",
    "counts",
    "stems",
    "stem_keys",
    "stem_counts",
    "weights",
)


@dataclass(frozen=True)
class NeuralModel:
    """`docs/training.md` describes each part."""

    about: dict[str, Any]
    graphs: dict[str, bytes]
    arrays: dict[str, Array]
    digest: str = ""

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        with archive.unpacking(content, "WildDiacs", _HEADER, FORMAT_VERSION) as (about, members):
            graphs = {name: members[f"{name}.onnx"] for name in _GRAPHS}
            arrays = {name: members[f"{name}.npy"] for name in _ARRAYS}
        return cls(about, graphs, arrays, hashlib.sha256(content).hexdigest()[:16])

    @classmethod
    def read(cls, path: Path | None = None) -> Self:
        """The model in a file, or else the packaged one."""
        return cls.from_bytes(path.read_bytes() if path else packaged())

    def to_bytes(self) -> bytes:
        members: dict[str, Any] = {f"{name}.onnx": self.graphs[name] for name in _GRAPHS}
        members |= {f"{name}.npy": self.arrays[name] for name in _ARRAYS}
        return archive.pack(_HEADER, FORMAT_VERSION, self.about, members)


def packaged() -> bytes:
    return resources.files(__package__).joinpath(PACKAGED).read_bytes()
