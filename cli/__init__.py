"""The `paintmix` command. Each subcommand is a module with `HELP`, `EXAMPLES`, `configure` and `run`."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from paintmix.errors import missing_package
from paintmix.support.threads import start_blas_with_one_thread


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. The status is 2 for a user's mistake."""
    if argv is None:
        start_blas_with_one_thread()
    try:
        from .running import run_and_report

        return run_and_report(sys.argv[1:] if argv is None else argv)
    except ModuleNotFoundError as error:
        print(f"paintmix: error: {missing_package(error)}", file=sys.stderr)
        return 2
