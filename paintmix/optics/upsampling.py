"""Spectral upsampling: a paint's reflectance and scattering from its colour alone, or from its colour and pigment.

A generated table holds, at each node of a grid over sRGB, the reflectance and the scattering that real paints of that
colour have. Between nodes both are interpolated over tetrahedra in linear light, so the reflectance has exactly the
colour asked for. `light` is linear sRGB within 0-1.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import namedtuple
from collections.abc import Sequence
from functools import cache
from operator import mul

from paintmix.gslc import Vector, apply, inverse, to_linear
from paintmix.support.data import data_text

from .kubelka_munk import Surface, ks_to_reflectance, reflectance_to_ks

#: How many bands the visible spectrum is divided into.
BANDS = 8

#: For each band, reflectance and then S: the value at a tetrahedron's first corner, and its steps to the other three.
Tetrahedron = tuple[tuple[float, ...], ...]
#: Reflectance, and then S, each `(BANDS,)`.
Optics = tuple[list[float], list[float]]
#: The six tetrahedra of a cube, each by the axes of its first two steps. Red is 0, green 1 and blue 2.
_AXIS_ORDERS = ((0, 1), (0, 2), (2, 0), (1, 0), (1, 2), (2, 1))


class Grid:
    """A 3D look-up table from sRGB to reflectance and S, each `(nodes, BANDS)`, with tetrahedral interpolation.

    `to_light` `(3, BANDS)` takes reflectance to linear sRGB, and `band_lights` is its transpose.
    Nodes are in order of red, then green, then blue.
    """

    def __init__(
        self,
        levels: list[int],
        starts: list[int],
        to_light: list[list[float]],
        averaging: list[list[float]],
        reflectance: list[list[float]],
        scatter: list[list[float]],
    ) -> None:
        self.starts = starts
        self.to_light = to_light
        self.band_lights = list(zip(*to_light, strict=True))
        self.averaging = averaging
        self.axis = [to_linear(level) for level in levels]
        self.scatter = scatter
        self._rounded_reflectance = reflectance
        self._strides = len(levels) ** 2, len(levels), 1
        self._reflectances: dict[int, list[float]] = {}
        self._tetrahedra: list[Tetrahedron | None] = [None] * (len(levels) ** 3 * len(_AXIS_ORDERS))
        places = [self._place(to_linear(level)) for level in range(256)]
        self._whole_levels = [
            [(cell * stride * len(_AXIS_ORDERS), along) for cell, along in places] for stride in self._strides
        ]
        x, y, z = ([sum(map(mul, one, other)) for other in to_light] for one in to_light)
        self._inverse_gram = inverse(((x[0], x[1], x[2]), (y[0], y[1], y[2]), (z[0], z[1], z[2])))

    def reflectance(self, node: int) -> list[float]:
        """A node's reflectance, mended of the rounding that it was stored with."""
        if node not in self._reflectances:
            light = [self.axis[node // stride % len(self.axis)] for stride in self._strides]
            self._reflectances[node] = self.with_color(self._rounded_reflectance[node], light)
        return self._reflectances[node]

    def with_color(self, bands: Sequence[float], light: Sequence[float]) -> list[float]:
        """Give a reflectance `(BANDS,)` this linear sRGB, by the change of least norm (Lagrange multipliers)."""
        rows = self.to_light
        multipliers = apply(
            self._inverse_gram, *(want - sum(map(mul, row, bands)) for want, row in zip(light, rows, strict=True))
        )
        return [own + sum(map(mul, multipliers, column)) for own, *column in zip(bands, *rows, strict=True)]

    def locate(self, color: Sequence[float]) -> tuple[Tetrahedron, float, float, float]:
        """The tetrahedron that holds an sRGB colour, and how far along each of its three steps the colour lies."""
        red, green, blue = color
        if type(red) is int and type(green) is int and type(blue) is int:
            reds, greens, blues = self._whole_levels
            i, r = reds[red]
            j, g = greens[green]
            k, b = blues[blue]
            cube = i + j + k
        else:
            i, r = self._place(to_linear(red))
            j, g = self._place(to_linear(green))
            k, b = self._place(to_linear(blue))
            cube = (i * self._strides[0] + j * self._strides[1] + k) * len(_AXIS_ORDERS)
        # The steps go along the axes in order of how far the colour lies on each. The cases follow _AXIS_ORDERS.
        known = self._tetrahedra
        if r >= g:
            if g >= b:
                return known[cube] or self._tetrahedron(cube), r, g, b
            if r >= b:
                return known[cube + 1] or self._tetrahedron(cube + 1), r, b, g
            return known[cube + 2] or self._tetrahedron(cube + 2), b, r, g
        if r >= b:
            return known[cube + 3] or self._tetrahedron(cube + 3), g, r, b
        if g >= b:
            return known[cube + 4] or self._tetrahedron(cube + 4), g, b, r
        return known[cube + 5] or self._tetrahedron(cube + 5), b, g, r

    def _place(self, light: float) -> tuple[int, float]:
        cell = min(bisect_right(self.axis, light), len(self.axis) - 1) - 1
        return cell, (light - self.axis[cell]) / (self.axis[cell + 1] - self.axis[cell])

    def _tetrahedron(self, index: int) -> Tetrahedron:
        node, order = divmod(index, len(_AXIS_ORDERS))
        first, second = (self._strides[axis] for axis in _AXIS_ORDERS[order])
        corners = node, node + first, node + first + second, node + sum(self._strides)
        bands = zip(*map(self.reflectance, corners), *(self.scatter[corner] for corner in corners), strict=True)
        tetrahedron = tuple(
            (r0, r1 - r0, r2 - r1, r3 - r2, s0, s1 - s0, s2 - s1, s3 - s2) for r0, r1, r2, r3, s0, s1, s2, s3 in bands
        )
        self._tetrahedra[index] = tetrahedron
        return tetrahedron


class Basis(namedtuple("Basis", "name file surface")):
    """All that gives a stored K and S their meaning: the bands and the table for bare colours in `file`, and a Surface.

    A profile names its basis, so what a name means never changes. To improve any part, add a basis under a new name.
    """

    __slots__ = ()

    @property
    def table(self) -> Grid:
        """The basis's look-up table, read when first asked for."""
        return _table(self.file)

    def shares_optics(self, other: Basis) -> bool:
        """Whether K and S mean the same in both, so that they differ only in what they make of a bare colour."""
        return self is other or (self.surface, self.table.to_light) == (other.surface, other.table.to_light)


#: The basis of a profile that names none.
FIRST_BASIS = Basis("eight bands 1", "guess.json", Surface(0.4, 0.008, 0.88))
#: The basis of the library and of new fits. Its indigos keep their hue.
BASIS = Basis("eight bands 2", "guess-2.json", FIRST_BASIS.surface)
BASES = {basis.name: basis for basis in (FIRST_BASIS, BASIS)}


@cache
def _table(file: str) -> Grid:
    import json

    return Grid(**json.loads(data_text(__name__, file))["table"])


def table() -> Grid:
    """Return the look-up table of `BASIS`."""
    return _table(BASIS.file)


def light_from(bands: Sequence[float]) -> Vector:
    """Integrate a reflectance `(BANDS,)` to linear sRGB."""
    red, green, blue = table().to_light
    return sum(map(mul, red, bands)), sum(map(mul, green, bands)), sum(map(mul, blue, bands))


def from_color(color: Sequence[float], basis: Basis = BASIS) -> Optics:
    """Upsample an sRGB colour, 0-255, to the reflectance and S, each `(BANDS,)`, that paints of that colour have."""
    bands, u, v, w = basis.table.locate(color)
    return (
        [band[0] + u * band[1] + v * band[2] + w * band[3] for band in bands],
        [band[4] + u * band[5] + v * band[6] + w * band[7] for band in bands],
    )


def from_pigment(color: Sequence[float], absorb: Sequence[float], scatter: Sequence[float], masstone: Vector) -> Optics:
    """Upsample an sRGB colour, 0-255, to reflectance and S, each `(BANDS,)`, for a paint of a known pigment.

    `absorb` and `scatter` are the pigment's K and S, `(BANDS,)`, and `masstone` is its own sRGB colour.
    """
    pigment_ks = [k / s for k, s in zip(absorb, scatter, strict=True)]
    own = [ks_to_reflectance(ks) for ks in pigment_ks]
    if tuple(color) == masstone:
        return own, list(scatter)
    reflectance = _shaped_like(from_color(color)[0], own, from_color(masstone)[0])
    # Tubes of one pigment differ in their dark bands by gloss and scattering, and in their bright ones by absorption.
    # So where it is dark, K is kept and S gives the colour; where it is bright, S is kept.
    return reflectance, [
        s * (ks / reflectance_to_ks(new)) ** (1 - max(0.0, min(old, new)) ** 0.5)
        for s, ks, old, new in zip(scatter, pigment_ks, own, reflectance, strict=True)
    ]


def _shaped_like(usual: list[float], own: list[float], usual_for_own: list[float]) -> list[float]:
    """Add to the reflectance `usual` as much of the pigment's metameric black as keeps it within 0-1.

    That is the part of `own - usual_for_own` that has no colour (Cohen and Kappauf, 1982).
    """
    metameric_black = table().with_color([a - b for a, b in zip(own, usual_for_own, strict=True)], (0, 0, 0))
    headroom = [
        (1 - band if change > 0 else band) / abs(change)
        for band, change in zip(usual, metameric_black, strict=True)
        if change
    ]
    share = max(0.0, min(1.0, 0.7 * min(headroom, default=1.0)))
    return [band + share * change for band, change in zip(usual, metameric_black, strict=True)]
