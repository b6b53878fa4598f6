"""Archives that were cut into numbered pieces: `x.tar.gz.00`, `x.tar.gz.01` and so on."""

import io
import re
from collections.abc import Callable, Iterable, Sequence
from typing import IO, TYPE_CHECKING, NamedTuple, cast

from wilddiacs.corpora.stream import Unreadable

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_PIECE = re.compile(r"(.*\.(?:gz|tgz|bz2|xz|zst|tar|zip))\.([0-9]{2,3})", re.IGNORECASE | re.DOTALL)


class Input(NamedTuple):
    """One thing to read: a file, or the pieces of an archive in order."""

    name: str
    paths: tuple[str, ...]


def group_pieces(paths: Iterable[str]) -> list[Input]:
    """Turns a listing into inputs with distinct names, sorted. Other files stand alone.

    Pieces take the name of the whole, `x.tar.gz`; or `x.tar.gz.*` if that file is listed too.
    """
    inputs: dict[str, Input] = {}
    pieces: dict[str, list[tuple[int, str]]] = {}
    for path in set(paths):
        if match := _PIECE.fullmatch(path):
            pieces.setdefault(match[1], []).append((int(match[2]), path))
        else:
            inputs[path] = Input(path, (path,))
    for whole, numbered in pieces.items():
        name = f"{whole}.*" if whole in inputs else whole
        inputs[name] = Input(name, tuple(path for _, path in sorted(numbered)))
    return sorted(inputs.values())


def open_pieces(paths: Sequence[str], open_path: Callable[[str], IO[bytes]]) -> IO[bytes]:
    """Opens the `paths` of any `Input` as one seekable stream, for `read`.

    Where a piece is missing, `read` keeps what came before and yields a `Reject` that names it.
    """
    matches = [match for path in paths if (match := _PIECE.fullmatch(path))]
    if not matches:
        (path,) = paths
        return open_path(path)
    # Some tools count from 0 and some from 1. A lost piece 0 shows as an unreadable start.
    first = min(int(matches[0][2]), 1)
    for index, match in enumerate(matches):
        if int(match[2]) != first + index:
            missing = f"the archive's piece .{first + index:0{len(match[2])}} is missing"
            return cast(IO[bytes], _Joined(paths[:index], open_path, missing))
    return cast(IO[bytes], _Joined(paths, open_path, None))


class _Joined(io.RawIOBase):
    def __init__(
        self, paths: Sequence[str], open_path: Callable[[str], IO[bytes]], missing: str | None
    ) -> None:
        self._missing = missing
        self._position = 0
        self._open_path = open_path
        self._current: tuple[str, IO[bytes]] | None = None
        self._sizes: dict[str, int] = {}
        for path in paths:
            with open_path(path) as piece:
                piece.seek(0, io.SEEK_END)
                self._sizes[path] = piece.tell()

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, sum(self._sizes.values()))[whence]
        return self._position

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view, offset = memoryview(buffer), self._position
        for path, size in self._sizes.items():
            if offset < size:
                data = self._piece_at(path, offset).read(len(view))
                view[: len(data)] = data
                self._position += len(data)
                return len(data)
            offset -= size
        if self._missing:
            raise Unreadable(self._missing)
        return 0

    def close(self) -> None:
        if self._current:
            self._current[1].close()
        super().close()

    def _piece_at(self, path: str, offset: int) -> IO[bytes]:
        if self._current is None or self._current[0] != path:
            if self._current:
                self._current[1].close()
            self._current = path, self._open_path(path)
        piece = self._current[1]
        if piece.tell() != offset:
            piece.seek(offset)
        return piece
