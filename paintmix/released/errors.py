import sys

from paintmix.core import errors

sys.modules[__name__] = errors
