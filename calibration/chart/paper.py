"""The bare ground that the chart is painted on, and what it says about the light."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.colorimetry import Array, from_linear, linear_to_lab, to_lab, to_linear
from paintmix.gslc import M65, Vector

from .geometry import in_box, positions, project, rectify

#: The level that a correction gives to white paper, unless it was photographed lighter still.
WHITE_LEVEL = 245.0
_SAMPLES = 30_000
_MARGIN = 0.7


@dataclass(frozen=True)
class Paper:
    """The ground's linear RGB over the picture: a quadratic in its logarithm, around `center`."""

    coefficients: Array
    center: Array
    radius: float

    def light(self, pixels: Array) -> Array:
        """At points of the picture."""
        return np.exp((_terms((pixels - self.center) / self.radius) @ self.coefficients).clip(-9, 0))

    def lab(self, pixels: Array) -> Array:
        """The same as CIELAB."""
        return linear_to_lab(self.light(pixels))

    def gains(self, pixels: Array, true_color: Vector | None) -> Array:
        """What to multiply linear RGB by at these points, for the ground to come out even and neutral, or as given."""
        light = self.light(pixels)
        if true_color is not None:
            return to_linear(np.array(true_color, float)) / light
        return max(float(to_linear(np.array(WHITE_LEVEL))), (light @ M65[1]).max()) / light

    def is_white(self, pixels: Array) -> bool:
        """Whether it could be white paper in some light."""
        lightness, a, b = self.lab(pixels).mean(axis=0)
        return bool(lightness > 45 and np.hypot(a, b) < 35)

    def faults(self, pixels: Array) -> list[str]:
        """What is wrong with the light at these points, if the ground is white."""
        lab = self.lab(pixels)
        faults = []
        if np.ptp(lab[:, 0]) > 4:
            faults.append(
                f"the light is uneven (the paper runs from L* {lab[:, 0].min():.0f} to {lab[:, 0].max():.0f})"
            )
        if np.hypot(*lab[:, 1:].mean(axis=0)) > 6:
            faults.append("the paper has a colour cast")
        if lab[:, 0].max() < 87:
            faults.append(f"the paper looks grey (level {from_linear(self.light(pixels)).mean():.0f} of 255)")
        return faults


def apart(lab: Array, paper: Array) -> Array:
    """Distance from the paper's colour. Lightness counts for half, since shadows move it."""
    return np.linalg.norm((lab - paper) * [0.5, 1, 1], axis=-1)


def find_paper(image: Array, matrix: Array, size: Array) -> Paper | None:
    """Fit the ground in and around a grid of `size` columns and rows. None if too little of it shows.

    What lies within the grid decides which colour is the ground, since a scanner's lid or a table may lie around it.
    """
    density = max(10.0, np.sqrt(_SAMPLES / np.prod(size + 2 * _MARGIN)))
    view, inside = rectify(cv2.medianBlur(image, 3), matrix, (-_MARGIN, -_MARGIN), size + 2 * _MARGIN, density)
    spots = ((positions(inside.shape) + 0.5) / density - _MARGIN)[inside]
    lab, pixels = to_lab(view[inside]), project(matrix, spots)
    within = in_box(spots, 0, size)
    if within.sum() < 100:
        return None
    samples = _Samples(pixels, np.log(to_linear(view[inside].astype(float)).clip(1e-3)), lab)
    pale = (np.hypot(lab[:, 1], lab[:, 2]) < 30) & (lab[:, 0] > 40)

    def lightest(region: Array) -> tuple[Paper | None, float]:
        if (region & pale).sum() < 50:
            return None, 0.0
        top = region & pale & (lab[:, 0] > np.quantile(lab[region & pale, 0], 0.97) - 15)
        return samples.grow(_commonest(lab, top), region)

    inner, share = lightest(within)
    if share >= 0.12:
        return inner
    toned, toned_share = samples.grow(_commonest(lab, within), within)
    surrounds = (~within).sum() > 50 and (apart(lab, toned.lab(pixels))[~within] < 3).mean() > 0.6
    if toned_share >= 0.3 and surrounds:
        return toned
    outer, outer_share = lightest(~within)
    if outer_share >= 0.4:
        return outer
    # So little could be a grey paint, unless it is light.
    return inner if inner and share >= 0.03 and inner.lab(pixels)[:, 0].mean() > 70 else None


class _Samples:
    def __init__(self, pixels: Array, log_light: Array, lab: Array) -> None:
        self.center, self.radius = pixels.mean(axis=0), float(np.ptp(pixels, axis=0).max() / 2)
        self.terms, self.log_light, self.lab = _terms((pixels - self.center) / self.radius), log_light, lab

    def grow(self, bare: Array, region: Array) -> tuple[Paper, float]:
        """Spread from some bare samples to all that a smooth field joins to them. Gives their share of `region`."""
        for step, tolerance in enumerate((4, 4, 4, 3.5, 3, 3, 2.5, 2.5, 2, 2)):
            terms = self.terms[bare]
            stiffness = np.diag([1e-9, 1, 1, 2, 2, 2]) * len(terms) * 2e-4
            coefficients = np.linalg.solve(terms.T @ terms + stiffness, terms.T @ self.log_light[bare])
            off = apart(self.lab, linear_to_lab(np.exp((self.terms @ coefficients).clip(-9, 0))))
            joined = (off < tolerance) & (region | (step > 5))
            if joined.sum() < 20:
                break
            bare = joined
        return Paper(coefficients, self.center, self.radius), float((off[region] < 3).mean())


def _commonest(lab: Array, among: Array) -> Array:
    """The samples near the commonest colour."""
    some = lab[among][:: 1 + among.sum() // 400]
    return among & (apart(lab, some[(apart(some[:, None], some[None]) < 3).sum(axis=1).argmax()]) < 4)


def _terms(points: Array) -> Array:
    x, y = points[..., 0].clip(-1.5, 1.5), points[..., 1].clip(-1.5, 1.5)
    return np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=-1)
