"""The paints that a search may use, and its limits, from a caller's arguments."""

from __future__ import annotations

from collections.abc import Iterable

from paintmix.color.notation import from_notation
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.palette import BUILTIN, Paint, Palette, PaletteLike
from paintmix.pigments.library import find_pigment
from paintmix.profile.profile import Profile

from .ingredients import as_palette, named_paint, own_paints


def stock_of(palette: PaletteLike | None, profile: Profile | None) -> tuple[Palette | None, Palette]:
    """The paints that may name a target, and those that may be mixed."""
    if palette is None or (isinstance(palette, list | tuple) and all(isinstance(name, str) for name in palette)):
        known = own_paints(None, profile)
        every = BUILTIN if known is None else known
        if palette is None:
            return known, every
        names = [str(name) for name in palette]
        return known, Palette(
            name if name not in every and from_notation(name) else named_paint(name, known) for name in names
        )
    given = as_palette(palette)
    every = given if profile is None else profile.paints.plus(given)
    return every, Palette(every[name] for name in given.names)


def chosen_from(
    stock: Palette, require: Iterable[str] | str, exclude: Iterable[str] | str
) -> tuple[list[Paint], list[int]]:
    """The paints to search, and the positions among them of those required."""
    needed, banned = (
        {_in_stock(stock, name) for name in ([names] if isinstance(names, str) else names or ())}
        for names in (require, exclude)
    )
    for paint in needed:
        paint.known_rgb()
        if paint in banned:
            raise PaintmixError(f"{quote_value(paint.name)} is both required and excluded. Choose one.")
    paints = [paint for paint in stock if paint.rgb is not None and paint not in banned]
    if not paints:
        raise PaintmixError("There are no paints left to mix. Exclude fewer, or give a palette with colours.")
    return paints, [i for i, paint in enumerate(paints) if paint in needed]


def _in_stock(stock: Palette, name: str) -> Paint:
    """By its own name, or by its pigment's."""
    is_pigment = isinstance(name, str) and name not in stock and find_pigment(name) is not None
    return stock[named_paint(name, stock).label if is_pigment else name]
