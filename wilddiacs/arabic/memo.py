"""A bounded cache for the look-ups that are made for every word."""

from collections.abc import Callable
from typing import TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Memo(dict[_Key, _Value]):
    """`memo[key]` is `compute(key)`. When full it starts afresh.

    `functools.lru_cache` reorders a linked list on each hit, which at this size costs more in
    memory traffic than the look-up itself.
    """

    def __init__(self, compute: Callable[[_Key], _Value], size: int) -> None:
        self._compute, self._size = compute, size

    def __missing__(self, key: _Key) -> _Value:
        if len(self) >= self._size:
            self.clear()
        value = self[key] = self._compute(key)
        return value
