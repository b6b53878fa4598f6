"""What flows between the export's steps: the name of a part, and the verdicts on its rows."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import apache_beam as beam
import numpy as np

from transforms.export.plan import Plan
from transforms.store.schemas import Record
from wilddiacs.speech.pausal import pausal_text
from wilddiacs.speech.screening import Unfit
from wilddiacs.speech.spoken import Unspeakable

REPEAT = "repeat"
NOT_PICKED = "not_picked"
REASONS = (*Unspeakable, *Unfit, REPEAT, NOT_PICKED)
ROW = np.dtype("<u4")


class Part(NamedTuple):
    """Rows count from 0, and are packed as `ROW`s."""

    name: str
    repeats: bytes = b""
    picked: bytes | None = None
    """None unless a script is being picked."""


class JudgedSentence(NamedTuple):
    """With a `reason` it is dropped, and has no `spoken` text."""

    number: int
    record: Record
    spoken: str = ""
    reason: str | None = None

    def said(self, plan: Plan) -> str:
        return pausal_text(self.spoken) if plan.pausal else self.spoken


def judge(part: Part, plan: Plan) -> Iterator[JudgedSentence]:
    """Reads a part, and applies the filters and the verdicts so far."""
    repeats, picked = _unpack(part.repeats), _unpack(part.picked or b"")
    for number, record in enumerate(plan.run.records(part.name)):
        spoken = plan.filters.screen(
            record["diacritized"], record["well_formed"], record["confidence"]
        )
        if isinstance(spoken, Unspeakable | Unfit):
            yield JudgedSentence(number, record, reason=spoken.value)
        elif number in repeats:
            yield JudgedSentence(number, record, reason=REPEAT)
        elif part.picked is not None and number not in picked:
            yield JudgedSentence(number, record, reason=NOT_PICKED)
        else:
            yield JudgedSentence(number, record, spoken)


def pack(rows: Iterable[int]) -> bytes:
    return np.fromiter(rows, ROW).tobytes()


def _unpack(rows: bytes) -> set[int]:
    return set(np.frombuffer(rows, ROW).tolist())


class ListParts(beam.PTransform[Any, Any]):
    """Starts a pipeline with the run's `Part`s."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self._plan = plan

    def expand(self, begin: Any) -> Any:
        listed = begin | beam.Impulse() | "List" >> beam.FlatMap(_list, self._plan)
        return listed | "Spread" >> beam.Reshuffle()


def _list(_: bytes, plan: Plan) -> list[Any]:
    return [Part(name) for name in plan.run.parts()]


class Amend(beam.PTransform[Any, Any]):
    """Takes parts, and pairs of a part's name and some rows. Sets a field to all of those rows."""

    def __init__(self, field: str) -> None:
        super().__init__()
        self._field = field

    def expand(self, inputs: Any) -> Any:
        parts, rows = inputs
        named = parts | "Name" >> beam.Map(_by_name)
        return (named, rows) | beam.CoGroupByKey() | beam.Map(_amend, self._field)


def _by_name(part: Any) -> tuple[str, Any]:
    return part.name, part


def _amend(joined: Any, field: str) -> Any:
    _, ((part,), rows) = joined
    return part._replace(**{field: b"".join(rows)})
