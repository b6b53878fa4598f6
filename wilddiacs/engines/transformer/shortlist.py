"""The readings that the encoder chooses among: the default engine's, with more endings."""

import operator

import numpy as np

from wilddiacs.arabic import forms, marks
from wilddiacs.engines.analysis import Candidate, rank
from wilddiacs.engines.arrays import Array, starts_of
from wilddiacs.engines.neural import scoring
from wilddiacs.engines.neural.engine import NeuralEngine, own_analysis
from wilddiacs.engines.neural.model import NeuralModel

_BEAM = 1e-4
_MOST = 12
_PROBABILITY = operator.attrgetter("probability")
_UNLIKELY_ENDING = -6
"""An ending that no lexicon lists needs this log probability from the network."""
_NETWORK, _OWN, _OWN_UNKNOWN = map(scoring.WEIGHTS.index, ("network", "own", "own_unknown"))


class Shortlister(NeuralEngine):
    """A name often has one reading, which leaves nothing to choose. This adds other endings."""

    def __init__(self, model: NeuralModel) -> None:
        super().__init__(model, _BEAM)

    def _candidates(self, numbers: Array, readings: scoring.Readings) -> list[list[Candidate]]:  # type: ignore[override]
        cache, lengths = self.cache, self.cache.length[numbers]
        starts = starts_of(lengths)
        allowed = cache.allowed[cache.first_letter[numbers] + lengths - 1]
        likely = (readings.logprobs[starts + lengths - 1] > _UNLIKELY_ENDING) & (
            allowed[:, None] >> np.arange(marks.CLASSES) & 1 > 0
        )
        found = [
            rank(options)[: None if is_hinted else _MOST]
            for options, is_hinted in zip(
                super()._candidates(numbers, readings), readings.hinted.tolist(), strict=True
            )
        ]
        for i in np.flatnonzero(likely.sum(1) > 1).tolist():
            if (best := max(kept := found[i], key=_PROBABILITY)).probability:
                logprobs = readings.logprobs[starts[i] : starts[i] + lengths[i]]
                endings = likely[i].nonzero()[0]
                kept += self._other_endings(cache.plain[numbers[i]], best, kept, endings, logprobs)
        return found

    def _other_endings(
        self,
        letters: str,
        best: Candidate,
        listed: list[Candidate],
        endings: Array,
        logprobs: Array,
    ) -> list[Candidate]:
        codes, unknown = forms.to_reading(best.analysis.form), best.analysis.unknown
        if codes[-1] == marks.BARE:
            return []
        of_stem = sum(logprobs[i, code] for i, code in enumerate(codes[:-1]))
        known, added = {one.analysis.form for one in listed}, []
        weights = self._weights
        for ending in endings.tolist():
            if ending & marks.SHADDA != codes[-1] & marks.SHADDA or not ending & marks.VOWEL:
                continue
            analysis = own_analysis(letters, codes[:-1] + bytes([ending]), unknown)
            score = weights[_NETWORK] * (of_stem + logprobs[-1, ending])
            score = min(score + weights[_OWN] + weights[_OWN_UNKNOWN] * unknown, best.score - 0.1)
            if analysis.form not in known and (odds := np.exp(score - best.score)) > _BEAM:
                known.add(analysis.form)
                added.append(Candidate(analysis, float(score), float(odds * best.probability)))
        return added
