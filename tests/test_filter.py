import gc
import io
import os
import signal
import subprocess
import sys

import pytest

from wilddiacs import diacritize
from wilddiacs.__main__ import main
from wilddiacs.arabic import tokens
from wilddiacs.choosing import ranking

FILTER = [sys.executable, "-m", "wilddiacs"]
TEXT = "وصل القطار. نزل الركاب\r\n\n  hello\nكُتب الدرس"


def run(data, *flags):
    return subprocess.run([*FILTER, *flags], input=data, capture_output=True, check=False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_one_line_out_for_each_line_in(encoding):
    result = run(TEXT.encode(encoding))
    assert (result.returncode, result.stdout.decode()) == (0, diacritize(TEXT))


def test_a_bad_byte_costs_its_line_the_marks_and_is_reported():
    result = run("كتب الولد درسه\nفي ".encode() + b"\xff\n" + "البيت\n".encode())
    assert result.returncode == 1
    assert b"line 2" in result.stderr
    assert result.stdout.decode().split("\n")[1:] == [
        "في \N{REPLACEMENT CHARACTER}",
        diacritize("البيت"),
        "",
    ]


@pytest.mark.parametrize(
    "flags",
    [["--contxt", "solo"], ["--model", "missing"], ["--model", __file__], ["--encoding", "x"]],
)
def test_a_bad_option_gives_one_line(flags):
    result = run(b"", *flags)
    assert (result.returncode, len(result.stderr.splitlines())) == (2, 1)


@pytest.fixture
def poisoned(monkeypatch):
    real = ranking.rerank
    monkeypatch.setattr(ranking, "rerank", lambda s, c: real(s, [] if "نزل" in s.text else c))


def test_the_library_keeps_a_failed_sentence_as_written(poisoned):
    with pytest.warns(RuntimeWarning, match="line 2: ranking failed"):
        result = diacritize("\nنزل الركاب. وصل القطار")
    assert result == "\nنزل الركاب. " + diacritize("وصل القطار")


def test_the_filter_names_a_failed_sentence_and_goes_on(poisoned, monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("وصل\nنزل\nوصل".encode())))
    monkeypatch.setattr(gc, "set_threshold", lambda *_: None)
    monkeypatch.setattr(gc, "freeze", lambda: None)
    assert main([]) == 1
    out, err = capsys.readouterr()
    assert out.split("\n") == [diacritize("وصل"), "نزل", diacritize("وصل")]
    assert err.startswith("standard input, line 2: ranking failed")


def test_each_line_is_answered_before_the_next_is_sent():
    with subprocess.Popen(FILTER, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for line in "وصل القطار\n", "نزل الركاب\n":
            process.stdin.write(line.encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == diacritize(line)


def test_a_word_past_the_limit_passes_through():
    word = "بت" * 500_000
    first, long, last = diacritize(f"وصل {word} القطار").split()
    assert long == word and [first, last] == diacritize("وصل القطار").split()
    marked = diacritize("بت" * 100)
    assert len(marked) > 200 and tokens.tokenize(marked).words == [marked]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_gives_one_line():
    with open("/dev/full", "wb") as full:
        result = subprocess.run(FILTER, input=TEXT.encode(), stdout=full, stderr=subprocess.PIPE)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 3 and b"No space left" in line


@pytest.mark.parametrize("module", ["wilddiacs", "pipelines.diacritize"])
def test_ctrl_c_during_the_imports_gives_one_line(module):
    with subprocess.Popen(
        [sys.executable, "-X", "importtime", "-m", module],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A shell starts its background jobs deaf to Ctrl-C, and the tests may be one of them.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        next(line for line in process.stderr if b"wilddiacs.arabic" in line)
        process.send_signal(signal.SIGINT)
        said = [line for line in process.stderr if not line.startswith(b"import time")]
    assert (process.returncode, said) == (130, [b"Interrupted.\n"])
