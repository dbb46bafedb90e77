"""Run the benchmarks. Each prints Markdown tables."""

from __future__ import annotations

import argparse
import platform
from importlib import import_module
from pathlib import Path

NAMES = ("accuracy", "swatches", "recipes", "charts", "speed", "scaling")
_NEED_DATA = NAMES[:4]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="the measured mixtures; see docs/models.md")
    parser.add_argument(
        "--picture", type=Path, metavar="OUT.png", help="with accuracy: draw measured against predicted"
    )
    arguments = parser.parse_args()
    print(f"Python {platform.python_version()} on {platform.machine()}")
    for name in arguments.names or NAMES:
        if name not in NAMES:
            parser.error(f"there is no benchmark {name}")
        if name in _NEED_DATA and not (arguments.data and (arguments.data / "old-holland-oil.csv").exists()):
            print(f"\nSkipped {name}: it needs --data, a folder with old-holland-oil.csv and the other sets.")
        else:
            import_module(f".{name}", __package__).run(arguments)


main()
