"""JSON Lines: each record is a document, whose text may have several lines."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, Span
from wilddiacs.corpora.formats.paragraphs import Document, label
from wilddiacs.corpora.records import SURROGATE, UNDECODABLE, Block, Item, Reject

LINE_END = re.compile(r"\r\n|\r|\n")
HALF_A_PAIR = "a JSON escape that is half a surrogate pair"
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_BRACKET = re.compile(r"[\[\]{}]")
_MISSING = object()


def blocks(name: str, spans: Iterable[Span], text_field: str) -> Iterator[Block]:
    for span in spans:
        yield Block(len(span.data), partial(_parse, name, span, text_field))


def load_record(line: str) -> dict[str, Any]:
    """Raises a ValueError that says why, unless the line is a JSON object within the limits."""
    _check_limits(line)
    try:
        record = json.loads(line, strict=False)
    except json.JSONDecodeError as error:
        raise ValueError(f"not valid JSON: {error.msg.removesuffix(' at')}") from None
    except ValueError:
        raise ValueError("not valid JSON: a number is too long") from None
    if not isinstance(record, dict):
        raise ValueError("not a JSON object")
    return record


def _check_limits(line: str) -> None:
    if len(line) < limits.DOCUMENT_NODES and line.count("[") + line.count("{") <= limits.DEPTH:
        return
    structure = _STRING.sub("", line)
    if sum(map(structure.count, ",[{")) > limits.DOCUMENT_NODES:
        raise ValueError(limits.too_many("values"))
    depth = 0
    for bracket in _BRACKET.finditer(structure):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > limits.DEPTH:
            raise ValueError(f"the record is nested deeper than the limit of {limits.DEPTH}")


def _parse(name: str, span: Span, text_field: str) -> Iterator[Item]:
    if span.fault and not span.data:
        yield Reject(name, None, span.located_fault())
        return
    for number, line, _, error in span.lines():
        line = line.removeprefix(BYTE_ORDER_MARK)  # Joined files leave theirs here.
        if error:
            yield Reject(name, number, error, line)
        elif line.strip():
            yield from _record(name, number, line, text_field)


def _record(name: str, number: int, line: str, text_field: str) -> Iterator[Item]:
    try:
        record = load_record(line)
    except ValueError as error:
        yield Reject(name, number, str(error), line)
        return
    text = _field(record, text_field)
    if text is _MISSING:
        yield Reject(name, number, f"no field {text_field!r}; name it with --text_field", line)
    elif not isinstance(text, str):
        reason = f"the field {text_field!r} is {'null' if text is None else 'not a string'}"
        yield Reject(name, number, reason, line, incomplete=text is not None)
    else:
        doc_id, genre, date, title = (_label(record, k) for k in ("id", "genre", "date", "title"))
        document = Document(doc_id or f"{name}#{number}", genre, date, title)
        lines = LINE_END.split(SURROGATE.sub(UNDECODABLE, text))
        if len(lines) > 1 and not lines[-1]:
            lines.pop()
        for index, part in enumerate(lines, 1):
            yield document.item(index, part, HALF_A_PAIR)


def _field(record: dict[str, Any], name: str) -> object:
    """The field of that name, or else the one that it names as a dotted path."""
    if name in record:
        return record[name]
    value: object = record
    for key in name.split("."):
        value = value.get(key, _MISSING) if isinstance(value, dict) else _MISSING
    return value


def _label(record: dict[str, Any], key: str) -> str | None:
    value = record.get(key)
    return label(str(value)) if type(value) in (str, int) else None
