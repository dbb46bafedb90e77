"""Picking the pots that a painter owns from a maker's whole range."""

from __future__ import annotations

from collections.abc import Iterable

from paintmix.errors import PaintmixError, quote_value, quote_values, suggestion
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.search import ranked
from paintmix.pigments.short_names import called, short_name
from paintmix.pigments.spelling import typed_words


def pots_named(names: Iterable[str], paints: Palette) -> Palette:
    """Find the pot that each name means: by its label, its short name, its code, or words that only it has."""
    found = Palette(_pot(name.strip(), paints) for name in names if name.strip())
    if not found:
        raise PaintmixError("no pot is named. Name those that you own, with commas between them.")
    return found


def _pot(name: str, paints: Palette) -> Paint:
    if exact := paints.get(name):
        return exact
    words = set(typed_words(name))
    found = called(name, paints) or [paint for paint in paints if paint.code == name]
    found = found or [paint for paint in paints if words and words <= set(typed_words(paint.label))]
    if len(found) > 1:
        raise PaintmixError(f"{quote_value(name)} could be {quote_values(paint.name for paint in found)}. Say which.")
    if not found:
        near = ranked(name, paints) or paints
        raise PaintmixError(
            f"{quote_value(name)} is not in the range.{suggestion(name, (short_name(p.label) for p in near))}"
        )
    return found[0]
