"""`lerp`: two colours mixed by the share of the second, as a drawing program asks for them."""

from __future__ import annotations

from paintmix.color.notation import AlphaColor, Color, UnitColor, checked_part, is_array
from paintmix.errors import PaintmixError, quote_value

from .plain import mix_two
from .predict import mix

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal, TypedDict, Unpack, overload

    from paintmix.color.colorimetry import Array
    from paintmix.paints.palette import PaletteLike
    from paintmix.profile.profile import Profile

    from .predict import Amount, Colors, OneColor

    class Options(TypedDict, total=False):
        """The keywords that do not change the type of a result."""

        model: str | None
        profile: Profile | None
        palette: PaletteLike | None


if TYPE_CHECKING:
    # The first that fits is taken, so the last, for arrays, may overlap the others.

    @overload
    def lerp(  # type: ignore[overload-overlap]
        c1: OneColor, c2: OneColor, t: float, *, scale: Literal[255, 65535] | None = None, **options: Unpack[Options]
    ) -> Color: ...
    @overload
    def lerp(c1: OneColor, c2: OneColor, t: float, *, scale: Literal[1], **options: Unpack[Options]) -> UnitColor: ...
    @overload
    def lerp(  # type: ignore[overload-overlap]
        c1: OneColor, c2: OneColor, t: float, *, scale: float | None, **options: Unpack[Options]
    ) -> Color | UnitColor: ...
    @overload
    def lerp(c1: Colors, c2: Colors, t: Amount, *, scale: float | None = None, **options: Unpack[Options]) -> Array: ...


def lerp(
    c1: Colors,
    c2: Colors,
    t: Amount,
    *,
    model: str | None = "pigment",
    profile: Profile | None = None,
    scale: float | None = None,
    palette: PaletteLike | None = None,
) -> Color | UnitColor | AlphaColor | Array:
    """Mix two colours as paint, with the share `t` of the second. It equals `mix([c1, c2], [1 - t, t])`.

    This is the twin of the exported JavaScript module's `lerp`. For a brush with a soft edge use `brush`, and for even
    steps use `ramp`.

    Args:
        c1, c2: Colours or arrays of them, in any form that `predict_mix` takes.
        t: From 0, which gives `c1`, to 1, which gives `c2`. It may be an array, and one of uint8 runs to 255.
        model: "pigment", "gslc-rgb" or "gslc-xyz". None gives the default of `mix`, such as a profile's best model.
        profile, scale, palette: As for `predict_mix`.

    Returns:
        A Color for single colours, or a UnitColor with `scale=1`. An AlphaColor if either colour is not opaque.
        An array if any argument is one.

    Raises:
        PaintmixError: If `t` is not a number from 0 to 1, or anything else is wrong in the arguments.

    Example:
        >>> lerp((0, 53, 123), (252, 211, 0), 0.5)
        Color(r=34, g=108, b=74)
        >>> lerp("#00357b", "#fcd300", 0.75).hex
        '#468842'
    """
    share = t if type(t) is float and 0.0 <= t <= 1.0 else checked_share(t, "t")
    parts = (1.0 - share, share)
    if profile is None and scale is None and palette is None and (color := mix_two(c1, c2, parts, model)):
        return color
    return mix((c1, c2), parts, model=model, profile=profile, scale=scale, palette=palette)


def checked_share(share: object, name: str) -> float | Array:
    """The argument `name`, which is a number from 0 to 1 or an array of them. One of uint8 runs to 255."""
    if is_array(share) or isinstance(share, list | tuple):
        from .arrays.latents import checked_coverage

        try:
            return checked_coverage(share)
        except PaintmixError as error:
            raise PaintmixError(
                f"{name} must hold only numbers from 0 to 1, or be of uint8, and it is {quote_value(share)}."
            ) from error
    try:
        if (number := checked_part(share)) <= 1:
            return number
    except PaintmixError:
        pass
    raise PaintmixError(f"{name} is {quote_value(share)}, and it must be a number from 0 to 1.")
