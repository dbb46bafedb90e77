"""K and S at every 10 nm, from the four open sets of spectra. docs/pigments.md credits them.

K and S are in the units of titanium white's scattering, except for Kremer's cards, which have no tints to compare.
"""

from __future__ import annotations

import csv
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from paintmix.color.colorimetry import Array
from paintmix.io.recipe_text import parse_recipe
from paintmix.optics import kubelka_munk as km
from paintmix.profile.measurements import WAVELENGTHS

#: The reflectance that is gloss in each set: just under the least that its darkest samples return.
_GLOSS = {"kimera": 0.024, "revigo": 0.036, "kremer": 0.044}
#: At most this share of a sample's least reflectance is taken for gloss, since a matt sample returns less.
_MOST_GLOSS = 0.9
#: The reflectance under the lightest and the darkest of a Kremer card's shades, as its clearest films show them.
_CARD_GROUNDS = (0.88, 0.02)
_SCATTER_STEP = 0.05  # σ of the change in log S over 10 nm; scattering has no sharp bands
_ABSORB_BEND = 0.35  # σ of the second difference of log K
_LEAST_ABSORB = 3e-4  # of its peak; below this, the K of a pigment in epoxy is noise
_NOISE = 0.008  # σ of the square root of reflectance
#: The wavelengths that the eye sees well, from 430 to 660 nm.
SEEN = slice(3, 27)


class Optics(NamedTuple):
    """Absorption and scattering at each of WAVELENGTHS."""

    absorb: Array
    scatter: Array

    def scaled(self, factor: float) -> Optics:
        """The same pigment at another concentration."""
        return Optics(self.absorb * factor, self.scatter * factor)

    @property
    def tinting_power(self) -> float:
        """K in the part of the spectrum that it absorbs most: the mean of the top third of SEEN."""
        return float(np.exp(np.sort(np.log(self.absorb[SEEN]))[-8:].mean()))


class Sources:
    """The sets in a folder. Each method gives one pigment, by its name or number in that set."""

    def __init__(self, folder: Path) -> None:
        self._kimera, revigo, self._cards, self._walter = (
            _rows(folder / f"{name}.csv")
            for name in ("kimera-acrylic", "revigo-oil", "kremer-cards", "walter-epoxy-ks")
        )
        self._revigo = [row for row in revigo if row["ground"] == "white"]
        self._titanium = Optics(km.reflectance_to_ks(_matt(self._kimera[0], "kimera")), np.ones(len(WAVELENGTHS)))
        zinc = next(row for row in self._revigo if row["recipe"] == "ZincWhite")
        scatter = self._walter_row("PW4", "S") / self._walter_row("PW6", "S")
        self._zinc = Optics(km.reflectance_to_ks(_matt(zinc, "revigo")) * scatter, scatter)

    def kimera(self, name: str) -> Optics:
        """From its masstone and its tint with titanium white."""
        return (
            self._titanium if name == "white" else _from_mixes(self._kimera, name, {"white": self._titanium}, "kimera")
        )

    def revigo(self, name: str) -> Optics:
        """From its masstone and its tints with zinc white. Lead white is found from its greys with bone black."""
        if name == "ZincWhite":
            return self._zinc
        known = {"ZincWhite": self._zinc}
        if name == "LeadWhite":
            known = {other: self.revigo(other) for other in ("BoneBlack", "CobaltBlue", "ViridianGreen")}
        return _from_mixes(self._revigo, name, known, "revigo")

    def kremer(self, number: str) -> Optics:
        """From a printed card, in no particular units.

        The card's shades seem to be one film over white and over black, which gives K and S. Read so, the pigments
        that were also measured as paint come out duller than they are. Read as an opaque layer, they come out purer.
        The geometric mean of the two readings is used.
        """
        rows = [row for row in self._cards if row["kremer_no"] == number]
        # Of two printings of one pigment, the thinner shows more of its spectrum.
        clean = max((row for row in rows if row["shade"] == "4"), key=lambda row: _spectrum(row).mean())
        shades = {row["shade"]: row for row in rows if row["patch"] == clean["patch"]}
        least = min(_spectrum(row).min() for row in shades.values())
        seen = np.array([_matt(shades[shade], "kremer", least) for shade in "41"])
        grounds = np.array(_CARD_GROUNDS)[:, None]
        as_opaque = km.reflectance_to_ks(seen[0])
        as_film = _fitted(
            lambda optics: km.ks_to_reflectance(km.layer_ks(*optics, 1.0, km.reflectance_to_ks(grounds))),
            seen,
            as_opaque,
        )
        return Optics(np.sqrt(as_film.absorb * as_opaque), np.sqrt(as_film.scatter))

    def walter(self, code: str) -> Optics:
        """From the dry pigment in epoxy, against the same weight of titanium white."""
        white = self._walter_row("PW6", "S")
        absorb, scatter = (self._walter_row(code, quantity) / white for quantity in "KS")
        return Optics(absorb.clip(_LEAST_ABSORB * absorb.max()), scatter.clip(1e-3))

    def walter_strength(self, code: str, reference: str) -> float:
        """One dry pigment's absorption at its peak, against another's."""
        own, other = (np.sort(self._walter_row(each, "K")[SEEN])[-4:].mean() for each in (code, reference))
        return float(own / other)

    def _walter_row(self, name: str, quantity: str) -> Array:
        return _spectrum(next(row for row in self._walter if (row["name"], row["quantity"]) == (name, quantity)))


def _rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def _spectrum(row: dict[str, str]) -> Array:
    return np.array([float(row[str(nm)]) for nm in WAVELENGTHS])


def _matt(row: dict[str, str], source: str, least: float = 1.0) -> Array:
    """A sample's reflectance without its gloss."""
    spectrum = _spectrum(row)
    gloss = min(_GLOSS[source], _MOST_GLOSS * min(least, spectrum.min()))
    return ((spectrum - gloss) / (1 - gloss)).clip(0, 0.99)


def _from_mixes(rows: list[dict[str, str]], name: str, known: dict[str, Optics], source: str) -> Optics:
    """The optics that best explain every sample of this paint, alone or with paints that are known."""
    shares = []
    others = []
    seen = []
    for row in rows:
        parts = dict(parse_recipe(row["recipe"]))
        if name in parts and set(parts) <= {name, *known}:
            total = sum(parts.values())
            shares.append(parts.pop(name) / total)
            others.append(
                sum((np.array(known[other]) * part / total for other, part in parts.items()), np.zeros((2, 31)))
            )
            seen.append(_matt(row, source))
    share = np.array(shares)[:, None]
    rest = np.array(others)

    def predict(optics: Optics) -> Array:
        return np.asarray(
            km.ks_to_reflectance((share * optics.absorb + rest[:, 0]) / (share * optics.scatter + rest[:, 1]))
        )

    return _fitted(predict, np.array(seen), km.reflectance_to_ks(seen[int(share.argmax())]))


def _fitted(predict: Callable[[Optics], Array], seen: Array, first_ratio: Array) -> Optics:
    def residuals(logs: Array) -> Array:
        log_absorb, log_scatter = logs.reshape(2, -1)
        misses = np.sqrt(predict(Optics(np.exp(log_absorb), np.exp(log_scatter))).clip(1e-5)) - np.sqrt(seen)
        smoothness = np.diff(log_scatter) / _SCATTER_STEP, np.diff(log_absorb, 2) / _ABSORB_BEND
        return np.concatenate([misses.ravel() / _NOISE, *smoothness, (log_scatter + 2) / 10])

    start = np.concatenate([np.log(first_ratio) - 2, np.full(len(first_ratio), -2.0)])
    return Optics(*np.exp(least_squares(residuals, start, loss="soft_l1", f_scale=2).x.reshape(2, -1)))
