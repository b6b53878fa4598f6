"""Cuts lines into sentences and tokens, and detects which carry WildDiacs (the writer's marks)."""

from apache_beam.pvalue import PCollection

from transforms.batch import Batch, BatchStep, Unit, each_batch
from wilddiacs.arabic.hints import has_wild_diacritics
from wilddiacs.choosing import stages


class Detect(BatchStep[None, None]):
    """Gives batches their `units`. With `only_wild`, a line without WildDiacs gives none."""

    def __init__(self, only_wild: bool = False) -> None:
        super().__init__()
        self._only_wild = only_wild

    def expand(self, batches: PCollection[Batch[None]]) -> PCollection[Batch[None]]:
        return each_batch(batches, detect, self._only_wild)


def detect(batch: Batch[None], only_wild: bool) -> Batch[None]:
    units: list[tuple[Unit, None]] = []
    for passage in batch.passages:
        is_wild = has_wild_diacritics(passage.line.text)
        if is_wild or not only_wild:
            units += [
                (Unit(passage, i, sentence, is_wild and has_wild_diacritics(sentence.text)), None)
                for i, sentence in enumerate(stages.split(passage.line.text))
            ]
    return batch.holding(units)
