import json

import pytest

from tests.corpora.samples import FIRST, JSONL, SECOND, TEXTS, items, reasons, rejects, texts
from wilddiacs.corpora import Line, Skipped


def test_a_record_is_a_document():
    full = {"id": 7, "title": "عنوان", "genre": "news", "date": "2020", "text": "أ\r\n\nب\u2028ت\n"}
    assert items("a.jsonl", f"{json.dumps(full)}\n\n\ufeff{json.dumps({'text': FIRST})}") == [
        Line("7", 1, "أ", "news", "2020", "عنوان"),
        Line("7", 2, "", "news", "2020", "عنوان"),
        Line("7", 3, "ب\u2028ت", "news", "2020", "عنوان"),
        Line("a.jsonl#3", 1, FIRST),
    ]


def test_text_field():
    data = json.dumps({"body": FIRST, "translation": {"ar": SECOND}})
    assert texts(items("a.jsonl", data, text_field="body")) == [FIRST]
    assert texts(items("a.jsonl", data, text_field="translation.ar")) == [SECOND]
    assert "--text_field" in reasons(items("a.jsonl", data))


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ('{"text": "ناقص', "not valid JSON"),
        ('["text"]', "not a JSON object"),
        ('{"text": 5}', "not a string"),
        ('{"text": "\\ud800"}', "surrogate"),
        ('{"n": ' + "9" * 5000 + "}", "too long"),
        ('{"a":' * 5000, "nested deeper"),
        ('{"a": [' + "0," * 1_000_001 + "0]}", "1,000,000 values"),
    ],
    ids=lambda value: value[:16],
)
def test_a_bad_record_costs_itself(line, reason):
    found = items("a.jsonl", f"{line}\n{JSONL}")
    (reject,) = rejects(found)
    assert reason in reject.reason and reject.incomplete and reject.line == 1
    assert texts(found) == TEXTS


def test_brackets_in_a_string_are_not_nesting():
    assert texts(items("a.jsonl", json.dumps({"text": '"[' * 900}))) == ['"[' * 900]


def test_null_loses_no_text():
    (reject,) = items("a.jsonl", '{"text": null}')
    assert not reject.incomplete


def test_a_bad_first_record_does_not_hide_the_format():
    assert texts(items("data", '{"text": "ناقص\n' + JSONL)) == TEXTS


def test_other_json():
    assert isinstance(items("info.json", '{"rows": 3}')[0], Skipped)
    assert "--text_field" in reasons(items("vocab.json", json.dumps({FIRST: 1}, indent=1)))


def test_the_format_option_overrides():
    assert texts(items("a.jsonl", JSONL, format="text")) == JSONL.splitlines()
    assert texts(items("a.txt", "{قوس}\n")) == ["{قوس}"]
