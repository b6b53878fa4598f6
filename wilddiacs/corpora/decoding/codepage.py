"""Tells Arabic in Windows-1256 from text in other 8-bit code pages."""

import math
import re
from collections import Counter

_SAMPLE_BYTES = 1 << 16
_MARKS = "".join(map(chr, range(0x064B, 0x0653)))
# Rough occurrences in a thousand characters of Arabic prose.
_PER_THOUSAND = {
    "ال": 125,
    "يمون": 62,
    "رتبهعةدف": 33,
    "أسقكح": 22,
    "جصإطىشخذ،": 9,
    _MARKS: 9,
    "ضزثغئءظؤآ؟؛ـ«»": 3,
}
_LOG_SHARE = {char: math.log(n / 1000) for chars, n in _PER_THOUSAND.items() for char in chars}
_LOG_UNEXPECTED = math.log(1e-4)
_RIVALS = ("iso8859-6", "mac-arabic", "cp720")
# Windows-1256 is far more common than its rivals, so it wins a near tie.
_LOG_PRIOR = math.log(3)

_TOKEN = re.compile(rf"(?:[^\W\d_]|[{_MARKS}])+")
# Letters with at most two marks each, and ta marbuta only at the end.
_ARABIC_WORD = re.compile(f"(?:[ء-بت-يپچژگ][{_MARKS}]{{0,2}})+(?:ة[{_MARKS}]{{0,2}})?")
_ARABIC_LETTER = re.compile(f"[ء-ي{_MARKS}]")


def is_windows_1256(data: bytes) -> bool:
    """Whether the bytes spell Arabic words in Windows-1256, and no likelier ones otherwise."""
    sample = data[:_SAMPLE_BYTES]
    tokens = [t for t in _TOKEN.findall(sample.decode("cp1256")) if _ARABIC_LETTER.search(t)]
    words = [token for token in tokens if _ARABIC_WORD.fullmatch(token)]
    if len(words) < 0.75 * len(tokens) or max(map(len, words), default=0) < 3:
        return False
    counts = Counter(byte for byte in sample if byte >= 0x80)
    score = _log_likelihood(counts, "cp1256")
    if score < counts.total() * math.log(1 / 128):
        return False
    return all(score + _LOG_PRIOR > _log_likelihood(counts, rival) for rival in _RIVALS)


def _log_likelihood(counts: Counter[int], codec: str) -> float:
    return sum(
        count * _LOG_SHARE.get(bytes([byte]).decode(codec, "replace"), _LOG_UNEXPECTED)
        for byte, count in counts.items()
    )
