"""Each entry of the catalogue, with its K and S in bands."""

from __future__ import annotations

import numpy as np

from paintmix.color.colorimetry import Array, from_linear
from paintmix.optics import kubelka_munk as km
from paintmix.pigments.library import SURFACE

from . import bands
from .catalogue import ENTRIES, KIMERA_TO_ORDINARY, Entry
from .sources import SEEN, Optics, Sources

_CREDITS = {
    "kimera": "Iwanicki",
    "revigo": "Geldof et al. 2018",
    "kremer": "Deborah 2022",
    "walter": "Walter et al. 2023",
}
#: No paint scatters less than this, in titanium white's units, since its binder and filler scatter too.
_LEAST_SCATTER = 0.02
#: On a card it is the ink's filler that scatters, so a transparent pigment's S is held to this many times that of the
#: pigment that it is like.
_MOST_CLEAR_SCATTER = 2.0
#: Pigments like these are transparent as paint.
_CLEAR = ("Quinacridone", "Phthalo")
#: A masstone with less luminance than this shows the bronze of its surface as much as its own colour.
_BRONZED = 0.02
#: A dark pigment whose K varies this many times over has a hue.
_COLOURED = 3.0
#: The least reflectance of a dark pigment with a hue, where it absorbs least.
_LEAST_WINDOW = 0.04
#: Titanium white is the unit, and carbon takes up so much binder that no maker can load more of it than others do.
_AS_SOLD = ("kimera white", "kimera black")


def build_pigments(sources: Sources) -> dict[Entry, Optics]:
    """In the catalogue's order."""
    fine = {entry.name: _measured(entry, sources) for entry in ENTRIES}
    for entry in ENTRIES:
        if entry.like:
            factor = sources.walter_strength(*entry.factor) if isinstance(entry.factor, tuple) else entry.factor
            fine[entry.name] = fine[entry.name].scaled(
                factor * fine[entry.like].tinting_power / fine[entry.name].tinting_power
            )
        if entry.like.startswith(_CLEAR):
            absorb, scatter = fine[entry.name]
            fine[entry.name] = Optics(
                absorb, scatter * min(1, _MOST_CLEAR_SCATTER * fine[entry.like].scatter.min() / scatter.min())
            )
    return {entry: bands.in_bands(_as_paint(entry, fine[entry.name]), fine["Titanium White"]) for entry in ENTRIES}


def describe(entry: Entry, optics: Optics) -> dict[str, object]:
    """A pigment as `pigments.json` holds it."""
    source, sample = entry.source.split(maxsplit=1)
    absorb, scatter = (np.array(significant(values)) for values in optics)
    masstone = from_linear(bands.to_light() @ km.ks_to_reflectance(absorb / scatter)).clip(0, 255)
    return {
        "name": entry.name,
        "codes": entry.code.split(),
        "aliases": [alias for alias in entry.aliases.split(", ") if alias],
        "color": np.rint(masstone).astype(int).tolist(),
        "k": absorb.tolist(),
        "s": scatter.tolist(),
        "measured": not entry.like,
        "source": f"{_CREDITS[source]}: {source.title()} {sample}",
    }


def significant(values: Array) -> list[float]:
    """To four figures."""
    return [float(f"{value:.4g}") for value in values]


def _measured(entry: Entry, sources: Sources) -> Optics:
    source, sample = entry.source.split(maxsplit=1)
    read = {"kimera": sources.kimera, "revigo": sources.revigo, "kremer": sources.kremer, "walter": sources.walter}
    optics = Optics(*np.exp(np.log([read[source](each) for each in sample.split(" and ")]).mean(axis=0)))
    if entry.name.startswith("Cadmium"):
        optics = _with_band_gap(optics)
    return optics.scaled(KIMERA_TO_ORDINARY) if source == "kimera" and entry.source not in _AS_SOLD else optics


def _with_band_gap(optics: Optics) -> Optics:
    """A semiconductor absorbs all light that is bluer than its edge. A card hides that, so reds tint pink."""
    return Optics(np.maximum.accumulate(optics.absorb[::-1])[::-1], optics.scatter)


def _as_paint(entry: Entry, optics: Optics) -> Optics:
    wetted = Optics(optics.absorb, optics.scatter * entry.wetted)
    return _with_surface(with_binder(_without_bronze(wetted)))


def _without_bronze(optics: Optics) -> Optics:
    """A very dark pigment mirrors the light that it absorbs most. Taken for scattering, that turns violet brown."""
    absorb, scatter = optics
    if bands.fine_to_light()[1] @ km.ks_to_reflectance(absorb / scatter) > _BRONZED:
        return optics
    window = absorb[SEEN].min()
    least = window / km.reflectance_to_ks(_LEAST_WINDOW) if optics.tinting_power > _COLOURED * window else 0.0
    return Optics(absorb, np.minimum(scatter, scatter[absorb.argmin()]).clip(least))


def _with_surface(optics: Optics) -> Optics:
    """Scattering in proportion to K caps K/S, so darks keep their surface's light, alone or mixed, and tints stay."""
    return Optics(optics.absorb, optics.scatter + optics.absorb / km.reflectance_to_ks(SURFACE))


def with_binder(optics: Optics) -> Optics:
    """No less scattering than a paint has."""
    return Optics(optics.absorb, np.maximum(optics.scatter, _LEAST_SCATTER))
