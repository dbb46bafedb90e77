"""`python -m paintmix`."""

import sys

if __name__ == "__main__":
    from paintmix.cli import main

    sys.exit(main())
