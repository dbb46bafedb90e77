from paintmix.core.models.five_bands import Constants
from paintmix.core.models.five_bands import FiveBands as Pigment

__all__ = ["Constants", "Pigment"]
