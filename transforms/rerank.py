"""Chooses each word's analysis, by the writer's marks first."""

from apache_beam.pvalue import PCollection

from transforms.batch import Batch, BatchStep, each_batch
from wilddiacs.choosing import stages
from wilddiacs.choosing.stages import Ranked, Tagged


class Rerank(BatchStep[Tagged, Ranked]):
    """From each unit's `Tagged` to a `Ranked`."""

    def expand(self, batches: PCollection[Batch[Tagged]]) -> PCollection[Batch[Ranked]]:
        return each_batch(batches, rerank)


def rerank(batch: Batch[Tagged]) -> Batch[Ranked]:
    return batch.with_results(stages.choose(tagged) for _, tagged in batch.units)
