"""Chooses each word's analysis, by the writer's marks first."""

from apache_beam.pvalue import PCollection

from transforms.batch import Batch, BatchStep, each_batch
from wilddiacs.choosing import stages
from wilddiacs.choosing.stages import Candidates, Ranked


class Rerank(BatchStep[Candidates, Ranked]):
    """From each unit's `Candidates` to a `Ranked`."""

    def expand(self, batches: PCollection[Batch[Candidates]]) -> PCollection[Batch[Ranked]]:
        return each_batch(batches, rerank)


def rerank(batch: Batch[Candidates]) -> Batch[Ranked]:
    return batch.with_results(stages.choose(unit.sentence, found) for unit, found in batch.units)
