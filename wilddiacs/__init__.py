"""Maximal diacritization of Arabic, guided by the marks that the writer left."""

from wilddiacs.diacritizer import diacritize, spoken_text

__all__ = ["__version__", "diacritize", "spoken_text"]
__version__ = "0.2.0"
