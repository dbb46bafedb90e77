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
from paintmix.models import get_model
from paintmix.models.base import Model
from paintmix.models.blending import mix_paints
from paintmix.paints.palette import Paint, PaletteLike

from .plain import mix_many, mix_two

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal, Protocol, TypedDict, Unpack, overload

    from numpy.typing import ArrayLike

    from paintmix.color.colorimetry import Array
    from paintmix.profile.profile import Profile

    class _Image(Protocol):
        """A Pillow image, or anything else that lends its pixels to NumPy."""

        @property
        def __array_interface__(self) -> Mapping[str, object]: ...

    class _Options(TypedDict, total=False):
        model: str | None
        profile: Profile | None
        palette: PaletteLike | None
        threads: int | None

    OneColor = str | Paint | Sequence[float]
    Colors = OneColor | ArrayLike | _Image
    Amount = float | ArrayLike | _Image

_PLAIN = (tuple, list)


if TYPE_CHECKING:
    # The first that fits is taken, so the last, for arrays, may overlap the others.

    @overload
    def predict_mix(  # type: ignore[overload-overlap]
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        scale: Literal[255, 65535] | None = None,
        alpha: Literal[False] = False,
        **options: Unpack[_Options],
    ) -> Color: ...
    @overload
    def predict_mix(
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        scale: Literal[1],
        alpha: Literal[False] = False,
        **options: Unpack[_Options],
    ) -> UnitColor: ...
    @overload
    def predict_mix(  # type: ignore[overload-overlap]
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        scale: float | None,
        alpha: Literal[False] = False,
        **options: Unpack[_Options],
    ) -> Color | UnitColor: ...
    @overload
    def predict_mix(  # type: ignore[overload-overlap]
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        scale: float | None = None,
        alpha: Literal[True],
        **options: Unpack[_Options],
    ) -> AlphaColor: ...
    @overload
    def predict_mix(  # type: ignore[overload-overlap]
        c1: OneColor,
        c2: OneColor,
        *,
        parts: Iterable[float] | None = ...,
        scale: float | None = None,
        alpha: bool,
        **options: Unpack[_Options],
    ) -> Color | UnitColor | AlphaColor: ...
    @overload
    def predict_mix(
        c1: Colors,
        c2: Colors,
        *,
        parts: Iterable[Amount] | None = ...,
        scale: float | None = None,
        alpha: bool = False,
        **options: Unpack[_Options],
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

    Plain colours are mixed by the paper's published matrix, "gslc-rgb", unless you choose another model. It works on
    the geometric mean of each channel, so it makes pure blue and pure yellow black. Pass `model="pigment"` to get the
    green that paint gives, or a `profile` of your own paints.

    Args:
        c1, c2: Hex, a CSS colour such as `rgb(0,53,123)`, `0,53,123`, three numbers, a paint's name, an array
            `(..., 3)`, a Pillow image, or a column of hex strings. Arrays broadcast.
            A fourth channel is straight alpha, which weights that colour's parts.
        parts: How much of each. Either may be an array, as a per-pixel mask.
        model: "gslc-rgb", "gslc-xyz" or "pigment". The default is the profile's, or else "gslc-rgb"; but it is
            "pigment" where a library pigment, Water or Medium is named.
        profile: From `load_profile`: the user's paints, and the models as fitted to them.
        scale: Numbers are sRGB 0-255. With `scale=1` or `scale=65535` they are read and returned on that scale.
        palette: More paints to look names up in.
        threads: The most that large arrays may use. The default is PAINTMIX_THREADS, or else one for each core.
        alpha: Always give four channels. Otherwise there are four only if some colour is not opaque.

    Returns:
        For single colours, a Color. It is a UnitColor with `scale=1`, and an AlphaColor if it has four channels.
        For arrays, an array: uint8 for integers, and unrounded for floats. Alpha is the mean by parts.

    Raises:
        PaintmixError: For anything wrong in the arguments.

    Example:
        >>> predict_mix("Admiral Blue", "King's Gold")
        Color(r=116, g=117, b=90)
        >>> predict_mix("#0000ff", "#ffff00").hex
        '#000000'
        >>> predict_mix("#0000ff", "#ffff00", model="pigment").hex
        '#17825a'
        >>> predict_mix("#00357b", "#fcd300", parts=(1, 3), model="pigment").hex
        '#468842'
    """
    is_plain = profile is None and palette is None and scale is None and alpha is False
    if is_plain and (color := mix_two(c1, c2, parts, model)):
        return color
    return _mix((c1, c2), parts, model, profile, scale, palette, threads, alpha)


if TYPE_CHECKING:

    @overload
    def mix(  # type: ignore[overload-overlap]
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        scale: Literal[255, 65535] | None = None,
        alpha: Literal[False] = False,
        **options: Unpack[_Options],
    ) -> Color: ...
    @overload
    def mix(
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        scale: Literal[1],
        alpha: Literal[False] = False,
        **options: Unpack[_Options],
    ) -> UnitColor: ...
    @overload
    def mix(  # type: ignore[overload-overlap]
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        scale: float | None,
        alpha: Literal[False] = False,
        **options: Unpack[_Options],
    ) -> Color | UnitColor: ...
    @overload
    def mix(  # type: ignore[overload-overlap]
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        scale: float | None = None,
        alpha: Literal[True],
        **options: Unpack[_Options],
    ) -> AlphaColor: ...
    @overload
    def mix(  # type: ignore[overload-overlap]
        colors: Iterable[OneColor],
        parts: Iterable[float] | None = None,
        *,
        scale: float | None = None,
        alpha: bool,
        **options: Unpack[_Options],
    ) -> Color | UnitColor | AlphaColor: ...
    @overload
    def mix(
        colors: Iterable[Colors],
        parts: Iterable[Amount] | None = None,
        *,
        scale: float | None = None,
        alpha: bool = False,
        **options: Unpack[_Options],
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
    """Predict the colour of any number of paints mixed.

    Args:
        colors: The colours, each in any form that `predict_mix` takes. Or a dict of colour to parts, such as a recipe's
            `parts`.
        parts: How much of each colour, as a number or an array. The default is equal parts.
        model, profile, scale, palette, threads, alpha: As for `predict_mix`.

    Returns:
        What `predict_mix` does: a Color for single colours, and an array for arrays. The order of the colours does not
        matter.

    Raises:
        PaintmixError: For anything wrong in the arguments.

    Example:
        >>> mix(["Flag Red", "King's Gold", "White"], [1, 2, 8], model="pigment").hex
        '#fbaa8a'
        >>> mix({"Ultramarine Blue": 1, "Titanium White": 4}).hex
        '#91adeb'
    """
    if profile is None and palette is None and scale is None and alpha is False and isinstance(colors, _PLAIN):
        color = mix_two(colors[0], colors[1], parts, model) if len(colors) == 2 else mix_many(colors, parts, model)
        if color:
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
