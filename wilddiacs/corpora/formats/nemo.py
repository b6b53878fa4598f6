"""A row of a NeMo manifest or an audio folder's `metadata.jsonl`. Only its texts are rewritten."""

import json
import re
from collections.abc import Container, Iterator
from functools import partial

from wilddiacs.corpora.decoding.lines import DecodedLine
from wilddiacs.corpora.formats import text_field
from wilddiacs.corpora.formats.jsonl import load_record
from wilddiacs.corpora.formats.manifest import Field
from wilddiacs.corpora.formats.record import HALF_A_PAIR
from wilddiacs.corpora.formats.text_field import has_arabic, is_text_name
from wilddiacs.corpora.records import SURROGATE

CLIP_KEY = "audio_filepath"
_BETWEEN_VALUES = re.compile(r"\s*+[{:,]\s*+")
_DECODER = json.JSONDecoder(strict=False)


def fields(clip_key: str, text_keys: Container[str], row: DecodedLine) -> tuple[str, list[Field]]:
    clip: object = load_record(row.text)
    for key in clip_key.split("."):
        clip = clip.get(key) if isinstance(clip, dict) else None
    found = [
        Field(value, start, end, partial(json.dumps, ensure_ascii=row.text[start:end].isascii()))
        for key, value, start, end in _members(row.text)
        if isinstance(value, str) and (key in text_keys or is_text_name(key))
    ]
    if not found:
        raise ValueError("neither 'text' nor another text field is there as a string")
    if any(SURROGATE.search(field.text) for field in found):
        raise ValueError(HALF_A_PAIR)
    arabic = [field for field in found if has_arabic([field.text])]
    return clip if isinstance(clip, str) else "", arabic or found[:1]


def normalized(
    clip_key: str, text_keys: Container[str], row: DecodedLine
) -> tuple[str, list[Field]]:
    """NeMo reads `normalized_text` if it is there, so a row without one gains it."""
    clip, found = fields(clip_key, text_keys, row)
    spans = {key: (start, end) for key, _, start, end in _members(row.text)}
    keys = [key for key in spans if key in text_keys or is_text_name(key)]
    key = text_field.normalized(keys)
    if clip_key == CLIP_KEY and "norm" not in key.lower():
        end = found[-1].end
        return clip, [
            Field(found[-1].text, end, end, lambda t: f', "normalized_text": {_as_json(t)}')
        ]
    own = [field for field in found if field.start == spans[key][0]]
    return clip, own or [Field(found[-1].text, *spans[key], _as_json)]


def _as_json(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _members(row: str) -> Iterator[tuple[str, object, int, int]]:
    """The keys of a valid object, each with its value and where that is written."""
    values: list[tuple[object, int, int]] = []
    end = 0
    while (gap := _BETWEEN_VALUES.match(row, end)) and row[gap.end()] != "}":
        value, end = _DECODER.raw_decode(row, gap.end())
        values.append((value, gap.end(), end))
    for (key, _, _), member in zip(values[::2], values[1::2], strict=True):
        yield str(key), *member
