"""Cuts lines into sentences and tokens, and finds those that carry WildDiacs."""

from typing import Any

import apache_beam as beam

from transforms.batch import Batch, Unit, each_batch
from wilddiacs.arabic.hints import has_wild_diacritics
from wilddiacs.arabic.tokens import split_sentences, tokenize


class Detect(beam.PTransform[Any, Any]):
    """Gives batches their `units`. With `only_wild`, a line without WildDiacs gives none."""

    def __init__(self, only_wild: bool = False) -> None:
        super().__init__()
        self._only_wild = only_wild

    def expand(self, batches: Any) -> Any:
        return batches | each_batch(detect, self._only_wild)


def detect(batch: Batch[None], only_wild: bool) -> Batch[None]:
    units: list[tuple[Unit, None]] = []
    for passage in batch.passages:
        is_wild = has_wild_diacritics(passage.line.text)
        if is_wild or not only_wild:
            units += [
                (Unit(passage, i, tokenize(text), is_wild and has_wild_diacritics(text)), None)
                for i, text in enumerate(split_sentences(passage.line.text))
            ]
    return batch.holding(units)
