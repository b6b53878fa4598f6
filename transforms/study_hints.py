"""Reads a sample of the marked sentences again with their marks hidden."""

from dataclasses import replace

from apache_beam.pvalue import PCollection

from transforms.batch import Batch, BatchStep, Unit, each_batch
from transforms.edit import edit
from transforms.rerank import rerank
from transforms.summary import Summary
from transforms.tag import EngineSpec, tag
from wilddiacs.arabic import script, tokens
from wilddiacs.arabic.context import Context
from wilddiacs.choosing.editing import Diacritized
from wilddiacs.report import hint_study


class StudyHints(BatchStep[Diacritized, Diacritized]):
    """After `Edit`. Starts each batch's `summary`, and leaves its units as they are."""

    def __init__(
        self, model: EngineSpec, context: Context, corpus_bytes: int, restore_spelling: bool = False
    ) -> None:
        super().__init__()
        self._arguments = model, context, restore_spelling, hint_study.sample_share(corpus_bytes)

    def expand(self, batches: PCollection[Batch[Diacritized]]) -> PCollection[Batch[Diacritized]]:
        return each_batch(batches, study_hints, *self._arguments)


def study_hints(
    batch: Batch[Diacritized],
    model: EngineSpec,
    context: Context,
    restore_spelling: bool,
    share: float,
) -> Batch[Diacritized]:
    sample = {
        unit.id: (unit, result)
        for unit, result in batch.units
        if unit.is_wild and hint_study.is_sampled(unit.id, share)
    }
    if not sample:
        return batch
    hidden = batch.holding([(_without_marks(unit), None) for unit, _ in sample.values()])
    summary = Summary()
    # A sentence that fails here only drops out of the sample: these rejects are not kept.
    for bare, unhinted in edit(rerank(tag(hidden, model)), context, restore_spelling).units:
        unit, hinted = sample[bare.id]
        hint_study.compare(unit.sentence, hinted.text, unhinted.text, summary.findings)
    return replace(batch, summary=summary)


def _without_marks(unit: Unit) -> Unit:
    sentence = tokens.tokenize(script.strip_marks(unit.sentence.text))
    return unit._replace(sentence=sentence, is_wild=False)
