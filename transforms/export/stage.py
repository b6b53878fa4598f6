"""Writes each part's dropped rows, and sets its utterances aside for `Assemble`."""

import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import apache_beam as beam

from transforms.export.parts import JudgedRow, Part, avro_schema, judged
from transforms.export.plan import Plan
from transforms.store import storage
from transforms.store.schemas import AvroBuffer, read_avro
from wilddiacs.speech.manifests import Utterance

KEPT = "kept"
_DROPPED_FIELDS = "id", "source", "doc_id", "line", "sentence", "diacritized", "confidence", "words"


class Receipt(NamedTuple):
    part: Part
    dropped: Counter[str]
    """Rows by reason."""
    words: Counter[str]
    """By reason, and `KEPT`."""
    kept: Counter[str]
    """Rows by split, like `milliseconds`."""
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


def dropped_texts(reason: str, part: str, plan: Plan) -> list[str]:
    lines = gzip.decompress(storage.read(plan.dropped(reason, part))).splitlines()
    return [json.loads(line)["diacritized"] for line in lines]


def _stage(part: Any, plan: Plan) -> Any:
    bare = part._replace(repeats=b"", picked=None)
    receipt = Receipt(bare, Counter(), Counter(), Counter(), Counter())
    kept, dropped = AvroBuffer(avro_schema(Utterance)), defaultdict(list)
    for _, row in judged(part, plan):
        receipt.words[row.reason or KEPT] += row.words
        if row.reason:
            fields = {name: getattr(row, name) for name in _DROPPED_FIELDS}
            dropped[row.reason].append(json.dumps(fields, ensure_ascii=False) + "\n")
            continue
        utterance = _utterance(row, plan)
        kept.extend([utterance._asdict()])
        receipt.kept[utterance.split] += 1
        receipt.milliseconds[utterance.split] += round(1000 * utterance.seconds)
    for reason, lines in dropped.items():
        receipt.dropped[reason] = len(lines)
        packed = gzip.compress("".join(lines).encode(), compresslevel=1, mtime=0)
        plan.claim.write(plan.dropped(reason, part.name), packed)
    if kept.records:
        plan.claim.write(plan.staged(part.name), kept.to_bytes())
    return receipt


def _utterance(row: JudgedRow, plan: Plan) -> Utterance:
    said = plan.said(row.spoken)
    return Utterance(
        id=row.id,
        text=said,
        full_text=row.spoken,
        ipa=plan.ipa(said) if plan.phonemes else None,
        seconds=round(plan.filters.seconds(said), 3),
        split=plan.splitter.split(row.doc_id, row.line),
        confidence=row.confidence,
        source=row.source,
        doc_id=row.doc_id,
        written=row.written,
        word_confidences=row.word_confidences,
        reviewed=row.reviewed,
    )
