"""Predict the colour of mixed paint: `predict_mix` for two paints, and `mix` for any number."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from paintmix.box.ingredients import among_others, default_model, own_paints
from paintmix.color.notation import (
    AlphaColor,
    Color,
    UnitColor,
    checked_part,
    checked_scale,
    is_array,
    on_scale,
    split_alpha,
    with_alpha,
)
from paintmix.errors import PaintmixError, quote_value
from paintmix.models import DEFAULT, MODELS, get_model
from paintmix.models.base import Model
from paintmix.models.blending import mix_paints
from paintmix.paints.palette import Paint, PaletteLike

from .text_pairs import mix_texts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal, overload

    from numpy.typing import ArrayLike

    from paintmix.color.colorimetry import Array
    from paintmix.profile.profile import Profile

    OneColor = str | Paint | Sequence[float]
    Colors = OneColor | ArrayLike
    Amount = float | ArrayLike

_HUGE = 1 << 50
_PLAIN = (tuple, list)


if TYPE_CHECKING:
    # The first that fits is taken, so the last, for arrays, may overlap the others.

    @overload
    def predict_mix(  # type: ignore[overload-overlap]
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        model: str | None = None,
        profile: Profile | None = None,
        scale: Literal[255, 65535] | None = None,
        palette: PaletteLike | None = None,
        threads: int | None = None,
    ) -> Color: ...
    @overload
    def predict_mix(
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        model: str | None = None,
        profile: Profile | None = None,
        scale: Literal[1],
        palette: PaletteLike | None = None,
        threads: int | None = None,
    ) -> UnitColor: ...
    @overload
    def predict_mix(  # type: ignore[overload-overlap]
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        model: str | None = None,
        profile: Profile | None = None,
        scale: float,
        palette: PaletteLike | None = None,
        threads: int | None = None,
    ) -> Color | UnitColor: ...
    @overload
    def predict_mix(  # type: ignore[overload-overlap]
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        model: str | None = None,
        profile: Profile | None = None,
        scale: float | None = None,
        palette: PaletteLike | None = None,
        threads: int | None = None,
        alpha: bool,
    ) -> Color | UnitColor | AlphaColor: ...
    @overload
    def predict_mix(
        c1: Colors,
        c2: Colors,
        *,
        parts: Iterable[Amount] | None = ...,
        model: str | None = None,
        profile: Profile | None = None,
        scale: float | None = None,
        palette: PaletteLike | None = None,
        threads: int | None = None,
        alpha: bool = False,
    ) -> Array: ...


def predict_mix(
    c1: Colors,
    c2: Colors,
    *,
    parts: Iterable[Amount] | None = (1, 1),
    model: str | None = None,
    profile: Profile | None = None,
    scale: float | None = None,
    palette: PaletteLike | None = None,
    threads: int | None = None,
    alpha: bool = False,
) -> Color | UnitColor | AlphaColor | Array:
    """Predict the colour of two paints mixed.

    Args:
        c1, c2: Hex, a CSS colour such as `rgb(0,53,123)`, `0,53,123`, three numbers, a paint's name, or an array
            `(..., 3)`. Arrays broadcast. A fourth channel is straight alpha, which weights that colour's parts.
        parts: How much of each. Either may be an array, as a per-pixel mask.
        model: "gslc-rgb", "gslc-xyz" or "pigment". The default is the profile's, or else "gslc-rgb"; but it is
            "pigment" where a library pigment, Water or Medium is named.
        profile: From `load_profile`: the user's paints, and the models as fitted to them.
        scale: Numbers are sRGB 0-255. With `scale=1` or `scale=65535` they are read and returned on that scale.
        palette: More paints to look names up in.
        threads: The most that large arrays may use. The default is PAINTMIX_THREADS, or else one for each core.
        alpha: Always give four channels. Otherwise there are four only if some colour is not opaque.

    Returns:
        A Color for single colours. Otherwise an array: uint8 for integers, unrounded for floats.
        Its alpha, if it has one, is the mean by parts.

    Raises:
        PaintmixError: For anything wrong in the arguments.

    Example:
        >>> predict_mix("#00357b", "#fcd300", model="pigment")
        Color(r=34, g=108, b=74)
        >>> predict_mix("#00357b", "#fcd300", parts=(1, 3), model="pigment").hex
        '#468842'
    """
    # The embedded case, two triples of ints in whole parts, skips the general checks, which makes it several times
    # faster. That is the reason for these dense tests.
    has_options = profile is not None or palette is not None or scale is not None or alpha is not False
    if not has_options and isinstance(c1, _PLAIN) and isinstance(c2, _PLAIN) and type(parts) is tuple:
        try:
            (r1, g1, b1), (r2, g2, b2), (p1, p2) = c1, c2, parts
            chosen = MODELS[DEFAULT if model is None else model]
        except (ValueError, KeyError, TypeError):
            pass
        else:
            if (
                type(r1) is int and type(g1) is int and type(b1) is int and type(p1) is int
                and type(r2) is int and type(g2) is int and type(b2) is int and type(p2) is int
                and not (r1 | g1 | b1 | r2 | g2 | b2) >> 8 and 0 < p1 < _HUGE and 0 < p2 < _HUGE
            ):  # fmt: skip
                one, other = (r1, g1, b1), (r2, g2, b2)
                if p1 == p2:
                    r, g, b = chosen.pair(one, other)
                else:
                    r, g, b = chosen.mix_two(one, other, p1 / (p1 + p2), p2 / (p1 + p2))
                return tuple.__new__(Color, (round(r), round(g), round(b)))
    elif not has_options and type(c1) is str and type(c2) is str and (color := mix_texts(c1, c2, parts, model)):
        return color
    return _mix((c1, c2), parts, model, profile, scale, palette, threads, alpha)


if TYPE_CHECKING:

    @overload
    def mix(  # type: ignore[overload-overlap]
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        model: str | None = None,
        profile: Profile | None = None,
        scale: Literal[255, 65535] | None = None,
        palette: PaletteLike | None = None,
        threads: int | None = None,
    ) -> Color: ...
    @overload
    def mix(
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        model: str | None = None,
        profile: Profile | None = None,
        scale: Literal[1],
        palette: PaletteLike | None = None,
        threads: int | None = None,
    ) -> UnitColor: ...
    @overload
    def mix(  # type: ignore[overload-overlap]
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        model: str | None = None,
        profile: Profile | None = None,
        scale: float,
        palette: PaletteLike | None = None,
        threads: int | None = None,
    ) -> Color | UnitColor: ...
    @overload
    def mix(  # type: ignore[overload-overlap]
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        model: str | None = None,
        profile: Profile | None = None,
        scale: float | None = None,
        palette: PaletteLike | None = None,
        threads: int | None = None,
        alpha: bool,
    ) -> Color | UnitColor | AlphaColor: ...
    @overload
    def mix(
        colors: Iterable[Colors],
        parts: Iterable[Amount] | None = None,
        *,
        model: str | None = None,
        profile: Profile | None = None,
        scale: float | None = None,
        palette: PaletteLike | None = None,
        threads: int | None = None,
        alpha: bool = False,
    ) -> Array: ...


def mix(
    colors: Iterable[Colors],
    parts: Iterable[Amount] | None = None,
    *,
    model: str | None = None,
    profile: Profile | None = None,
    scale: float | None = None,
    palette: PaletteLike | None = None,
    threads: int | None = None,
    alpha: bool = False,
) -> Color | UnitColor | AlphaColor | Array:
    """Predict the colour of any number of paints mixed. See `predict_mix` for the arguments and the result.

    `parts` has one entry for each colour and defaults to equal parts. `colors` may instead be a dict of colour to
    parts, such as a recipe's `.parts`.

    Example:
        >>> mix({"Ultramarine Blue": 1, "Titanium White": 4}).hex
        '#91adeb'
    """
    has_options = profile is not None or palette is not None or scale is not None or alpha is not False
    if not has_options and isinstance(colors, _PLAIN) and len(colors) == 2:
        c1, c2 = colors
        if type(c1) is str and type(c2) is str and (color := mix_texts(c1, c2, parts, model)):
            return color
    return _mix(colors, parts, model, profile, scale, palette, threads, alpha)


def _mix(
    colors: Iterable[Colors],
    parts: Iterable[Amount] | None,
    model: str | None,
    profile: Profile | None,
    scale: float | None,
    palette: PaletteLike | None,
    threads: int | None,
    alpha: bool,
) -> Color | UnitColor | AlphaColor | Array:
    chosen = get_model(model, profile)
    checked_scale(scale)
    if not isinstance(alpha, bool):
        raise PaintmixError(f"alpha={quote_value(alpha)} must be True or False. Give an opacity as a fourth channel.")
    listed, amounts = listed_terms(colors, parts)
    known = own_paints(palette, profile)
    split = [
        (color, 1.0) if known and isinstance(color, str) and color in known else split_alpha(color, scale)
        for color in listed
    ]
    paints = among_others([color for color, _ in split], known, scale)
    opacities = [opacity for _, opacity in split]
    singles = [paint for paint in paints if paint is not None]
    if model is None:
        chosen = get_model(default_model(singles, profile), profile)
    if len(singles) < len(paints) or any(
        type(a) is not int and (is_array(a) or isinstance(a, _PLAIN)) for a in amounts
    ):
        from .arrays import mix_arrays

        sources = [
            _pixel(paint, opacity, scale) if paint and opacity < 1 else paint or color
            for paint, color, opacity in zip(paints, listed, opacities, strict=True)
        ]
        return mix_arrays(chosen, sources, amounts, scale, threads, alpha=alpha)
    checked = [checked_part(amount) for amount in amounts]
    if alpha or min(opacities) < 1:
        return _translucent_mix(chosen, singles, checked, opacities, scale)
    return on_scale(mix_paints(chosen, singles, checked), scale)


def _translucent_mix(
    model: Model, paints: list[Paint], parts: list[float], opacities: list[float], scale: float | None
) -> AlphaColor:
    """Each colour's parts are weighted by its alpha. Where nothing shows, the colour is that of the parts alone."""
    most = max(parts) or 1.0
    shares = [part / most for part in parts]
    shown = [share * opacity for share, opacity in zip(shares, opacities, strict=True)]
    rgb = mix_paints(model, paints, shown if any(shown) else shares)
    return with_alpha(rgb, sum(shown) / sum(shares), scale)


def _pixel(paint: Paint, opacity: float, scale: float | None) -> Array:
    """A translucent colour as an array, of a type that does not widen the result's."""
    import numpy as np

    dtype = np.float32 if scale == 1 else np.uint16 if scale == 65535 else np.uint8
    return np.array(with_alpha(paint.known_rgb(), opacity, scale), dtype)


def listed_terms(colors: Iterable[object], parts: Iterable[object] | None) -> tuple[list[object], list[object]]:
    """The colours and their parts, as two lists of one length."""
    if parts is None and isinstance(colors, Mapping):
        parts = colors.values()
    listed = _listed(colors, "colors")
    amounts: list[object] = [1] * len(listed) if parts is None else _listed(parts, "parts")
    if not listed:
        raise PaintmixError("There is nothing to mix: give at least one colour.")
    if len(amounts) != len(listed):
        raise PaintmixError(f"There are {len(listed)} colours but {len(amounts)} parts. Give one part for each colour.")
    return listed, amounts


def _listed(values: Iterable[object], argument: str) -> list[object]:
    if not isinstance(values, str | bytes | set | frozenset):
        try:
            return list(values)
        except TypeError:
            pass
    raise PaintmixError(f"{argument}={quote_value(values)} must be a list with one entry for each paint.")
