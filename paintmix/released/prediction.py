import sys

from paintmix.learning import prediction

sys.modules[__name__] = prediction
