"""`glaze`: one coat of paint over another colour."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays.blocks import Block, Index, for_each_block
from .arrays.inputs import checked_colors, checked_parts, common_shape, without_channel_axis
from .core import limits
from .core.color import Color, checked_part, rounded
from .core.colorimetry import Array
from .core.errors import PaintmixError
from .core.models import get_model
from .core.models.kubelka_munk import coat_ratio
from .core.models.spectral import ABSORB, COAT, SCATTER, Spectral
from .core.models.ties import is_thinner
from .core.palette import Mixture, Paint, PaletteLike
from .ingredients import mixture_of, own_paints, single
from .painter.profile import Profile, spectral_of

#: A paint, a colour, or a dict of those to their parts.
Coat = str | Paint | Sequence[float] | Mapping[str, float]
_BLOCK = Block(8_192, 900)


def glaze(
    coat: Coat,
    over: Coat | ArrayLike,
    *,
    thickness: float | ArrayLike = 1,
    palette: PaletteLike | None = None,
    profile: Profile | None = None,
) -> Color | Array:
    """Predict the colour of a coat of paint over a dry ground.

    Args:
        coat: A paint, a colour, or a dict of parts, which may hold Medium or Water.
        over: Any of those, or an image.
        thickness: 1 is one brushed coat, about 25 µm dry. It may be an array, which broadcasts with an image.
        palette, profile: As for `mix`.

    Returns:
        A Color for single colours. Otherwise an array: uint8, or unrounded floats over an image of floats.
    """
    model, known = coat_model(profile), own_paints(palette, profile)
    ground = None if isinstance(over, Mapping) else single(over, known)
    is_image = ground is None and not isinstance(over, Mapping)
    terms, under = _terms(coat), [] if is_image else _terms(over)
    # Resolved together, so that indigo over Water is the tube, as it would be beside it.
    both = mixture_of([*terms, *under], known)
    film, coats = Film.of(both[: len(terms)], model), checked_parts(thickness)
    limits.check(int(np.ceil(coats.max(initial=0))), limits.COATS, "coats", "Any paint has hidden its ground by then.")
    if not is_image:
        colors = film.over(Ground.of(both[len(terms) :], model), coats.reshape(-1))
        return np.rint(colors).astype(np.uint8).reshape(*coats.shape, 3) if coats.ndim else rounded(colors[0].tolist())
    return _over_image(film, checked_colors(over, None), coats)


def coat_model(profile: Profile | None) -> Spectral:
    """The profile's pigment model, or the uncalibrated one if it has none that knows of coats."""
    get_model(None, profile)
    return (profile and spectral_of(profile)) or Spectral()


class Ground(NamedTuple):
    """What coats are laid on: its K/S `(BANDS, n)`, and the levels `(3, n)` that its colour has beyond those."""

    ratios: Array
    gaps: Array

    @classmethod
    def of(cls, mixture: Mixture, model: Spectral) -> Ground:
        """A mix as `mix` shows it: opaque, or a wash."""
        latent, purity = _summed(mixture, model)
        return cls(model.ratios_array(latent), model.gaps_array(latent, purity))


class Film(NamedTuple):
    """A mix as a coat. Its thinners only dilute it, so `latent` `(size, 1)` is of the rest, which is the share `body`."""

    model: Spectral
    latent: Array
    purity: float
    body: float

    @classmethod
    def of(cls, mixture: Mixture, model: Spectral) -> Film:
        """From resolved paints."""
        paints = [(paint, part) for paint, part in mixture if part > 0 and not is_thinner(paint)]
        latent, purity = _summed(paints or mixture, model)
        return cls(model, latent, purity, sum(part for _, part in paints) / sum(part for _, part in mixture))

    def over(self, ground: Ground, coats: Array) -> Array:
        """The levels `(n, 3)` of so many coats `(n,)`. The ground's own gap gives way to the paint's as it is hidden."""
        absorb, scatter, thickness = self.latent[ABSORB], self.latent[SCATTER], COAT * self.body * coats
        ratios = coat_ratio(absorb, scatter, thickness, ground.ratios)
        shows = np.exp(-2 * thickness * np.sqrt(absorb * (absorb + 2 * scatter))).mean(axis=0)
        gaps = shows * ground.gaps + (1 - shows) * self.model.gaps_array(self.latent, self.purity)
        return np.asarray((self.model.seen_array(ratios) + gaps).clip(0, 255).T)


def _terms(coat: object) -> list[tuple[object, float]]:
    terms = (
        [(color, checked_part(part)) for color, part in coat.items()] if isinstance(coat, Mapping) else [(coat, 1.0)]
    )
    most = max((part for _, part in terms), default=0)
    if not most:
        raise PaintmixError("A coat and its ground must each hold some paint. Make at least one part positive.")
    return [(color, part / most) for color, part in terms]


def _summed(mixture: Mixture, model: Spectral) -> tuple[Array, float]:
    shares: dict[Paint, float] = {}
    for paint, part in mixture:
        shares[paint] = shares.get(paint, 0.0) + part
    weights = np.array(list(shares.values())) / sum(shares.values())
    return (weights @ np.array([model.encode_paint(paint) for paint in shares]))[:, None], float(weights @ weights)


def _over_image(film: Film, image: Array, coats: Array) -> Array:
    coats = without_channel_axis(coats, [image])
    shape = common_shape([image.shape[:-1]], [coats.shape])
    out = np.empty((*shape, 3), image.dtype if image.dtype.kind == "f" else np.uint8)
    pixels, thicknesses = np.broadcast_to(image, out.shape), np.broadcast_to(coats, shape)

    def fill(index: Index) -> None:
        latents = film.model.encode_array(pixels[index].reshape(-1, 3).T, np.dtype(np.float64))
        ground = Ground(film.model.ratios_array(latents), film.model.gaps_array(latents, 1.0))
        levels = film.over(ground, thicknesses[index].reshape(-1).astype(float))
        out[index] = (levels if out.dtype.kind == "f" else np.rint(levels)).reshape(out[index].shape)

    for_each_block(fill, shape, _BLOCK, None)
    return out
