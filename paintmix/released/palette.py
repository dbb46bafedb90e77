import sys

from paintmix.core import palette

sys.modules[__name__] = palette
