"""A JSON object, or a row of Parquet or of a table: a document whose text may have many lines."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from wilddiacs.corpora.formats.paragraphs import Document, label
from wilddiacs.corpora.formats.text_field import SAMPLE_ROWS, Sample
from wilddiacs.corpora.records import SURROGATE, UNDECODABLE, Item, Reject, printable

Record = Mapping[str, Any]

LABELS = ("id", "genre", "date", "title")
LINE_END = re.compile(r"\r\n|\r|\n")
HALF_A_PAIR = "a JSON escape that is half a surrogate pair"
_MOST_SAMPLED = 100_000


def sample_of(records: Iterable[Record]) -> Sample:
    """The strings of the first records, by their dotted paths."""
    sample: dict[str, list[str]] = defaultdict(list)
    strings = (pair for record in islice(records, SAMPLE_ROWS) for pair in _strings(record, ""))
    for path, text in islice(strings, _MOST_SAMPLED):
        if len(sample[path]) < SAMPLE_ROWS:
            sample[path].append(text)
    return dict(sample)


def items(
    name: str,
    number: int,
    record: Record,
    fields: Sequence[str],
    written: str | None = None,
    complaint: str = HALF_A_PAIR,
) -> Iterator[Item]:
    """The lines of the `number`-th record of a file. A reject shows it as `written`."""
    texts = []
    for field in fields:
        values = list(_values(record, field))
        texts += [value for value in values if isinstance(value, str)]
        if not values and not _has_list(record, field):
            reason = f"no field {field!r}; name it with --text_field"
            yield Reject(name, number, printable(reason), written)
        elif any(not isinstance(value, str | None) for value in values):
            yield Reject(name, number, printable(f"the field {field!r} is not a string"), written)
        elif values == [None]:
            reason = printable(f"the field {field!r} is null")
            yield Reject(name, number, reason, written, incomplete=False)
    doc_id, genre, date, title = (_label(record.get(key)) for key in LABELS)
    document = Document(doc_id or f"{name}#{number}", genre, date, title)
    for index, line in enumerate((line for text in texts for line in _lines(text)), 1):
        yield document.item(index, line, complaint)


def _lines(text: str) -> list[str]:
    lines = LINE_END.split(SURROGATE.sub(UNDECODABLE, text))
    return lines[:-1] if len(lines) > 1 and not lines[-1] else lines


def _strings(value: object, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield path, value
    elif isinstance(value, list):
        for member in value:
            yield from _strings(member, path)
    elif isinstance(value, Mapping):
        for key, member in value.items():
            yield from _strings(member, f"{path}.{key}" if path else key)


def _values(value: object, path: str | None) -> Iterator[object]:
    """What the field of that name holds, or else that dotted path. It leads through lists."""
    if isinstance(value, list):
        for member in value:
            yield from _values(member, path)
    elif path is None or value is None:
        yield value
    elif isinstance(value, Mapping):
        key, _, rest = path.partition(".")
        if path in value:
            yield from _values(value[path], None)
        elif key in value:
            yield from _values(value[key], rest)


def _has_list(record: Record, path: str) -> bool:
    """An empty list on the way to the text is no fault."""
    return record.get(path) == [] or record.get(path.partition(".")[0]) == []


def _label(value: object) -> str | None:
    is_label = type(value) in (str, int) or isinstance(value, datetime.date)
    return label(str(value)) if is_label else None
