"""Maximal diacritization of Arabic, guided by the marks that the writer left."""

from wilddiacs import interrupts

interrupts.end_at_once()  # Before the imports that take time.

from wilddiacs.diacritizer import diacritize, spoken_text  # noqa: E402

__all__ = ["__version__", "diacritize", "spoken_text"]
__version__ = "0.2.0"
