"""Damaged inputs never raise, and never lose text in silence. FUZZ_ROUNDS makes the run longer."""

import os
import random
import zipfile

import pytest

from tests.corpora.samples import (
    BOOK,
    COMPRESSORS,
    PLAIN,
    TEXT_SAMPLES,
    TEXTS,
    docx,
    gz,
    items,
    parquet,
    rejects,
    tar_of,
    tei,
    texts,
    zip_of,
)
from wilddiacs.corpora import FORMATS

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "80"))
PACKED = {
    **{f"a.{kind}": pack(PLAIN.encode()) for kind, pack in COMPRESSORS.items()},
    "a.tar.gz": gz(tar_of({"a.xml": tei(*TEXTS)})),
    "a.zip": zip_of({"a.txt": PLAIN}),
    "a.epub": zip_of(BOOK),
    "a.docx": docx(*TEXTS),
}
SEEDS = {
    **{name: text.encode() for name, text in TEXT_SAMPLES.items()},
    **PACKED,
    "a.parquet": parquet({"text": TEXTS}, compression="none"),
    "wide.xml": tei(*TEXTS).encode("utf-16"),
    "narrow.txt": PLAIN.encode("cp1256"),
    "stored.epub": zip_of(BOOK, zipfile.ZIP_STORED),
    "a.tar": tar_of({"ملف" * 50: PLAIN, "b.zip": PACKED["a.zip"]}, format=2)[:4608],
}
SPLINTERS = [
    *b'< > </ & &#0; &#xD800; <!-- <![CDATA[ <? <p> </body> <DOC> </DOC> " { [ \\ud800'.split(),
    *(b"<!DOCTYPE x [", b"\r", b"\n", b"\0", b"\xff\xff\xff\xff", b"\xff\xfe", b"PK\x03\x04"),
]


def mutate(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, splinter = rng.randrange(len(data) + 1), rng.choice(SPLINTERS)
        length, new = rng.choice(
            [
                (1, rng.randbytes(1)),
                (0, splinter),
                (len(splinter), splinter),
                (rng.randrange(40), b""),
                (0, data[rng.randrange(at + 1) : at]),
            ]
        )
        data[at : at + length] = new
    return bytes(data)


@pytest.mark.parametrize("name", SEEDS)
def test_mutations_give_only_writable_records(name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        data = mutate(SEEDS[name], rng)
        format = rng.choice(["auto", "auto", rng.choice(FORMATS)])
        encoding = rng.choice([None] * 6 + ["utf-16", "utf-32", "cp1256", "iso8859-6", "gbk"])
        found = items(name, data, format=format, encoding=encoding)
        assert not any(
            "\ud800" <= char <= "\udfff"
            for item in found
            for value in item
            if isinstance(value, str)
            for char in value
        ), data
        assert not any("\n" in text or "\r" in text for text in texts(found)), data


@pytest.mark.parametrize("name", PACKED)
def test_every_cut_is_reported(name):
    data = PACKED[name]
    for length in range(0, len(data), 1 + len(data) // 200):
        found = items(name, data[:length])
        assert any(reject.incomplete for reject in rejects(found)), length
        assert set(texts(found)) <= set(TEXTS), length


@pytest.mark.parametrize("name", PACKED)
def test_no_changed_byte_loses_text_in_silence(name):
    data = PACKED[name]
    for at in range(0, len(data), 1 if ROUNDS > 1000 else 1 + len(data) // 200):
        found = items(name, data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :])
        assert texts(found) == TEXTS or rejects(found), at


@pytest.mark.parametrize("name", TEXT_SAMPLES)
def test_a_bad_byte_anywhere_costs_at_most_its_line(name):
    data = SEEDS[name]
    for at in range(len(data)):
        found = items(name, data[:at] + b"\xff" + data[at:])
        lost = set(TEXTS) - set(texts(found))
        assert rejects(found) or not lost, at
        # One that hides an array's start, or a tag that has no end tag, costs more.
        assert len(lost) <= 1 or (name == "array.json" and at < 20) or name == "a.html", at


@pytest.mark.parametrize(
    "piece", ["<", "<a ", '<a b="', "<a b", "<!--", "<!DOCTYPE ", "<DOC ", "&a", " ", "] ", '\\"']
)
@pytest.mark.parametrize("name", TEXT_SAMPLES)
def test_runs_that_would_take_a_quadratic_parser_minutes(name, piece):
    sample = TEXT_SAMPLES[name]
    found = items(name, sample.replace("قبل", piece * (200_000 // len(piece))))
    assert texts(found)[:2] == TEXTS[:2]
