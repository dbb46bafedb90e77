import sys

from paintmix.core.models import base

sys.modules[__name__] = base
