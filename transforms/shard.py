"""Divides the sources into shares of work, by their sizes alone.

Small sources are packed into one group, and a large one is a group by itself. The text of a group
is cut into parts as it is read. A compressed stream cannot be entered midway, nor can a line's
number be known there, so a large group has several lanes: each streams all of it, which costs
little beside tagging, and takes every n-th part.

Groups and parts depend only on the sources. Lanes depend on the workers, whose number may
therefore change when a job is resumed.
"""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import apache_beam as beam
from apache_beam.pvalue import PCollection

from transforms.inputs import Source, load_sources
from transforms.start import started
from transforms.store import storage

# The readers' blocks are a little larger than this, so the smallest part is one block.
MIN_PART_BYTES = 240_000
# About a minute of one core's work, which is the most that a kill can cost it.
MAX_PART_BYTES = 16_000_000
# What a file or an archive member costs beside its text.
OVERHEAD_BYTES = 500

_PARTS_WANTED = 128
_SHARDS_PER_WORKER = 16
_PACKED = re.compile(r"\.(t?gz|gzip|t?bz2|t?xz|zstd?|zip|epub|docx|parquet)(\.\*)?$", re.IGNORECASE)
_PACKING_RATIO = 4


@dataclass(frozen=True)
class Lane:
    """One worker's share of a group: the parts whose number is `index` modulo `count`."""

    group: int
    sources: tuple[Source, ...]
    part_bytes: int
    index: int
    count: int
    expected_parts: float


class Group(NamedTuple):
    number: int
    sources: tuple[Source, ...]
    part_bytes: int


def groups(sources: Sequence[Source]) -> list[Group]:
    """Sources that have their `place` keep it, so that their finished parts still stand."""
    placed: dict[tuple[int, int], list[Source]] = {}
    for source in sources:
        if source.place:
            placed.setdefault(source.place, []).append(source)
    if placed:
        return [Group(n, tuple(placed[n, size]), size) for n, size in sorted(placed)]
    total = sum(map(text_bytes, sources))
    part_bytes = min(max(total // _PARTS_WANTED, MIN_PART_BYTES), MAX_PART_BYTES)
    return [Group(n, pack, part_bytes) for n, pack in enumerate(_packs(sources, part_bytes))]


def plan(sources: Sequence[Source], workers: int, kept: Collection[int] = ()) -> list[Lane]:
    """The `kept` groups may be finished, so the others get as many lanes as if alone."""
    found = groups(sources)
    everything = sum(map(text_bytes, sources))
    new = sum(text_bytes(s) for group in found if group.number not in kept for s in group.sources)
    lanes = []
    for number, group, part_bytes in found:
        weight, total = sum(map(text_bytes, group)), everything if number in kept else new
        if not _is_large(group[0], part_bytes):
            # The room to spare keeps a pack from ending in a sliver of a part.
            lanes.append(Lane(number, group, 3 * part_bytes, 0, 1, 1))
            continue
        parts = math.ceil(weight / part_bytes)
        count = min(parts, workers, math.ceil(weight / total * workers * _SHARDS_PER_WORKER))
        # A first lane has the most parts. Rotating keeps them from all going to one worker.
        indexes = ((number + i) % count for i in range(count))
        lanes += [Lane(number, group, part_bytes, i, count, parts / count) for i in indexes]
    # Local workers are dealt lanes in turn, which is fair if neighbours are alike.
    return sorted(lanes, key=lambda lane: -sum(map(text_bytes, lane.sources)) / lane.count)


def _packs(sources: Sequence[Source], part_bytes: int) -> Iterator[tuple[Source, ...]]:
    pack: list[Source] = []
    weight = 0
    for source in sources:
        if _is_large(source, part_bytes):
            yield (source,)
            continue
        pack.append(source)
        weight += text_bytes(source)
        if weight >= part_bytes:
            yield tuple(pack)
            pack, weight = [], 0
    if pack:
        yield tuple(pack)


def _is_large(source: Source, part_bytes: int) -> bool:
    return text_bytes(source) > part_bytes


def text_bytes(source: Source) -> int:
    """A guess at the unpacked size. A wrong one costs balance, never text."""
    return source.size * (_PACKING_RATIO if _PACKED.search(source.name) else 1) + OVERHEAD_BYTES


class Shard(beam.PTransform[Any, PCollection[Lane]]):
    """Starts a pipeline with the `Lane`s of the sources in a file that `dump_sources` made.

    It may follow `Start`. The list is a file because 100,000 names would not fit in a job's graph.
    """

    def __init__(self, listing: str, workers: int, kept: Collection[int] = ()) -> None:
        super().__init__()
        self._arguments = listing, workers, frozenset(kept)

    def expand(self, begin: Any) -> PCollection[Lane]:
        lanes: PCollection[Lane] = (
            started(begin)
            | "Plan" >> beam.FlatMap(_plan_listing, *self._arguments)
            # Without this, all later steps would be fused to the one worker that plans.
            | "Spread" >> beam.Reshuffle()
        )
        return lanes


def _plan_listing(_: bytes, listing: str, workers: int, kept: Any) -> list[Lane]:
    return plan(load_sources(storage.read(listing)), workers, kept)
