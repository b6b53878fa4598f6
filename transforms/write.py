"""Writes each part's sentences and rejects, then its receipt.

`WriteToAvro` would shuffle the text and could not resume. Here a part has a fixed name and fixed
bytes, so writing it again, after a kill or in a retried bundle, doubles nothing.
"""

from collections.abc import Iterator
from typing import Any, cast

import apache_beam as beam
from apache_beam.pvalue import PCollection

from transforms.batch import Batch
from transforms.records import reject_record, sentence_record
from transforms.store.folder import Folder, part_name
from transforms.store.schemas import REJECT, SENTENCE, AvroBuffer, Record
from transforms.summary import Summary
from wilddiacs.choosing.editing import Diacritized

_SCATTERED = "the runner split a part between bundles: the steps from Read to Write must be fused"


class Write(beam.PTransform[PCollection[Batch[Diacritized]], PCollection[str]]):
    """From counted batches to the names of the finished parts."""

    def __init__(self, folder: Folder) -> None:
        super().__init__()
        cast(Any, self).with_input_types(Any)  # As in `BatchStep`.
        self._folder = folder

    def expand(self, batches: PCollection[Batch[Diacritized]]) -> PCollection[str]:
        parts: PCollection[str] = batches | beam.ParDo(_WriteFn(self._folder))
        return parts


class _Part:
    def __init__(self, name: str) -> None:
        self.name = name
        self._batches = 0
        self._sentences = AvroBuffer(SENTENCE)
        self._rejects = AvroBuffer(REJECT)
        self._summary = Summary()

    def add(self, batch: Batch[Diacritized]) -> None:
        if (batch.part, batch.index) != (self.name, self._batches):
            raise RuntimeError(_SCATTERED)
        if batch.summary is None:
            raise ValueError("Write needs batches that have been through Count")
        self._batches += 1
        self._sentences.extend(_with_named_union(sentence_record(*pair)) for pair in batch.units)
        self._rejects.extend(map(reject_record, batch.rejects))
        self._summary.add(batch.summary)

    def save(self, folder: Folder) -> None:
        files = {} if folder.is_survey else {"sentences": self._sentences.to_bytes()}
        # The first is written even if empty, so that rejects/*.avro always matches.
        if self._rejects.records or self.name == part_name(0, 0):
            files["rejects"] = self._rejects.to_bytes()
        folder.write_part(self.name, files, self._summary.to_json())


def _with_named_union(record: Record) -> Record:
    """Unless it is told the branch of a union, fastavro checks each item of an array to find it."""
    if record["word_confidences"] is not None:
        record["word_confidences"] = "array", record["word_confidences"]
    return record


class _WriteFn(beam.DoFn):
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._part: _Part | None = None

    def start_bundle(self) -> None:
        self._part = None

    def process(self, batch: Any) -> Iterator[str]:
        part = self._part = self._part or _Part(batch.part)
        part.add(batch)
        if batch.is_last:
            part.save(self._folder)
            self._part = None
            yield part.name

    def finish_bundle(self) -> None:
        if self._part:
            raise RuntimeError(_SCATTERED)
