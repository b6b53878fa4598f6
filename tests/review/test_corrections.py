"""The corrections file, however it was saved."""

import codecs

import pytest

from wilddiacs.review.corrections import CorrectionsError, Verdict, parse

ONE, TWO = "كَتَبَ الْوَلَدُ، ثُمَّ نَامَ.", "قَالَ «نَعَمْ»."
PLAIN = f"id\ttext\na-1\t{ONE}\na-2\t{TWO}\n"


def read(text):
    corrections, problems = parse("f", text if isinstance(text, bytes) else text.encode())
    return [(c.id, c.verdict, c.text) for c in corrections], list(map(str, problems))


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN,
        codecs.BOM_UTF8 + PLAIN.replace("\t", ";").replace("\n", "\r\n").encode(),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        codecs.BOM_UTF16_BE + PLAIN.encode("utf-16-be"),
        PLAIN.encode("cp1256"),
        PLAIN.replace("\n", "\r"),
        f'"ID"," Text "\n\n,\n"a-1","{ONE}"\n , \n"A-2","{TWO}"',
        f'sep=;\nMy script\nnote;TEXT;Id\n"two\nlines";{ONE};a-1\n=1+1;{TWO};a-2.wav\n;;\n',
        f"id,text,,\na-1,{ONE},,\nid,text,,\na-2,\N{RIGHT-TO-LEFT MARK}'{TWO} \n",
    ],
)
def test_every_way_of_saving_reads_alike(saved):
    assert read(saved) == ([("a-1", "approved", ONE), ("a-2", "approved", TWO)], [])


@pytest.mark.parametrize(
    ("verdict", "text", "expected"),
    [
        ("", ONE, Verdict.APPROVED),
        ("OK", ONE, Verdict.APPROVED),
        ("X", ONE, Verdict.STRUCK),
        ("", "", Verdict.STRUCK),
        ("todo", ONE, Verdict.TODO),
        ("todo", ONE.replace("مَّ", "م\N{ARABIC FATHA}\N{ARABIC SHADDA}"), Verdict.TODO),
        ("todo", ONE.replace("كَتَبَ", "كُتِبَ"), Verdict.APPROVED),
        ("draft", ONE, Verdict.DRAFT),
    ],
)
def test_a_row_that_nobody_touched_is_not_approved(verdict, text, expected):
    (row,), _ = read(f"id\tverdict\ttext\tproposed\na\t{verdict}\t{text}\t{ONE}\n")
    assert row[1] == expected


def test_a_bad_line_is_named_and_costs_no_other():
    rows = [f"a\t{ONE}\tmaybe", f"\t{ONE}\t", "c", f"d\t{ONE}\ttodo", f'e\t"{ONE}\t', f"f\t{TWO}\t"]
    text = "\n".join(["id\ttext\tverdict", *rows, f"g\t{ONE}\tok\t{TWO}", "h\t"])
    found, problems = read(text.encode() + ONE.encode() + b"\xff\n")
    assert [row[0] for row in found] == ["e", "f"]
    causes = "'maybe'", "no id", "ends before", "proposed", "more cells", "UTF-8"
    for problem, line, cause in zip(problems, (2, 3, 4, 5, 8, 9), causes, strict=True):
        assert problem.startswith(f"f, line {line}: ")
        assert cause in problem


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no line names"),
        (f"a-1\t{ONE}\n", "no line names"),
        (b"PK\x03\x04\x14\x00", "save it as CSV"),
        ("id,text,Text\n", "line 1: two columns are named text"),
    ],
)
def test_a_file_that_is_no_such_table_is_refused(content, cause):
    with pytest.raises(CorrectionsError, match=cause):
        read(content)
