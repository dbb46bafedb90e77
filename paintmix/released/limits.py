import sys

from paintmix.core import limits

sys.modules[__name__] = limits
