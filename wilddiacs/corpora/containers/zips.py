"""Lists and streams a zip's members, even when its directory is lost."""

import struct
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import IO, NamedTuple, cast

from wilddiacs.corpora import limits
from wilddiacs.corpora.containers.compression import inflate
from wilddiacs.corpora.containers.meter import BOMB, Meter
from wilddiacs.corpora.containers.stored_file import StoredFile
from wilddiacs.corpora.stream import CHUNK_BYTES, Stream, Unreadable

SIGNATURE = b"PK\x03\x04"
_DESCRIPTOR = b"PK\x07\x08"
# Signature, flags, method, CRC, packed size, size, and the lengths of the name and extra field.
_HEADER = struct.Struct("<4s2xHH4xIIIHH")
_ENCRYPTED, _SIZES_FOLLOW = 1, 8
_MOST_SALVAGED = 1_000_000
_UNKNOWN_SIZE = 0xFFFFFFFF


class Entry(NamedTuple):
    offset: int
    packed_size: int
    size: int | None
    crc: int | None


class Zip:
    def __init__(self, source: StoredFile, meter: Meter) -> None:
        self._source = source
        self._meter = meter
        self.fault: str | None = None
        try:
            listing = self._directory()
        except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError, struct.error):
            self.fault = "the zip archive is cut off or corrupt: its directory is unreadable"
            listing = list(islice(self._scan(), _MOST_SALVAGED))
        except Unreadable as fault:
            self.fault = str(fault)
            listing = list(islice(self._scan(), _MOST_SALVAGED))
        self.entries = [(path, entry) for path, entry in listing if not path.endswith("/")]

    def open(self, entry: Entry) -> Stream:
        return Stream(self._meter.guard(self._unpack(entry)))

    def _directory(self) -> list[tuple[str, Entry]]:
        with zipfile.ZipFile(cast(IO[bytes], self._source)) as archive:
            infos = sorted(archive.infolist(), key=lambda info: info.header_offset)
        if not infos or infos[0].header_offset != 0:
            raise zipfile.BadZipFile  # The directory of a zip stored inside a cut-off one.
        # No member may reach into the next, or a small file could hold endless copies of itself.
        ends = [info.header_offset for info in infos[1:]] + [self._source.size]
        listing = []
        for info, end in zip(infos, ends, strict=True):
            packed_size = min(info.compress_size, end - info.header_offset)
            entry = Entry(info.header_offset, packed_size, info.file_size, info.CRC)
            path = info.filename if info.flag_bits & 0x800 else _path(info.filename.encode("cp437"))
            listing.append((path.replace("\\", "/"), entry))
        return listing

    def _scan(self) -> Iterator[tuple[str, Entry]]:
        """Finds the members by the headers that precede them."""
        offset = 0
        while (offset := self._find(SIGNATURE, offset)) + _HEADER.size <= self._source.size:
            header = self._source.read_at(offset, _HEADER.size)
            _, flags, _, crc, packed_size, size, name_length, extra = _HEADER.unpack(header)
            name = self._read(offset + _HEADER.size, name_length)
            start = offset + _HEADER.size + name_length + extra
            if flags & _SIZES_FOLLOW or packed_size == _UNKNOWN_SIZE:
                end = self._find(_DESCRIPTOR if flags & _SIZES_FOLLOW else SIGNATURE, start)
                packed_size, size, crc = max(end - start, 0), None, None
            if len(name) == name_length:
                yield _path(name).replace("\\", "/"), Entry(offset, packed_size, size, crc)
            offset = start + packed_size

    def _find(self, signature: bytes, offset: int) -> int:
        """Where the signature next occurs, or the end of the file."""
        while len(data := self._read(offset, 1024)) >= len(signature):
            if (index := data.find(signature)) >= 0:
                return offset + index
            offset += len(data) - len(signature) + 1
        return self._source.size

    def _read(self, offset: int, size: int) -> bytes:
        return self._source.read_at(offset, max(min(size, self._source.size - offset), 0))

    def _unpack(self, entry: Entry) -> Iterator[bytes]:
        header = self._read(entry.offset, _HEADER.size)
        if len(header) < _HEADER.size or not header.startswith(SIGNATURE):
            raise Unreadable("the zip member's header is corrupt")
        _, flags, method, _, _, _, name_length, extra = _HEADER.unpack(header)
        _check(entry, flags, method)
        packed = self._packed(entry.offset + _HEADER.size + name_length + extra, entry.packed_size)
        size = crc = 0
        for chunk in inflate(Stream(packed)) if method == zipfile.ZIP_DEFLATED else packed:
            size, crc = size + len(chunk), zlib.crc32(chunk, crc)
            if entry.size is not None and size > entry.size:
                raise Unreadable("the zip member is corrupt: it is larger than declared")
            yield chunk
        if entry.size is not None and (size, crc) != (entry.size, entry.crc):
            raise Unreadable("the zip member fails its checksum; earlier lines may be damaged too")

    def _packed(self, start: int, size: int) -> Iterator[bytes]:
        end = start + size
        while start < end:
            data = self._read(start, min(CHUNK_BYTES, end - start))
            if not data:
                raise Unreadable("the zip member is cut off")
            start += len(data)
            yield data


def _check(entry: Entry, flags: int, method: int) -> None:
    if flags & _ENCRYPTED:
        raise Unreadable("the zip member is encrypted")
    if method not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Unreadable(f"zip compression method {method} is not supported; unzip the file first")
    size = entry.size or 0
    if size > limits.MEMBER_BYTES:
        raise Unreadable(limits.exceeded("the member", limits.MEMBER_BYTES))
    if size > entry.packed_size * limits.EXPANSION_RATIO + limits.EXPANSION_GRACE:
        raise Unreadable(BOMB)


def _path(name: bytes) -> str:
    """Many tools write UTF-8 names without saying so."""
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp437")
