"""Public: an engine that follows a user's own pronunciation list."""

from wilddiacs.choosing.pronunciations import with_pronunciations

__all__ = ["with_pronunciations"]
