import sys

from paintmix.core.models import gslc

sys.modules[__name__] = gslc
