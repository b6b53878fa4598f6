"""What the network is told about each distinct token. Training and tagging share this code."""

import re
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wilddiacs.arabic import marks, script
from wilddiacs.arabic.memo import Memo
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.engines.neural.parsing import Parses
from wilddiacs.morphology.morphemes import Stem

_Cut = tuple[int, str, int]
"""A stem, in an order that puts the shortest first, with its embedding's row."""

KEY_BYTES = 16
PLACES = 12
"""A letter's distance from either end of its word is capped at this."""
STEM_ROWS = 1 << 15

_PUNCTUATION = {".": ".!?؟۔…", ",": ",،", ";": ";؛", ":": ":", '"': "\"'“”‘’«»", "-": "-–—"}
_PUNCTUATION |= {"(": "([{﴿", ")": ")]}﴾", "%": "%٪", "/": "/"}
_SYMBOLS = {mark: symbol for symbol, group in _PUNCTUATION.items() for mark in group}
_PROCLITICS = re.compile("^[وف]?(?:[بك]?ال|لل|[بل])?(?=...)", re.MULTILINE)
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


class Features(NamedTuple):
    """Some tokens, with the letters of all of them laid end to end."""

    lengths: Array
    letters: Array
    analyzed: Array
    """For each letter, two sets of the classes that it has in the analyzer's readings: those
    of the word as spelled, then those that correct its spelling."""
    tags: Array
    stems: Array
    rows: Array
    """The vocabulary rows of each word, with and without its proclitics."""


def symbol(token: str) -> str:
    """One character that stands for a token which is no Arabic word."""
    if not token[0].isdecimal():
        return "a" if token[0].isalnum() else _SYMBOLS.get(token, "#")
    # A number governs the noun after it: plural genitive up to ten, singular accusative to 99.
    if not token.isdecimal() or len(token) > 4:
        return "0"
    value = int(token)
    if 1300 < value < 2100 and value % 1000:
        return "y"
    return "3" if 3 <= value % 100 <= 10 else "9" if value % 100 > 10 else "1"


def to_bytes(letters: str) -> bytes:
    """Windows-1256 has one byte for each plain letter and symbol."""
    return letters.encode("cp1256")


def to_keys(words: Sequence[str]) -> Array:
    """Words as fixed-width keys of a sorted table. One that is too long gets the empty key."""
    encoded = to_bytes("\n".join(words)).split(b"\n") if words else []
    return np.array([key if len(key) <= KEY_BYTES else b"" for key in encoded], f"S{KEY_BYTES}")


class Index:
    """Finds words in a table of keys whose first is the empty one."""

    def __init__(self, table: Array) -> None:
        # Searching numbers is several times faster than searching the keys themselves.
        self._table, hashes = table, _hash(table)
        self._places = np.argsort(hashes).astype(np.int32)
        self._hashes = hashes[self._places]

    def find(self, words: Sequence[str]) -> Array:
        """Each word's place in the table; 0 if it is absent."""
        keys = to_keys(words)
        order = np.argsort(hashes := _hash(keys))
        places = np.empty(len(keys), np.int32)
        places[order] = self._places.take(np.searchsorted(self._hashes, hashes[order]), mode="clip")
        return np.where(self._table[places] == keys, places, 0)


def _hash(keys: Array) -> Array:
    first, second = keys.astype(f"S{KEY_BYTES}").view("<u8").reshape(-1, 2).T
    mixed = second * _GOLDEN_RATIO
    hashes: Array = (mixed ^ mixed >> np.uint64(32)) * _GOLDEN_RATIO + first
    return hashes


def describe(
    words: Sequence[str], parses: Parses, stems: Sequence[Stem], vocabulary: Index
) -> Features:
    """`words` are plain letters or symbols. Only the tables' own stems count as analyses: the
    learned ones would give away the training text's answers."""
    lengths = np.fromiter(map(len, words), int, len(words))
    folded = script.fold("\n".join(words))
    hosts = _PROCLITICS.sub("", folded).split("\n")

    owners = parses.words[parses.readings]
    sizes = lengths[owners]
    classes = parses.codes + np.repeat(~parses.as_spelled[parses.readings] * marks.CLASSES, sizes)
    counted = np.repeat(~parses.is_learned[parses.readings], sizes)
    analyzed = np.zeros((lengths.sum(), 2 * marks.CLASSES), np.uint8)
    analyzed[spans(starts_of(lengths)[owners], sizes)[counted], classes[counted]] = 1

    # Parses that correct the spelling give a word its tags and stems only if it has no other.
    is_spelled = np.zeros(len(words), bool)
    is_spelled[parses.words[parses.as_spelled & ~parses.is_learned]] = True
    chosen = np.flatnonzero(~parses.is_learned & (parses.as_spelled == is_spelled[parses.words]))
    parsed, firsts = np.unique(parses.words[chosen], return_index=True)
    tags = np.zeros((len(words), parses.tags.shape[1]), parses.tags.dtype)
    tags[parsed] = np.bitwise_or.reduceat(parses.tags[chosen], firsts)
    cuts = np.fromiter([_CUTS[stems[n].letters] for n in parses.stems[chosen].tolist()], object)
    rows = np.zeros((len(words), 2), np.int32)
    for column, pick in enumerate((np.minimum, np.maximum)):
        rows[parsed, column] = [cut[2] for cut in pick.reduceat(cuts, firsts).tolist()]
    unparsed = np.flatnonzero(rows[:, 0] == 0)
    rows[unparsed, 0] = [_stem_row(hosts[i]) for i in unparsed.tolist()]
    return Features(
        lengths=lengths,
        letters=np.frombuffer(to_bytes("".join(words)), np.uint8),
        analyzed=np.packbits(analyzed, axis=1),
        tags=tags.view(np.uint8),
        stems=rows,
        rows=np.stack([vocabulary.find(folded.split("\n")), vocabulary.find(hosts)], 1),
    )


def parts(described: Features, size: int) -> Iterator[tuple[Features, slice]]:
    """The tokens in chunks of a fixed size, with the place of their letters."""
    lengths, letters, analyzed, *by_token = described
    for first in range(0, len(lengths), size):
        some = slice(first, first + size)
        span = slice(lengths[:first].sum(), lengths[: first + size].sum())
        fields = lengths[some], letters[span], analyzed[span], *(a[some] for a in by_token)
        yield Features(*fields), span


def places(lengths: Array) -> tuple[Array, Array]:
    """Each letter's distance from the start of its word, and from the end."""
    from_start = spans(np.zeros_like(lengths), lengths)
    from_end = np.repeat(lengths, lengths) - 1 - from_start
    return from_start.clip(max=PLACES - 1), from_end.clip(max=PLACES - 1)


def _stem_row(letters: str) -> int:
    return 1 + zlib.crc32(letters.encode()) % (STEM_ROWS - 1)


def _cut(stem: str) -> _Cut:
    return len(stem), stem, _stem_row(stem)


_CUTS = Memo(_cut, 1 << 16)


def encoder_inputs(described: Features, hints: Array) -> dict[str, Array]:
    """The inputs of the encoder graph. `hints` has the class of each letter's written marks."""
    lengths = described.lengths
    from_start, from_end = places(lengths)
    return {
        "symbols": np.stack([described.letters, hints, from_start, from_end]).astype(np.int32),
        "analyzed": np.unpackbits(described.analyzed, 1),
        "owners": np.repeat(np.arange(len(lengths), dtype=np.int32), lengths),
        "starts": starts_of(lengths).astype(np.int32),
        "lengths": lengths.astype(np.int32),
        "tags": np.unpackbits(described.tags, 1),
        "rows": described.rows,
        "stems": described.stems,
    }
