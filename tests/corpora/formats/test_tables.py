import csv
import io
import random

import pytest

from tests.corpora.samples import FIRST, SECOND, TEXTS, THIRD, items, reasons, rejects, texts
from wilddiacs.corpora import Skipped, limits
from wilddiacs.corpora.formats import dispatch


@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("a.csv", "id;text\n1;{0}\n2;{1}\n3;{2}\n"),
        ("a.csv", "sep=;\nid;text\n1;{0}\n;\n2;{1}\n3;{2}\nTotal\n"),
        ("a.csv", "Monthly export,,\n\nid,text,n\n1,{0},4\n2,{1},5\n3,{2},6\n"),
        ("a.csv", 'id, text\n1, "{0}"\n2, {1},\n3,{2}'),
        ("a.csv", "text\n{0}\n{1}\n{2}\n"),
        ("a.csv", '"{0}"\n"{1}"\n"{2}"\n'),
        ("a.csv", "1,{0}\n2,{1}\n3,{2}\n"),
        ("a.csv", "id,text\n1,{0}\n\ufeffid,text\n2,{1}\n3,{2}\n"),
        ("a.tsv", "{0}\tرياضة\n{1}\tسياسة\n{2}\tرياضة\n"),
        ("a.tsv", "# Source: a paper\nرياضة\t{0}\nسياسة\t{1}\nرياضة\t{2}\n"),
        ("a.csv", "raw_text\n{0}\n{1}\n{2}\n"),
        ("sentences.txt", "1\t{0}\n2\t{1}\n3\t{2}\n"),
        ("export", "id,text\n1,{0}\n2,{1}\n3,{2}\n"),
    ],
)
def test_only_the_text_is_read(name, form):
    found = items(name, form.format(*TEXTS))
    assert texts(found) == TEXTS and not rejects(found)


@pytest.mark.parametrize("first", ["speaker1,نعم", "1,نص", "id_7,شكرا جزيلا"])
def test_a_short_first_row_is_no_header(first):
    assert texts(items("a.csv", f"{first}\nx,{FIRST}\n")) == [first.partition(",")[2], FIRST]


def test_prose_with_commas_is_text():
    lines = [f"{FIRST}, {SECOND}", THIRD, f"نعم, {FIRST}"]
    assert texts(items("a.csv", "\n".join(lines))) == lines


def test_a_column_may_be_named_by_its_number():
    data = f"{FIRST}\t{SECOND}\n{THIRD}\t{FIRST}\n"
    assert "'1' or '2'" in reasons(items("a.tsv", data))
    assert texts(items("a.tsv", data, text_field="2")) == [SECOND, FIRST]


@pytest.mark.parametrize("bad", [f"2,{SECOND}, نعم,x", SECOND, f"{SECOND},x"])
def test_a_row_whose_text_may_be_in_another_column_is_rejected(bad):
    found = items("a.csv", f"id,text,tag\n1,{FIRST},x\n{bad}\n3,{THIRD},x\n")
    assert texts(found) == [FIRST, THIRD]
    assert [(reject.line, reject.text) for reject in rejects(found)] == [(3, bad)]


def test_arabic_outside_the_text_column_is_not_lost_in_silence():
    assert "above" in reasons(items("a.csv", f"{SECOND}\nid,text\n1,{FIRST}\n"))
    skipped, reject = items("a.csv", "a,b\n" + "1,2\n" * 300 + f"3,{FIRST}\n")
    assert isinstance(skipped, Skipped) and "--text_field" in reject.reason


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_what_the_csv_module_writes_is_read_across_blocks(monkeypatch, separator, quoting):
    monkeypatch.setattr(dispatch, "BLOCK_BYTES", 700)
    rng, signs = random.Random(0), ['"', '""', ",", ";", "\n", "\r\n", " ", "كتاب", '",', ',"']
    cells = ["قال" + "".join(rng.choices(signs, k=6)) + "نعم" for _ in range(400)]
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, quoting=quoting)
    writer.writerows([("id", "text", "n"), *((n, cell, 1) for n, cell in enumerate(cells))])
    expected = [(str(n), line) for n, cell in enumerate(cells) for line in cell.splitlines()]
    assert [(line.doc_id, line.text) for line in items("a.csv", file.getvalue())] == expected


def test_a_quotation_mark_that_never_closes_costs_no_row(monkeypatch):
    monkeypatch.setattr(limits, "LINE_BYTES", 300_000)
    found = items("a.csv", f'id,text\n1,"{FIRST}\n' + f"2,{SECOND}\n" * 15_000)
    assert texts(found) == [f'"{FIRST}', *[SECOND] * 15_000]
