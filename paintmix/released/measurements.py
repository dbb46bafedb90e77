import sys

from paintmix.painter import measurements

sys.modules[__name__] = measurements
