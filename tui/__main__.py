"""`python -m paintmix.tui`."""

import sys

from . import main

sys.exit(main())
