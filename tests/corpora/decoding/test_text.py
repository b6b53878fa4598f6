"""Plain text: lines, encodings, and reading from a pipe."""

import io
import random

import pytest

from tests.corpora.samples import FIRST, PLAIN, SECOND, TEXTS, THIRD, items, reasons, rejects, texts
from wilddiacs.corpora import Line, ReadOptions, Reject, Skipped, decode_lines, limits
from wilddiacs.corpora.decoding.lines import BLOCK_BYTES


class Pipe(io.RawIOBase):
    def __init__(self, chunks):
        self.chunks = iter(chunks)

    def read(self, size):
        return next(self.chunks, b"")


def test_blank_lines_keep_their_numbers():
    assert items("dir/a.txt", "أول\n\n\tثان  \n") == [
        Line("a.txt", 1, "أول"),
        Line("a.txt", 2, ""),
        Line("a.txt", 3, "\tثان  "),
    ]


def test_only_lf_and_cr_end_a_line():
    line = "أ\x0bب\x0cت\x1cث\x85ج\u2028ح\u2029خ\ufeff\ufffdا\u0654 ﷺ\0"
    assert texts(items("a.txt", f"{line}\r{line}\r\n{line}")) == [line] * 3


def test_an_empty_file_has_nothing():
    assert items("a.txt", "") == items("a.txt", "\ufeff") == []


def test_crlf_across_blocks_is_one_line_end():
    assert texts(items("a.txt", "x" * (BLOCK_BYTES - 1) + "\r\nب"))[1:] == ["ب"]


@pytest.mark.parametrize("text", ["صباح الخير", "كتاب", "لماذا؟", "كَتَبَ الْوَلَدُ", "UN الأمم 2"])
def test_short_windows_1256(text):
    assert texts(items("a.txt", text.encode("cp1256"))) == [text]


def test_windows_1256_after_a_long_ascii_opening():
    data = b"header line\n" * 30_000 + PLAIN.encode("cp1256")
    assert texts(items("a.txt", data))[-3:] == TEXTS


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "iso8859-6"),
        (f"{FIRST}\n", "cp720"),
        ("Le café où nous étions hier\n", "cp1252"),
        ("Поезд прибыл на станцию утром\n", "cp1251"),
        ("הרכבת הגיעה לתחנה בבוקר\n", "cp1255"),
    ],
)
@pytest.mark.parametrize("copies", [1, 200])
def test_other_code_pages_are_never_guessed(text, encoding, copies):
    data = text.encode(encoding) * copies
    found = items("a.txt", data)
    assert not texts(found)
    assert "ambiguous" in reasons(found) and "--encoding" in reasons(found)
    assert len(found) <= 3
    assert texts(items("a.txt", data, encoding=encoding)) == text.splitlines() * copies


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_encoding_option_does_not_garble_unicode_files(encoding):
    assert texts(items("a.txt", PLAIN.encode(encoding), encoding="windows-1256")) == TEXTS


def test_utf8_lines_in_a_windows_1256_file():
    assert texts(items("a.txt", PLAIN.encode("cp1256") + FIRST.encode())) == [*TEXTS, FIRST]


def test_a_bad_byte_costs_its_line():
    first, bad, third = items("a.txt", f"{FIRST}\nقبل".encode() + b"\xff" + f"\n{THIRD}".encode())
    assert (first, third) == (Line("a.txt", 1, FIRST), Line("a.txt", 3, THIRD))
    assert bad == Reject("a.txt", 2, bad.reason, "قبل\ufffd", True)
    assert "UTF-8" in bad.reason


def test_half_a_surrogate_pair_costs_its_line():
    data = PLAIN.replace(SECOND, "\ud800ب").encode("utf-16", "surrogatepass")
    found = items("a.txt", data)
    assert texts(found) == [FIRST, THIRD]
    assert [reject.line for reject in rejects(found)] == [2]


def test_a_five_megabyte_line_is_whole():
    line = "كلمة " * 600_000
    assert texts(items("a.txt", f"{line}\n{FIRST}")) == [line, FIRST]


@pytest.mark.parametrize("after", ["", f"\r\n{THIRD}"])
def test_a_line_past_the_limit_costs_itself(monkeypatch, after):
    monkeypatch.setattr(limits, "LINE_BYTES", limits.MIB)
    first, long, *rest = items("a.txt", f"{FIRST}\n{'ب' * limits.MIB}{after}")
    assert first.text == FIRST
    assert (long.line, long.text) == (2, "ب" * 500) and "limit of 1 MiB" in long.reason
    assert rest == ([Line("a.txt", 3, THIRD)] if after else [])


def test_binary_data():
    noise = random.Random(0).randbytes(3000)
    assert items("blob", noise) == [Skipped("blob", "binary data")]
    assert "binary data" in reasons(items("a.txt", noise))
    assert "corrupt" in reasons(items("a.gz", noise))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_a_pipe_may_deliver_a_byte_at_a_time(encoding):
    data = f"{FIRST}\r\n\r{SECOND}\n{THIRD}".encode(encoding)
    lines = decode_lines(Pipe(data[i : i + 1] for i in range(len(data))))
    assert list(lines) == [
        (1, FIRST, "\r\n", None),
        (2, "", "\r", None),
        (3, SECOND, "\n", None),
        (4, THIRD, "", None),
    ]


def test_a_pipe_gives_a_line_before_more_has_come():
    pipe = Pipe(["ب\n".encode(), b"later\n"])
    assert next(decode_lines(pipe)).text == "ب"
    assert list(pipe.chunks) == [b"later\n"]


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("format", "pdf"),
        ("text_field", ""),
        *(("encoding", name) for name in ("klingon", "", "rot13", "hex", "cp037", "utf-7", "\0")),
    ],
)
def test_a_bad_option_is_named(option, value):
    with pytest.raises(ValueError, match=f"^--{option}: .*$"):
        ReadOptions(**{option: value})
