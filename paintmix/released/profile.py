import sys

from paintmix.painter import profile

sys.modules[__name__] = profile
