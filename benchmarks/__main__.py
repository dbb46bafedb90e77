"""Run the benchmarks. Each prints Markdown tables, with its targets."""

from __future__ import annotations

import argparse
import platform
from importlib import import_module
from pathlib import Path

from threadpoolctl import threadpool_limits

_NEED_DATA = (
    "accuracy",
    "errors",
    "correcting",
    "keeping",
    "recipes",
    "charts",
    "photos",
    "light",
    "swaps",
    "tubes",
    "coats",
)
NAMES = (*_NEED_DATA, "sheets", "lamps", "reaching", "planning", "blends", "edges", "speed", "scaling")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="holds the data that docs/accuracy.md lists")
    arguments = parser.parse_args()
    if arguments.data and arguments.data.name == "mixtures":
        arguments.data = arguments.data.parent
    print(f"Python {platform.python_version()} on {platform.machine()}")
    for name in arguments.names or NAMES:
        if name not in NAMES:
            parser.error(f"there is no benchmark {name}")
        if name in _NEED_DATA and not (arguments.data and (arguments.data / "mixtures").is_dir()):
            print(f"\nSkipped {name}: it needs --data, a folder of the data that docs/accuracy.md lists.")
            continue
        benchmark = import_module(f".{name}", __package__)
        with threadpool_limits(1 if name in _NEED_DATA else None):  # their matrices are small
            benchmark.run(arguments)


main()
