"""JSON Lines: each line is a record."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from wilddiacs.corpora import limits
from wilddiacs.corpora.decoding.lines import BYTE_ORDER_MARK, Span
from wilddiacs.corpora.formats import record
from wilddiacs.corpora.formats.text_field import Sample
from wilddiacs.corpora.records import Block, Item, Reject

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?')
_BRACKET = re.compile(r"[\[\]{}]")


def blocks(name: str, spans: Iterable[Span], fields: Sequence[str]) -> Iterator[Block]:
    for span in spans:
        yield Block(len(span.data), partial(_parse, name, span, fields))


def sample_of(written: Iterable[bytes]) -> Sample:
    """Of those records that are valid."""

    def valid() -> Iterator[record.Record]:
        for data in written:
            with suppress(ValueError):
                yield load_record(data.decode(errors="replace").removeprefix(BYTE_ORDER_MARK))

    return record.sample_of(valid())


def items(name: str, number: int, written: str, fields: Sequence[str]) -> Iterator[Item]:
    try:
        loaded = load_record(written)
    except ValueError as error:
        yield Reject(name, number, str(error), written)
    else:
        yield from record.items(name, number, loaded, fields, written)


def load_record(line: str) -> dict[str, Any]:
    """Raises a ValueError that says why, unless the line is a JSON object within the limits."""
    _check_limits(line)
    try:
        loaded = json.loads(line, strict=False)
    except json.JSONDecodeError as error:
        raise ValueError(f"not valid JSON: {error.msg.removesuffix(' at')}") from None
    except ValueError:
        raise ValueError("not valid JSON: a number is too long") from None
    if not isinstance(loaded, dict):
        raise ValueError("not a JSON object")
    return loaded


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


def _parse(name: str, span: Span, fields: Sequence[str]) -> Iterator[Item]:
    if span.fault and not span.data:
        yield Reject(name, None, span.located_fault())
        return
    for number, line, _, error in span.lines():
        line = line.removeprefix(BYTE_ORDER_MARK)  # Joined files leave theirs here.
        if error:
            yield Reject(name, number, error, line)
        elif line.strip():
            yield from items(name, number, line, fields)
