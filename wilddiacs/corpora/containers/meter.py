"""Stops archive bombs, by weighing what an input unpacks to against what was read of it."""

from collections.abc import Iterable, Iterator

from wilddiacs.corpora import limits
from wilddiacs.corpora.stream import Unreadable

BOMB = f"unpacks to more than {limits.EXPANSION_RATIO} times its size: refused as an archive bomb"
# Members after a bomb are still read, but not after this many.
_PARDONS = 8


class Meter:
    """One for each input, shared by all its layers, so that nesting multiplies nothing."""

    def __init__(self) -> None:
        self._allowance = 0
        self._pardons = _PARDONS

    def count_stored(self, size: int) -> None:
        self._allowance += size * limits.EXPANSION_RATIO

    def guard(self, unpacked: Iterable[bytes]) -> Iterator[bytes]:
        """Holds back what is past the allowance, so that no time goes to tagging a bomb."""
        held = bytearray()
        try:
            for chunk in unpacked:
                self._allowance -= len(chunk)
                held += chunk
                if self._allowance >= 0:
                    yield bytes(held)
                    held.clear()
                elif max(len(held), -self._allowance) > limits.EXPANSION_GRACE:
                    if self._pardons:
                        self._pardons -= 1
                        self._allowance += len(held)
                    held.clear()
                    raise Unreadable(BOMB)
        except Unreadable:
            yield from _slices(held)
            raise
        yield from _slices(held)


def _slices(data: bytearray) -> Iterator[bytes]:
    for start in range(0, len(data), limits.MIB):
        yield bytes(data[start : start + limits.MIB])
