"""The layouts of sheets that were printed: those that this computer remembers, and those saved near a picture."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path

import platformdirs

from paintmix.errors import PaintmixError
from paintmix.io.disk import File, warn
from paintmix.io.saving import write_atomic
from paintmix.paints.palette import Palette

from .layout import Layout, read_layout
from .sheet_code import fingerprint

_MOST_FILES = 200


def remember(layout: Layout) -> None:
    """Keep a layout under its fingerprint. The sheet is good without that, so a failure is only a note."""
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        write_atomic(_folder() / f"{fingerprint(layout)}.csv", layout.to_csv())
    except (OSError, PaintmixError):
        warn(_folder(), "this folder cannot be written to, so the sheet is not remembered. Keep its layout file.")


def known_layouts(picture: File, could_be: Callable[[str], bool]) -> Iterator[Layout]:
    """Those whose fingerprint `could_be` the sheet's: remembered, beside the picture, or in the current folder."""
    remembered = [file for file in sorted(_folder().glob("*.csv")) if could_be(file.stem)]
    near = [file for folder in (picture.parent, Path()) for file in sorted(folder.glob("*.layout*.csv"))]
    for file in [*remembered, *near][:_MOST_FILES]:
        with contextlib.suppress(PaintmixError):
            layout = read_layout(file, Palette())
            if could_be(fingerprint(layout)):
                yield layout


def _folder() -> Path:
    return platformdirs.user_data_path("paintmix", appauthor=False) / "sheets"
