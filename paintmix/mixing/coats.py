"""Coats of paint over another colour: `glaze`, and how well a paint hides."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from paintmix import limits
from paintmix.box.ingredients import among_others, mixture_of, one_color, own_paints, single
from paintmix.color.colorimetry import Array, to_linear
from paintmix.color.notation import Color, UnitColor, checked_part, checked_scale, on_scale, rounded
from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import M65
from paintmix.models.layers import Ground, Layer, body
from paintmix.models.spectral import ABSORB, CLEAR, SCATTER, WASH, Spectral
from paintmix.names import name_key
from paintmix.paints.mixture import Mixture, MixtureLike
from paintmix.paints.palette import Paint, Palette, PaletteLike
from paintmix.pigments.identify import is_thinner, is_water
from paintmix.profile.profile import Profile

from .arrays.blocks import Block, Index, for_each_block
from .arrays.inputs import checked_colors, checked_parts, common_shape, without_channel_axis
from .coat_optics import coat_latent, coat_model, opacity_of, thin_scatter

if TYPE_CHECKING:
    from PIL.Image import Image

Terms = Sequence[tuple[object, float]]

_BLOCK = Block(8_192, 900)
_LUMINANCE = M65[1]


# The first that fits is taken, so the last, for arrays, may overlap the others.
@overload
def glaze(  # type: ignore[overload-overlap]
    coat: MixtureLike,
    over: MixtureLike,
    *,
    thickness: float = 1,
    palette: PaletteLike | None = None,
    profile: Profile | None = None,
    scale: Literal[255, 65535] | None = None,
) -> Color: ...
@overload
def glaze(
    coat: MixtureLike,
    over: MixtureLike,
    *,
    thickness: float = 1,
    palette: PaletteLike | None = None,
    profile: Profile | None = None,
    scale: Literal[1],
) -> UnitColor: ...
@overload
def glaze(  # type: ignore[overload-overlap]
    coat: MixtureLike,
    over: MixtureLike,
    *,
    thickness: float = 1,
    palette: PaletteLike | None = None,
    profile: Profile | None = None,
    scale: float | None,
) -> Color | UnitColor: ...
@overload
def glaze(
    coat: MixtureLike,
    over: MixtureLike | ArrayLike | Image,
    *,
    thickness: ArrayLike | Image = 1,
    palette: PaletteLike | None = None,
    profile: Profile | None = None,
    scale: float | None = None,
) -> Array: ...
def glaze(
    coat: MixtureLike,
    over: MixtureLike | ArrayLike | Image,
    *,
    thickness: ArrayLike | Image = 1,
    palette: PaletteLike | None = None,
    profile: Profile | None = None,
    scale: float | None = None,
) -> Color | UnitColor | Array:
    """Predict the colour of a coat of paint over a dry ground.

    Args:
        coat: A paint, a colour, or a dict of parts, which may hold Medium or Water.
        over: The ground: any of those, a Pillow image, or an array `(..., 3)`.
        thickness: 1 is one brushed coat, about 25 µm dry. It may be an array, which broadcasts with an image.
        palette: More paints to look names up in.
        profile: What is known of the paints, from `load_profile` or `calibrate`.
        scale: Numbers are sRGB 0-255. With `scale=1` or `scale=65535` they are read and returned on that scale.

    Returns:
        A Color for single colours, or a UnitColor with `scale=1`. Otherwise an array, which holds unrounded floats
        with `scale=1` or over an image of floats, and whole numbers for the rest.

    Example:
        >>> glaze({"Ultramarine Blue": 1, "Medium": 9}, over="#fcd300").hex
        '#608245'
        >>> glaze({"Ultramarine Blue": 1, "Medium": 9}, over=(0.988, 0.827, 0.0), scale=1).hex
        '#608245'
    """
    model = coat_model(profile)
    known = own_paints(palette, profile)
    scale = checked_scale(scale)
    is_image = not isinstance(over, Mapping) and single(over, known, scale) is None
    under = [] if is_image else terms_of(over)
    mixture, ground = coat_and_ground(terms_of(coat), under, known, partial(_mixture_on, scale))
    film = Film.of(mixture, profile)
    coats = _checked_coats(thickness)
    if is_image:
        return _over_image(film, checked_colors(over, scale), coats, scale)
    levels = film.over(ground_of(ground, model), coats.reshape(-1))
    if not coats.ndim:
        return on_scale(levels[0].tolist(), scale)
    return _as_samples(levels, scale, _sample_type(scale)).reshape(*coats.shape, 3)


def _mixture_on(scale: float | None, terms: Terms, known: Palette | None) -> Mixture:
    """Resolve single colours whose numbers are on `scale`, each with its part."""
    colors = [color.tolist() if isinstance(color, np.ndarray) else color for color, _ in terms]
    found = zip(among_others(colors, known, scale), terms, strict=True)
    return Mixture((paint or one_color(color, known), part) for paint, (color, part) in found)


def _sample_type(scale: float | None) -> DTypeLike:
    """Give the type of a result on this scale, as `mix` does, where no array of floats sets it."""
    return np.float64 if scale == 1 else np.uint16 if scale == 65535 else np.uint8


def _as_samples(levels: Array, scale: float | None, dtype: DTypeLike) -> Array:
    """Put sRGB levels of 0-255 on the caller's scale, rounded unless they are to be floats."""
    scaled = levels * ((scale or 255) / 255)
    return np.asarray(scaled if np.dtype(dtype).kind == "f" else np.rint(scaled), dtype)


def coat_colors(mixture: Mixture, ground: Mixture, coats: Sequence[float], profile: Profile | None) -> list[Color]:
    """Predict the colour of each number of coats of a mix over a ground."""
    film = Film.of(mixture, profile)
    levels = film.over(ground_of(ground, film.model), _checked_coats(list(coats)))
    return [rounded(each) for each in levels.tolist()]


class Hiding(NamedTuple):
    """The hiding power of one unthinned coat. The contrast `ratio` is its luminance over black to that over white.

    `word` is what tubes of its pigment usually say, moved by as much as a profile finds it to scatter more or less.
    A deep paint can have a ratio near 1 and still be "transparent": it darkens white, and cannot lighten black.
    """

    over_white: Color
    over_black: Color
    ratio: float
    word: str


def hiding(paint: Paint, profile: Profile | None) -> Hiding:
    """Predict a paint's hiding power, from one coat over white and one over black."""
    film = Film.of(Mixture([(paint, 1.0)]), profile)
    white, black = (film.over(ground, np.ones(1)) for ground in white_and_black(film.model))
    word = opacity_of(paint, profile)
    return Hiding(rounded(white[0].tolist()), rounded(black[0].tolist()), float(contrast_ratio(white, black)[0]), word)


def white_and_black(model: Spectral) -> list[Ground]:
    """Make the white ground and the black one that hiding is judged on."""
    return [ground_of(Mixture([(Paint(None, (level, level, level)), 1.0)]), model) for level in (255, 0)]


def contrast_ratio(over_white: Array, over_black: Array) -> Array:
    """Compute Y over black / Y over white, `(n,)`, from sRGB levels `(n, 3)` (as in ASTM D2805).

    It is 0 for a clear coat, and 1 for one that hides.
    """
    white, black = (to_linear(levels) @ _LUMINANCE + 1e-6 for levels in (over_white, over_black))
    return np.asarray(np.minimum(black / white, 1))


def coat_and_ground(
    coat: Terms, ground: Terms, known: Palette | None, resolve: Callable[[Terms, Palette | None], Mixture] = mixture_of
) -> tuple[Mixture, Mixture]:
    """Resolve a coat and its ground as one mix, so that indigo over Water is the tube, as it would be beside it.

    A ground that is one CSS name stays that colour: ivory or white is then a canvas, and not a tube. Indigo is not.
    """
    both = resolve([*coat, *ground], known)
    is_canvas = len(ground) == 1 and name_key(str(ground[0][0])) != "indigo"
    return Mixture(both[: len(coat)]), resolve(ground, known) if is_canvas else Mixture(both[len(coat) :])


def _checked_coats(thickness: object) -> Array:
    try:
        coats = checked_parts(thickness)
    except PaintmixError:
        given = thickness[0] if isinstance(thickness, list) and len(thickness) == 1 else thickness
        raise PaintmixError(
            f"{quote_value(given)} is not a thickness. Give a number of coats, 0 or more, such as 1 or 0.5."
        ) from None
    if coats.max(initial=0) > limits.COATS:
        raise PaintmixError(f"{coats.max():g} coats is past the limit of {limits.COATS:,}. Give fewer.")
    return coats.astype(float)


def ground_of(mixture: Mixture, model: Spectral) -> Ground:
    """Make the dry surface of a mix as `mix` shows it: opaque, or a wash."""
    paints, weights = _shares(mixture)
    return Ground.of_latents((model.latents_of(paints) @ weights)[:, None], float(weights @ weights), model)


class Film(NamedTuple):
    """Mixes as coats. Thinners only dilute, so `latent` `(size, n)` is of the other paints.

    `thin` `(BANDS, n)` is from `thin_scatter`, and `body` from `body_of`. `thinners` are what it is thinned with.
    """

    model: Spectral
    latent: Array
    thin: Array
    purity: float | Array
    body: float | Array
    thinners: Sequence[Paint]

    @classmethod
    def of(cls, mixture: Mixture, profile: Profile | None) -> Film:
        """Make the film of one mix of resolved paints."""
        model = coat_model(profile)
        paints = Mixture((paint, part) for paint, part in mixture if part > 0 and not is_thinner(paint))
        thinners = [(paint, part) for paint, part in mixture if part > 0 and is_thinner(paint)]
        solids, weights = _shares(paints or mixture)
        latent = (weights @ np.array([coat_latent(paint, profile) for paint in solids]))[:, None]
        thin = (weights @ np.array([thin_scatter(paint, profile) for paint in solids]))[:, None]
        left = float(body_of(sum(part for _, part in paints), thinners, model))
        return cls(model, latent, thin, float(weights @ weights), left, [thinner for thinner, _ in thinners])

    def over(self, ground: Ground, coats: Array) -> Array:
        """Predict the sRGB levels `(n, 3)` of so many coats `(n,)` over a ground."""
        gaps = self.model.gaps_array(self.latent, self.purity)
        sinks = any(is_water(thinner) for thinner in self.thinners)
        layer = Layer(self.latent[ABSORB], self.latent[SCATTER], self.thin, gaps, self.body, sinks)
        return layer.over(ground, coats).levels(self.model)


def body_of(paint: float | Array, thinners: Sequence[tuple[Paint, float | Array]], model: Spectral) -> Array:
    """The `body` of a coat of so many parts of paint and of each thinner."""
    medium = np.zeros(())
    clear_water = np.zeros(())
    for thinner, part in thinners:
        if is_water(thinner):
            clear_water = clear_water + part * (model.encode_paint(thinner)[CLEAR] or 1 / WASH)
        else:
            medium = medium + part
    return body(paint, clear_water, medium)


def terms_of(coat: object) -> list[tuple[object, float]]:
    """List a `MixtureLike` as colours with their parts, scaled so that the largest is 1."""
    terms = (
        [(color, checked_part(part)) for color, part in coat.items()] if isinstance(coat, Mapping) else [(coat, 1.0)]
    )
    most = max((part for _, part in terms), default=0) or 1
    return [(color, part / most) for color, part in terms]


def _shares(mixture: Mixture) -> tuple[list[Paint], Array]:
    """List each paint once, with its share of the whole."""
    merged = mixture.merged()
    if not merged:
        raise PaintmixError("A coat and its ground must each hold some paint. Make at least one part positive.")
    return merged.paints, np.array(merged.amounts) / sum(merged.amounts)


def _over_image(film: Film, image: Array, coats: Array, scale: float | None) -> Array:
    coats = without_channel_axis(coats, [image])
    shape = common_shape([image.shape[:-1]], [coats.shape])
    out = np.empty((*shape, 3), image.dtype if image.dtype.kind == "f" else _sample_type(scale))
    pixels = np.broadcast_to(image, out.shape)
    top = scale or 255
    thicknesses = np.broadcast_to(coats, shape)

    def fill(index: Index) -> None:
        colors = pixels[index].reshape(-1, 3)
        ground = Ground.of_colors(colors if top == 255 else colors * np.float64(255 / top), film.model)
        levels = film.over(ground, thicknesses[index].reshape(-1))
        out[index] = _as_samples(levels, scale, out.dtype).reshape(out[index].shape)

    for_each_block(fill, shape, _BLOCK, None)
    return out
