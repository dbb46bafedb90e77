"""`python -m paintmix.cli`."""

import sys

from . import main

sys.exit(main())
