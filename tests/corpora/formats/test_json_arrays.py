import json

import pytest

from tests.corpora.samples import FIRST, SECOND, TEXTS, items, reasons, rejects, texts
from wilddiacs.corpora import limits
from wilddiacs.corpora.formats import dispatch

RECORDS = [{"text": text} for text in TEXTS]


@pytest.mark.parametrize(
    "data",
    [
        json.dumps(RECORDS, separators=",:"),
        json.dumps(TEXTS, ensure_ascii=False),
        json.dumps({"version": 1, "data": RECORDS}),
        json.dumps({"version": 1, "data": RECORDS}, indent=2),
        "\n".join(json.dumps(record, indent=2) for record in RECORDS),
        json.dumps(RECORDS[:1]) + "\n" + json.dumps(RECORDS[1:]),
        json.dumps(RECORDS)[:-1] + ",]",
    ],
    ids=lambda _: "",
)
def test_shapes(data):
    found = items("a.json", data)
    assert texts(found) == TEXTS and not rejects(found)


@pytest.mark.parametrize("size", range(30, 50))
def test_a_block_may_end_anywhere(monkeypatch, size):
    monkeypatch.setattr(dispatch, "BLOCK_BYTES", size)
    values = ['قال "}, ]" \\', '\\" , [{ نعم', FIRST] * 3
    for records in values, [{"text": value, "more": [{}, []]} for value in values]:
        assert texts(items("a.json", json.dumps(records, ensure_ascii=False))) == values


def test_the_limit_is_on_a_record_and_not_on_the_line(monkeypatch):
    monkeypatch.setattr(limits, "LINE_BYTES", 300_000)
    records = [*RECORDS * 1000, {"text": "كلمة " * 20_000}, RECORDS[0]]
    found = items("a.json", json.dumps(records))
    assert texts(found) == [*TEXTS * 1000, FIRST]
    assert [(reject.line, "limit" in reject.reason) for reject in rejects(found)] == [(3001, True)]


@pytest.mark.parametrize("bad", ['{"text": 5}', '{"text" "نعم"}', "نعم", '{"text": "ناقص\n}'])
def test_a_bad_record_costs_itself(bad):
    found = items("a.json", f'[{{"text": "{FIRST}"}}, {bad}, {{"text": "{SECOND}"}}]')
    assert texts(found) == [FIRST, SECOND]
    assert [reject.line for reject in rejects(found)] == [2]


def test_every_cut_is_reported():
    data = json.dumps(RECORDS, ensure_ascii=False)
    for end in range(12, len(data)):
        found = items("a.json", data[:end])
        assert "cut off" in reasons(found)
        assert texts(found) == TEXTS[: data[:end].count("}")]
