"""Writes each part's dropped sentences, and sets its utterances aside for `Assemble`."""

import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import apache_beam as beam

from transforms.export.parts import JudgedSentence, judge
from transforms.export.plan import Plan
from transforms.store import storage
from transforms.store.schemas import AvroBuffer, read_avro
from wilddiacs.speech.manifests import Utterance
from wilddiacs.speech.phonemes import ipa

_DROPPED_FIELDS = ("id", "source", "doc_id", "line", "sentence", "diacritized", "confidence")
_UTTERANCE = {
    "type": "record",
    "name": "Utterance",
    "fields": [
        {"name": name, "type": "double" if kind is float else ["null", "string"]}
        for name, kind in Utterance.__annotations__.items()
    ],
}


class Receipt(NamedTuple):
    part: str
    dropped: Counter[str]
    """By reason."""
    kept: Counter[str]
    """By split, like `milliseconds`."""
    milliseconds: Counter[str]


class Stage(beam.PTransform[Any, Any]):
    """From judged parts to their `Receipt`s. A retry writes the same bytes to the same names."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self._plan = plan

    def expand(self, parts: Any) -> Any:
        return parts | beam.Map(_stage, self._plan)


def staged(part: str, plan: Plan) -> Iterator[Utterance]:
    return (Utterance(**record) for record in read_avro(plan.staged(part)))


def _stage(part: Any, plan: Plan) -> Any:
    receipt = Receipt(part.name, Counter(), Counter(), Counter())
    kept, dropped = AvroBuffer(_UTTERANCE), defaultdict(list)
    for row in judge(part, plan):
        if row.reason:
            fields = {name: row.record[name] for name in _DROPPED_FIELDS}
            dropped[row.reason].append(json.dumps(fields, ensure_ascii=False) + "\n")
            continue
        utterance = _utterance(row, plan)
        kept.extend([utterance._asdict()])
        receipt.kept[utterance.split] += 1
        receipt.milliseconds[utterance.split] += round(1000 * utterance.seconds)
    for reason, lines in dropped.items():
        receipt.dropped[reason] = len(lines)
        packed = gzip.compress("".join(lines).encode(), compresslevel=1, mtime=0)
        storage.write(plan.dropped(reason, part.name), packed)
    if kept.records:
        storage.write(plan.staged(part.name), kept.to_bytes())
    return receipt


def _utterance(row: JudgedSentence, plan: Plan) -> Utterance:
    record, said = row.record, row.said(plan)
    return Utterance(
        id=record["id"],
        text=said,
        full_text=row.spoken,
        ipa=ipa(said) if plan.phonemes else None,
        seconds=round(plan.filters.seconds(said), 3),
        split=plan.splitter.split(record["doc_id"], record["line"]),
        confidence=record["confidence"],
        source=record["source"],
        doc_id=record["doc_id"],
    )
