"""Parquet: each row is a record. Only the text and its labels are read, a few rows at a time."""

import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from wilddiacs.corpora import limits
from wilddiacs.corpora.containers.meter import BOMB
from wilddiacs.corpora.containers.stored_file import StoredFile
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES
from wilddiacs.corpora.formats import record, text_field
from wilddiacs.corpora.records import Block, Item, Reject, Skipped, block_of, printable
from wilddiacs.corpora.stream import Unreadable

# Few, since a row may be a whole book.
_BATCH_ROWS = 32
_DAMAGE = pa.ArrowException, OSError, UnicodeDecodeError
_NOT_UTF8 = "bytes that are not valid UTF-8"


def blocks(name: str, source: StoredFile, asked: str) -> Iterator[Block]:
    try:
        file = pq.ParquetFile(
            _File(source), buffer_size=limits.MIB, pre_buffer=False, page_checksum_verification=True
        )
        columns = _string_columns(file, asked)
        fields = _text_fields(file, columns, asked) if columns else []
    except _DAMAGE as error:
        raise Unreadable(_damage("the Parquet file is cut off or corrupt", error)) from None
    if not fields:
        yield block_of(Skipped(name, "a table with no column of text"))
        return
    labels = [field.name for field in file.schema_arrow if _is_label(field)]
    wanted = list(dict.fromkeys([*(columns[field] for field in fields), *labels]))
    allowance = source.size * limits.EXPANSION_RATIO + limits.EXPANSION_GRACE
    first = 1
    for group in range(file.num_row_groups):
        end = first + file.metadata.row_group(group).num_rows
        try:
            for size, batches in _gathered(_batches(file, wanted, group)):
                if (allowance := allowance - size) < 0:
                    raise Unreadable(BOMB)
                yield Block(size, partial(_parse, name, first, batches, fields))
                first += sum(map(len, batches))
            if first != end:
                raise OSError("the row group ends early")
        except _DAMAGE as error:
            reason = _damage(f"rows {first:,} to {end - 1:,} are corrupt", error)
            yield block_of(Reject(name, None, reason))
        first = end


class _File(io.RawIOBase):
    """`StoredFile` as Arrow takes it. Errors of the disk or network pass through unchanged."""

    def __init__(self, source: StoredFile) -> None:
        self._source = source

    def readable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._source.seek(offset, whence)

    def tell(self) -> int:
        return self._source.tell()

    def read(self, size: int = -1) -> bytes:
        if size > limits.PARQUET_PAGE_BYTES:
            raise OSError(limits.exceeded("a page", limits.PARQUET_PAGE_BYTES))
        steps = (min(limits.MIB, size - done) for done in range(0, size, limits.MIB))
        return b"".join(map(self._source.read, steps))


def _string_columns(file: pq.ParquetFile, asked: str) -> dict[str, str]:
    """From the dotted path of each column that may be text to its path in the file."""
    columns = {}
    for leaf in map(file.schema.column, range(len(file.schema))):
        path = leaf.path.replace(".list.element", "").replace(".list.item", "")
        # Some writers store text as bare bytes, but so are recordings and pictures.
        is_named = text_field.is_text_name(path) or path in asked.split(",")
        if leaf.logical_type.type == "STRING" or (leaf.physical_type == "BYTE_ARRAY" and is_named):
            columns[path] = leaf.path
    return columns


def _text_fields(file: pq.ParquetFile, columns: dict[str, str], asked: str) -> list[str]:
    sample = dict.fromkeys(columns, ()) | dict(record.sample_of(_first_rows(file, columns)))
    fields = text_field.choose(sample, asked)
    unlabelled = [path for path in columns if not text_field.is_label(path)]
    if not fields and len(unlabelled) < 2:
        return unlabelled
    if not fields or not set(fields) <= set(columns):
        cause = (
            f"no column of text is called {asked!r}" if fields else "the first rows have no Arabic"
        )
        names = ", ".join(islice(columns, 20))
        raise Unreadable(f"{cause}: name one of {names} with --text_field")
    return fields


def _first_rows(file: pq.ParquetFile, columns: dict[str, str]) -> Iterator[record.Record]:
    for group in range(file.num_row_groups):
        with suppress(*_DAMAGE):  # It is reported when the group's turn comes.
            for batch in _batches(file, list(columns.values()), group):
                yield from _rows(batch)


def _is_label(field: pa.Field) -> bool:
    return field.name in record.LABELS and not pa.types.is_nested(field.type)


def _batches(file: pq.ParquetFile, columns: list[str], group: int) -> Iterator[pa.RecordBatch]:
    yield from file.iter_batches(_BATCH_ROWS, [group], columns, use_threads=False)


def _gathered(batches: Iterator[pa.RecordBatch]) -> Iterator[tuple[int, list[pa.RecordBatch]]]:
    """Runs of about a block's size. What came before a fault is given before it is raised."""
    size, run = 0, []
    try:
        for batch in batches:
            size += batch.nbytes
            run.append(batch)
            if size >= BLOCK_BYTES:
                yield size, run
                size, run = 0, []
    except _DAMAGE:
        yield size, run
        raise
    if run:
        yield size, run


def _parse(
    name: str, first: int, batches: Sequence[pa.RecordBatch], fields: Sequence[str]
) -> Iterator[Item]:
    for number, row in enumerate((row for batch in batches for row in _rows(batch)), first):
        if row:
            yield from record.items(name, number, row, fields, complaint=_NOT_UTF8)
        else:
            yield Reject(name, number, f"{_NOT_UTF8}, or a value out of range")


def _rows(batch: pa.RecordBatch) -> list[dict[str, Any]]:
    """A row that Python cannot hold is empty."""
    try:
        return [{key: _decoded(value) for key, value in row.items()} for row in batch.to_pylist()]
    except (ValueError, OverflowError, pa.ArrowException):
        if len(batch) == 1:
            return [{}]
        return [row for index in range(len(batch)) for row in _rows(batch.slice(index, 1))]


def _decoded(value: object) -> object:
    return value.decode(errors="surrogateescape") if isinstance(value, bytes) else value


def _damage(what: str, error: Exception) -> str:
    if isinstance(error, MemoryError):  # Arrow's own is both. It is no fault of the file.
        raise error
    return printable(f"{what} ({' '.join(str(error).split())[:200]})")
