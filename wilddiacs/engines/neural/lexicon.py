"""A word's candidate readings, from the analyzer and the training text, with their evidence."""

import zlib
from collections.abc import Sequence

import numpy as np

from wilddiacs.arabic import marks
from wilddiacs.arabic.memo import Memo
from wilddiacs.engines.arrays import Array, starts_of
from wilddiacs.engines.neural import features
from wilddiacs.morphology.analyzer import Analyzer, Parse
from wilddiacs.morphology.morphemes import Stem

EVIDENCE = (
    "analyzed",
    "respelled",
    "learned_stem",
    "name",
    "modern_stem_count",
    "classical_stem_count",
    "seen",
    "modern_count",
    "classical_count",
)
"""One byte each: a flag, or the logarithm of a count. A byte of `UNIT` stands for 1."""
UNIT = 16
SEEN = EVIDENCE.index("seen")

_UNANALYZED = bytes(SEEN)
_UNSEEN = bytes(len(EVIDENCE) - SEEN)


def stem_key(stem: Stem) -> int:
    return zlib.crc32(stem.codes, zlib.crc32((stem.letters + stem.category[0]).encode()))


def learned_stem(form: str, category: str) -> Stem:
    return Stem(*marks.parse(form), category, 0, category.startswith("Nprop"), is_learned=True)


class LearnedStems:
    """Lines of folded letters, a tab, and `form:category` pairs, parsed when asked for."""

    def __init__(self, table: Array) -> None:
        fields = table.tobytes().decode().replace("\n", "\t").split("\t")
        self._entries = dict(zip(fields[::2], fields[1::2], strict=False))

    def __call__(self, folded: str) -> list[Stem]:
        entries = self._entries.get(folded)
        return [learned_stem(*entry.split(":")) for entry in entries.split()] if entries else []


class Lexicon:
    def __init__(self, arrays: dict[str, Array]) -> None:
        self.analyzer = Analyzer(LearnedStems(arrays["stems"]))
        self._words, self._sizes = arrays["words"], arrays["readings_per_word"].astype(np.int32)
        self._firsts = starts_of(self._sizes)
        self._starts = starts_of(self._sizes * np.strings.str_len(self._words))
        self._readings, self._counts = arrays["readings"].tobytes(), arrays["counts"].tobytes()
        counts = map(tuple, arrays["stem_counts"].tolist())
        self._stem_counts = dict(zip(arrays["stem_keys"].tolist(), counts, strict=True))
        self._stem_evidence = Memo(self._weigh_stem, 1 << 16)

    def candidates(
        self, words: Sequence[str], parses: Sequence[list[Parse]]
    ) -> list[dict[bytes, bytes]]:
        """For each word in plain letters, its readings, each with its `EVIDENCE`."""
        rows = features.find(self._words, words)
        entries = zip(
            *(a[rows].tolist() for a in (self._sizes, self._firsts, self._starts)), strict=True
        )
        found = []
        for word, word_parses, (size, first, start) in zip(words, parses, entries, strict=True):
            readings: dict[bytes, bytes] = {}
            # Of two parses that read alike, the likelier is written last and stays.
            for _, evidence, alike in sorted(
                [(*self._stem_evidence[p.stem, p.as_spelled], p.readings) for p in word_parses]
            ):
                readings.update(dict.fromkeys(alike, evidence))
            for entry in range(first, first + size):
                reading = self._readings[start : (start := start + len(word))]
                counts = self._counts[len(_UNSEEN) * entry : len(_UNSEEN) * (entry + 1)]
                readings[reading] = readings.get(reading, _UNANALYZED)[:SEEN] + counts
            found.append(readings)
        return found

    def _weigh_stem(self, key: tuple[Stem, bool]) -> tuple[int, bytes]:
        stem, as_spelled = key
        modern, classical = self._stem_counts.get(stem_key(stem), (0, 0))
        flags = True, not as_spelled, stem.is_learned, stem.is_name
        plausibility = 2 * modern + classical + 3 * UNIT * (2 * as_spelled - stem.is_learned)
        return plausibility, bytes([*(UNIT * flag for flag in flags), modern, classical]) + _UNSEEN
