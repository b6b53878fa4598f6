"""Finds the sentences that an earlier one repeats. Only 21 bytes of each are shuffled."""

from collections.abc import Iterable, Iterator
from typing import Any

import apache_beam as beam
import numpy as np

from transforms.export.parts import ROW, Amend, judged
from transforms.export.plan import Plan
from wilddiacs.speech.screening import FINGERPRINT_BYTES, fingerprint

# A worker holds one bucket at a time, and a few copies while sorting it.
BUCKET_SENTENCES = 2_000_000
_ENTRY = np.dtype([("fingerprint", f"S{FINGERPRINT_BYTES}"), ("row", ROW), ("reviewed", bool)])


class FindRepeats(beam.PTransform[Any, Any]):
    """Gives parts their `repeats`. Of the copies that pass the filters, the first is kept.

    A copy that a person approved or struck out comes before all others.
    """

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self._plan = plan

    def expand(self, parts: Any) -> Any:
        buckets = self._plan.sentences // BUCKET_SENTENCES + 1
        repeats = (
            parts
            | "Fingerprint" >> beam.FlatMap(_fingerprints, self._plan, buckets)
            | beam.GroupByKey()
            | "Compare" >> beam.FlatMap(_later_copies)
        )
        return (parts, repeats) | Amend("repeats")


def _fingerprints(part: Any, plan: Plan, buckets: int) -> Iterator[tuple[int, tuple[int, bytes]]]:
    dealt: dict[int, list[tuple[bytes, int, bool]]] = {}
    for number, row in judged(part, plan):
        if not row.reason or row.reviewed:
            found = fingerprint(row.spoken)
            dealt.setdefault(int.from_bytes(found) % buckets, []).append(
                (found, number, row.reviewed)
            )
    for bucket, entries in dealt.items():
        yield bucket, (part.order, np.array(entries, _ENTRY).tobytes())


def _later_copies(bucket: tuple[int, Iterable[tuple[int, bytes]]]) -> Iterator[tuple[int, bytes]]:
    shares = sorted(bucket[1])
    entries = np.frombuffer(b"".join(packed for _, packed in shares), _ENTRY)
    is_repeat = np.ones(len(entries), bool)
    is_repeat[np.unique(entries["fingerprint"], return_index=True)[1]] = False
    is_repeat |= np.isin(entries["fingerprint"], entries["fingerprint"][entries["reviewed"]])
    is_repeat &= ~entries["reviewed"]
    end = 0
    for order, packed in shares:
        start, end = end, end + len(packed) // _ENTRY.itemsize
        if rows := entries["row"][start:end][is_repeat[start:end]].tobytes():
            yield order, rows
