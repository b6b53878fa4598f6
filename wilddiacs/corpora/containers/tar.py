"""Walks a tar stream.

`tarfile` parses each header, but its own walk takes a cut or a bad header for the end, keeps
every member in memory, and reads extended headers of any size.
"""

import re
import tarfile
from collections.abc import Iterator
from contextlib import suppress

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES
from wilddiacs.corpora.records import Reject, Skipped, printable
from wilddiacs.corpora.stream import Stream, Unreadable

_RECORD = tarfile.BLOCKSIZE
_EXTENSION_BYTES = 1 << 16
_CUT_OFF = "the tar archive is cut off"
_PAX_FIELD = re.compile(rb"^\d+ (path|size|GNU\.sparse\.\w+)=(.*)$", re.MULTILINE)
_EXTENDED = (tarfile.GNUTYPE_LONGNAME, tarfile.GNUTYPE_LONGLINK, tarfile.XHDTYPE, tarfile.XGLTYPE)


def is_tar(stream: Stream) -> bool:
    record = stream.peek(_RECORD)
    # The mark alone will do, so that a bad first header costs one member.
    return record.startswith((b"ustar\0", b"ustar  \0"), 257) or _header(record) is not None


def members(name: str, stream: Stream) -> Iterator[tuple[str, Stream] | Reject | Skipped]:
    """Each file's path and content, which is valid until the next is asked for."""
    extended: dict[bytes, bytes] = {}
    ended = lost = False
    while record := stream.read(_RECORD):
        if not record.strip(b"\0"):
            ended = True  # Read on: another archive may follow, and a checksum must be reached.
            continue
        if len(record) < _RECORD:
            raise stream.fault or Unreadable(_CUT_OFF)
        info = _header(record)
        if info is None:
            if not lost:
                yield Reject(name, None, "a corrupt tar header: its member is lost")
            lost, extended = True, {}
            continue
        ended = lost = False
        if info.type in _EXTENDED:
            size = info.size
            content = Stream(_content(stream, size))
            extended |= _extension(info.type, content.peek(_EXTENSION_BYTES))
        else:
            size = _size(info, extended)
            content = Stream(_content(stream, size))
            if not info.isdir():
                yield _member(info, extended, size, content)
            extended = {}
        for _ in content.chunks(BLOCK_BYTES):
            pass
        stream.read(-size % _RECORD)
    if not ended:
        raise Unreadable(_CUT_OFF)


def _header(record: bytes) -> tarfile.TarInfo | None:
    with suppress(tarfile.HeaderError, ValueError):
        info = tarfile.TarInfo.frombuf(record, "utf-8", "replace")
        if info.size >= 0:
            return info
    return None


def _extension(kind: bytes, data: bytes) -> dict[bytes, bytes]:
    if kind == tarfile.GNUTYPE_LONGNAME:
        return {b"path": data.partition(b"\0")[0]}
    return dict(_PAX_FIELD.findall(data)) if kind == tarfile.XHDTYPE else {}


def _size(info: tarfile.TarInfo, extended: dict[bytes, bytes]) -> int:
    if info.isdir() or info.islnk() or info.issym():
        return 0
    size = extended.get(b"size", b"")
    return int(size) if size.isdigit() and len(size) < 20 else info.size


def _member(
    info: tarfile.TarInfo, extended: dict[bytes, bytes], size: int, content: Stream
) -> tuple[str, Stream] | Reject | Skipped:
    path = extended[b"path"].decode(errors="replace") if b"path" in extended else info.name
    path = printable(path).removeprefix("./")
    if info.type == tarfile.GNUTYPE_SPARSE or any(key.startswith(b"GNU") for key in extended):
        return Reject(path, None, "a sparse tar member is not supported")
    if not info.isreg():
        return Skipped(path, "a link or special file")
    if size > limits.MEMBER_BYTES:
        return Reject(path, None, limits.exceeded("the member", limits.MEMBER_BYTES))
    return path, content


def _content(stream: Stream, size: int) -> Iterator[bytes]:
    while size:
        data = stream.read(min(size, BLOCK_BYTES))
        if not data:
            raise Unreadable(_CUT_OFF)
        size -= len(data)
        yield data
