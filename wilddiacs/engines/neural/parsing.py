"""`Analyzer.parse` for thousands of words at once, with its loops as joins of arrays.

The analyzer still says how the parts of a word fit together. It is asked once about each stem and
each pair of affixes, and its answers are kept as rows of numbers. The tables bound them all.
"""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np

from wilddiacs.arabic import marks, script
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.morphology import analyzer, morphemes
from wilddiacs.morphology.analyzer import Analyzer
from wilddiacs.morphology.morphemes import TAG_BITS, Stem

_BITS = 16
"""Enough for any of the numbers that are packed into one key, or for the length of a run."""
_MASK = (1 << _BITS) - 1


class Parses(NamedTuple):
    """The ways to cut some words, word after word, and the readings of each way."""

    words: Array
    stems: Array
    """Places in `Parser.stems`."""
    is_learned: Array
    as_spelled: Array
    tags: Array
    """A row of `TAG_BITS` bits, as 64-bit numbers."""
    readings: Array
    """For each reading, its parse."""
    codes: Array
    """Of every letter of every reading."""


class _Numbers(dict[Any, int]):
    """Numbers whatever it is asked about, from 0."""

    def __init__(self, items: Iterable[Hashable] = ()) -> None:
        self.items_by_number = list[Any](items)
        super().__init__((item, number) for number, item in enumerate(self.items_by_number))

    def __missing__(self, item: Hashable) -> int:
        self.items_by_number.append(item)
        return self.setdefault(item, len(self))


class _Rows(dict[Any, int]):
    """For each key, the rows of numbers that `compute` gives for it."""

    def __init__(self, compute: Callable[[Any], Iterable[tuple[int, ...]]], width: int) -> None:
        self._compute, self._width = compute, width
        self._cells = array("i", [0] * width)

    def __missing__(self, key: Hashable) -> int:
        first, rows = len(self._cells) // self._width, list(self._compute(key))
        self._cells.extend(chain.from_iterable(rows))
        return self.setdefault(key, first << _BITS | len(rows))

    def join(self, keys: list[str] | Array) -> tuple[Array, Array]:
        """The columns of all the keys' rows, after the place of each row's key."""
        if isinstance(keys, list):
            runs = np.fromiter(map(self.__getitem__, keys), np.int64, len(keys))
        else:
            distinct, places = np.unique(keys, return_inverse=True)
            runs = np.fromiter(map(self.__getitem__, distinct.tolist()), np.int64)[places]
        wanted = spans(runs >> _BITS, runs & _MASK)
        # The cells cannot grow while a view of them is kept, so it gets no name.
        rows = np.frombuffer(self._cells, np.intc).reshape(-1, self._width).take(wanted, 0)
        return np.repeat(np.arange(len(keys)), runs & _MASK), rows.T.astype(np.int64)


class _Pool(dict[bytes, int]):
    """Runs of bytes end to end. Gives where each starts."""

    def __init__(self) -> None:
        self._bytes = bytearray()

    def __missing__(self, run: bytes) -> int:
        self._bytes += run
        return self.setdefault(run, len(self._bytes) - len(run))

    def take(self, places: Array) -> Array:
        return np.frombuffer(self._bytes, np.uint8).take(places)


class _Affixes:
    """Finds the affixes that words open with. For suffixes, both are spelled backwards."""

    def __init__(self, spellings: Sequence[str]) -> None:
        self._longest = max(map(len, spellings))
        keys = self._openings(spellings)[:, -1]
        self._numbers = np.argsort(keys)
        self._keys = keys[self._numbers]

    def find(self, words: Sequence[str]) -> Array:
        """For each word and each length from 0, the number of that affix, or else -1."""
        openings = self._openings(words)
        places = np.searchsorted(self._keys, openings).clip(max=len(self._keys) - 1)
        return np.where(self._keys[places] == openings, self._numbers[places], -1)

    def _openings(self, words: Sequence[str]) -> Array:
        # The low byte of its code point tells an Arabic letter from the others.
        letters = np.array(words, f"U{self._longest}").view(np.uint32).reshape(len(words), -1) & 255
        digits = letters.astype(np.int64) << 8 * np.arange(self._longest)
        return np.concatenate([np.zeros((len(words), 1), np.int64), digits.cumsum(1)], 1)


class Parser:
    def __init__(self, source: Analyzer) -> None:
        self.stems: list[Stem] = []
        self._analyzer = source
        self._known = {*source.table.keys(), *(source.learned or ())}
        self._before, self._after = list(source.prefixes), list(source.suffixes)
        self._find_prefixes = _Affixes(self._before).find
        self._find_suffixes = _Affixes([suffix[::-1] for suffix in self._after]).find
        self._prefixes = _Numbers(chain.from_iterable(source.prefixes.values()))
        self._suffixes = _Numbers(chain.from_iterable(source.suffixes.values()))
        self._categories, self._kinds, self._pool = _Numbers(), _Numbers(), _Pool()
        self._stem_rows, self._affix_rows = _Rows(self._stems, 8), _Rows(self._affixes, 4)
        self._ending_rows, self._lead_rows = _Rows(self._endings, 2), _Rows(self._lead, 2)

    def parse(self, words: Sequence[str]) -> Parses:
        """`words` are plain letters, or symbols, which have no parse."""
        owners, frames, keys = self._cut(script.fold("\n".join(words)).split("\n"))
        cuts, stems = self._stem_rows.join(keys)
        kept, (prefix, suffix, has_article, affix_tags) = self._affix_rows.join(
            frames[cuts] << _BITS | stems[1]
        )
        owners, stems = owners[cuts[kept]], stems[:, kept]
        changes = self._respellings(words, owners, prefix, stems[0], suffix)
        kept = np.flatnonzero([change is not None for change in changes])
        changes = [change for change in changes if change is not None]
        number, _, kind, letter, head, head_size, stem_tags, is_learned = stems[:, kept]

        readings, (ending, ending_size) = self._ending_rows.join(
            (kind << _BITS | suffix[kept]) << 1 | has_article[kept]
        )
        # The prefix may change the first code. In a stem of two letters that is the ending's.
        head, head_size = head[readings], head_size[readings]
        has_head = head_size > 0
        first = self._pool.take(np.where(has_head, head, ending))
        _, (lead, lead_size) = self._lead_rows.join(
            (prefix[kept] << _BITS | letter)[readings] << _BITS | first
        )
        starts = np.stack([lead, head + 1, ending + ~has_head], 1)
        sizes = np.stack([lead_size, head_size - has_head, ending_size - ~has_head], 1)
        codes = self._pool.take(spans(starts.ravel(), sizes.ravel()))
        _change(codes, starts_of(sizes.sum(1)), readings, changes)

        within = np.arange(TAG_BITS // 8)
        stem_bits, affix_bits = (
            self._pool.take(at[:, None] + within).view("<u8")
            for at in (stem_tags, affix_tags[kept])
        )
        as_spelled = np.array([change is _AS_SPELLED for change in changes], bool)
        tags = stem_bits | affix_bits
        return Parses(owners[kept], number, is_learned > 0, as_spelled, tags, readings, codes)

    def _cut(self, folded: Sequence[str]) -> tuple[Array, Array, list[str]]:
        """Each cut into a known prefix, stem and suffix: its word, its affixes and its stem."""
        lengths = np.fromiter(map(len, folded), int, len(folded))
        before = self._find_prefixes(folded)
        after = self._find_suffixes([word[::-1] for word in folded])
        is_short = lengths <= analyzer.LONGEST_WORD
        words, starts, tails = np.nonzero(
            ((before >= 0) & is_short[:, None])[:, :, None] & (after >= 0)[:, None]
        )
        ends = lengths[words] - tails
        keys = [
            folded[word][start:end] if start < end else ""
            for word, start, end in zip(words.tolist(), starts.tolist(), ends.tolist(), strict=True)
        ]
        is_known = list(map(self._known.__contains__, keys))
        kept = np.flatnonzero(is_known)
        frames = before[words, starts] << _BITS | after[words, tails]
        return words[kept], frames[kept], list(compress(keys, is_known))

    def _respellings(self, words: Sequence[str], *numbers: Array) -> list[Any]:
        """For each word, prefix, stem and suffix: `_AS_SPELLED`, or `analyzer.respelling`."""
        prefixes, suffixes = self._prefixes.items_by_number, self._suffixes.items_by_number
        stems, found = self.stems, list[Any]()
        for word, prefix, stem, suffix in zip(*(some.tolist() for some in numbers), strict=True):
            right = f"{prefixes[prefix][0]}{stems[stem][0]}{suffixes[suffix][0]}"
            written = words[word]
            is_same = right == written or right.replace(script.WASLA, "ا") == written
            found.append(_AS_SPELLED if is_same else analyzer.respelling(written, right))
        return found

    def _stems(self, folded: str) -> Iterator[tuple[int, ...]]:
        for stem in self._analyzer.stems(folded):
            self.stems.append(stem)
            head = stem.codes[:-2]
            yield (
                len(self.stems) - 1,
                self._categories[stem.category],
                self._kinds[stem.category, analyzer.kind_of(stem)],
                ord(stem.letters[0]),
                self._pool[head],
                len(head),
                self._tags(stem.tags),
                stem.is_learned,
            )

    def _affixes(self, key: int) -> Iterator[tuple[int, ...]]:
        before, after = self._before[key >> 2 * _BITS], self._after[key >> _BITS & _MASK]
        category = self._categories.items_by_number[key & _MASK]
        for prefix, suffix, tags in self._analyzer.affixes(before, after, category):
            numbers = self._prefixes[prefix], self._suffixes[suffix]
            yield *numbers, prefix.has_article, self._tags(tags)

    def _endings(self, key: int) -> Iterator[tuple[int, ...]]:
        category, (end, is_name, is_definite) = self._kinds.items_by_number[key >> _BITS + 1]
        suffix = self._suffixes.items_by_number[key >> 1 & _MASK]
        for ending in morphemes.inflect(end, category, is_name, is_definite or key & 1 > 0, suffix):
            yield self._pool[ending], len(ending)

    def _lead(self, key: int) -> Iterator[tuple[int, ...]]:
        """The codes of a prefix, and of the stem's first letter after it."""
        prefix = self._prefixes.items_by_number[key >> 2 * _BITS]
        lead = analyzer.attach(prefix, chr(key >> _BITS & _MASK), bytes([key % marks.CLASSES]))
        yield self._pool[lead], len(lead)

    def _tags(self, bits: int) -> int:
        return self._pool[bits.to_bytes(TAG_BITS // 8, "little")]


_AS_SPELLED: dict[int, int] = {}


def _change(codes: Array, starts: Array, readings: Array, changes: list[dict[int, int]]) -> None:
    """Gives each reading the new codes that its parse's respelling asks for."""
    for parse in compress(range(len(changes)), changes):
        own = starts[slice(*np.searchsorted(readings, [parse, parse + 1]))]
        for place, code in changes[parse].items():
            codes[own + place] = code
