"""The first step of a job or an export, which takes its folder."""

from collections.abc import Callable
from typing import Any, cast

import apache_beam as beam
from apache_beam.pvalue import PBegin, PCollection

from transforms.store.claim import Claim


class Start(beam.PTransform[PBegin, PCollection[bytes]]):
    """Like `beam.Impulse`, once `clear` has removed what an earlier job left in the folder."""

    def __init__(self, claim: Claim, clear: Callable[[bytes], object]) -> None:
        super().__init__()
        self._arguments = claim, clear

    def expand(self, begin: PBegin) -> PCollection[bytes]:
        return cast(PCollection[bytes], begin | beam.Impulse() | beam.Map(_take, *self._arguments))


def started(begin: Any) -> Any:
    """The one element of `Start`, or of an `Impulse` if the pipeline begins here."""
    return begin if isinstance(begin, PCollection) else begin | beam.Impulse()


def _take(impulse: bytes, claim: Any, clear: Any) -> bytes:
    claim.take(clear)
    return impulse
