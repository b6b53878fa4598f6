"""Writes the chosen analyses into the sentence, with the contextual edits."""

from apache_beam.pvalue import PCollection

from transforms.batch import Batch, BatchStep, each_batch
from wilddiacs.arabic.context import Context
from wilddiacs.choosing import stages
from wilddiacs.choosing.editing import Diacritized
from wilddiacs.choosing.stages import Ranked


class Edit(BatchStep[Ranked, Diacritized]):
    """From each unit's `Ranked` to a `Diacritized`."""

    def __init__(
        self,
        context: Context = Context.FULL,
        restore_spelling: bool = False,
        word_details: bool = False,
    ) -> None:
        super().__init__()
        self._settings = context, restore_spelling, word_details

    def expand(self, batches: PCollection[Batch[Ranked]]) -> PCollection[Batch[Diacritized]]:
        return each_batch(batches, edit, *self._settings)


def edit(
    batch: Batch[Ranked],
    context: Context,
    restore_spelling: bool = False,
    word_details: bool = False,
) -> Batch[Diacritized]:
    options = stages.EditOptions(context, restore_spelling, word_details)
    return batch.with_results(stages.edit(ranked, options) for _, ranked in batch.units)
