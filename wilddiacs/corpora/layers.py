"""Unwraps an input layer by layer, down to its texts and books."""

import io
import re
from collections.abc import Iterator
from typing import IO

from wilddiacs.corpora import limits, names
from wilddiacs.corpora.containers import tar, zips
from wilddiacs.corpora.containers.compression import compression_of, decompress, is_cut_signature
from wilddiacs.corpora.containers.meter import Meter
from wilddiacs.corpora.containers.stored_file import StoredFile, StoredFileError
from wilddiacs.corpora.decoding.encoding import codec_name
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES
from wilddiacs.corpora.formats import detect, dispatch, docx, epub
from wilddiacs.corpora.options import ReadOptions
from wilddiacs.corpora.records import Block, Reject, Skipped, block_of, printable
from wilddiacs.corpora.stream import Stream, Unreadable

_HEAD_BYTES = 4096
# The signature, and the first byte of a page's header or of the footer.
_PARQUET = re.compile(rb"PAR1[^ -~\s]")
_NOT_TEXT = {"docx": "a Word file", "parquet": "a Parquet file"}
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
            if not is_tar and _PARQUET.match(stream.peek(5)):
                yield from self._parquet(name, stream, source)
            elif not (is_tar or is_zip or compression_of(stream)):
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
            yield block_of(Reject(names.uncompressed(name), None, printable(str(fault))))

    def _parquet(self, name: str, stream: Stream, source: StoredFile | None) -> Iterator[Block]:
        # Late, since Arrow is slow to load.
        from wilddiacs.corpora.formats import parquet

        source = source or StoredFile(_in_memory(stream, "a Parquet file"))
        yield from parquet.blocks(names.uncompressed(name), source, self._options.text_field)
        if stream.fault:
            raise stream.fault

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
            source = StoredFile(_in_memory(stream, "a zip"))
            if stream.fault:
                yield block_of(Reject(name, None, str(stream.fault)))
        archive = zips.Zip(source, self._meter)
        name = names.uncompressed(name)
        holds_books = any(names.is_book(path) for path, _ in archive.entries)
        forced = self._options.format == "epub" and not holds_books
        if forced or names.is_book(name) or epub.is_epub(archive):
            yield from epub.blocks(name, archive, self._codec)
            return
        if names.suffix(name) == ".docx" or docx.is_docx(archive):
            yield from docx.blocks(name, archive)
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
        elif kind := self._binary_format(doc_id):
            raise stream.fault or Unreadable(f"not {kind}, or one that is damaged or encrypted")
        elif source and suffix in _PACKED_SUFFIXES and is_cut_signature(head):
            raise stream.fault or Unreadable("the archive is empty or cut off at its start")
        elif self._options.format != "auto" or not detect.is_binary(head, self._codec):
            yield from dispatch.blocks(doc_id, stream, self._options)
        elif suffix in _PACKED_SUFFIXES:
            raise Unreadable("neither text nor an archive: corrupt, or its first piece is missing")
        elif suffix in _TEXT_SUFFIXES:
            raise Unreadable("binary data, not text; --format=text reads it anyway")
        elif head.startswith(b"%PDF-"):
            yield block_of(Skipped(name, names.PDF))
        else:
            yield block_of(Skipped(name, names.clutter_reason(name) or "binary data"))

    def _binary_format(self, name: str) -> str | None:
        """What the option or the name promised, where that is not text."""
        chosen = self._options.format
        return _NOT_TEXT.get(names.suffix(name)[1:] if chosen == "auto" else chosen)


def _in_memory(stream: Stream, what: str) -> IO[bytes]:
    """All that is readable of a member. A fault is left in `stream.fault`."""
    file = io.BytesIO()
    try:
        for chunk in stream.chunks(BLOCK_BYTES):
            file.write(chunk)
            if file.tell() > limits.NESTED_ZIP_BYTES:
                break
    except Unreadable:
        pass
    if file.tell() > limits.NESTED_ZIP_BYTES:
        raise Unreadable(limits.exceeded(f"{what} inside an archive", limits.NESTED_ZIP_BYTES))
    file.seek(0)
    return file
