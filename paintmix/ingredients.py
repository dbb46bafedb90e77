"""What a user may put into a mix: a colour in any form, a paint by name, or an array."""

from __future__ import annotations

from collections.abc import Sequence

from .color import FORMS, from_notation, from_numbers
from .errors import PaintmixError, shown, suggestion
from .gslc import Vector
from .names import name_key
from .palette import BUILTIN, Paint, Palette, PaletteLike, as_palette

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .profile import Profile


def own_paints(palette: PaletteLike | None, profile: Profile | None) -> Palette | None:
    """The user's paints, the profile's first. None means that the built-in paints and CSS names apply."""
    if palette is None:
        return None if profile is None else profile.paints
    return as_palette(palette) if profile is None else profile.paints.plus(as_palette(palette))


def is_array(value: object) -> bool:
    """Whether `value` holds many colours, or many parts, rather than being one."""
    return getattr(value, "ndim", 0) > 0 or (hasattr(value, "__array_interface__") and not hasattr(value, "ndim"))


def single(color: object, paints: Palette | None, scale: float | None = None) -> Paint | None:
    """Resolve one colour to a Paint, whose name is None for a bare colour. None if `color` is an array of them."""
    if isinstance(color, str):
        return _from_text(color, paints, scale)
    if isinstance(color, Paint):
        own = paints.get(color.name) if paints and color.name else None
        rgb = from_numbers(color.known_rgb(), 255)
        return own if own and own.rgb == rgb else Paint(None, rgb)
    if isinstance(color, Sequence) and not isinstance(color, bytes | bytearray):
        if color and not isinstance(color[0], str) and (isinstance(color[0], Sequence) or is_array(color[0])):
            return None
        return Paint(None, from_numbers(color, scale))
    if is_array(color):
        return None
    raise PaintmixError(f"{shown(color)} is not a colour. Give {FORMS}.")


def one_color(color: object, paints: Palette | None) -> Paint:
    """`single`, where only one colour will do. An array of three numbers counts as one."""
    paint = single(color.tolist() if hasattr(color, "tolist") else color, paints)
    if paint is None:
        raise PaintmixError(f"{shown(color)} holds many colours. Give one: {FORMS}.")
    return paint


def one_rgb(color: object, paints: Palette | None = None) -> Vector:
    """The levels of `one_color`."""
    return one_color(color, paints).known_rgb()


def _from_text(text: str, paints: Palette | None, scale: float | None) -> Paint:
    paint = (BUILTIN if paints is None else paints).get(text)
    if paint is not None:
        paint.known_rgb()
        return paint
    rgb = from_notation(text, scale)
    if rgb is not None:
        return Paint(None, rgb)
    if paints is not None:
        hint = suggestion(text, paints.names) or " `paintmix paints` lists them; give any other colour as #rrggbb."
        raise PaintmixError(f"{shown(text)} is not one of your paints.{hint}")
    from .css import CSS_COLORS

    if name_key(text) in CSS_COLORS:
        return Paint(None, from_notation(CSS_COLORS[name_key(text)]))
    hint = suggestion(text, [*CSS_COLORS, *BUILTIN.names]) or f" Give {FORMS}."
    raise PaintmixError(f"{shown(text)} is not a known paint or colour.{hint}")
