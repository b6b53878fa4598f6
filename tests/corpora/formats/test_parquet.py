import io
import random

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.corpora.samples import (
    FIRST,
    TEXTS,
    gz,
    items,
    numbered,
    parquet,
    reasons,
    rejects,
    texts,
    zip_of,
)
from wilddiacs.corpora import ReadOptions, Skipped, limits, read, read_blocks

LINES = [f"{line} " * 9 for line in numbered(5000)]


class Watched(io.BytesIO):
    taken = 0
    fails_after = float("inf")

    def read(self, size=-1):
        data = super().read(size)
        self.taken += len(data)
        if self.taken > self.fails_after:
            raise OSError("the network is down")
        return data


@pytest.mark.parametrize(
    "saved",
    [
        parquet({"text": TEXTS}, compression="zstd", row_group_size=1),
        parquet({"text": TEXTS}, use_dictionary=False, data_page_version="2.0"),
        parquet({"text": pa.array(TEXTS, pa.large_string())}),
        parquet({"text": pa.array(TEXTS).dictionary_encode()}),
        parquet({"text": [text.encode() for text in TEXTS]}),
        gz(parquet({"text": TEXTS})),
        zip_of({"a": parquet({"text": TEXTS})}),
    ],
    ids=lambda _: "",
)
def test_however_it_was_saved(saved):
    assert [line[:3] for line in items("a", saved)] == [
        (f"a#{n}", 1, text) for n, text in enumerate(TEXTS, 1)
    ]


@pytest.mark.parametrize("row_group_size", [700, 5000])
def test_even_one_row_group_comes_in_blocks_that_workers_can_share(row_group_size):
    data = parquet({"text": LINES}, row_group_size=row_group_size)
    blocks = list(read_blocks("a.parquet", lambda: io.BytesIO(data), ReadOptions()))
    assert len(blocks) > 4 and max(block.size for block in blocks) < 300_000
    assert [line.text for block in blocks for line in block.parse()] == LINES


def test_recordings_are_not_read():
    audio = [{"bytes": random.Random(n).randbytes(10**6), "path": "a.wav"} for n in range(3)]
    file = Watched(parquet({"audio": audio, "sentence": TEXTS}))
    assert texts(read("a.parquet", lambda: file, ReadOptions())) == TEXTS
    assert file.taken < 200_000


def test_a_failing_network_is_raised_and_is_no_reject():
    file = Watched(parquet({"text": LINES}, row_group_size=500, compression="none"))
    file.fails_after = 600_000
    with pytest.raises(OSError, match="network"):
        list(read("a.parquet", lambda: file, ReadOptions()))


def test_a_corrupt_row_group_costs_itself():
    data = bytearray(parquet({"text": LINES}, row_group_size=1000, write_page_checksum=True))
    column = pq.read_metadata(io.BytesIO(data)).row_group(1).column(0)
    data[column.dictionary_page_offset + 500] ^= 0x55
    found = items("a.parquet", bytes(data))
    assert texts(found) == LINES[:1000] + LINES[2000:]
    assert "rows 1,001 to 2,000 are corrupt" in reasons(found)
    assert found[-1].doc_id == "a.parquet#5000"


def test_a_bad_or_null_value_costs_its_row():
    values = pa.array([b"\xff", None, FIRST.encode()]).view(pa.string())
    found = items("a.parquet", parquet({"text": values}))
    assert texts(found) == [FIRST]
    assert [(reject.line, reject.incomplete) for reject in rejects(found)] == [
        (1, True),
        (2, False),
    ]


@pytest.mark.parametrize("data", [b"", parquet({"text": TEXTS})[:-9], b"version https://git-lfs"])
def test_what_is_not_a_whole_file_is_rejected(data):
    (reject,) = items("a.parquet", data)
    assert "Parquet" in reject.reason and reject.incomplete


def test_a_table_of_numbers_is_skipped():
    assert isinstance(items("a.parquet", parquet({"n": [1]}))[0], Skipped)


@pytest.mark.parametrize("limit", ["EXPANSION_GRACE", "PARQUET_PAGE_BYTES"])
def test_limits(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 100)
    assert rejects(items("a.parquet", parquet({"text": [FIRST * 100] * 2000})))
