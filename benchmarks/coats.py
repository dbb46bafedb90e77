"""Coats over a ground, against measured ones and beside the blending of drawing programs.

Each row of a file in layers/ is one coat on a light ground and on another. No coat on the other ground is ever fitted.
Blending is in linear light, and its alpha is the best for the set's other recipes, which favours it.
"""

from __future__ import annotations

import csv
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from paintmix import Paint, Palette, glaze, mix
from paintmix.calibration import Measurement, Measurements, calibrate
from paintmix.color.colorimetry import Array, delta_e, from_linear, to_linear
from paintmix.gslc import Vector
from paintmix.io.recipe_text import NamedAmounts, parse_recipe
from paintmix.pigments.identify import with_library_color

from .common import table

_MICRONS_A_COAT = 25
_MICRONS_OF_INK = 1  # assumed
#: LBNL's U03 is named Cobalt Blue, but is a turquoise.
_MISNAMED = "U03"
_ALPHAS = np.linspace(0, 1, 101)


class Side(NamedTuple):
    """A bare ground, and so many coats on it."""

    ground: Vector
    color: Vector
    coats: float


class Layer(NamedTuple):
    """One recipe on two grounds. `gloss` is the surface reflectance in all of its colours."""

    sample: str
    parts: NamedAmounts
    light: Side
    other: Side
    gloss: float


def read(path: Path, microns: float = _MICRONS_A_COAT) -> list[Layer]:
    """`microns` is assumed where no thickness was measured."""

    def side(row: dict[str, str], name: str) -> Side:
        ground, color = (
            (float(row[f"{key}_r"]), float(row[f"{key}_g"]), float(row[f"{key}_b"])) for key in (name, f"on_{name}")
        )
        return Side(ground, color, float(row[f"microns_on_{name}"] or microns) / _MICRONS_A_COAT)

    with path.open(encoding="utf-8") as file:
        return [
            Layer(r["sample"], parse_recipe(r["recipe"]), side(r, "white"), side(r, "ground"), float(r["gloss"]))
            for r in csv.DictReader(file)
        ]


def _matt(color: Sequence[float], gloss: float) -> Vector:
    """As the library's colours are: with no gloss."""
    r, g, b = from_linear(((to_linear(np.array(color, float)) - gloss) / (1 - gloss)).clip(0, 1)).tolist()
    return r, g, b


def _glossy(color: Sequence[float], gloss: float) -> Array:
    return from_linear(gloss + (1 - gloss) * to_linear(np.array(color, float)))


def _blended(layers: Sequence[Layer], paints: Array, sides: Sequence[Side], paper: Array | float = 1.0) -> list[float]:
    """The mean misses of multiplying and of alpha blending. `paints` are the colours blended, as seen on `paper`."""
    paint = to_linear(paints)
    ground = to_linear(np.array([side.ground for side in sides]))
    measured = np.array([side.color for side in sides])
    misses = np.array([delta_e(from_linear(alpha * paint + (1 - alpha) * ground), measured) for alpha in _ALPHAS])
    recipes = np.array([str(layer.parts) for layer in layers])
    held_out = [misses[misses[:, recipes != own].sum(axis=1).argmin(), i] for i, own in enumerate(recipes)]
    gloss = np.array([[layer.gloss] for layer in layers])
    product = gloss + ((paint - gloss).clip(0) / (paper - gloss) * (ground - gloss).clip(0)).clip(0, 1 - gloss)
    return [float(delta_e(from_linear(product), measured).mean()), float(np.mean(held_out))]


def from_names(layers: Sequence[Layer]) -> tuple[list[Layer], Array, list[float]]:
    """The coats whose paints the library knows, paintmix's misses `(2, coats)`, and blending's. No row is fitted."""
    known = [each for each in layers if all(with_library_color(Paint(name)).rgb for name, _ in each.parts)]
    palette = [with_library_color(Paint(name)) for name in {name for each in known for name, _ in each.parts}]
    sides = [each.light for each in known] + [each.other for each in known]
    predicted = []
    opaque = []
    for layer, side in zip(known * 2, sides, strict=True):
        parts = dict(layer.parts)
        coat = glaze(parts, _matt(side.ground, layer.gloss), thickness=side.coats, palette=palette)
        predicted.append(_glossy(tuple(coat), layer.gloss))
        opaque.append(_glossy(tuple(mix(parts, palette=palette)), layer.gloss))
    misses = delta_e(np.array(predicted), np.array([side.color for side in sides]))
    return known, misses.reshape(2, -1), _blended(known * 2, np.array(opaque), sides)


def from_light_side(layers: Sequence[Layer], opacity: str = "") -> Array:
    """The misses on the other ground, by one profile of these coats on the light ground, and of nothing else."""
    swatches = (
        Measurement(
            each.parts,
            _matt(each.light.color, each.gloss),
            over=_matt(each.light.ground, each.gloss),
            coats=each.light.coats,
        )
        for each in layers
    )
    marked = Palette(Paint(name).marked(opacity=opacity) for each in layers for name, _ in each.parts)
    profile = calibrate(Measurements(tuple(swatches), marked if opacity else Palette()))
    predicted = [
        _glossy(
            tuple(glaze(dict(e.parts), _matt(e.other.ground, e.gloss), thickness=e.other.coats, profile=profile)),
            e.gloss,
        )
        for e in layers
    ]
    return delta_e(np.array(predicted), np.array([each.other.color for each in layers]))


def _overprint_misses(prints: Sequence[Layer], opacity: str = "") -> Array:
    """Fit each standard apart, since it has inks of its own. It lists an ink on paper again for each ground."""
    standards: dict[str, list[Layer]] = {}
    for layer in prints:
        standards.setdefault(layer.sample.split()[0], []).append(layer)
    return np.concatenate([from_light_side(own, opacity) for own in standards.values()])


def _as_clear_films(prints: Sequence[Layer]) -> Array:
    """Give the misses of inks that are marked transparent, and known only by their colours on paper."""
    predicted = []
    for each in prints:
        ink = Paint("Ink", _matt(each.light.color, each.gloss)).marked(opacity="transparent")
        predicted.append(_glossy(tuple(glaze("Ink", _matt(each.other.ground, each.gloss), palette=[ink])), each.gloss))
    return delta_e(np.array(predicted), np.array([each.other.color for each in prints]))


def _row(given: str, layers: Sequence[Layer], misses: Array, target: str = "") -> list[object]:
    paper = to_linear(np.array([each.light.ground for each in layers]))
    blends = _blended(layers, np.array([each.light.color for each in layers]), [each.other for each in layers], paper)
    return [given, "The other ground", len(layers), *blends, float(misses.mean()), target]


def run(arguments: Namespace) -> None:
    """Print the table."""
    folder = arguments.data / "layers"
    if not folder.is_dir():
        print("\nSkipped coats: it needs layers/ in the folder of data.")
        return
    lbnl = read(folder / "lbnl-acrylic.csv")
    known, misses, blends = from_names(lbnl)
    rows = [
        ["LBNL: names alone", "Both grounds", len(known), *blends, float(misses.mean()), "≤ 6.7"],
        _row("LBNL: names, and all those coats on white", known, from_light_side(known), "≤ 4.0"),
        _row("LBNL: names, and that one coat on white", known, np.array([from_light_side([e]) for e in known])),
        _row("LBNL with unknown paints too: all coats on white", lbnl, from_light_side(lbnl)),
    ]
    named, misses, blends = from_names([each for each in lbnl if _MISNAMED not in each.sample])
    rows += [
        [f"LBNL without {_MISNAMED}: names alone", "Both grounds", len(named), *blends, float(misses.mean()), ""],
        _row(f"LBNL without {_MISNAMED}: names, and all those coats on white", named, from_light_side(named)),
    ]
    oils = read(folder / "revigo-oil.csv")
    rows.append(_row("Revigo, with no thicknesses: all coats on white", oils, from_light_side(oils)))
    for entered, microns in ((f"a {_MICRONS_OF_INK} µm film", _MICRONS_OF_INK), ("one coat", _MICRONS_A_COAT)):
        prints = read(folder / "offset-overprints.csv", microns)
        rows.append(_row(f"Overprints: a standard's inks on paper, as {entered}", prints, _overprint_misses(prints)))
    rows += [
        _row("The same, marked transparent", prints, _overprint_misses(prints, "transparent"), "≤ 7.5"),
        _row("Overprints: marked transparent, with no profile, so taken as on white", prints, _as_clear_films(prints)),
    ]
    header = ["Given", "Predicts", "Coats", "Multiply", "Alpha", "paintmix", "Target"]
    table("Mean ΔE00 of coats that were not fitted", header, rows)
