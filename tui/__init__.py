"""`paintmix-tui`: the studio in a terminal. Colour maths stays in the runtime."""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Sequence

from paintmix import PaintmixError, PaintmixWarning, Palette, __version__
from paintmix.errors import missing_package
from paintmix.support.threads import start_blas_with_one_thread


def main(argv: Sequence[str] | None = None) -> int:
    """Open the studio."""
    if argv is None:
        start_blas_with_one_thread()
    parser = argparse.ArgumentParser(
        prog="paintmix-tui", description="Mix, match and calibrate paints. Press ? inside."
    )
    parser.add_argument("--profile", metavar="FILE", help="start with this calibration")
    parser.add_argument(
        "--palette", metavar="FILE", help="use this file's paints, or a ready palette, in place of your box"
    )
    parser.add_argument("--version", action="version", version=f"paintmix {__version__}")
    arguments = parser.parse_args(argv)
    try:
        from .app import PaintmixApp
        from .store import Store
        from .studio import Studio

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PaintmixWarning)
            studio = Studio(Store(), _stock(arguments.palette), arguments.profile)
            studio.notices += [str(each.message) for each in caught if each.category is PaintmixWarning]
            if sys.stdout is None or not sys.stdout.isatty():
                raise PaintmixError("this needs a terminal. In a script, use the paintmix command.")
            app = PaintmixApp(studio)
            warnings.showwarning = app.show_warning
            app.run()
        return app.return_code or 0
    except PaintmixError as error:
        print(f"paintmix-tui: error: {error}", file=sys.stderr)
        return 2
    except ModuleNotFoundError as error:
        print(f"paintmix-tui: error: {missing_package(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _stock(name: str | None) -> Palette:
    """Load the palette of `--palette`. A given one is a copy, since BUILTIN itself means that none was given."""
    from paintmix.io.palettes import load_palette

    return load_palette() if name is None else Palette(load_palette(name))
