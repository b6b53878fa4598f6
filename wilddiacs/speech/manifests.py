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
# NeMo's Arabic tokenizer skips any other symbol. Piper's espeak-ng spells out a word that has one
# of these letters, and loses the end of the word before an ellipsis.
_FOR_ESPEAK = str.maketrans({"ڤ": "ف", "چ": "تْش", "ژ": "ج", "ڨ": "گ", "ڭ": "گ", "…": "."})
_FOR_NEMO = _FOR_ESPEAK | str.maketrans(
    {"«": '"', "»": '"', "—": "-", "…": "...", "پ": "ب", "گ": "ج", "ڨ": "ق", "ڭ": "ج"}
)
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
    header: str,
    row: Callable[[Utterance, str], str],
    file: IO[bytes],
    rows: Iterable[Utterance],
    audio: str,
) -> None:
    file.write(header.encode())
    for utterance in rows:
        file.write(f"{row(utterance, audio)}\n".encode())


def _lines(row: Callable[[Utterance, str], str], header: str = "") -> Writer:
    return partial(_write_lines, header, row)


def _piper_row(utterance: Utterance, _: str) -> str:
    return f"{utterance.id}.wav|{utterance.text.translate(_FOR_ESPEAK)}"


def _coqui_row(utterance: Utterance, _: str) -> str:
    return f"wavs/{utterance.id}.wav|{utterance.text}"


def _write_phonemes(write: Writer, file: IO[bytes], rows: Iterable[Utterance], audio: str) -> None:
    write(file, (row._replace(text=row.ipa or "") for row in rows), audio)


def with_phonemes(kind: Format) -> Format:
    """The same format, with the IPA where the trainer looks for the text."""
    return Format(kind.stem, f"phonemes.{kind.suffix}", partial(_write_phonemes, kind.write))


def _nemo_row(utterance: Utterance, audio: str) -> str:
    row = {
        "audio_filepath": f"{audio}/{utterance.id}.wav",
        "text": utterance.full_text.translate(_FOR_NEMO),
        "normalized_text": utterance.text.translate(_FOR_NEMO),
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
    "piper": Format("metadata", "csv", _lines(_piper_row)),
    "coqui": Format("metadata", "csv", _lines(_coqui_row, header="audio_file|text\n")),
    "nemo": Format("manifest", "json", _lines(_nemo_row)),
    "text": Format("sentences", "txt", _lines(lambda u, _: u.text)),
    "parquet": Format("sentences", "parquet", _write_parquet),
}
ROWS = Format("rows", "parquet", _write_parquet)
"""Every export has it, so that a program can read any export in one way."""
PHONEME_LIST = Format("phonemes", "csv", _lines(lambda u, _: f"{u.id}|{u.ipa}"))
