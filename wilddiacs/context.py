"""Public: how much of its surroundings a word is edited for."""

from wilddiacs.arabic.context import Context

__all__ = ["Context"]
