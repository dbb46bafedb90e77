"""What a user may put into a mix: a colour in any form, a paint by name, or an array."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from paintmix import limits
from paintmix.color.notation import (
    FORMS,
    AmbiguousScaleError,
    check_levels,
    from_notation,
    from_numbers,
    from_unscaled,
    is_array,
    is_iterable,
    is_nested,
)
from paintmix.errors import PaintmixError, quote_value, quote_values, suggestion
from paintmix.gslc import Vector
from paintmix.names import name_key, tidy
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint, Palette, PaletteLike, checked_fields

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeGuard

    from paintmix.paints.sources import TableLike
    from paintmix.profile.profile import Profile


def as_palette(palette: PaletteLike) -> Palette:
    """A Palette from whatever a `palette=` argument may be. A library pigment needs no colour."""
    if _is_table(palette):
        from paintmix.io.palettes import load_palette

        return load_palette(palette)
    if not is_iterable(palette):
        raise PaintmixError(
            f"{quote_value(palette)} is not a palette. Give a file, a Palette or a dict of name to colour."
        )
    # A pandas column of colours may be indexed by name.
    column: dict[str, object] = getattr(palette, "to_dict", dict)()
    if column and all(isinstance(name, str) for name in column):
        given = Palette(column)
    elif isinstance(palette, Palette | Mapping):
        given = palette if isinstance(palette, Palette) else Palette(palette)
    else:
        given = Palette(_listed_pigment(entry) if isinstance(entry, str) else entry for entry in palette)  # type: ignore[misc]
    colors = [paint.rgb for paint in given if paint.rgb]
    if colors and max(colors[len(colors) // 2]) <= 1:  # a quick look first, since a program may mix in a loop
        check_levels(colors, "this palette")
    if len(colors) == len(given):
        return given
    from paintmix.pigments.identify import with_library_color

    return Palette(map(with_library_color, given))


def _is_table(palette: object) -> TypeGuard[TableLike]:
    """Whether it is for `load_palette` to read: a path, a file's bytes, a stream or a DataFrame."""
    is_file = isinstance(palette, str | os.PathLike | bytes | bytearray | memoryview)
    return is_file or hasattr(palette, "read") or hasattr(palette, "columns")


def _listed_pigment(text: str) -> Paint | str:
    return text if from_unscaled(text) else named_paint(text, None)


def own_paints(palette: PaletteLike | None, profile: Profile | None) -> Palette | None:
    """The user's paints, the profile's first. None means that the built-in paints and CSS names apply."""
    if palette is None:
        return None if profile is None else profile.paints
    given = as_palette(palette)
    if profile is None:
        return given
    learnt = (paint.marked(*given[paint.label].marks) if paint.label in given else paint for paint in profile.paints)
    return Palette(learnt).plus(given)


def single(color: object, paints: Palette | None, scale: float | None = None) -> Paint | None:
    """Resolve one colour to a Paint, whose name is None for a bare colour. None if `color` is an array of them."""
    if isinstance(color, str):
        return _from_text(color, paints, scale)
    if isinstance(color, Paint):
        color = checked_fields(color)
        rgb = from_numbers(tuple(color.known_rgb()), 255)
        own = paints.get(color.name) if paints and color.name else None
        if own is None and any(level % 1 for level in rgb):
            from_unscaled(rgb)
        return own if own and own.rgb == rgb else _unnamed(color, rgb)
    if isinstance(color, Sequence) and not isinstance(color, bytes | bytearray):
        return None if is_nested(color) else Paint(None, from_numbers(color, scale))
    if is_array(color):
        return None
    raise PaintmixError(f"{quote_value(color)} is not a colour. Give {FORMS}.")


def among_others(colors: Sequence[object], paints: Palette | None, scale: float | None = None) -> list[Paint | None]:
    """`single` for each colour of a mix. Beside a pigment or Water, a CSS name such as indigo means the tube."""
    found = [single(color, paints, scale) for color in colors]
    if paints is not None or len(found) < 2 or not any(paint and paint.pigment for paint in found):
        return found
    return [tube_of(color, paints) or paint for color, paint in zip(colors, found, strict=True)]


def tube_of(color: object, paints: Palette | None) -> Paint | None:
    """The library's tube, if `color` is a name that it shares with a CSS colour, as indigo is."""
    if paints is not None or not isinstance(color, str) or color.startswith("#"):
        return None
    return _css_tube(color) if len(color) <= limits.NAME_LENGTH else None


@lru_cache(1024)
def _css_tube(name: str) -> Paint | None:
    if name in BUILTIN:
        return None
    from paintmix.color.css_names import CSS_COLORS

    if name_key(name) not in CSS_COLORS:
        return None
    from paintmix.pigments.library import library_paint

    return library_paint(name)


def mixture_of(terms: Iterable[tuple[object, float]], paints: Palette | None) -> Mixture:
    """Colours with their parts as a mixture. None of them may be an array of colours."""
    listed = [(color.tolist() if hasattr(color, "tolist") else color, part) for color, part in terms]
    found = _unscaled([color for color, _ in listed], paints)
    resolved = zip(found, listed, strict=True)
    return Mixture((paint or one_color(color, paints), part) for paint, (color, part) in resolved)


def one_color(color: object, paints: Palette | None) -> Paint:
    """`single`, where only one colour will do. An array of three numbers counts as one."""
    (paint,) = _unscaled([color.tolist() if hasattr(color, "tolist") else color], paints)
    if paint is None:
        raise PaintmixError(f"{quote_value(color)} holds many colours. Give one: {FORMS}.")
    return paint


def _unscaled(colors: Sequence[object], paints: Palette | None) -> list[Paint | None]:
    """`among_others` for a call that has no `scale`, and so must not be told to pass one."""
    try:
        return among_others(colors, paints)
    except AmbiguousScaleError as error:
        raise AmbiguousScaleError(error.subject, has_scale=False) from None


def one_rgb(color: object, paints: Palette | None = None) -> Vector:
    """The levels of `one_color`."""
    return one_color(color, paints).known_rgb()


def _unnamed(paint: Paint, rgb: Vector) -> Paint:
    """A Paint from elsewhere loses its name, which a profile may have for another paint, and keeps its tie.

    A tie that only its name made is kept as its code, so that it does not count as stated.
    """
    from paintmix.pigments.identify import pigment_name

    tie = pigment_name(Paint(paint.name, rgb, paint.code, paint.pigment))
    return (Paint(None, rgb, "", tie) if paint.pigment and tie else Paint(None, rgb, tie)).marked(*paint.marks)


def _from_text(text: str, paints: Palette | None, scale: float | None) -> Paint:
    paint = (BUILTIN if paints is None else paints).get(text)
    if paint is not None:
        paint.known_rgb()
        return paint
    rgb = from_notation(text, scale)
    if rgb is not None:
        return Paint(None, rgb)
    if paints is None:
        from paintmix.color.css_names import CSS_COLORS

        if name_key(text) in CSS_COLORS:
            return Paint(None, from_notation(CSS_COLORS[name_key(text)]))
    return named_paint(text, paints)


def named_paint(text: str, paints: Palette | None) -> Paint:
    """Find the user's paint of this name or short name; else their one tube of this pigment; else the library's."""
    from paintmix.pigments.identify import identify_pigment, tie_note
    from paintmix.pigments.labels import stray_number
    from paintmix.pigments.library import find_pigment, sold_as
    from paintmix.pigments.short_names import called

    paint = (BUILTIN if paints is None else paints).get(text)
    if paint is not None:
        return paint
    if paints and (namesakes := called(text, paints)):
        if len(namesakes) > 1:
            raise PaintmixError(f"{quote_value(text)} could be {quote_values(p.name for p in namesakes)}. Say which.")
        return namesakes[0]
    if not find_pigment(text) and (number := stray_number(text)):
        raise PaintmixError(
            f"{quote_value(text)} holds the number {number}, which is no part of a paint's name. "
            'Give amounts apart from names: as `parts`, or like "White:8" in a recipe.'
        )
    label = Paint(tidy(text))
    pigment = find_pigment(text) or (
        None if tie_note(label) else identify_pigment(label)
    )  # a guess is not taken in silence
    if pigment is not None:
        tubes = [own for own in paints or () if identify_pigment(own) is pigment]
        if len(tubes) > 1:
            raise PaintmixError(f"{quote_value(text)} could be {quote_values(tube.name for tube in tubes)}. Say which.")
        # The library's own name may belong to a tube that is not this pigment.
        return tubes[0] if tubes else (paints and paints.get(pigment.name)) or pigment.paint
    if name_key(text) in ("white", "black"):
        tubes = [own for own in paints or () if name_key(text) in own.label.casefold().split()]
        if len(tubes) == 1:
            return tubes[0]
    from paintmix.pigments.search import did_you_mean

    if paints is not None:
        hint = suggestion(text, paints.names) or did_you_mean(text)
        hint = hint or " `paintmix paints` lists them; give any other colour as #rrggbb."
        raise PaintmixError(f"{quote_value(text)} is not one of your paints.{hint}")
    from paintmix.color.css_names import CSS_COLORS

    hint = "" if sold_as(text) else suggestion(text, BUILTIN.names)
    hint = hint or did_you_mean(text) or suggestion(text, CSS_COLORS) or f" Give {FORMS}."
    raise PaintmixError(f"{quote_value(text)} is not a known paint or colour.{hint}")


def default_model(paints: Iterable[Paint], profile: Profile | None) -> str | None:
    """Give "pigment" where a paint's pigment or medium is stated, and otherwise None, for the usual default."""
    if profile is not None and "pigment" not in profile.models:
        return None
    is_stated = any(
        (paint.pigment or paint.marks.medium) and (profile is None or paint.label not in profile.paints)
        for paint in paints
    )
    return "pigment" if is_stated else None


class KnownNames:
    """The names that recipe text may hold, so that one with a colon, such as PB15:3, is not read as an amount."""

    def __init__(self, paints: Palette | None) -> None:
        self._paints = BUILTIN if paints is None else paints

    def __contains__(self, name: object) -> bool:
        from paintmix.pigments.library import all_pigments, find_pigment
        from paintmix.pigments.spelling import codes_in

        text = str(name)
        if text in self._paints:
            return True
        # PB15:3 is a pigment, and never three parts of PB15. PB29:3 is three parts.
        is_code = all(any(code in each.codes for each in all_pigments()) for code in codes_in(text))
        return is_code and text.upper().strip() != "PB15" and "+" not in text and find_pigment(text) is not None
