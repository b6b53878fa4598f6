"""What flows between the export's steps: the name of a part, and the verdicts on its rows."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import apache_beam as beam
import numpy as np

from transforms.export.correct import Outcome
from transforms.export.plan import Plan
from transforms.start import started
from transforms.store.schemas import Record, read_avro
from wilddiacs.speech.reasons import Reason

ROW = np.dtype("<u4")
_AVRO_TYPES = {
    bool: "boolean",
    int: "long",
    float: "double",
    list[float]: {"type": "array", "items": "double"},
}


def avro_schema(kind: Any) -> Record:
    """For a working file of named tuples."""
    fields = kind.__annotations__.items()
    return {
        "type": "record",
        "name": kind.__name__,
        "fields": [{"name": n, "type": _AVRO_TYPES.get(t, ["null", "string"])} for n, t in fields],
    }


class Part(NamedTuple):
    """One file of a run. Rows count from 0, and are packed as `ROW`s."""

    order: int
    """Its place among the parts of all the runs."""
    run: int
    file: str
    sentences: int = 0
    """How many `Say` found in it."""
    repeats: bytes = b""
    picked: bytes | None = None
    """None unless a script is being picked."""
    outcomes: tuple[Outcome, ...] = ()
    """Of the corrections of its rows."""

    @property
    def name(self) -> str:
        return f"{self.file}-{self.run + 1}" if self.run else self.file


class JudgedRow(NamedTuple):
    """A sentence or a piece of one. With a `reason` it is dropped."""

    id: str
    source: str
    doc_id: str
    line: int
    sentence: int
    written: str
    diacritized: str
    spoken: str
    words: int
    confidence: float
    word_confidences: list[float]
    reason: str | None
    reviewed: bool
    """Whether a person approved it or struck it out."""


def judged(part: Part, plan: Plan) -> Iterator[tuple[int, JudgedRow]]:
    """The rows that `Say` wrote, each with its number, under the verdicts so far."""
    repeats, picked = _unpack(part.repeats), _unpack(part.picked or b"")
    for number, record in enumerate(read_avro(plan.judged(part.name))):
        row = JudgedRow(**record)
        if not row.reason and number in repeats:
            row = row._replace(reason=Reason.REPEAT.value)
        elif not row.reason and part.picked is not None and number not in picked:
            row = row._replace(reason=Reason.NOT_PICKED.value)
        yield number, row


def pack(rows: Iterable[int]) -> bytes:
    return np.fromiter(rows, ROW).tobytes()


def _unpack(rows: bytes) -> set[int]:
    return set(np.frombuffer(rows, ROW).tolist())


class ListParts(beam.PTransform[Any, Any]):
    """Starts a pipeline with the runs' `Part`s."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self._plan = plan

    def expand(self, begin: Any) -> Any:
        listed = started(begin) | "List" >> beam.FlatMap(_list, self._plan)
        return listed | "Spread" >> beam.Reshuffle()


def _list(_: bytes, plan: Plan) -> list[Any]:
    files = [(number, file) for number, run in enumerate(plan.runs) for file in run.parts()]
    return [Part(order, *file) for order, file in enumerate(files)]


class Amend(beam.PTransform[Any, Any]):
    """Takes parts, and pairs of a part's `order` and some rows. Sets a field to all those rows."""

    def __init__(self, field: str) -> None:
        super().__init__()
        self._field = field

    def expand(self, inputs: Any) -> Any:
        parts, rows = inputs
        keyed = parts | "Key" >> beam.Map(_by_order)
        return (keyed, rows) | beam.CoGroupByKey() | beam.Map(_amend, self._field)


def _by_order(part: Any) -> tuple[int, Any]:
    return part.order, part


def _amend(joined: Any, field: str) -> Any:
    _, ((part,), rows) = joined
    return part._replace(**{field: b"".join(rows)})
