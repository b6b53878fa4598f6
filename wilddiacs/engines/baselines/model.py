"""A baseline's model file: a zip of JSON and NumPy arrays. Nothing in it is a pickle."""

from typing import Any, NamedTuple

from wilddiacs.engines import archive
from wilddiacs.engines.arrays import Array

FORMAT_VERSION = 1

_HEADER = "baseline.json"


class BaselineModel(NamedTuple):
    engine: str
    tables: dict[str, Any]
    arrays: dict[str, Array]

    def to_bytes(self) -> bytes:
        about = {"engine": self.engine, "tables": self.tables}
        members = {f"{name}.npy": array for name, array in self.arrays.items()}
        return archive.pack(_HEADER, FORMAT_VERSION, about, members)

    @staticmethod
    def from_bytes(content: bytes) -> "BaselineModel":
        with archive.unpacking(content, "baseline", _HEADER, FORMAT_VERSION) as (about, members):
            arrays = {name.removesuffix(".npy"): array for name, array in members.items()}
            return BaselineModel(about["engine"], about["tables"], arrays)
