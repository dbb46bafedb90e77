"""Latents, which let a canvas remember its pigments; and `brush` and `ramp`, which go softly between two colours.

A latent is its model's own, then the share of each paint that a profile has fitted, and last its purity. All but the
purity mix as a weighted sum. A fitted model works its purity out from those shares, so a paint may be added any number
of times with no drift. The exported module's latents are the same.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from operator import mul
from sys import float_info
from typing import TYPE_CHECKING, cast, overload

from paintmix.box.ingredients import own_paints, single, tube_of
from paintmix.color.notation import (
    AlphaColor,
    Color,
    UnitColor,
    checked_part,
    checked_scale,
    is_array,
    is_nested,
    on_scale,
    split_alpha,
    with_alpha,
)
from paintmix.errors import PaintmixError, quote_value
from paintmix.models import paint_model
from paintmix.models.base import Model
from paintmix.paints.mixture import MixtureLike
from paintmix.paints.palette import Paint, Palette, PaletteLike

from .lerp import checked_share
from .plain import mix_two
from .predict import listed_terms, mix

if TYPE_CHECKING:
    from typing import Literal, TypedDict, Unpack

    from paintmix.color.colorimetry import Array
    from paintmix.profile.profile import Profile

    from .lerp import Options
    from .predict import Amount, Colors, OneColor

    Latent = Sequence[float] | Array
    OneLatent = tuple[float, ...]

    class _ModelOptions(TypedDict, total=False):
        model: str | None
        profile: Profile | None


#: A brush's coverage t lays the parts 1 − t and t, each to this power. A trace of one paint can change another greatly,
#: so the ends must be eased this much for no step of 1/255 to show.
EASING = 2.5
_FINE_STEPS = 2048


@overload
def to_latent(color: MixtureLike, *, scale: float | None = None, **options: Unpack[Options]) -> OneLatent: ...  # type: ignore[overload-overlap]
@overload
def to_latent(color: Colors, *, scale: float | None = None, **options: Unpack[Options]) -> Array: ...
def to_latent(
    color: Colors | MixtureLike,
    *,
    model: str | None = None,
    profile: Profile | None = None,
    scale: float | None = None,
    palette: PaletteLike | None = None,
) -> Latent:
    """Encode a colour as a latent: numbers that remember its pigments, and that mix by a weighted sum.

    Args:
        color: A colour or an array of them, in any form that `predict_mix` takes, or a dict of paint to parts.
            A latent has no alpha, so a fourth channel is left out: keep it beside the latent.
        model: The default is the profile's, or else "pigment".
        profile, scale, palette: As for `predict_mix`.

    Returns:
        A tuple of floats for one colour, or float32 `(..., size)` for an array. Latents may change between releases,
        so store colours.

    Example:
        >>> from_latent(to_latent("#00357b")).hex
        '#00357b'
    """
    chosen = paint_model(model, profile)
    paints = own_paints(palette, profile)
    scale = checked_scale(scale)
    if isinstance(color, Mapping):
        each = [to_latent(name, model=model, profile=profile, scale=scale, palette=paints) for name in color]
        return mix_latents(each, color.values())
    paint = tube_of(color, paints) or single(_split(color, paints, scale)[0], paints, scale)
    if paint is None:
        from .arrays.latents import encode

        return encode(chosen, color, scale)
    return (*latent_of(paint, chosen), 1.0)


def _split(color: object, paints: Palette | None, scale: float | None) -> tuple[object, float]:
    """`split_alpha`, but for a paint whose name only looks like a colour with alpha."""
    return (color, 1.0) if paints and isinstance(color, str) and color in paints else split_alpha(color, scale)


def latent_of(paint: Paint, model: Model) -> tuple[float, ...]:
    """All of a paint's latent but its purity."""
    return (*model.encode_paint(paint), *(float(name == paint.name) for name in model.fitted))


@overload
def mix_latents(  # type: ignore[overload-overlap]
    latents: Iterable[OneLatent], parts: Iterable[float] | None = None, **options: Unpack[_ModelOptions]
) -> OneLatent: ...
@overload
def mix_latents(
    latents: Iterable[Latent], parts: Iterable[Amount] | None = None, **options: Unpack[_ModelOptions]
) -> Array: ...
def mix_latents(
    latents: Iterable[Latent],
    parts: Iterable[Amount] | None = None,
    *,
    model: str | None = None,
    profile: Profile | None = None,
) -> Latent:
    """Mix latents by their parts, into a latent. Mixing that further gives what mixing them all at once would.

    Args:
        latents: From `to_latent` or from this call. Arrays broadcast.
        parts: How much of each, as a number or an array. The default is equal parts.
        model, profile: All models mix alike, so these only check that the latents are of the right size.

    Returns:
        A tuple of floats, or float32 `(..., size)` if any latent or part is an array.

    Example:
        >>> green = mix_latents([to_latent("#00357b"), to_latent("#fcd300")], [1, 3])
        >>> from_latent(green).hex
        '#468842'
    """
    listed, amounts = listed_terms(latents, parts)
    size = None if model is None and profile is None else size_of(paint_model(model, profile))
    if any(map(_is_many, (*listed, *amounts))) or any(isinstance(amount, list | tuple) for amount in amounts):
        from .arrays.inputs import numeric
        from .arrays.latents import weighted_sum

        if numeric(listed[0], "latents", "iuf").shape[-1:] == (0,):
            raise PaintmixError(f"{quote_value(listed[0])} is not a latent. Make one with to_latent.")
        return weighted_sum(listed, amounts, size)
    first = _checked(listed[0], size)
    *columns, purities = zip(first, *(_checked(latent, len(first)) for latent in listed[1:]), strict=True)
    weights = _shares(amounts)
    purity = sum(weight * weight * own for weight, own in zip(weights, purities, strict=True))
    return (*(sum(map(mul, weights, column)) for column in columns), purity)


def _shares(amounts: Iterable[object]) -> list[float]:
    parts = [checked_part(amount) for amount in amounts]
    if not (most := max(parts)):
        raise PaintmixError("Every part is zero, so there is no paint. Make at least one part positive.")
    total = sum(part / most for part in parts)
    return [part / most / total for part in parts]


@overload
def from_latent(
    latent: Sequence[float], *, scale: Literal[255, 65535] | None = None, **options: Unpack[_ModelOptions]
) -> Color: ...
@overload
def from_latent(latent: Sequence[float], *, scale: Literal[1], **options: Unpack[_ModelOptions]) -> UnitColor: ...
@overload
def from_latent(
    latent: Sequence[float], *, scale: float | None, **options: Unpack[_ModelOptions]
) -> Color | UnitColor: ...
@overload
def from_latent(latent: Array, *, scale: float | None = None, **options: Unpack[_ModelOptions]) -> Array: ...
def from_latent(
    latent: Latent, *, model: str | None = None, profile: Profile | None = None, scale: float | None = None
) -> Color | UnitColor | Array:
    """Decode a latent to its colour.

    Args:
        latent: From `to_latent` or `mix_latents`: a tuple, or an array `(..., size)`.
        model, profile: The same that the latent was made with.
        scale: The number for full red in the result: 1, 255 or 65535. The default is 255.

    Returns:
        A Color, or a UnitColor with `scale=1`. An array gives `(..., 3)`: uint8, or float32 with `scale=1`, or uint16
        with `scale=65535`.

    Example:
        >>> from_latent(to_latent({"#00357b": 1, "#fcd300": 1}))
        Color(r=34, g=108, b=74)
    """
    chosen = paint_model(model, profile)
    scale = checked_scale(scale)
    if _is_many(latent):
        from .arrays.latents import decode

        return decode(chosen, latent, size_of(chosen), scale)
    *values, purity = _checked(latent, size_of(chosen))
    own = chosen.latent_size
    try:
        if chosen.fitted:
            purity = sum(share * share for share in values[own:]) + (1 - sum(values[own:])) ** 2
        return on_scale(chosen.decode(values[:own], purity), scale)
    except (ArithmeticError, TypeError, ValueError):
        raise PaintmixError(f"{quote_value(latent)} is not the latent of any paint.") from None


def size_of(model: Model) -> int:
    """How many numbers a latent has."""
    return model.latent_size + len(model.fitted) + 1


@overload
def brush(  # type: ignore[overload-overlap]
    under: OneColor, paint: MixtureLike, coverage: float, **options: Unpack[Options]
) -> Color | AlphaColor: ...
@overload
def brush(  # type: ignore[overload-overlap]
    under: OneColor, paint: MixtureLike, coverage: float, *, scale: float | None, **options: Unpack[Options]
) -> Color | UnitColor | AlphaColor: ...
@overload
def brush(
    under: Colors,
    paint: Colors | MixtureLike,
    coverage: Amount,
    *,
    scale: float | None = None,
    **options: Unpack[Options],
) -> Array: ...
def brush(
    under: Colors,
    paint: Colors | MixtureLike,
    coverage: Amount,
    *,
    model: str | None = None,
    profile: Profile | None = None,
    scale: float | None = None,
    palette: PaletteLike | None = None,
) -> Color | UnitColor | AlphaColor | Array:
    """Mix `paint` into `under` by a soft brush's coverage, with no hard rim.

    It passes through the same colours as `mix`, but is eased at both ends: a coverage of 0.2 lays 3% of paint, and 0.5
    gives the 1:1 mix.

    Args:
        under: The canvas: a colour or an array of them, in any form that `predict_mix` takes.
        paint: The same, or a dict of paint to parts. Its alpha scales the coverage.
        coverage: From 0 to 1. It may be an array, and one of uint8 runs to 255.
        model: The default is the profile's, or else "pigment".
        profile, scale, palette: As for `predict_mix`.

    Returns:
        A Color, a UnitColor with `scale=1`, or an array if any argument is one. It has as many channels as `under`.
        A brush only adds, so the alpha of `under` grows by the eased coverage, as in Porter and Duff's "over".

    Example:
        >>> brush("#fcd300", "#00357b", 0.25).hex
        '#89af34'
    """
    covered = coverage if type(coverage) is float and 0.0 <= coverage <= 1.0 else checked_share(coverage, "coverage")
    is_plain = profile is None and scale is None and palette is None
    if is_plain and type(covered) is float and split_alpha(under, None)[0] is under:
        own = _eased(covered)
        first = tube_of(under, None) or under
        second = tube_of(paint, None) or paint
        if plain := mix_two(first, second, (1.0 - own, own), "pigment" if model is None else model):
            return plain
    under, below = _without_alpha(under, checked_scale(scale))
    if isinstance(paint, Mapping):
        loaded, parts = listed_terms(paint, None)
        opacity = None
    else:
        paint, opacity = _without_alpha(paint, scale)
        loaded = [paint]
        parts = [1]
    if is_array(under) or is_array(paint):
        from .arrays.inputs import common_shape

        common_shape([getattr(color, "shape", ())[:-1] for color in (under, paint)], [getattr(covered, "shape", ())])
    # Alpha and colour follow the same amount, or the faint fringe of an old stroke would outweigh every dab laid on it.
    laid = _eased(covered * (1.0 if opacity is None else opacity))
    alpha = None if below is None else below + laid * (1 - below)
    share = laid if alpha is None else laid / (alpha + (alpha == 0))
    name = paint_model(model, profile).name
    colors = cast("list[Colors]", [under, *loaded])
    if palette is None and profile is None:
        colors = [tube_of(color, None) or color for color in colors]
    amounts = [share * part for part in _shares(parts)] if isinstance(paint, Mapping) else [share]
    color = mix(colors, [1 - share, *amounts], model=name, profile=profile, scale=scale, palette=palette)
    if alpha is None:
        return color
    if isinstance(color, tuple):
        return with_alpha([level * 255 / (scale or 255) for level in color], float(alpha), scale)
    from .arrays.latents import with_alpha_channel

    return with_alpha_channel(color, alpha * (scale or 255))


@overload
def brush_share(coverage: float) -> float: ...  # type: ignore[overload-overlap]
@overload
def brush_share(coverage: Amount) -> Array: ...
def brush_share(coverage: Amount) -> float | Array:
    """Convert a brush's coverage to the share of paint that `brush` lays, for a canvas that is kept as latents.

    Args:
        coverage: From 0 to 1. It may be an array, and one of uint8 runs to 255.

    Returns:
        The share, from 0 to 1, as a float or an array. Use it in `mix_latents([canvas, paint], [1 - share, share])`.

    Example:
        >>> brush_share(0.5)
        0.5
        >>> round(brush_share(0.25), 2)
        0.06
    """
    return _eased(checked_share(coverage, "coverage"))


def _eased(covered: float | Array) -> float | Array:
    share: float | Array = covered**EASING / (covered**EASING + (1 - covered) ** EASING)
    return share


def _without_alpha(color: Colors, scale: float | None) -> tuple[Colors, float | Array | None]:
    """A colour's red, green and blue, and its alpha on 0-1 if it has one."""
    if is_array(color) or _is_many(color):
        from .arrays.latents import split_alpha_channel

        return split_alpha_channel(color, scale)
    opaque, alpha = split_alpha(color, scale)
    return cast("Colors", opaque), None if opaque == color else alpha


@overload
def ramp(
    c1: Colors, c2: Colors, steps: int, *, scale: Literal[255, 65535] | None = None, **options: Unpack[Options]
) -> list[Color]: ...
@overload
def ramp(c1: Colors, c2: Colors, steps: int, *, scale: Literal[1], **options: Unpack[Options]) -> list[UnitColor]: ...
@overload
def ramp(
    c1: Colors, c2: Colors, steps: int, *, scale: float | None, **options: Unpack[Options]
) -> list[Color] | list[UnitColor]: ...
def ramp(
    c1: Colors,
    c2: Colors,
    steps: int,
    *,
    model: str | None = None,
    profile: Profile | None = None,
    scale: float | None = None,
    palette: PaletteLike | None = None,
) -> Sequence[Color | UnitColor | AlphaColor]:
    """Make a gradient of mixes from one colour to another, in steps that look even (by CIEDE2000).

    Args:
        c1, c2: One colour each, in any form that `predict_mix` takes.
        steps: How many colours to give, with both ends: from 2 to 65,536.
        model: The default is the profile's, or else "pigment".
        profile, scale, palette: As for `predict_mix`.

    Returns:
        A list of Colors. With `scale=1` they are UnitColors, so `ListedColormap(ramp(c1, c2, 256, scale=1))` is a
        colour map for matplotlib. If an end is not opaque they are AlphaColors, whose alpha changes in even steps.

    Example:
        >>> [color.hex for color in ramp("#00357b", "#fcd300", 3)]
        ['#00357b', '#317946', '#fcd300']
    """
    import numpy as np

    from paintmix import limits
    from paintmix.color.colorimetry import delta_e
    from paintmix.support.notebook import Shown

    count = limits.whole_number(steps, "steps", limits.RAMP_STEPS, least=2)
    chosen = paint_model(model, profile)
    paints = own_paints(palette, profile)
    scale = checked_scale(scale)
    ends, opacities = zip(*(_end_of_ramp(end, paints, scale) for end in (c1, c2)), strict=True)
    latents = np.array([chosen.encode_paint(paint) for paint in ends]).T

    def colors(coverage: Array) -> Array:
        weights = np.array([1 - coverage, coverage]) ** EASING
        weights /= weights.sum(axis=0)
        is_one_paint = chosen.merges_repeats and ends[0] == ends[1]
        return chosen.decode_array(latents @ weights, 1.0 if is_one_paint else (weights**2).sum(axis=0)).clip(0, 255).T

    fine = np.linspace(0, 1, _FINE_STEPS)
    path = colors(fine)
    distances = np.append(0, delta_e(path[1:], path[:-1]).cumsum())
    even = colors(np.interp(np.linspace(0, distances[-1], count), distances, fine))
    even[[0, -1]] = [paint.known_rgb() for paint in ends]
    if min(opacities) == 1:
        return Shown(on_scale(rgb, scale) for rgb in even.tolist())
    alphas = np.linspace(opacities[0], opacities[1], count).tolist()
    return Shown(with_alpha(rgb, alpha, scale) for rgb, alpha in zip(even.tolist(), alphas, strict=True))


def _end_of_ramp(color: object, paints: Palette | None, scale: float | None) -> tuple[Paint, float]:
    """The paint, and its alpha on 0-1. An array of three or four numbers counts as one colour."""
    listed = color.tolist() if is_array(color) and hasattr(color, "tolist") else color
    opaque, opacity = _split(listed, paints, scale)
    paint = single(tube_of(opaque, paints) or opaque, paints, scale)
    if paint is None:
        raise PaintmixError(f"{quote_value(color)} holds many colours. Give one for each end of a ramp.")
    return paint, opacity


def _is_many(value: object) -> bool:
    return is_array(value) or (isinstance(value, list | tuple) and is_nested(value))


def _is_number(value: object) -> bool:
    return isinstance(value, float) or (isinstance(value, int) and abs(value) <= float_info.max)


def _checked(latent: object, size: int | None) -> Sequence[float]:
    if not (isinstance(latent, list | tuple) and latent and all(map(_is_number, latent))):
        raise PaintmixError(f"{quote_value(latent)} is not a latent. Make one with to_latent.")
    if size not in (None, len(latent)):
        raise PaintmixError(
            f"A latent has {len(latent)} numbers, and not {size}. Use one model and profile throughout."
        )
    return latent
