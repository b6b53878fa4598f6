"""Plant foreign names in vowelled text, which has few, to teach how words behave around one."""

import numpy as np

from training.dataset import Dataset, Pool
from wilddiacs.arabic import marks
from wilddiacs.engines.arrays import Array, starts_of

_CHANCE = 0.15
_DEMONSTRATIVES = "هذا", "هذه", "ذلك", "تلك", "هؤلاء", "أيها", "أيتها"
_RELATIVES = "الذي", "التي", "الذين", "الله", "الآن", "اليوم"


class Names:
    """A noun with the article and nothing that depends on it can give its place to a name."""

    def __init__(self, data: Dataset) -> None:
        words = data.word_list()
        lengths = data.lengths[data.form_words]
        starts = starts_of(lengths)

        def forms_of(chosen: list[bool]) -> Array:
            return np.array(chosen)[data.form_words]

        self._definite = forms_of(["ال" in word[:4] or word.startswith("لل") for word in words])
        self._points = forms_of([word.endswith(_DEMONSTRATIVES) for word in words])
        self._replaceable = forms_of([w.startswith("ال") and w not in _RELATIVES for w in words])
        uninflected = np.isin(
            data.form_labels[starts + lengths - 1], [1 << marks.SUKUN, 1 << marks.BARE]
        )
        raw = data.tokens[np.repeat(data.window_pools == Pool.NAMES, data.window_lengths)]
        self._names = raw[(uninflected & ~self._definite)[raw]]

    def plant(self, forms: Array, rng: np.random.Generator) -> Array:
        if not len(self._names):
            return forms
        before, after = np.roll(forms, 1), np.roll(forms, -1)
        alone = ~(self._definite[before] | self._points[before] | self._definite[after])
        chosen = self._replaceable[forms] & alone & (rng.random(len(forms)) < _CHANCE)
        return np.where(chosen, rng.choice(self._names, len(forms)), forms)
