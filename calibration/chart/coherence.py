"""Whether colours make sense as the recipes that a layout puts on them, and as the paints' names."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from paintmix.color.colorimetry import Array, from_lab, from_linear, lab_delta_e, to_lab, to_linear
from paintmix.color.perception import WHITE_IN_A_PHOTO, looks_white
from paintmix.errors import quote_value
from paintmix.gslc import Vector
from paintmix.models import MODELS
from paintmix.paints.palette import Palette
from paintmix.pigments import proportions
from paintmix.pigments.library import read_name

from .layout import Layout

# Rough looks of what a name calls a paint, from masstone to wash. They only ever judge a reading of a chart.
_WORDS = {
    "white blanc blanco bianco branco weiss wit titanweiss zinkweiss": "f5f5f0",
    "black noir negro nero schwarz zwart": "1c1c1c 555555",
    "grey gray gris grau": "30343c 909090",
    "yellow lemon gold jaune amarillo giallo gelb geel gamboge": "f8e030 f0b830 f5ea90",
    "ochre ocher ocre ocker": "c08c38 dcb878",
    "orange": "ee7820 f4a868",
    "red scarlet vermilion rouge rojo rosso rot rood": "d02828 802020 e87068",
    "crimson magenta rose pink fuchsia alizarin alizarine carmine": "c02868 701828 e880a8",
    "violet purple mauve": "502880 281838 a080c0",
    "blue ultramarine bleu azul blu blau blauw cerulean indigo": "2040a0 181c40 5090d0",
    "green viridian vert verde grun groen": "208050 184030 90b840",
    "brown umber sienna sepia": "604028 30241c b07048",
}
_LOOKS = {word: looks for words, looks in _WORDS.items() for word in words.split()}
#: With fewer cells than this, any colours can be explained as mixes.
_FEWEST_CELLS = 15
#: With fewer cells than this for each paint, any colours can be explained as mixes.
_CELLS_A_PAINT = 2.5
#: Cells look mixed if their incoherence is below this share of what it is when they are shuffled.
_BETTER_THAN_SHUFFLED = 0.8
#: From a pale wash to a heavy masstone. By the Beer-Lambert law, a film's thickness is a power of its light.
_THICKNESSES = np.array([0.12, 0.25, 0.5, 0.75, 1, 1.5, 2.5])
#: With no white paper to go by, a photo may be this much darker than the paint, in linear light.
_EXPOSURES = np.array([1, 0.5, 0.25, 0.12])
#: A colour rules a name out if it is this far from all of those, in CIEDE2000.
_RULED_OUT = 20
#: The most paints that a message names as looking unlike their names.
_MOST_NAMED = 4


@dataclass(frozen=True)
class Clash:
    """A paint whose pure cells cannot be that paint. `seen` is a colour word, or "bare"."""

    paint: str
    seen: str

    @property
    def is_bare(self) -> bool:
        """Whether its cells show only the ground."""
        return self.seen == "bare"


@dataclass(frozen=True)
class Clashes:
    """Those among the `judged` paints of a chart, which have a pure cell and a name that says how they look."""

    found: tuple[Clash, ...]
    judged: int

    @property
    def painted(self) -> Clashes:
        """Without those that are only bare."""
        return Clashes(tuple(clash for clash in self.found if not clash.is_bare), self.judged)

    def __str__(self) -> str:
        named = [f"{quote_value(clash.paint)} looks {clash.seen}" for clash in self.found[:_MOST_NAMED]]
        more = len(self.found) - len(named)
        return ", ".join(named) + (f", and {more} more do not fit" if more else "")


def looks_of(name: str, palette: Palette) -> Array | None:
    """What a paint should look like, as Lab colours: from the palette, or else from its name."""
    looks = _looks(name, given_color(name, palette))
    return looks if len(looks) else None


def given_color(name: str, palette: Palette) -> Vector | None:
    """The colour that the palette gives a paint, if any."""
    paint = palette.get(name)
    return paint.rgb if paint else None


def _looks(name: str, given: Vector | None) -> Array:
    """Those of the last colour word in a name, and the masstone of the library's pigment of that name."""
    if given:
        return to_lab(np.array([given], float))
    words = re.findall("[a-z]+", unicodedata.normalize("NFKD", name.casefold()).replace("\u0308", ""))
    colors = _colors(next((_LOOKS[word] for word in reversed(words) if word in _LOOKS), ""))
    pigment = read_name(name)[0]
    return to_lab(np.vstack([colors, pigment.color[:3]]) if pigment else colors)


def _colors(hexes: str) -> Array:
    return np.frombuffer(bytes.fromhex(hexes), np.uint8).reshape(-1, 3).astype(float)


@lru_cache(256)
def _possible_looks(name: str, given: Vector | None) -> Array:
    """Every Lab colour that a paint's pure cell may have, however thickly it lies. A thinner has none of its own."""
    looks = _looks(name, given)
    pigment = read_name(name)[0]
    if pigment and pigment.is_thinner:
        return looks[:0]
    if pigment:  # a dark masstone hides the hue that its tint shows
        looks = np.vstack([looks, *proportions.looks_of(pigment)])
    light = to_linear(from_lab(looks).clip(1, 255)) ** _THICKNESSES[:, None, None]
    return to_lab(from_linear(np.multiply.outer(_EXPOSURES, light)).reshape(-1, 3))


def _word_for(lab: Array) -> str:
    """The colour word that is nearest."""
    return min(_WORDS, key=lambda words: lab_delta_e(lab, to_lab(_colors(_WORDS[words]))).min()).split()[0]


def clashes(layout: Layout, lab: Array, is_bare: Array, palette: Palette) -> Clashes:
    """The paints whose names are ruled out by most of their pure cells. A box with a black bar is not looked at."""
    is_plain = np.array([cell not in layout.barred for cell in layout.cells])
    found = []
    judged = 0
    for name, shares in zip(layout.paints, weights_of(layout).T, strict=True):
        given = given_color(name, palette)
        pure = (shares == 1) & is_plain
        possible = _possible_looks(name, given)
        if not len(possible) or not pure.any():
            continue
        judged += 1
        seen = np.median(lab[pure], axis=0)
        if is_bare[pure].mean() > 0.5:
            if not looks_white(_looks(name, given), WHITE_IN_A_PHOTO).any():
                found.append(Clash(name, "bare"))
        elif lab_delta_e(seen, possible).min() > _RULED_OUT:
            found.append(Clash(name, _word_for(seen)))
    return Clashes(tuple(found), judged)


def weights_of(layout: Layout) -> Array:
    """Each cell's share of each paint, in the order of `layout.cells` and `layout.paints`."""
    column = {name: i for i, name in enumerate(layout.paints)}
    weights = np.zeros((len(layout.cells), len(column)))
    for row, parts in zip(weights, layout.cells.values(), strict=True):
        for name, amount in parts:
            row[column[name]] += amount
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _implied(weights: Array, lab: Array) -> Array:
    """The Lab colours whose weighted means come closest to these cells."""
    mean = lab.mean(axis=0)
    return np.asarray(
        mean + np.linalg.solve(weights.T @ weights + 0.01 * np.eye(weights.shape[1]), weights.T @ (lab - mean))
    )


def paint_colors(weights: Array, lab: Array) -> Array:
    """Each paint's Lab colour: its pure cell's, or else what its mixes imply."""
    paints = _implied(weights, lab)
    pure = weights.max(axis=1) == 1
    paints[weights[pure].argmax(axis=1)] = lab[pure]
    return paints


def mixed(paints: Array, weights: Array) -> Array:
    """The uncalibrated pigment model's mixes, from Lab to Lab."""
    model = MODELS["pigment"]
    latents = model.encode_array(from_lab(paints).clip(0, 255).T, np.dtype(np.float64))
    return to_lab(model.decode_array(latents @ weights.T, 0.5).clip(0, 255).T)


def incoherence(weights: Array, lab: Array) -> float:
    """How badly the cells fit their recipes, in about CIEDE2000.

    It joins two views: each paint shifts all of its mixes one way, and each mix resembles what its pure cells predict.
    """
    additive = lab_delta_e(weights @ _implied(weights, lab), lab).mean()
    physical = lab_delta_e(mixed(paint_colors(weights, lab), weights), lab)[weights.max(axis=1) < 1].mean()
    return float((additive + 1) ** 0.6 * (physical + 1) ** 0.4)


def twin_misfit(weights: Array, lab: Array) -> float | None:
    """How badly the differences between cells of the same paints fit their recipes. None if there are no such cells."""
    sets = np.unique(weights > 0, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(sets)
    twins = np.flatnonzero(np.diff(sets[order]) == 0)
    off = lab - mixed(paint_colors(weights, lab), weights)
    return float(np.linalg.norm(np.diff(off[order], axis=0)[twins], axis=1).mean()) + 1 if len(twins) > 2 else None


def misnaming(layout: Layout, weights: Array, lab: Array, palette: Palette) -> float:
    """How far the paints are from what they should look like, in CIEDE2000. It is 0 if that is not known."""
    paints = paint_colors(weights, lab)
    looks = [looks_of(name, palette) for name in layout.paints]
    misses = [lab_delta_e(own, look).min() for own, look in zip(paints, looks, strict=True) if look is not None]
    return float(np.mean(misses)) if misses else 0.0


def looks_mixed(weights: Array, lab: Array) -> bool | None:
    """Whether the cells fit their recipes clearly better than they would if shuffled.

    None if they are too few to tell, or if most paints have no pure cell to judge them by, as on a later card.
    """
    has_pure_cell = (weights == 1).any(axis=0)
    if len(lab) < max(_FEWEST_CELLS, _CELLS_A_PAINT * weights.shape[1]) or has_pure_cell.mean() < 0.5:
        return None
    random = np.random.default_rng(0)
    shuffled = np.mean([incoherence(weights, random.permutation(lab)) for _ in range(5)])
    return bool(incoherence(weights, lab) < _BETTER_THAN_SHUFFLED * shuffled)
