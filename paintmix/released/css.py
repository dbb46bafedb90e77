import sys

from paintmix.core import css_names

sys.modules[__name__] = css_names
