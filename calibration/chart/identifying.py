"""Which layout a picture is read by: the one that its sheet carries, checked against any that the painter states."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from paintmix.errors import PaintmixError, quote_values
from paintmix.io.disk import File
from paintmix.names import name_key
from paintmix.paints.palette import Palette
from paintmix.paints.sources import TableLike

from .bars import with_black_bar
from .finding.markers import Sheet
from .layout import Layout, PaintsLike, chart_paints, is_named, resolve_layout
from .printed import known_layouts
from .sheet_code import SheetCode, fingerprint
from .sheet_plan import pages_of

_USUAL_LAYOUT = "upper"
_OVERRULE = "Leave out --layout and --paints; or, if it was painted otherwise than printed, give its --corners too."
_GIVE_THE_FILE = "Put the .layout.csv file that was saved with it beside the picture, or give it with --layout."
_NO_CODE = (
    "the sheet's code cannot be read, and this computer does not remember printing it. Paint, a crease or a small "
    f"picture may be the cause. {_GIVE_THE_FILE} Or photograph it again, flat and closer."
)


class PageOfSheet(NamedTuple):
    """Page `number` of the `pages` that the layout with this fingerprint was printed on."""

    fingerprint: str
    number: int
    pages: int


@dataclass(frozen=True)
class Stated:
    """What the painter says is on the chart. `palette` has colours for its paints, and stands in for their list."""

    layout: TableLike | File | None
    paints: PaintsLike
    palette: Palette
    encoding: str | None = None

    @property
    def names_a_chart(self) -> bool:
        """Whether a layout or a list of paints was given. A palette alone is neither."""
        return self.layout is not None or self.paints is not None

    def resolve(self) -> tuple[Layout, Palette]:
        """The layout, and all that is known of the paints."""
        layout, listed = resolve_layout(self.layout or _USUAL_LAYOUT, self.paints, self.encoding, self.palette)
        return layout, self.palette.plus(listed)


class Identity(NamedTuple):
    """What is on a picture. Of a sheet with several pages, `layout` is the block on its `page`.

    `is_as_printed` says that the sheet itself vouches for the layout.
    """

    layout: Layout
    palette: Palette
    page: PageOfSheet | None = None
    notes: tuple[str, ...] = ()
    is_as_printed: bool = False


def identify(sheet: Sheet, stated: Stated, picture: File) -> Identity:
    """By the sheet's code; or by its markers, if they fit a layout that is known here; or as the painter says."""
    code = sheet.code
    notes = []
    if code is None and sheet.edition == 2:
        code = _recalled(sheet, stated, picture)
    elif code is None and not stated.names_a_chart:
        near = {fingerprint(each): each for each in known_layouts(picture, lambda _: True)}
        fitting = [SheetCode(*each) for each in near.items() if sheet.corners(each[1]) is not None]
        if len(fitting) == 1 and (code := fitting[0]).layout:
            names = quote_values(code.layout.paints)
            notes.append(f"The code cannot be read, so the layout was taken from the only file that fits: {names}.")
    if code is None and not stated.names_a_chart:
        raise PaintmixError(_NO_CODE)
    layout, palette = stated.resolve() if code is None else _layout_of(code, stated, picture)
    pages = pages_of(layout, sheet.page) if sheet.edition == 2 else [layout]
    if len(pages) == 1:
        return Identity(layout, palette, None, tuple(notes), code is not None and not notes)
    index = None if code is None else sheet.index_in(code.fingerprint, len(pages))
    if code is None or index is None:
        raise PaintmixError(f"nothing shows which of {len(pages)} pages this is. Photograph all four corner marks.")
    return Identity(pages[index], palette, PageOfSheet(code.fingerprint, index + 1, len(pages)), is_as_printed=True)


def _recalled(sheet: Sheet, stated: Stated, picture: File) -> SheetCode | None:
    """The code that a sheet must have had, if the tags of its markers fit just one layout that is known here."""
    known = list(known_layouts(picture, lambda own: sheet.index_in(own) is not None))
    if stated.names_a_chart:
        with contextlib.suppress(PaintmixError):  # said later, if the sheet is not known without it
            given = stated.resolve()[0]
            known += [given, with_black_bar(given)]
    fitting = {
        fingerprint(layout): layout
        for layout in known
        if sheet.index_in(fingerprint(layout), len(pages_of(layout, sheet.page))) is not None
    }
    return SheetCode(*fitting.popitem()) if len(fitting) == 1 else None


def _layout_of(code: SheetCode, stated: Stated, picture: File) -> tuple[Layout, Palette]:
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
    printed = code.layout or next(known_layouts(picture, code.fingerprint.__eq__), None)
    if printed is None:
        raise PaintmixError(f"this sheet's layout was too large to print in its code. {_GIVE_THE_FILE}")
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


def missing_pages(read: Iterable[PageOfSheet | None]) -> list[str]:
    """A note for each sheet of which only some pages were read."""
    pages = [page for page in read if page]
    notes = []
    for sheet, count in dict.fromkeys((page.fingerprint, page.pages) for page in pages):
        unread = [str(number) for number in range(1, count + 1) if (sheet, number, count) not in pages]
        if unread:
            notes.append(f"This sheet has {count} pages. Add a photo of page {' and of page '.join(unread)}.")
    return notes
