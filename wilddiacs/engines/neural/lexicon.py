"""A word's candidate readings, from the analyzer and the training text, with their evidence."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wilddiacs.arabic import marks
from wilddiacs.arabic.memo import Memo
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural import features
from wilddiacs.engines.neural.parsing import Parser, Parses
from wilddiacs.morphology.analyzer import Analyzer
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


def stem_key(stem: Stem) -> int:
    return zlib.crc32(stem.codes, zlib.crc32((stem.letters + stem.category[0]).encode()))


def learned_stem(form: str, category: str) -> Stem:
    return Stem(*marks.parse(form), category, 0, category.startswith("Nprop"), is_learned=True)


class LearnedStems(Mapping[str, list[Stem]]):
    """Lines of folded letters, a tab, and `form:category` pairs, parsed when asked for."""

    def __init__(self, table: Array) -> None:
        fields = table.tobytes().decode().replace("\n", "\t").split("\t")
        self._entries = dict(zip(fields[::2], fields[1::2], strict=False))

    def __getitem__(self, folded: str) -> list[Stem]:
        return [learned_stem(*entry.split(":")) for entry in self._entries[folded].split()]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)


class Candidates(NamedTuple):
    """The readings of some words, word after word."""

    counts: Array
    codes: Array
    evidence: Array
    """A row of `EVIDENCE` for each reading."""


class Lexicon:
    def __init__(self, arrays: dict[str, Array]) -> None:
        self.parser = Parser(Analyzer(LearnedStems(arrays["stems"])))
        self._words = features.Index(arrays["words"])
        self._sizes = arrays["readings_per_word"].astype(np.int32)
        self._firsts = starts_of(self._sizes)
        self._starts = starts_of(self._sizes * np.strings.str_len(arrays["words"]))
        self._readings, self._counts = arrays["readings"], arrays["counts"]
        counts = arrays["stem_counts"].astype(int) @ [1 << 8, 1]
        self._stem_counts = dict(zip(arrays["stem_keys"].tolist(), counts.tolist(), strict=True))
        self._stem_facts = Memo(self._facts_of_stem, 1 << 20)

    def candidates(self, words: Sequence[str], parses: Parses) -> Candidates:
        """`words` are in plain letters."""
        lengths, rows = np.fromiter(map(len, words), int, len(words)), self._words.find(words)
        seen = self._sizes[rows]
        owners = np.append(parses.words[parses.readings], np.repeat(np.arange(len(words)), seen))
        codes = np.append(parses.codes, self._readings[spans(self._starts[rows], seen * lengths)])
        starts = starts_of(lengths[owners])
        order, firsts = _group_alike(owners, codes, lengths[owners])

        # Of two parses that read alike, the likelier gives the evidence.
        of_parses, of_text = np.zeros((2, len(owners)), np.int64)
        of_parses[: len(parses.readings)] = self._weigh(parses)[parses.readings]
        of_text[len(parses.readings) :] = _pack(*self._counts[spans(self._firsts[rows], seen)].T)
        evidence = [
            _unpack(np.maximum.reduceat(packed[order], firsts), size)
            for packed, size in ((of_parses, SEEN), (of_text, len(EVIDENCE) - SEEN))
        ]
        kept = order[firsts]
        return Candidates(
            np.bincount(owners[kept], minlength=len(words)),
            codes[spans(starts[kept], lengths[owners[kept]])],
            np.concatenate(evidence, 1),
        )

    def _weigh(self, parses: Parses) -> Array:
        """Each parse's plausibility and then its evidence, as the bytes of one number."""
        facts = np.fromiter(map(self._stem_facts.__getitem__, parses.stems.tolist()), np.int64)
        is_name, modern, classical = _unpack(facts, 3).T.astype(np.int64)
        as_spelled, is_learned = parses.as_spelled, parses.is_learned
        plausibility = 2 * modern + classical + 3 * UNIT * (2 * as_spelled + ~is_learned)
        flags = np.ones_like(is_name), ~as_spelled, is_learned, is_name
        return _pack(plausibility, *(UNIT * flag for flag in flags), modern, classical)

    def _facts_of_stem(self, number: int) -> int:
        stem = self.parser.stems[number]
        counts: int = self._stem_counts.get(stem_key(stem), 0)
        return stem.is_name << 16 | counts


def _group_alike(owners: Array, codes: Array, sizes: Array) -> tuple[Array, Array]:
    """An order that brings a word's equal readings together, and where each group starts."""
    # A code is a hexadecimal digit, so two numbers hold a reading and the place of its word.
    starts, places = starts_of(sizes), spans(np.zeros_like(sizes), sizes).astype(np.uint64)
    digits = codes.astype(np.uint64) << 4 * (places & 15)
    low = np.add.reduceat(digits * (places < 16), starts)
    high = np.add.reduceat(digits, starts) - low + (owners.astype(np.uint64) << 32)
    order = np.lexsort((low, high))
    low, high = low[order], high[order]
    is_first = np.ones(len(order), bool)
    is_first[1:] = (low[1:] != low[:-1]) | (high[1:] != high[:-1])
    return order, np.flatnonzero(is_first)


def _pack(*columns: Array) -> Array:
    packed: Array = np.stack(columns, 1) @ (1 << 8 * np.arange(len(columns)))[::-1]
    return packed


def _unpack(packed: Array, size: int) -> Array:
    """The last `size` bytes of each number."""
    return packed.astype(">i8").view(np.uint8).reshape(-1, 8)[:, -size:]
