import sys

from paintmix.core import names

sys.modules[__name__] = names
