import sys

from paintmix.core import color

sys.modules[__name__] = color
