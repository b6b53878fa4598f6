"""What the network is told about each distinct token. Training and tagging share this code."""

import re
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wilddiacs.arabic import marks, script
from wilddiacs.arabic.memo import Memo
from wilddiacs.engines.arrays import Array, spans, starts_of
from wilddiacs.morphology.analyzer import Parse
from wilddiacs.morphology.morphemes import TAG_BITS

_Cut = tuple[int, str, int]
"""A stem, in an order that puts the shortest first, with its embedding's row."""

KEY_BYTES = 16
PLACES = 12
"""A letter's distance from either end of its word is capped at this."""
STEM_ROWS = 1 << 15

_PUNCTUATION = {".": ".!?؟۔…", ",": ",،", ";": ";؛", ":": ":", '"': "\"'“”‘’«»", "-": "-–—"}
_PUNCTUATION |= {"(": "([{﴿", ")": ")]}﴾", "%": "%٪", "/": "/"}
_SYMBOLS = {mark: symbol for symbol, group in _PUNCTUATION.items() for mark in group}
_PROCLITICS = re.compile("^[وف]?(?:[بك]?ال|لل|[بل])?(?=...)")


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


def find(table: Array, words: Sequence[str]) -> Array:
    """Each word's place in a sorted table whose first key is the empty one; 0 if it is absent."""
    keys = to_keys(words)
    places = np.searchsorted(table, keys).clip(max=len(table) - 1)
    return np.where(table[places] == keys, places, 0)


def describe(words: Sequence[str], parses: Sequence[list[Parse]], vocabulary: Array) -> Features:
    """`words` are plain letters or symbols. Only the tables' own stems count as analyses: the
    learned ones would give away the training text's answers."""
    lengths = np.array([len(word) for word in words])
    folded = script.fold("\n".join(words)).split("\n")
    hosts = [_PROCLITICS.sub("", word, 1) for word in folded]
    tags, stems, readings, owners, shifts = [], [], [], [], []
    for index, (host, word_parses) in enumerate(zip(hosts, parses, strict=True)):
        # As spelled, and with the spelling corrected.
        bits = [0, 0]
        cuts: tuple[list[_Cut], ...] = [], []
        for stem, _, alike, parse_tags, as_spelled, _ in word_parses:
            if not stem.is_learned:
                readings.append(b"".join(alike))
                owners.append(index)
                shifts.append(respelled := not as_spelled)
                bits[respelled] |= parse_tags
                cuts[respelled].append(_CUTS[stem.letters])
        found = cuts[respelled := not cuts[0]]
        tags.append(bits[respelled].to_bytes(TAG_BITS // 8, "little"))
        stems.append((min(found)[2], max(found)[2]) if found else (_stem_row(host), 0))
    sizes = np.fromiter(map(len, readings), int, len(readings))
    classes = np.frombuffer(b"".join(readings), np.uint8) + np.repeat(
        np.array(shifts, np.uint8) * marks.CLASSES, sizes
    )
    within = spans(np.zeros_like(sizes), sizes) % np.repeat(lengths[owners], sizes)
    analyzed = np.zeros((lengths.sum(), 2 * marks.CLASSES), np.uint8)
    analyzed[np.repeat(starts_of(lengths)[owners], sizes) + within, classes] = 1
    return Features(
        lengths=lengths,
        letters=np.frombuffer(to_bytes("".join(words)), np.uint8),
        analyzed=np.packbits(analyzed, axis=1),
        tags=np.frombuffer(b"".join(tags), np.uint8).reshape(len(words), -1),
        stems=np.array(stems, np.int32),
        rows=np.stack([find(vocabulary, folded), find(vocabulary, hosts)], 1).astype(np.int32),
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
