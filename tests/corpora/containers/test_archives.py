"""Compression and archives: clutter, cuts, corruption, bombs, and errors of the stream."""

import io
import struct
import tarfile
import tracemalloc
import zipfile

import pytest

from tests.corpora.samples import (
    BOOK,
    COMPRESSORS,
    FIRST,
    PLAIN,
    SECOND,
    TEXTS,
    THIRD,
    gz,
    items,
    numbered,
    reasons,
    rejects,
    tar_of,
    texts,
    zip_of,
)
from wilddiacs.corpora import Line, ReadOptions, Skipped, clutter_reason, limits, read

LINES = numbered(20_000)
THREE = {"a.txt": FIRST, "b.txt": SECOND, "c.txt": THIRD}


@pytest.mark.parametrize(
    "path",
    [
        *(".DS_Store", ".git/config", "__MACOSX/a.txt", "a/Thumbs.db", "a/COVER.JPG"),
        *("dtd/gigaword_a.dtd", "0readme.txt", "README", "a.pdf.gz", "UNv1.0.6way.ids"),
    ],
)
def test_clutter(path):
    assert clutter_reason(path)


@pytest.mark.parametrize(
    "path", ["./a.txt", "../a", "readme_stories.txt", "UNv1.0.ar-en.ar", "UNv1.0.ar-en.tar.gz.00"]
)
def test_not_clutter(path):
    assert clutter_reason(path) is None


@pytest.mark.parametrize("pack", [tar_of, zip_of])
def test_members_are_read_or_counted(pack):
    assert items("x", pack({"a.png": "x", "مجلد/b.txt.gz": gz(FIRST), "blob": bytes(9)})) == [
        Skipped("a.png", "a picture"),
        Line("مجلد/b.txt", 1, FIRST),
        Skipped("blob", "binary data"),
    ]


@pytest.mark.parametrize("format", [tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_long_tar_names(format):
    path = "مجلد/" * 40 + "a.txt"
    found = items("x.tar", tar_of({path: FIRST, "b": SECOND}, format))
    assert found == [Line(path, 1, FIRST), Line("b", 1, SECOND)]


def test_tar_links_are_not_followed():
    link = tarfile.TarInfo("link.txt")
    link.type, link.linkname = tarfile.SYMTYPE, "a.txt"
    found = items("x.tar", link.tobuf() + tar_of({"a.txt": FIRST}))
    assert found == [Skipped("link.txt", "a link or special file"), Line("a.txt", 1, FIRST)]


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_a_cut_file_keeps_its_whole_lines(kind):
    data = COMPRESSORS[kind]("\n".join(LINES).encode())
    found = items(f"a.{kind}", data[: len(data) * 2 // 3])
    kept = texts(found)
    assert len(kept) > 7000 and kept == LINES[: len(kept)]
    (reject,) = rejects(found)
    assert "cut off" in reject.reason and reject.incomplete


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_a_wrong_checksum_is_reported(kind):
    data = bytearray(COMPRESSORS[kind](PLAIN.encode() * 500))
    data[-3] ^= 0xFF
    found = items(f"a.{kind}", bytes(data))
    assert "corrupt" in reasons(found) and len(texts(found)) > 1480


def test_data_after_the_last_member_is_reported():
    found = items("a.gz", gz(PLAIN) + b"more")
    assert texts(found) == TEXTS and "other data" in reasons(found)


def test_a_tar_cut_between_members_is_reported():
    found = items("x.tar", tar_of(THREE)[:2048])
    assert texts(found) == [FIRST, SECOND] and "cut off" in reasons(found)


@pytest.mark.parametrize("index", [0, 1])
def test_a_bad_tar_header_costs_its_member(index):
    data = bytearray(tar_of(THREE))
    data[1024 * index] ^= 1
    found = items("x.tar", bytes(data))
    assert texts(found) == TEXTS[:index] + TEXTS[index + 1 :]
    assert reasons(found) == "a corrupt tar header: its member is lost"


def test_a_zip_checksum_is_checked():
    data = zip_of({"a.txt": "abc\n", "b.txt": FIRST}, zipfile.ZIP_STORED).replace(b"abc", b"abd")
    found = items("x.zip", data)
    assert "checksum" in reasons(found) and FIRST in texts(found)


def test_an_unsupported_zip_method_is_named():
    assert "method 14" in reasons(items("x.zip", zip_of(THREE, zipfile.ZIP_LZMA)))


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_a_bomb_is_refused_in_little_memory(monkeypatch, kind):
    monkeypatch.setattr(limits, "EXPANSION_GRACE", limits.MIB)
    pack = COMPRESSORS[kind]
    bomb = pack(PLAIN.encode()) + pack(b"a" * 2 * limits.MIB) * 1000
    tracemalloc.start()
    found = items(f"a.{kind}", bomb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert texts(found) == TEXTS and "bomb" in reasons(found)
    assert peak < 64 * limits.MIB


def test_members_after_a_bomb_are_read(monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_GRACE", limits.MIB)
    bomb = b"a" * 16 * limits.MIB
    for data in tar_of({"a.gz": gz(gz(bomb)), "b": FIRST}), zip_of({"a": bomb, "b": FIRST}):
        found = items("x", data)
        assert texts(found) == [FIRST] and "bomb" in reasons(found)


def test_a_small_repetitive_file_is_no_bomb():
    line = "خبر عاجل " * 100
    data = COMPRESSORS["xz"](f"{line}\n".encode() * 3000)
    assert texts(items("a.xz", data)) == [line] * 3000


def test_zip_members_cannot_share_their_data():
    data = zip_of({"a.txt": FIRST})
    start, end = data.index(b"PK\x01\x02"), data.index(b"PK\x05\x06")
    directory = data[start:end] * 50
    ending = struct.pack("<4s4xHHII2x", b"PK\x05\x06", 50, 50, len(directory), start)
    assert texts(items("x.zip", data[:start] + directory + ending)) == [FIRST]


def test_layer_limit():
    four = gz(tar_of({"a": zip_of({"b": gz(PLAIN)})}))
    assert texts(items("x", four)) == TEXTS
    assert "more layers" in reasons(items("x", gz(four)))


@pytest.mark.parametrize("pack", [tar_of, zip_of])
def test_member_limit(monkeypatch, pack):
    monkeypatch.setattr(limits, "MEMBER_BYTES", 100)
    found = items("x", pack({"a": PLAIN, "b": FIRST}))
    assert texts(found) == [FIRST] and "limit" in reasons(found)


def test_nested_zip_limit(monkeypatch):
    monkeypatch.setattr(limits, "NESTED_ZIP_BYTES", 100)
    assert "limit" in reasons(items("x.zip.gz", gz(zip_of(THREE))))


def test_zip_directory_limit(monkeypatch):
    monkeypatch.setattr(limits, "ZIP_DIRECTORY_BYTES", 20_000)
    found = items("x.zip", zip_of({f"{n}.txt": FIRST for n in range(500)}))
    assert len(texts(found)) == 500 and "zip directory is larger" in reasons(found)


class Flaky(io.BytesIO):
    def __init__(self, data, good_reads, error):
        super().__init__(data)
        self.good_reads, self.error = good_reads, error

    def read(self, size):
        self.good_reads -= 1
        if self.good_reads < 0:
            raise self.error
        return super().read(min(size, 200))


@pytest.mark.parametrize("error", [OSError("reset"), ValueError("closed")])
@pytest.mark.parametrize(
    "data", [COMPRESSORS["bz2"](PLAIN.encode()), gz(tar_of(THREE)), zip_of(BOOK)], ids=lambda _: ""
)
def test_an_error_of_the_stream_is_never_a_reject(data, error):
    sound = Flaky(data, 1000, error)
    assert texts(read("x", lambda: sound, ReadOptions())) == TEXTS and sound.closed
    for good_reads in range(1000 - sound.good_reads):
        with pytest.raises(type(error)) as raised:
            list(read("x", lambda n=good_reads: Flaky(data, n, error), ReadOptions()))
        assert raised.value is error
