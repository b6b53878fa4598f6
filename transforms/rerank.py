"""Chooses each word's analysis, by the writer's marks first."""

from typing import Any, NamedTuple

import apache_beam as beam

from transforms.batch import Batch, each_batch
from transforms.tag import Candidates
from wilddiacs.choosing import ranking
from wilddiacs.engines.analysis import Candidate


class Ranked(NamedTuple):
    chosen: list[Candidate]
    """One for each Arabic word."""
    candidates: Candidates


class Rerank(beam.PTransform[Any, Any]):
    """From each unit's `Candidates` to a `Ranked`."""

    def expand(self, batches: Any) -> Any:
        return batches | each_batch(rerank)


def rerank(batch: Batch[Candidates]) -> Batch[Ranked]:
    return batch.advance(
        "ranking", lambda unit, options: Ranked(ranking.rerank(unit.sentence, options), options)
    )
