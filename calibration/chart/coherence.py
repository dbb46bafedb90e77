"""Whether colours make sense as the recipes that a layout puts on them, and as the paints' names."""

from __future__ import annotations

import re
import unicodedata

import numpy as np

from paintmix.core.colorimetry import Array, from_lab, lab_delta_e, to_lab
from paintmix.core.models import MODELS
from paintmix.core.palette import Palette

from .layout import Layout

# Rough looks of what a name calls a paint, from masstone to wash. They only ever choose between readings of a chart.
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
#: With fewer cells than this, or fewer for each paint, any colours can be explained.
_FEWEST_CELLS, _CELLS_A_PAINT = 15, 2.5
_BETTER_THAN_SHUFFLED = 0.8


def looks_of(name: str, palette: Palette) -> Array | None:
    """What a paint should look like, as Lab colours: from the palette, or else the last colour word in its name."""
    paint = palette.get(name)
    if paint and paint.rgb:
        return to_lab(np.array([paint.rgb], float))
    words = re.findall("[a-z]+", unicodedata.normalize("NFKD", name.casefold()).replace("\u0308", ""))
    looks = next((_LOOKS[word] for word in reversed(words) if word in _LOOKS), None)
    return None if looks is None else to_lab(np.frombuffer(bytes.fromhex(looks), np.uint8).reshape(-1, 3))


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
    paints, pure = _implied(weights, lab), weights.max(axis=1) == 1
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
    """Whether the cells fit their recipes clearly better than they would if shuffled. None if too few to tell."""
    if len(lab) < max(_FEWEST_CELLS, _CELLS_A_PAINT * weights.shape[1]):
        return None
    random = np.random.default_rng(0)
    shuffled = np.mean([incoherence(weights, random.permutation(lab)) for _ in range(5)])
    return bool(incoherence(weights, lab) < _BETTER_THAN_SHUFFLED * shuffled)
