"""Which layout a picture is read by: the one that its sheet carries, checked against any that the painter states."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, replace
from pathlib import Path

from paintmix.core.errors import PaintmixError, quote_values
from paintmix.core.names import name_key
from paintmix.core.palette import Palette
from paintmix.files.disk import PathLike

from .bars import with_black_bar
from .layout import Layout, PaintsLike, chart_paints, is_named, read_layout, resolve_layout
from .sheet_code import SheetCode, fingerprint

_USUAL_LAYOUT = "upper"
_MOST_FILES = 200
_OVERRULE = "Leave out --layout and --paints; or, if it was painted otherwise than printed, give its --corners too."


@dataclass(frozen=True)
class Stated:
    """What the painter says is on the chart. `palette` has colours for its paints, and stands in for their list."""

    layout: PathLike | None
    paints: PaintsLike
    palette: Palette
    encoding: str | None = None

    def resolve(self) -> tuple[Layout, Palette]:
        """The layout, and all that is known of the paints."""
        layout, listed = resolve_layout(self.layout or _USUAL_LAYOUT, self.paints, self.encoding, self.palette)
        return layout, self.palette.plus(listed)


def layout_of_sheet(code: SheetCode, stated: Stated, picture: Path) -> tuple[Layout, Palette]:
    """The layout of a printed sheet. One that was printed with numbers for names takes the painter's names."""
    if stated.layout is not None:
        if code.layout and stated.paints is None and is_named(stated.layout):
            stated = replace(stated, paints=code.layout.listed or code.layout.paints)
        given, known = stated.resolve()
        if (code.layout and code.layout.barred) or fingerprint(with_black_bar(given)) == code.fingerprint:
            given = with_black_bar(given)
        if fingerprint(given) == code.fingerprint:
            return given, known
        if code.layout is None:
            raise PaintmixError(f"this sheet was not printed from {given}. {_OVERRULE}")
        return _agreed(code.layout, given), known
    printed = code.layout or _saved_layout(code, picture)
    if stated.paints is None:
        return printed, stated.palette
    paints = chart_paints(stated.paints, stated.encoding)
    names = paints.names
    if len(names) != len(printed.paints) or not (_is_numbered(names) or _is_numbered(printed.paints)):
        if not set(map(name_key, printed.listed or printed.paints)) <= set(map(name_key, names)):
            raise _other_sheet(printed, f"the paints {quote_values(names)}")
    elif _is_numbered(printed.paints):
        printed = _renamed(printed, names)
    return printed, stated.palette.plus(paints)


def _agreed(printed: Layout, given: Layout) -> Layout:
    """Whichever of the two has the paints' names, if that is all that they differ by."""
    if len(printed.paints) == len(given.paints):
        for named, numbered in ((given, printed), (printed, given)):
            if _is_numbered(numbered.paints) and fingerprint(_renamed(numbered, named.paints)) == fingerprint(named):
                return named
    raise _other_sheet(printed, f"{given} ({quote_values(given.paints)})")


def _other_sheet(printed: Layout, stated: str) -> PaintmixError:
    return PaintmixError(
        f"this sheet was printed for {printed} ({quote_values(printed.paints)}), "
        f"and its recipes are not those of {stated}. {_OVERRULE}"
    )


def _is_numbered(names: tuple[str, ...]) -> bool:
    return set(names) == {f"Paint {number + 1}" for number in range(len(names))}


def _renamed(numbered: Layout, names: tuple[str, ...]) -> Layout:
    new = dict(zip(numbered.paints, names, strict=True))
    grid = tuple(tuple(tuple((new[name], part) for name, part in parts) for parts in row) for row in numbered.grid)
    return replace(numbered, grid=grid, paints=names, listed=names)


def _saved_layout(code: SheetCode, picture: Path) -> Layout:
    """The layout file with this fingerprint, from beside the picture or from the current folder."""
    files = [file for folder in (picture.parent, Path()) for file in sorted(folder.glob("*.layout*.csv"))]
    for file in files[:_MOST_FILES]:
        with contextlib.suppress(PaintmixError):
            layout = read_layout(file, Palette())
            if fingerprint(layout) == code.fingerprint:
                return layout
    raise PaintmixError(
        "this sheet's layout was too large to print in its code. Put the .layout.csv file that was saved with it "
        "beside the picture, or give it with --layout."
    )
