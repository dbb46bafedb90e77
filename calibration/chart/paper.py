"""The bare ground that the chart is painted on."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.color.colorimetry import Array, from_lab, linear_to_lab, to_lab, to_linear
from paintmix.color.paper import tint_difference as tint_difference

from .geometry import in_box, pick, positions, project, rectify

_SAMPLES = 15_000
#: How far around the grid the paper is sought, in cells.
_MARGIN = 0.7
#: White paper has less chroma than this.
_MOST_CHROMA = 30
#: White paper has more L* than this.
_LEAST_LIGHTNESS = 40
#: The paper's lightest part is within this much L* of the lightest pixels.
_LIGHTEST = 15
#: The least share of the grid that shows the ground, if that is white paper.
_WHITE_SHARE = 0.12
#: The least share of the grid that shows the ground, if that is toned card.
_TONED_SHARE = 0.3
#: The least share of the grid that shows the ground, if only a few light gutters do.
_GUTTER_SHARE = 0.03
#: The least share of the margin that shows the ground, where the cells touch.
_MARGIN_SHARE = 0.4
#: The least share of the margin that shows the ground, if that is toned card.
_TONED_MARGIN_SHARE = 0.6
#: So little ground could be a grey paint, unless it has this L*.
_LIGHT_GUTTER = 70
#: A sample within this `paper_distance` of the fitted ground is bare.
_BARE = 3
#: The tolerance of each round of the ground's fit, as a `paper_distance`.
_CLOSING_IN = (4, 4, 4, 3.5, 3, 3, 2.5, 2.5, 2, 2)
#: From this round on, the fit takes in samples beyond the region that it began in.
_SPREAD_FROM = 6
#: Holds the slopes and curvatures towards zero where the samples leave them free.
_STIFFNESS = 2e-4 * np.diag([1e-9, 1, 1, 2, 2, 2])


@dataclass(frozen=True)
class Shade:
    """What the logarithm of the light departs by from a smooth field, and how far that may be off, as two pictures."""

    from_pixels: Array
    log_light: Array
    doubt: Array


@dataclass(frozen=True)
class Paper:
    """The ground's linear RGB over the picture: a quadratic in its logarithm around `center`, and any `shade` on it."""

    coefficients: Array
    center: Array
    radius: float
    shade: Shade | None = None

    def light(self, pixels: Array) -> Array:
        """At points of the picture."""
        logarithm = _terms((pixels - self.center) / self.radius) @ self.coefficients
        if self.shade is not None:
            logarithm += pick(self.shade.log_light, project(self.shade.from_pixels, pixels))
        return np.asarray(np.exp(logarithm.clip(-9, 0)))

    def lab(self, pixels: Array) -> Array:
        """The same as CIELAB."""
        return linear_to_lab(self.light(pixels))

    def doubt(self, pixels: Array) -> Array:
        """How far the logarithm of the light may be off at these points."""
        if self.shade is None:
            return np.zeros(pixels.shape[:-1])
        return pick(self.shade.doubt, project(self.shade.from_pixels, pixels))

    def in_even_light(self, lab: Array, pixels: Array) -> Array:
        """Colours seen at these points, as they would be without the shade."""
        if self.shade is None:
            return lab
        shade = pick(self.shade.log_light, project(self.shade.from_pixels, pixels))
        return linear_to_lab(to_linear(from_lab(lab)) / np.exp(shade))


def paper_distance(lab: Array, paper: Array) -> Array:
    """CIELAB distance in which lightness counts for half, since shadows move it."""
    return np.asarray(np.linalg.norm((lab - paper) * [0.5, 1, 1], axis=-1))


def find_paper(image: Array, matrix: Array, size: Array) -> Paper | None:
    """Fit the ground in and around a grid of `size` columns and rows. None if too little of it shows.

    What lies within the grid decides which colour is the ground, since a scanner's lid or a table may lie around it.
    """
    density = max(10.0, np.sqrt(_SAMPLES / np.prod(size + 2 * _MARGIN)))
    view, inside = rectify(cv2.medianBlur(image, 3), matrix, (-_MARGIN, -_MARGIN), size + 2 * _MARGIN, density)
    spots = ((positions(inside.shape) + 0.5) / density - _MARGIN)[inside]
    lab = to_lab(view[inside])
    pixels = project(matrix, spots)
    within = in_box(spots, 0, size)
    if within.sum() < 100:
        return None
    samples = _Samples(pixels, np.log(to_linear(view[inside].astype(float)).clip(1e-3)), lab)
    pale = (np.hypot(lab[:, 1], lab[:, 2]) < _MOST_CHROMA) & (lab[:, 0] > _LEAST_LIGHTNESS)

    def lightest(region: Array) -> tuple[Paper | None, float]:
        if (region & pale).sum() < 50:
            return None, 0.0
        top = region & pale & (lab[:, 0] > np.quantile(lab[region & pale, 0], 0.97) - _LIGHTEST)
        return samples.grow(_commonest(lab, top), region)

    inner, share = lightest(within)
    if share >= _WHITE_SHARE:
        return inner
    toned, toned_share = samples.grow(_commonest(lab, within), within)
    surrounds = (~within).sum() > 50 and (
        paper_distance(lab, toned.lab(pixels))[~within] < _BARE
    ).mean() > _TONED_MARGIN_SHARE
    if toned_share >= _TONED_SHARE and surrounds:
        return toned
    outer, outer_share = lightest(~within)
    if outer_share >= _MARGIN_SHARE:
        return outer
    return inner if inner and share >= _GUTTER_SHARE and inner.lab(pixels)[:, 0].mean() > _LIGHT_GUTTER else None


class _Samples:
    def __init__(self, pixels: Array, log_light: Array, lab: Array) -> None:
        self.center = pixels.mean(axis=0)
        self.radius = float(np.ptp(pixels, axis=0).max() / 2)
        self.terms = _terms((pixels - self.center) / self.radius)
        self.log_light = log_light
        self.lab = lab

    def grow(self, bare: Array, region: Array) -> tuple[Paper, float]:
        """Spread from some bare samples to all that a smooth field joins to them. Gives their share of `region`."""
        for step, tolerance in enumerate(_CLOSING_IN):
            terms = self.terms[bare]
            stiffness = _STIFFNESS * len(terms)
            coefficients = np.linalg.solve(terms.T @ terms + stiffness, terms.T @ self.log_light[bare])
            off = paper_distance(self.lab, linear_to_lab(np.exp((self.terms @ coefficients).clip(-9, 0))))
            joined = (off < tolerance) & (region | (step >= _SPREAD_FROM))
            if joined.sum() < 20:
                break
            bare = joined
        return Paper(coefficients, self.center, self.radius), float((off[region] < _BARE).mean())


def _commonest(lab: Array, among: Array) -> Array:
    """The samples near the commonest colour."""
    some = lab[among][:: 1 + among.sum() // 400]
    return among & (
        paper_distance(lab, some[(paper_distance(some[:, None], some[None]) < _BARE).sum(axis=1).argmax()]) < 4
    )


def _terms(points: Array) -> Array:
    x = points[..., 0].clip(-1.5, 1.5)
    y = points[..., 1].clip(-1.5, 1.5)
    return np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=-1)
