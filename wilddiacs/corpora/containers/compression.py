"""gzip, bzip2, xz and zstd, told by content.

The libraries' file objects are no use here: they drop the text before a fault, or report it as
an OSError, or take a cut-off file for a whole one.
"""

import re
import zlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from wilddiacs.corpora import limits
from wilddiacs.corpora.stream import CHUNK_BYTES, Stream, Unreadable

if TYPE_CHECKING:
    import bz2
    import lzma

_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)"
)
_SIGNATURE_STARTS = (b"\x1f", b"\xfd7zXZ", b"\x28\xb5\x2f", b"PK\x03")
_BZIP2_STARTS = tuple(b"BZh%d1AY&S" % level for level in range(1, 10))
# These two cannot bound their output, so they get slices that unpack to 8 MiB at most.
_DEFLATE_SLICE = 8192
_ZSTD_SLICE = 256
# These lose the output of the call that meets a fault, so each call gives little.
_BOUNDED_OUTPUT = 1024


def compression_of(stream: Stream) -> str | None:
    match = _MAGIC.match(stream.peek(10))
    return match.lastgroup if match else None


def is_cut_signature(data: bytes) -> bool:
    """Whether the data is what a packed file leaves when cut before its signature ends."""
    return any(start.startswith(data) for start in _SIGNATURE_STARTS + _BZIP2_STARTS)


def decompress(stream: Stream) -> Iterator[bytes]:
    """Unpacks every member of the stream."""
    while kind := compression_of(stream):
        yield from _MEMBER_READERS[kind](stream)
        while (padding := stream.peek(512)).startswith(b"\0"):
            stream.read(len(padding) - len(padding.lstrip(b"\0")))
    if stream.read(1):
        raise Unreadable("cut off or corrupt: a compressed member is followed by other data")


def inflate(stream: Stream, kind: str = "zip") -> Iterator[bytes]:
    """Unpacks one gzip member, or the bare deflate data of a zip member."""
    inflater = zlib.decompressobj(zlib.MAX_WBITS + 16 if kind == "gzip" else -zlib.MAX_WBITS)
    while not inflater.eof:
        data, before = _next_slice(stream, _DEFLATE_SLICE, kind), inflater.copy()
        try:
            yield inflater.decompress(data)
        except zlib.error as error:
            # Go over the slice again byte by byte, to save what lies before the fault.
            try:
                for i in range(len(data)):
                    yield before.decompress(data[i : i + 1])
            except zlib.error:
                pass
            raise _corrupt(kind, error) from None
        stream.read(len(data) - len(inflater.unused_data))


def _bzip2(stream: Stream) -> Iterator[bytes]:
    import bz2

    return _bounded(stream, "bzip2", bz2.BZ2Decompressor(), OSError)


def _xz(stream: Stream) -> Iterator[bytes]:
    import lzma

    decompressor = lzma.LZMADecompressor(lzma.FORMAT_XZ, memlimit=limits.WINDOW_BYTES)
    return _bounded(stream, "xz", decompressor, lzma.LZMAError)


def _bounded(
    stream: Stream,
    kind: str,
    decompressor: "bz2.BZ2Decompressor | lzma.LZMADecompressor",
    failure: type[Exception],
) -> Iterator[bytes]:
    while not decompressor.eof:
        data = fresh = _next_slice(stream, CHUNK_BYTES, kind)
        while not decompressor.eof:
            try:
                output = decompressor.decompress(fresh, _BOUNDED_OUTPUT)
            except failure as error:
                raise _corrupt(kind, error) from None
            if not output:  # Not `needs_input`, which bzip2 sets with output still to come.
                break
            yield output
            fresh = b""
        stream.read(len(data) - len(decompressor.unused_data))


def _zstd(stream: Stream) -> Iterator[bytes]:
    import zstandard

    decompressor = zstandard.ZstdDecompressor(max_window_size=limits.WINDOW_BYTES).decompressobj()
    while not decompressor.eof:
        data = _next_slice(stream, _ZSTD_SLICE, "zstd")
        # The checksum goes in by itself: were it wrong, the last block's text would be lost.
        if len(data) > 4 and len(stream.peek(_ZSTD_SLICE + 4)) < _ZSTD_SLICE + 4:
            data = data[:-4]
        try:
            yield decompressor.decompress(data)
        except zstandard.ZstdError as error:
            raise _corrupt("zstd", error) from None
        stream.read(len(data) - len(decompressor.unused_data))


def _next_slice(stream: Stream, size: int, kind: str) -> bytes:
    data = stream.peek(size)
    if not data:
        raise stream.fault or Unreadable(f"the {kind} data is cut off")
    return data


def _corrupt(kind: str, error: Exception) -> Unreadable:
    detail = str(error).rpartition(": ")[2]
    if "memory" in detail.lower():
        return Unreadable(limits.exceeded(f"the {kind} window", limits.WINDOW_BYTES))
    return Unreadable(f"the {kind} data is corrupt ({detail}); earlier lines may be damaged too")


_MEMBER_READERS: dict[str, Callable[[Stream], Iterator[bytes]]] = {
    "gzip": lambda stream: inflate(stream, "gzip"),
    "bzip2": _bzip2,
    "xz": _xz,
    "zstd": _zstd,
}
