"""A part's receipt: its figures, and the size and checksum of each of its files."""

import json
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from transforms.store import storage

FILES = "files"


class Receipt(NamedTuple):
    files: dict[str, list[int]] | None
    """For "sentences" and "rejects", where the part has them. Release 0.1.0 recorded none."""
    sentences: int

    @classmethod
    def read(cls, path: str) -> Self | None:
        """None if it is missing or damaged."""
        try:
            fields: Any = json.loads(storage.read(path)) if storage.exists(path) else None
            counts = (tally[0].get("sentences", 0) for tally in fields["sources"].values())
            return cls(fields.get(FILES), sum(counts))
        except (ValueError, LookupError, TypeError, AttributeError):
            return None


def seal(data: bytes) -> list[int]:
    return [len(data), zlib.crc32(data)]


def with_seals(summary: bytes, files: Mapping[str, bytes]) -> bytes:
    seals = {kind: seal(data) for kind, data in files.items()}
    return json.dumps(json.loads(summary) | {FILES: seals}).encode()
