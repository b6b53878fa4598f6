"""An adapted model's file: the model that it started from, whole, and what was learned."""

import hashlib
import io
import json
import zipfile
from dataclasses import asdict, dataclass
from typing import Self

from wilddiacs.engines import archive
from wilddiacs.engines.adapted.memory import EVIDENCE, Memory

FORMAT_VERSION = 1

_HEADER, _MEMORY, _BASE = "adapted.json", "memory.json", "base.model"


@dataclass(frozen=True)
class AdaptedModel:
    engine: str
    base: bytes
    memory: Memory
    weights: list[float]
    """One for each kind of `EVIDENCE`."""
    digest: str = ""

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        with archive.unpacking(content, "adapted", _HEADER, FORMAT_VERSION) as (about, members):
            weights = [float(about["weights"][name]) for name in EVIDENCE]
            parts = about["engine"], members[_BASE], Memory(**json.loads(members[_MEMORY]))
        return cls(*parts, weights, hashlib.sha256(content).hexdigest()[:16])

    def to_bytes(self) -> bytes:
        about = {"engine": self.engine, "weights": dict(zip(EVIDENCE, self.weights, strict=True))}
        memory = json.dumps(asdict(self.memory), ensure_ascii=False, sort_keys=True).encode()
        return archive.pack(_HEADER, FORMAT_VERSION, about, {_MEMORY: memory, _BASE: self.base})


def is_adapted(content: bytes) -> bool:
    try:
        return _HEADER in zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (zipfile.BadZipFile, ValueError):
        return False
