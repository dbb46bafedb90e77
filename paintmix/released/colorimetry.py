import sys

from paintmix.core import colorimetry

sys.modules[__name__] = colorimetry
