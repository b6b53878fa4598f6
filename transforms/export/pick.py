"""Picks a recording script. Only the diphones of its candidates are shuffled."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import apache_beam as beam

from transforms.export.parts import Amend, judged, pack
from transforms.export.plan import Plan
from wilddiacs.speech.selection import Candidate, Pool, diphones
from wilddiacs.speech.splits import lot

_FANOUT = 16


class Pick(beam.PTransform[Any, Any]):
    """Gives parts their `picked`. A second output has the comparison with a random pick."""

    def __init__(self, plan: Plan, hours: float) -> None:
        super().__init__()
        self._plan = plan
        self._seconds = hours * 3600

    def expand(self, parts: Any) -> Any:
        chosen = (
            parts
            | "Candidates" >> beam.Map(_pool_of, self._plan, self._seconds)
            | beam.CombineGlobally(_MergePools(self._seconds)).with_fanout(_FANOUT)
            | "Choose" >> beam.FlatMap(_choose).with_outputs("coverage", main="rows")
        )
        chosen.rows.element_type = beam.typehints.Tuple[int, bytes]
        return (parts, chosen.rows) | Amend("picked"), chosen.coverage


def _pool_of(part: Any, plan: Plan, seconds: float) -> Any:
    pool = Pool(seconds)
    for number, row in judged(part, plan):
        if not row.reason:
            said, drawn, place = plan.said(row.spoken), lot(row.id, b"pick"), (part.order, number)
            length = plan.filters.seconds(said)
            pool.add([Candidate(drawn, place, length, diphones(said), row.reviewed)])
    pool.prune()
    return pool


class _MergePools(beam.CombineFn):
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds

    def create_accumulator(self) -> Any:
        return Pool(self._seconds)

    def add_input(self, pool: Any, other: Any) -> Any:
        pool.merge(other)
        return pool

    def merge_accumulators(self, pools: Iterable[Any]) -> Any:
        merged = Pool(self._seconds)
        for pool in pools:
            merged.merge(pool)
        return merged

    def compact(self, pool: Any) -> Any:
        pool.prune()
        return pool

    def extract_output(self, pool: Any) -> Any:
        return self.compact(pool)


def _choose(pool: Any) -> Iterator[Any]:
    picked = pool.pick()
    places = sorted(candidate.place for candidate in picked)
    for order, rows in groupby(places, lambda place: place[0]):
        yield order, pack(number for _, number in rows)
    yield beam.pvalue.TaggedOutput("coverage", pool.compare(picked))
