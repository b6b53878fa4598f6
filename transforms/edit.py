"""Writes the chosen analyses into the sentence, with the contextual edits."""

from typing import Any

import apache_beam as beam

from transforms.batch import Batch, Unit, each_batch
from transforms.rerank import Ranked
from wilddiacs.arabic.context import Context
from wilddiacs.choosing import details, editing, spelling
from wilddiacs.choosing.editing import Diacritized


class Edit(beam.PTransform[Any, Any]):
    """From each unit's `Ranked` to a `Diacritized`."""

    def __init__(
        self,
        context: Context = Context.FULL,
        restore_spelling: bool = False,
        word_details: bool = False,
    ) -> None:
        super().__init__()
        self._settings = context, restore_spelling, word_details

    def expand(self, batches: Any) -> Any:
        return batches | each_batch(edit, *self._settings)


def edit(
    batch: Batch[Ranked],
    context: Context,
    restore_spelling: bool = False,
    word_details: bool = False,
) -> Batch[Diacritized]:
    def edit_sentence(unit: Unit, ranked: Ranked) -> Diacritized:
        sentence = unit.sentence
        if restore_spelling:
            result = spelling.edit(sentence, ranked.chosen, context)
        else:
            result = editing.edit(sentence, ranked.chosen, context)
        if word_details:
            return result._replace(details=details.describe(sentence, result.text, *ranked))
        return result

    return batch.advance("editing", edit_sentence)
