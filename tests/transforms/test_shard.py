from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from transforms.inputs import Source
from transforms.shard import MAX_PART_BYTES, OVERHEAD_BYTES, plan
from transforms.store.storage import File


def sources(sizes, suffix=".txt"):
    names = (f"/in/{i:06}{suffix}" for i in range(len(sizes)))
    return [
        Source(name, name, (File(name, size),)) for name, size in zip(names, sizes, strict=True)
    ]


@pytest.mark.parametrize("workers", [2, 7, 64])
@pytest.mark.parametrize(
    ("sizes", "suffix"),
    [
        ([10**10], ".txt"),
        ([2 * 10**9], ".txt.gz"),
        ([10**9] * 3, ".txt"),
        ([2 * 10**7] * 500, ".gz"),
        ([300] * 100_000, ".txt"),
        ([10**9, *[3000] * 1000], ".txt"),
    ],
    ids=["huge", "huge gzip", "a handful", "gigaword", "tiny", "mixed"],
)
def test_dealing_in_turn_keeps_all_workers_busy(sizes, suffix, workers):
    lanes = plan(sources(sizes, suffix), workers)
    loads = Counter()
    for turn, lane in enumerate(lanes):
        loads[turn % workers] += sum(s.size + OVERHEAD_BYTES for s in lane.sources) / lane.count
    assert len(loads) == workers
    assert max(loads.values()) < 1.05 * loads.total() / workers + lanes[0].part_bytes
    assert all(lane.count <= workers and lane.part_bytes <= 3 * MAX_PART_BYTES for lane in lanes)


def test_tiny_files_share_parts():
    assert 100 <= len(plan(sources([300] * 100_000), 4)) <= 130


@settings(deadline=None)
@given(st.lists(st.integers(0, 10**8), min_size=1), st.integers(1, 99), st.integers(1, 99))
def test_every_source_is_read_once_into_parts_that_ignore_the_workers(sizes, workers, others):
    lanes = plan(sources(sizes), workers)
    groups = {(lane.group, lane.sources, lane.part_bytes) for lane in lanes}
    assert groups == {(x.group, x.sources, x.part_bytes) for x in plan(sources(sizes), others)}
    assert sorted(source for _, members, _ in groups for source in members) == sources(sizes)
    for group, _, _ in groups:
        mine = [lane for lane in lanes if lane.group == group]
        assert sorted(lane.index for lane in mine) == list(range(mine[0].count))
