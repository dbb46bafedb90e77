"""A paint's K and S in a thin coat, where its opacity counts for more than it does in a mix."""

from __future__ import annotations

import numpy as np

from paintmix.color.colorimetry import Array, to_lab
from paintmix.models import get_model
from paintmix.models.layers import Ground
from paintmix.models.spectral import ABSORB, COAT, SCATTER, Spectral
from paintmix.names import name_key
from paintmix.optics.kubelka_munk import ks_to_internal_reflectance
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import identify_pigment
from paintmix.pigments.opacity import rated_scattering, typical_scattering, word_for
from paintmix.profile.measurements import Measurement
from paintmix.profile.profile import Profile, spectral_of

#: The SX of one coat of a clear film: it leaves black as it is.
_CLEAR_SCATTERING = 0.002
#: A coat shows how much it scatters only over a ground with less L* than this.
_DARK_GROUND = 50.0


def coat_model(profile: Profile | None) -> Spectral:
    """The profile's pigment model, or the uncalibrated one if it has none that knows of coats."""
    get_model(None, profile)
    return (profile and spectral_of(profile)) or Spectral()


def coat_latent(paint: Paint, profile: Profile | None) -> Array:
    """Give a paint's latent `(size,)` for laying it as a coat.

    A clear film has next to no S. Its K is what gives a coat that the profile measured, or else makes one coat on white
    its colour, by Beer and Lambert's law for light that passes twice. Other paints have the latents that they mix with.
    """
    model = coat_model(profile)
    if not _is_clear_film(paint, profile):
        return np.array(model.encode_paint(paint))
    alone = [coat for coat in _coats_of(paint, profile) if len(coat.parts) == 1 and not coat.flag]
    on_white = Measurement(((paint.label, 1),), paint.known_rgb(), over=(255, 255, 255))
    coat = min(alone, key=lambda coat: abs(coat.coats - 1), default=on_white)
    grounds = Ground.of_colors(np.array([coat.color, coat.over], float), model)
    coated, bare = ks_to_internal_reflectance(grounds.ks).T
    latent = np.zeros(model.latent_size)
    latent[ABSORB] = np.maximum(np.log(bare / coated) / (2 * COAT * coat.coats), 1e-6)
    latent[SCATTER] = _CLEAR_SCATTERING / COAT
    return latent


def opacity_of(paint: Paint, profile: Profile | None) -> str:
    """Give a paint's marked opacity, or else its pigment's usual one, moved by as much as a profile has found."""
    scattering = _scattering_power(coat_latent(paint, profile)) * _rated_scattering_factor(paint)
    return paint.marks.opacity or word_for(scattering)


def _is_clear_film(paint: Paint, profile: Profile | None) -> bool:
    """Tell whether all that is known of a paint's scattering is that it is marked transparent."""
    if paint.marks.opacity != "transparent" or identify_pigment(paint) is not None:
        return False
    return not any(coat.over and to_lab(coat.over)[0] < _DARK_GROUND for coat in _coats_of(paint, profile))


def _coats_of(paint: Paint, profile: Profile | None) -> list[Measurement]:
    coats = [swatch for swatch in profile.measurements if swatch.over] if profile else []
    return [coat for coat in coats if any(name_key(name) == name_key(paint.label) for name, _ in coat.parts)]


def thin_scatter(paint: Paint, profile: Profile | None) -> Array:
    """Estimate a paint's S `(BANDS,)` in a thin coat.

    The library's S comes from masstones and tints, and is too high for clear pigments. So it is lowered to the
    paint's marked opacity or its pigment's rating, unless the profile has seen coats of it.
    """
    scatter = coat_latent(paint, profile)[SCATTER]
    return scatter if _coats_of(paint, profile) else scatter * min(_rated_scattering_factor(paint), 1)


def _rated_scattering_factor(paint: Paint) -> float:
    """Divide the scattering that a paint's opacity rating implies by the library's. It is 1 with no rating."""
    pigment = identify_pigment(paint)
    rated = typical_scattering(paint.marks.opacity) or (rated_scattering(pigment) if pigment else None)
    return rated / _scattering_power(np.array(Spectral().encode_paint(paint))) if rated else 1.0


def _scattering_power(latent: Array) -> float:
    """Compute the SX of one coat of a latent `(size,)`, in the band of least K/S, where a dark ground shows most."""
    return float(COAT * latent[SCATTER][(latent[ABSORB] / latent[SCATTER]).argmin()])
