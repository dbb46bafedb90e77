from paintmix.core.models.five_bands import FiveBands as Pigment
from paintmix.core.models.five_bands_constants import Constants

__all__ = ["Constants", "Pigment"]
