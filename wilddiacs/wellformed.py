"""Public: whether a text's marks are a plausible maximal diacritization."""

from wilddiacs.arabic.wellformed import Fault, Rule, check

__all__ = ["Fault", "Rule", "check"]
