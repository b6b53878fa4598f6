"""Turns each part's sentences into rows of spoken text, and applies the filters to them."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import apache_beam as beam

from transforms.export.correct import Corrector
from transforms.export.parts import JudgedRow, avro_schema
from transforms.export.plan import Plan
from transforms.store.schemas import AvroBuffer, Record
from wilddiacs.speech.rows import RowMaker, row_id, spread_confidence


class Say(beam.PTransform[Any, Any]):
    """Gives each part again, once its `JudgedRow`s are in their working file."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self._plan = plan

    def expand(self, parts: Any) -> Any:
        owners: Any = {}
        if len(self._plan.runs) > 1:
            keys = parts | "Keys" >> beam.FlatMap(_file_keys, self._plan)
            owners = beam.pvalue.AsDict(keys | "FirstRun" >> beam.CombinePerKey(min))
        return parts | "Rows" >> beam.Map(_say, self._plan, owners)


def _file_key(record: Record) -> str:
    """An id opens with a key that comes from its file's name, which two runs may share."""
    return str(record["id"]).partition("-")[0]


def _file_keys(part: Any, plan: Plan) -> Iterator[tuple[str, int]]:
    for key in set(map(_file_key, plan.runs[part.run].records(part.file))):
        yield key, part.run


def _say(part: Any, plan: Plan, owners: Mapping[str, int]) -> Any:
    run = plan.runs[part.run]
    maker = RowMaker(plan.filters, run.expansions | plan.expansions, plan.blocked)
    corrector = Corrector(plan.corrections)
    rows, sentences = AvroBuffer(avro_schema(JudgedRow)), 0
    for record in run.records(part.file):
        sentences += 1
        is_taken = owners.get(_file_key(record), part.run) != part.run
        sentence_id = f"run{part.run + 1}-{record['id']}" if is_taken else record["id"]
        rows.extend(row._asdict() for row in _rows(record, sentence_id, maker, corrector))
    plan.claim.write(plan.judged(part.name), rows.to_bytes())
    return part._replace(sentences=sentences, outcomes=tuple(corrector.outcomes))


def _rows(
    record: Record, sentence_id: str, maker: RowMaker, corrector: Corrector
) -> Iterator[JudgedRow]:
    cut = partial(maker.rows, record["text"], record["diacritized"], _word_confidences(record))
    for row, reviewed in corrector.rows(sentence_id, cut):
        yield JudgedRow(
            id=row_id(sentence_id, row.span),
            source=record["source"],
            doc_id=record["doc_id"],
            line=record["line"],
            sentence=record["sentence"],
            written=row.written,
            diacritized=row.diacritized,
            spoken=row.spoken,
            words=row.words,
            confidence=row.confidence,
            word_confidences=row.word_confidences,
            reason=row.reason and row.reason.value,
            reviewed=reviewed,
        )


def _word_confidences(record: Record) -> list[float]:
    """The first release stored them only with --word_details."""
    if (stored := record.get("word_confidences")) is not None:
        return list(stored)
    if details := record.get("word_details"):
        return [word["confidence"] for word in details]
    return spread_confidence(record["text"], record["confidence"])
