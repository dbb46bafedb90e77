import sys

from paintmix.tui import terminal

sys.modules[__name__] = terminal
