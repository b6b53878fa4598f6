"""The same rows give the same text as JSON Lines, a JSON array, CSV and Parquet."""

import csv
import io
import json

import pytest

from tests.corpora.samples import TEXTS, items, parquet, reasons, texts
from wilddiacs.corpora import Line

OTHERS = [
    "هل وصل الوفد إلى الفندق؟",
    "متى يبدأ العام الدراسي الجديد؟",
    "أين وضعت مفاتيح هذا البيت؟",
]
ENGLISH, NAMES = ["One train.", "Two trains.", "No train."], ["أحمد", "ليلى علي", "أحمد"]


def rows(columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def as_csv(columns):
    file = io.StringIO()
    csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])
    return file.getvalue()


SAVE = {
    "a.jsonl": lambda columns: "\n".join(map(json.dumps, rows(columns))),
    "a.json": lambda columns: json.dumps(rows(columns)),
    "a.csv": as_csv,
    "a.parquet": parquet,
}
each_format = pytest.mark.parametrize("name", SAVE)


@each_format
@pytest.mark.parametrize(
    "columns",
    [
        {"summary": OTHERS, "text": TEXTS},
        {"Text": TEXTS, "summary": OTHERS},
        {"title": OTHERS, "content": TEXTS},
        {"sentence_id": NAMES, "sentence": TEXTS},
        {"text": ENGLISH, "translated": TEXTS},
        {"who": NAMES, "said": TEXTS},
        {"العنوان": OTHERS, "النص": TEXTS},
        {"first": TEXTS, "copy": TEXTS},
    ],
    ids=" ".join,
)
def test_the_text_is_found_by_name_or_content(name, columns):
    found = items(name, SAVE[name](columns))
    assert texts(found) == TEXTS and len(found) == 3


@each_format
def test_two_columns_of_prose_make_it_ask(name):
    data = SAVE[name]({"question": OTHERS, "answer": TEXTS})
    (reject,) = items(name, data)
    assert "'question' or 'answer'" in reject.reason and "--text_field" in reject.reason
    assert texts(items(name, data, text_field="answer")) == TEXTS
    assert texts(items(name, data, text_field="question,answer"))[:2] == [OTHERS[0], TEXTS[0]]
    assert "'nothing'" in reasons(items(name, data, text_field="nothing"))


@each_format
def test_labels_are_kept(name):
    columns = {"id": [7], "title": ["قطار"], "genre": ["news"], "date": ["2020"], "text": ["أ\nب"]}
    assert items(name, SAVE[name](columns)) == [
        Line("7", 1, "أ", "news", "2020", "قطار"),
        Line("7", 2, "ب", "news", "2020", "قطار"),
    ]


@pytest.mark.parametrize("name", ["a.jsonl", "a.json", "a.parquet"])
@pytest.mark.parametrize(
    "columns",
    [
        {"translation": [{"en": en, "ar": ar} for en, ar in zip(ENGLISH, TEXTS, strict=True)]},
        {"messages": [[{"role": "user", "content": text} for text in TEXTS], []]},
        {"dialog": [TEXTS[:2], TEXTS[2:]]},
    ],
    ids=" ".join,
)
def test_text_inside_objects_and_lists(name, columns):
    found = items(name, SAVE[name](columns))
    assert texts(found) == TEXTS and len(found) == 3
