"""The Avro files of an output folder. `docs/output.md` describes every field."""

import hashlib
import io
from collections.abc import Iterable, Iterator
from typing import Any, cast

import fastavro
from fastavro.write import Writer

from transforms.store import storage
from wilddiacs.report.statistics import ROWS

# Goes up when a field is removed or changes its meaning, not when one is added.
FORMAT_VERSION = 1

Record = dict[str, Any]


def _record(name: str, doc: str, fields: Iterable[tuple[str, Any, str]]) -> Record:
    return {
        "type": "record",
        "name": name,
        "namespace": "wilddiacs",
        "doc": doc,
        "fields": [
            {"name": field, "type": kind, "doc": meaning}
            | ({"default": None} if isinstance(kind, list) else {})
            for field, kind, meaning in fields
        ],
    }


_SOURCE = ("source", "string", "The file, as an absolute path or a URL")
_DOC_ID = ("doc_id", "string", "The document in that file")
_LINE = "The line or paragraph in the document, from 1"

_RUNNER_UP = _record(
    "RunnerUp",
    "Another reading of a word",
    [
        ("diacritized", "string", "As said alone, in plain letters"),
        ("confidence", "double", "The chance that it is right"),
    ],
)
_WORD = _record(
    "Word",
    "An Arabic word of a sentence",
    [
        ("start", "long", "Where it starts in the sentence's text, in code points"),
        ("end", "long", "Where it ends"),
        ("diacritized", "string", "As in the diacritized sentence"),
        ("confidence", "double", "The chance that it is right"),
        ("origin", "string", "Where its reading came from"),
        ("unknown", "boolean", "The engine could only guess at it"),
        ("runners_up", {"type": "array", "items": _RUNNER_UP}, "Best first"),
        ("lemma", ["null", "string"], "If the engine knows it"),
        ("part_of_speech", ["null", "string"], "If the engine knows it"),
        ("features", {"type": "map", "values": "string"}, "As CAMeL Tools names them"),
    ],
)

SENTENCE = _record(
    "Sentence",
    "A sentence as written and as diacritized",
    [
        ("id", "string", "Unique in the job, and the same on every run and runner"),
        _SOURCE,
        _DOC_ID,
        ("line", "long", _LINE),
        ("sentence", "long", "The sentence in that line, from 0"),
        ("text", "string", "As written. A line's sentences join to the line"),
        ("diacritized", "string", "The text with maximal marks"),
        ("has_wild_diacritics", "boolean", "The text has one of the nine marks on a letter"),
        ("well_formed", "boolean", "Every diacritized Arabic word is well-formed"),
        ("confidence", "double", "The expected share of its Arabic words that are right"),
        ("words", "long", "How many Arabic words it has"),
        ("unknown_words", "long", "How many of them the engine could only guess at"),
        ("genre", ["null", "string"], "The document's genre, if the format has one"),
        ("date", ["null", "string"], "The document's date, if the format has one"),
        ("title", ["null", "string"], "The document's title, if the format has one"),
        ("respelled_words", "long", "How many words --restore_spelling gave other letters"),
        ("word_details", ["null", {"type": "array", "items": _WORD}], "With --word_details"),
        (
            "word_confidences",
            ["null", {"type": "array", "items": "float"}],
            "The chance that each Arabic word is right, in order",
        ),
    ],
)

REJECT = _record(
    "Reject",
    "A file, document, line or sentence that was set aside",
    [
        _SOURCE,
        _DOC_ID,
        ("line", ["null", "long"], f"{_LINE}; null for a whole document or file"),
        ("sentence", ["null", "long"], "The sentence in that line; null if it was not read"),
        ("reason", "string", "What went wrong"),
        ("text", ["null", "string"], "What there is of the text, with U+FFFD for bad bytes"),
        ("incomplete", "boolean", "The file was not read whole"),
    ],
)

_TABLE_1 = [
    ("side", "string", "input: the lines as read; output: the lines as diacritized"),
    *((row.name, ["null", "long", "double"], f"({row.letter}) {row.title}") for row in ROWS),
]

STATISTICS = _record(
    "Statistics",
    "Table 1 of Elgamal et al. (2024), for one source or for all",
    [("source", ["null", "string"], "The file; null for the total"), *_TABLE_1],
)

GENRES = _record(
    "GenreStatistics",
    "Table 1 of Elgamal et al. (2024), for one genre",
    [("genre", "string", "The genre, as the documents name it"), *_TABLE_1],
)


class AvroBuffer:
    """An Avro file that grows in memory, compressed. Equal records give equal bytes."""

    def __init__(self, schema: Record) -> None:
        self.records = 0
        self._file = io.BytesIO()
        self._writer = Writer(
            self._file,
            schema,  # Not parsed: that would give the header an order that varies between runs.
            codec="deflate",
            compression_level=1,
            sync_interval=1 << 18,
            sync_marker=hashlib.sha256(schema["name"].encode()).digest()[:16],
            metadata={"wilddiacs.format_version": str(FORMAT_VERSION)},
        )

    def extend(self, records: Iterable[Record]) -> None:
        for record in records:
            self._writer.write(record)
            self.records += 1

    def to_bytes(self) -> bytes:
        self._writer.flush()
        return self._file.getvalue()


def read_avro(path: str) -> Iterator[Record]:
    with storage.explained("read", path), storage.open_binary(path) as file:
        yield from cast(Iterator[Record], fastavro.reader(file))
