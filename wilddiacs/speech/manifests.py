"""The files that trainers read. Spoken text needs no quoting: see `punctuation`."""

import json
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice
from typing import IO, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

# Goes up when a file, column or field is removed or changes its meaning.
FORMAT_VERSION = 1
_ROW_GROUP = 5_000
_COLUMN_TYPES = {bool: pa.bool_(), float: pa.float64(), list[float]: pa.list_(pa.float64())}


class Utterance(NamedTuple):
    id: str
    text: str
    """What is said."""
    full_text: str
    """The same with every ending, even at a pause."""
    ipa: str | None
    seconds: float
    split: str
    confidence: float
    source: str
    doc_id: str
    written: str
    """Its part of the sentence as written."""
    word_confidences: list[float]
    """For each Arabic word of the text."""
    reviewed: bool = False
    """Whether a person corrected or approved it."""


Writer = Callable[[IO[bytes], Iterable[Utterance], str], None]
"""Takes the file, its rows, and the folder that the recordings will be in."""


class Format(NamedTuple):
    stem: str
    suffix: str
    write: Writer


def _write_lines(
    row: Callable[[Utterance, str], str], file: IO[bytes], rows: Iterable[Utterance], audio: str
) -> None:
    for utterance in rows:
        file.write(f"{row(utterance, audio)}\n".encode())


def _lines(row: Callable[[Utterance, str], str]) -> Writer:
    return partial(_write_lines, row)


def _nemo_row(utterance: Utterance, audio: str) -> str:
    row = {
        "audio_filepath": f"{audio}/{utterance.id}.wav",
        "text": utterance.full_text,
        "normalized_text": utterance.text,
        "duration": round(utterance.seconds, 2),
    }
    return json.dumps(row | ({"ipa": utterance.ipa} if utterance.ipa else {}), ensure_ascii=False)


def _write_parquet(file: IO[bytes], rows: Iterable[Utterance], audio: str) -> None:
    schema = pa.schema(
        [
            (name, _COLUMN_TYPES.get(kind, pa.string()))
            for name, kind in Utterance.__annotations__.items()
        ],
        metadata={"wilddiacs.format_version": str(FORMAT_VERSION)},
    )
    rows = iter(rows)
    with pq.ParquetWriter(file, schema) as writer:
        while group := list(islice(rows, _ROW_GROUP)):
            writer.write_table(pa.table(list(map(list, zip(*group, strict=True))), schema=schema))


FORMATS = {
    "ljspeech": Format("metadata", "csv", _lines(lambda u, _: f"{u.id}|{u.full_text}|{u.text}")),
    "piper": Format("metadata", "csv", _lines(lambda u, _: f"{u.id}.wav|{u.text}")),
    "nemo": Format("manifest", "json", _lines(_nemo_row)),
    "text": Format("sentences", "txt", _lines(lambda u, _: u.text)),
    "parquet": Format("sentences", "parquet", _write_parquet),
}
ROWS = Format("rows", "parquet", _write_parquet)
"""Every export has it, so that a program can read any export in one way."""
PHONEME_LIST = Format("phonemes", "csv", _lines(lambda u, _: f"{u.id}|{u.ipa}"))
