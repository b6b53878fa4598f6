"""What flows from `Read` to `Write`."""

import pickle
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple, TypeVar, cast

import apache_beam as beam
from apache_beam.coders.typecoders import registry
from apache_beam.pvalue import PCollection

from transforms.summary import Summary
from wilddiacs.arabic.tokens import Sentence
from wilddiacs.choosing.stages import Failure
from wilddiacs.corpora import Line, Reject, Skipped

_Result = TypeVar("_Result")
_Next = TypeVar("_Next")


class Passage(NamedTuple):
    """A line, with an `id` that is unique in the job."""

    source: str
    id: str
    line: Line


class Unit(NamedTuple):
    """The sentence at `position` in its passage."""

    passage: Passage
    position: int
    sentence: Sentence
    is_wild: bool

    @property
    def id(self) -> str:
        return f"{self.passage.id}-{self.position}"


class Rejected(NamedTuple):
    """Text that was set aside. With a `unit` it was read, but could not be diacritized."""

    source: str
    reject: Reject
    unit: Unit | None = None


@dataclass(frozen=True)
class Batch(Generic[_Result]):
    """Some thousands of words of one part. A part's batches come in order, in one bundle."""

    part: str
    index: int
    is_last: bool = False
    sources: dict[str, bool] = field(default_factory=dict)
    """Those with a block that starts here, even an empty one, and whether it is their first."""
    passages: list[Passage] = field(default_factory=list)
    rejects: list[Rejected] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    units: list[tuple[Unit, _Result]] = field(default_factory=list)
    """The sentences to write, each with what the latest step made of it."""
    summary: Summary | None = None
    transcripts: set[str] = field(default_factory=set)
    """Those of `sources` that have something to write back."""

    def with_results(self, results: Iterable[_Next | Failure]) -> "Batch[_Next]":
        """Gives each sentence a step's result. One that failed becomes a reject."""
        units, rejects = [], list(self.rejects)
        for (unit, _), result in zip(self.units, results, strict=True):
            if isinstance(result, Failure):
                rejects.append(_failure(unit, result.reason))
            else:
                units.append((unit, result))
        return self.holding(units, rejects=rejects)

    def holding(self, units: list[tuple[Unit, _Next]], **changes: Any) -> "Batch[_Next]":
        return replace(cast(Batch[_Next], self), units=units, **changes)


def _failure(unit: Unit, reason: str) -> Rejected:
    source, _, line = unit.passage
    reject = Reject(line.doc_id, line.number, reason, unit.sentence.text, incomplete=False)
    return Rejected(source, reject, unit)


class _BatchCoder(beam.coders.Coder):
    """Beam samples the size of elements between fused steps, by default by encoding them."""

    def encode(self, value: Batch[Any]) -> bytes:
        return pickle.dumps(value)

    def decode(self, encoded: bytes) -> Any:
        return pickle.loads(encoded)

    def estimate_size(self, value: Batch[Any]) -> int:
        return 2 * sum(len(passage.line.text) for passage in value.passages)


registry.register_coder(Batch, _BatchCoder)


class BatchStep(beam.PTransform[PCollection[Batch[_Result]], PCollection[Batch[_Next]]]):
    """A step between `Read` and `Write`, by what its units hold before and after it."""

    def __init__(self, label: str | None = None) -> None:
        super().__init__(label)
        # Beam would check the annotations of `expand`, and cannot compare generic classes.
        cast(Any, self).with_input_types(Any).with_output_types(Batch)


def each_batch(
    batches: PCollection[Batch[_Result]], step: Callable[..., Batch[_Next]], *arguments: object
) -> PCollection[Batch[_Next]]:
    """`beam.Map`, with the type that selects the coder above."""
    if batches.element_type in (str, bytes):
        raise TypeError(
            "this step takes the batches of Read: for strings, use transforms.Diacritize"
        )

    # This hides the annotations of `step` from Beam.
    def apply(batch: Any, *arguments: Any) -> Any:
        return step(batch, *arguments)

    mapped = beam.Map(apply, *arguments).with_output_types(Batch)
    return cast(PCollection[Batch[_Next]], batches | step.__name__ >> mapped)
