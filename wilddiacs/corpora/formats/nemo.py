"""A row of a NeMo manifest: a JSON object, of which only the texts are ever rewritten."""

import json
import re
from collections.abc import Iterator
from functools import partial

from wilddiacs.corpora.formats.jsonl import HALF_A_PAIR, load_record
from wilddiacs.corpora.formats.manifest import Field
from wilddiacs.corpora.records import SURROGATE

_TEXTS = ("text", "normalized_text")
_BETWEEN_VALUES = re.compile(r"\s*+[{:,]\s*+")
_DECODER = json.JSONDecoder(strict=False)


def fields(row: str) -> tuple[str, list[Field]]:
    clip = load_record(row).get("audio_filepath")
    found = [
        Field(value, start, end, partial(json.dumps, ensure_ascii=row[start:end].isascii()))
        for key, value, start, end in _members(row)
        if key in _TEXTS and isinstance(value, str)
    ]
    if not found:
        raise ValueError("neither 'text' nor 'normalized_text' is there as a string")
    if any(SURROGATE.search(field.text) for field in found):
        raise ValueError(HALF_A_PAIR)
    return clip if isinstance(clip, str) else "", found


def _members(row: str) -> Iterator[tuple[str, object, int, int]]:
    """The keys of a valid object, each with its value and where that is written."""
    values: list[tuple[object, int, int]] = []
    end = 0
    while (gap := _BETWEEN_VALUES.match(row, end)) and row[gap.end()] != "}":
        value, end = _DECODER.raw_decode(row, gap.end())
        values.append((value, gap.end(), end))
    for (key, _, _), member in zip(values[::2], values[1::2], strict=True):
        yield str(key), *member
