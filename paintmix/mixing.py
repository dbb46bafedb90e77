"""`predict_mix` and `mix`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from .core.blending import mix_paints
from .core.color import Color, UnitColor, checked_part, checked_scale, is_array, on_scale
from .core.errors import PaintmixError, quote_value
from .core.models import DEFAULT, MODELS, get_model
from .core.palette import Paint, PaletteLike
from .ingredients import among_others, default_model, own_paints

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal, overload

    from numpy.typing import ArrayLike

    from .core.colorimetry import Array
    from .painter.profile import Profile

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
) -> Color | UnitColor | Array:
    """Predict the colour of two paints mixed.

    Args:
        c1, c2: Hex, a CSS colour such as `rgb(0,53,123)`, `0,53,123`, three numbers, a paint's name, or an array
            `(..., 3)`. Arrays broadcast.
        parts: How much of each. Either may be an array, as a per-pixel mask.
        model: "gslc-rgb", "gslc-xyz" or "pigment". The default is the profile's, or else "gslc-rgb"; but it is
            "pigment" where a library pigment, Water or Medium is named.
        profile: From `load_profile`: the user's paints, and the models as fitted to them.
        scale: Numbers are sRGB 0-255. With `scale=1` or `scale=65535` they are read and returned on that scale.
        palette: More paints to look names up in.
        threads: The most that large arrays may use. The default is PAINTMIX_THREADS, or else one for each core.

    Returns:
        A Color for single colours. Otherwise an array: uint8 for integers, unrounded for floats.

    Raises:
        PaintmixError: For anything wrong in the arguments.
    """
    # The embedded case, two triples of ints in whole parts, skips the general checks, which makes it several times
    # faster. That is the reason for these dense tests.
    has_options = profile is not None or palette is not None or scale is not None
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
    return mix((c1, c2), parts, model=model, profile=profile, scale=scale, palette=palette, threads=threads)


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
    def mix(
        colors: Iterable[Colors],
        parts: Iterable[Amount] | None = None,
        *,
        model: str | None = None,
        profile: Profile | None = None,
        scale: float | None = None,
        palette: PaletteLike | None = None,
        threads: int | None = None,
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
) -> Color | UnitColor | Array:
    """Predict the colour of any number of paints mixed. See `predict_mix` for the arguments and the result.

    `parts` has one entry for each colour and defaults to equal parts. `colors` may instead be a dict of colour to
    parts, such as a recipe's `.parts`.
    """
    chosen = get_model(model, profile)
    checked_scale(scale)
    listed, amounts = listed_terms(colors, parts)
    known = own_paints(palette, profile)
    paints = among_others(listed, known, scale)
    singles = [paint for paint in paints if paint is not None]
    if model is None:
        chosen = get_model(default_model(singles, profile), profile)
    if len(singles) < len(paints) or any(
        type(a) is not int and (is_array(a) or isinstance(a, _PLAIN)) for a in amounts
    ):
        from .arrays import mix_arrays

        sources = [paint or color for paint, color in zip(paints, listed, strict=True)]
        return mix_arrays(chosen, sources, amounts, scale, threads)
    rgb = mix_paints(chosen, singles, [checked_part(amount) for amount in amounts])
    return on_scale(rgb, scale)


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
