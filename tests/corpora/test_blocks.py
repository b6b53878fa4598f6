"""Workers that share an input by blocks get every item exactly once."""

import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.corpora.samples import (
    gigaword,
    gz,
    items,
    numbered,
    rejects,
    tar_of,
    tei,
    texts,
    wikiextractor,
)
from wilddiacs.corpora import ReadOptions, read_blocks

LINES = [f"{line} " * 9 + "." for line in numbered(5000)]
CORPORA = {
    "text": "\r\n".join(LINES).encode(),
    "jsonl": "\n".join(json.dumps({"text": line}, ensure_ascii=False) for line in LINES).encode(),
    "minified array": json.dumps([{"text": t} for t in LINES], ensure_ascii=False).encode(),
    "csv": ("text,n\n" + "".join(f'"{line}","a\nb"\n' for line in LINES)).encode(),
    "wikiextractor": "".join(map(wikiextractor, LINES)).encode(),
    "gigaword": "".join(map(gigaword, LINES)).encode(),
    "tei": tar_of({f"{n}.xml": tei(*LINES[n : n + 500]) for n in range(0, 5000, 500)}),
}


@pytest.mark.parametrize("kind", CORPORA)
def test_shares_add_up_to_the_whole(kind):
    data = gz(CORPORA[kind].replace(b" 7919 ", b" 79\xff9 "))[:-300]
    shares = {}
    for worker in range(3):
        blocks = list(read_blocks("a.gz", lambda: io.BytesIO(data), ReadOptions()))
        assert len(blocks) > 3 and max(block.size for block in blocks) < 300_000
        shares |= {n: list(b.parse()) for n, b in enumerate(blocks) if n % 3 == worker}
    whole = [item for n in sorted(shares) for item in shares[n]]
    assert whole == items("a.gz", data)
    assert len(rejects(whole)) >= 2
    kept = texts(whole)
    assert len(kept) > 4900 and kept == (LINES[:1] + LINES[2:])[: len(kept)]


def test_line_numbers_run_across_blocks():
    assert [line.number for line in items("a", CORPORA["text"])] == list(range(1, 5001))


def test_the_first_block_comes_before_the_input_is_read():
    file = io.BytesIO(CORPORA["text"] * 4)
    blocks = read_blocks("a", lambda: file, ReadOptions())
    next(blocks)
    assert file.tell() < 600_000


def test_importing_is_light():
    code = "import sys, wilddiacs.corpora; print(*sys.modules)"
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).split()
    assert not {"apache_beam", "zstandard", "tarfile", "wilddiacs.corpora.formats.markup"} & set(
        loaded
    )
