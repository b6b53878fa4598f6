"""Unwraps an input layer by layer, down to its texts and books."""

import io
from collections.abc import Iterator
from typing import IO

from wilddiacs.corpora import limits, names
from wilddiacs.corpora.containers import tar, zips
from wilddiacs.corpora.containers.compression import compression_of, decompress, is_cut_signature
from wilddiacs.corpora.containers.meter import Meter
from wilddiacs.corpora.containers.stored_file import StoredFile, StoredFileError
from wilddiacs.corpora.decoding.encoding import codec_name
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES
from wilddiacs.corpora.formats import detect, dispatch, epub
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.records import Block, Reject, Skipped, block_of
from wilddiacs.corpora.stream import Stream, Unreadable

_HEAD_BYTES = 4096
_TEXT_SUFFIXES = {".txt", ".ar", ".jsonl", ".ndjson", ".json", ".xml", ".tei", ".sgm", ".sgml"}
_PACKED_SUFFIXES = names.COMPRESSED | names.ARCHIVES


def unwrap_input(name: str, file: IO[bytes], options: ReadOptions) -> Iterator[Block]:
    meter = Meter()
    source = StoredFile(file, meter)
    # Pieces are named `x.tar.gz.*` when the whole archive lies beside them.
    name = name.removesuffix(".*")
    try:
        yield from _Layers(options, meter).blocks(name, Stream(source.chunks()), 0, source)
    except StoredFileError as failure:
        raise failure.error from None


class _Layers:
    def __init__(self, options: ReadOptions, meter: Meter) -> None:
        self._options = options
        self._codec = codec_name(options.encoding)
        self._meter = meter

    def blocks(
        self, name: str, stream: Stream, depth: int, source: StoredFile | None = None
    ) -> Iterator[Block]:
        """`depth` counts the layers around the stream; `source` is the same bytes, seekable."""
        try:
            is_tar = tar.is_tar(stream)
            is_zip = stream.peek(4) == zips.SIGNATURE
            if not (is_tar or is_zip or compression_of(stream)):
                yield from self._unwrapped(name, stream, depth, source)
            elif depth >= limits.ARCHIVE_DEPTH:
                raise Unreadable(f"packed in more layers than the limit of {limits.ARCHIVE_DEPTH}")
            elif is_tar:
                yield from self._tar(name, stream, depth + 1)
            elif is_zip:
                yield from self._zip(name, stream, depth + 1, source)
            else:
                unpacked = Stream(self._meter.guard(decompress(stream)))
                yield from self.blocks(name, unpacked, depth + 1)
        except Unreadable as fault:
            yield block_of(Reject(names.uncompressed(name), None, str(fault)))

    def _tar(self, name: str, stream: Stream, depth: int) -> Iterator[Block]:
        for member in tar.members(name, stream):
            if isinstance(member, Reject | Skipped):
                yield block_of(member)
            else:
                yield from self._member(*member, depth)

    def _zip(
        self, name: str, stream: Stream, depth: int, source: StoredFile | None
    ) -> Iterator[Block]:
        if source is None:
            source = StoredFile(_in_memory(stream))
            if stream.fault:
                yield block_of(Reject(name, None, str(stream.fault)))
        archive = zips.Zip(source, self._meter)
        name = names.uncompressed(name)
        holds_books = any(names.is_book(path) for path, _ in archive.entries)
        forced = self._options.format == "epub" and not holds_books
        if forced or names.is_book(name) or epub.is_epub(archive):
            yield from epub.blocks(name, archive, self._codec)
            return
        for path, entry in archive.entries:
            yield from self._member(path, archive.open(entry), depth)
        if archive.fault:
            raise Unreadable(archive.fault)

    def _member(self, path: str, stream: Stream, depth: int) -> Iterator[Block]:
        if reason := names.clutter_reason(path):
            yield block_of(Skipped(path, reason))
        else:
            yield from self.blocks(path, stream, depth)

    def _unwrapped(
        self, name: str, stream: Stream, depth: int, source: StoredFile | None
    ) -> Iterator[Block]:
        """Content that shows no sign of packing, whatever its name says."""
        head, suffix = stream.peek(_HEAD_BYTES), names.suffix(name)
        doc_id = names.uncompressed(name)
        if len(head) < _HEAD_BYTES and stream.fault and detect.is_binary(head, self._codec):
            raise stream.fault
        if names.is_book(doc_id) or self._options.format == "epub":
            if not names.is_book(doc_id) or not detect.is_binary(head, self._codec):
                raise stream.fault or Unreadable("not an EPUB: the file is not a zip archive")
            yield from self._zip(name, stream, depth + 1, source)  # Only its start may be damaged.
        elif source and suffix in _PACKED_SUFFIXES and is_cut_signature(head):
            raise stream.fault or Unreadable("the archive is empty or cut off at its start")
        elif self._options.format != "auto" or not detect.is_binary(head, self._codec):
            yield from dispatch.blocks(doc_id, stream, self._options)
        elif suffix in _PACKED_SUFFIXES:
            raise Unreadable("neither text nor an archive: corrupt, or its first piece is missing")
        elif suffix in _TEXT_SUFFIXES:
            raise Unreadable("binary data, not text; --format=text reads it anyway")
        else:
            yield block_of(Skipped(name, "binary data"))


def _in_memory(stream: Stream) -> IO[bytes]:
    """All that is readable of a zip. A fault is left in `stream.fault`."""
    file = io.BytesIO()
    try:
        for chunk in stream.chunks(BLOCK_BYTES):
            file.write(chunk)
            if file.tell() > limits.NESTED_ZIP_BYTES:
                break
    except Unreadable:
        pass
    if file.tell() > limits.NESTED_ZIP_BYTES:
        raise Unreadable(limits.exceeded("a zip inside an archive", limits.NESTED_ZIP_BYTES))
    file.seek(0)
    return file
