"""Picking pots from a maker's whole range: those that a painter owns, and one to match."""

from __future__ import annotations

from collections.abc import Iterable

from paintmix.errors import PaintmixError, quote_value, quote_values, suggestion
from paintmix.notes import Note
from paintmix.paints.marks import ORDINARY_KINDS
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.kinds import kind_of
from paintmix.pigments.search import ranked
from paintmix.pigments.short_names import called, short_name, with_words

from .ingredients import one_color


def pots_named(names: Iterable[str], paints: Palette) -> Palette:
    """Find the pot that each name means: by its label, its short name, its code, or words that only it has."""
    found = Palette(_pot(name.strip(), paints) for name in names if name.strip())
    if not found:
        raise PaintmixError("no pot is named. Name those that you own, with commas between them.")
    return found


def _pot(name: str, paints: Palette) -> Paint:
    if exact := paints.get(name):
        return exact
    found = called(name, paints) or [paint for paint in paints if paint.code == name]
    found = found or with_words(name, paints)
    if len(found) > 1:
        raise PaintmixError(f"{quote_value(name)} could be {quote_values(paint.name for paint in found)}. Say which.")
    if not found:
        near = ranked(name, paints) or paints
        raise PaintmixError(
            f"{quote_value(name)} is not in the range.{suggestion(name, (short_name(p.label) for p in near))}"
        )
    return found[0]


def target_among(text: str, paints: Palette | None) -> Paint:
    """Read a target: any colour or paint, or else the one pot that has these words."""
    try:
        return one_color(text, paints)
    except PaintmixError:
        if paints is None or not with_words(text, paints):
            raise
    return _pot(text, paints)


def caution_for(target: Paint) -> str:
    """Say that a target is a special pot, whose effect no mix has; or give ""."""
    kind = kind_of(target)
    return "" if kind in ORDINARY_KINDS else str(Note("special target", name=short_name(target.label), kind=kind))
