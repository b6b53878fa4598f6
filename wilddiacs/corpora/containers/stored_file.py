"""The stored bytes of an input, with their I/O errors kept apart from faults in the content."""

import io
from collections.abc import Callable, Iterator
from typing import IO, TypeVar

from wilddiacs.corpora import limits
from wilddiacs.corpora.containers.meter import Meter
from wilddiacs.corpora.stream import CHUNK_BYTES, Unreadable

_T = TypeVar("_T")


class StoredFileError(Exception):
    """Carries the stream's own error past `zipfile`, which would take it for a bad archive."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class StoredFile:
    """A file for `zipfile` and for us. No offset that a corrupt archive gives reaches the stream.

    Reading from start to end never seeks.
    """

    def __init__(self, file: IO[bytes], meter: Meter | None = None) -> None:
        self._file = file
        self._meter = meter
        self._position = 0
        self._size: int | None = None

    @property
    def size(self) -> int:
        if self._size is None:
            _call(self._file.seek, 0, io.SEEK_END)
            self._size = _call(self._file.tell)
            _call(self._file.seek, self._position)
        return self._size

    def tell(self) -> int:
        return self._position

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        position = offset + (0, self._position, self.size)[whence]
        if position < 0:
            raise OSError("seek before the start")  # As a file does; zipfile expects it.
        if position != self._position:
            self._position = min(position, self.size)
            _call(self._file.seek, self._position)
        return self._position

    def read(self, size: int = -1) -> bytes:
        if size < 0 or size > CHUNK_BYTES:
            left = self.size - self._position
            size = left if size < 0 else min(size, left)
        if size > limits.ZIP_DIRECTORY_BYTES:  # Nothing else is read in one go.
            raise Unreadable(limits.exceeded("the zip directory", limits.ZIP_DIRECTORY_BYTES))
        data = bytearray()
        try:
            while len(data) < size and (part := _call(self._file.read, size - len(data))):
                data += part
        except Unreadable:  # A missing piece. The next call raises it again.
            if not data:
                raise
        self._position += len(data)
        if self._meter:
            self._meter.count_stored(len(data))
        return bytes(data)

    def chunks(self) -> Iterator[bytes]:
        while data := self.read(CHUNK_BYTES):
            yield data

    def read_at(self, offset: int, size: int) -> bytes:
        self.seek(offset)
        return self.read(size)


def _call(method: Callable[..., _T], *arguments: int) -> _T:
    try:
        return method(*arguments)
    except Unreadable:
        raise
    except Exception as error:
        raise StoredFileError(error) from error
