"""Where profiles pickled by paintmix 0.1 look for their model."""

from .five_bands import Constants, FiveBands

Pigment = FiveBands
__all__ = ["Constants", "Pigment"]
