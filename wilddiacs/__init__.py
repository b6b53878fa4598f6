"""Maximal diacritization of Arabic, guided by the marks that the writer left."""

from wilddiacs.diacritizer import diacritize

__all__ = ["__version__", "diacritize"]
__version__ = "0.2.0"
