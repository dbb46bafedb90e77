import sys

from paintmix.files import notation

sys.modules[__name__] = notation
