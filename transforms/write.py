"""Writes each part's sentences and rejects, then its receipt.

`WriteToAvro` would shuffle the text and could not resume. Here a part has a fixed name and fixed
bytes, so writing it again, after a kill or in a retried bundle, doubles nothing.
"""

from collections.abc import Iterator
from typing import Any

import apache_beam as beam

from transforms.batch import Batch, Rejected, Unit
from transforms.store import storage
from transforms.store.folder import Folder, part_name
from transforms.store.schemas import REJECT, SENTENCE, AvroBuffer, Record
from transforms.summary import Summary
from wilddiacs.choosing.details import WordDetail
from wilddiacs.choosing.editing import Diacritized

_SCATTERED = "the runner split a part between bundles: the steps from Read to Write must be fused"


class Write(beam.PTransform[Any, Any]):
    """From counted batches to the names of the finished parts."""

    def __init__(self, folder: Folder) -> None:
        super().__init__()
        self._folder = folder

    def expand(self, batches: Any) -> Any:
        return batches | beam.ParDo(_WriteFn(self._folder))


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
        self._sentences.extend(_sentence(unit, result) for unit, result in batch.units)
        self._rejects.extend(map(_reject, batch.rejects))
        self._summary.add(batch.summary)

    def save(self, folder: Folder) -> None:
        if not folder.is_survey:
            storage.write(folder.sentences(self.name), self._sentences.to_bytes())
        # The first is written even if empty, so that rejects/*.avro always matches.
        if self._rejects.records or self.name == part_name(0, 0):
            storage.write(folder.rejects(self.name), self._rejects.to_bytes())
        else:  # An attempt that was cut short may have met an error that did not recur.
            storage.delete([folder.rejects(self.name)])
        storage.write(folder.receipt(self.name), self._summary.to_json())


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


def _sentence(unit: Unit, result: Diacritized) -> Record:
    source, _, line = unit.passage
    return {
        "id": unit.id,
        "source": source,
        "doc_id": line.doc_id,
        "line": line.number,
        "sentence": unit.position,
        "text": unit.sentence.text,
        "diacritized": result.text,
        "has_wild_diacritics": unit.is_wild,
        "well_formed": result.well_formed,
        "confidence": result.confidence,
        "words": result.words,
        "unknown_words": len(result.unknown),
        "genre": line.genre,
        "date": line.date,
        "title": line.title,
        "respelled_words": result.respelled,
        "word_details": None if result.details is None else list(map(_word, result.details)),
    }


def _word(word: WordDetail) -> Record:
    analysis = word.chosen.analysis
    return {
        "start": word.start,
        "end": word.end,
        "diacritized": word.diacritized,
        "confidence": word.chosen.probability,
        "origin": analysis.origin.value,
        "unknown": analysis.unknown,
        "runners_up": [{"diacritized": form, "confidence": p} for form, p in word.runners_up],
        "lemma": analysis.lemma or None,
        "part_of_speech": analysis.part_of_speech or None,
        "features": dict(analysis.features),
    }


def _reject(rejected: Rejected) -> Record:
    source, reject, unit = rejected
    return {"source": source, "sentence": unit.position if unit else None, **reject._asdict()}
