"""Lower bounds on the CIEDE2000 from a target to every colour in a box of sRGB, by interval arithmetic."""

from __future__ import annotations

import numpy as np

from paintmix.color.colorimetry import (
    BLUE,
    Array,
    chroma_weight,
    hue_weight,
    lab_delta_e,
    lightness_scale,
    rotation,
    to_lab,
)

#: Within sRGB, L* rises with every channel, a* falls only with green and b* only with blue.
#: So these corners of a box hold the least and the greatest L*, a* and b* in it.
_CORNERS = np.array([[0, 0, 0], [1, 1, 1], [0, 1, 0], [1, 0, 1], [0, 0, 1], [1, 1, 0]], bool)[:, None]
#: The offsets of every colour in a box of three levels a side.
_STEPS = np.indices((3, 3, 3)).reshape(3, -1).T
#: Bounds on CIEDE2000's hue weighting T.
_T_RANGE = (0.36, 1.58)
#: A bound on the slope of T, per radian of hue.
_T_SLOPE = 2.41


def least_delta_e(target: Array, low: Array, high: Array, cutoff: Array | float = np.inf) -> Array:
    """Bound from below the CIEDE2000 from a Lab `target` to each box of sRGB.

    `low` and `high` are `(n, 3)` integer levels. Bounds past `cutoff` are left rough.
    """
    lab = to_lab(np.where(_CORNERS, high, low))
    a = lab[2:4, :, 1]
    b = lab[4:6, :, 2]
    nearest = np.stack([np.clip(own, *ends) for own, ends in zip(target, (lab[:2, :, 0], a, b), strict=True)], axis=-1)
    light, floor = rough_floor(target, nearest)
    close = np.flatnonzero(floor <= np.sign(cutoff) * np.square(cutoff))
    floor[close] = np.maximum(floor[close], light[close] + _least_chromatic(target, a[:, close], b[:, close]))
    floor = np.sqrt(floor)

    # Intervals stay loose however small the box, so a box of a few colours has them all tried.
    tiny = np.flatnonzero((floor <= cutoff) & (high - low <= _STEPS.max()).all(axis=1))
    colors = np.minimum(low[tiny, None] + _STEPS, high[tiny, None])
    _, first, back = np.unique(colors @ [1 << 16, 1 << 8, 1], return_index=True, return_inverse=True)
    floor[tiny] = lab_delta_e(target, to_lab(colors.reshape(-1, 3)[first]))[back].min(axis=1)
    return floor


def rough_floor(target: Array, lab: Array) -> tuple[Array, Array]:
    """Give the squared lightness term, and a quick lower bound on squared CIEDE2000, for these Labs or further.

    S_H never exceeds S_C, nor the stretch of a* 1.5, and the rotation term takes at most half its factor.
    """
    light = ((lab[:, 0] - target[0]) / lightness_scale((lab[:, 0] + target[0]) / 2)) ** 2
    apart = (lab[:, 1] - target[1]) ** 2 + (lab[:, 2] - target[2]) ** 2
    chroma = np.hypot(1.5 * target[1], target[2]) + 0.75 * np.sqrt(apart)
    to_blue = abs(_wrap(np.arctan2(target[2], target[1] * np.array([1, 1.5])) - BLUE)).min()
    kept = 1 + rotation(np.array(200.0), np.maximum(0, to_blue - np.pi / 2)) / 2
    return light, light + kept * apart / (1 + 0.045 * chroma) ** 2


def _least_chromatic(target: Array, a: Array, b: Array) -> Array:
    """Bound from below the chroma, hue and rotation terms. Each interval is a pair of rows: least, greatest."""
    stretch = 1.5 - 0.5 * chroma_weight((np.hypot(target[1], target[2]) + _radius(a, b)[::-1]) / 2)
    a = _product(a, stretch)
    own_a = target[1] * stretch
    own = np.sqrt(own_a * own_a + target[2] ** 2)
    other = _radius(a, b)
    chroma = (own + other) / 2
    d_chroma = _product(other - own[::-1], 1 / (1 + 0.045 * chroma))

    own_hue = np.arctan2(target[2], own_a)
    middle = own_hue.mean(axis=0)
    blur = abs(own_hue[0] - own_hue[1]) / 2
    centre_a = a.mean(axis=0)
    centre_b = b.mean(axis=0)
    corners = np.arctan2(centre_a * b[None] - centre_b * a[:, None], centre_a * a[:, None] + centre_b * b[None])
    turn = _wrap(np.arctan2(centre_b, centre_a) - middle)
    turn = np.array([turn + corners.min(axis=(0, 1)) - blur, turn + corners.max(axis=(0, 1)) + blur])
    turn[:, other[0] == 0] = [[-np.pi], [np.pi]]
    terms = middle, blur, chroma, d_chroma, 2 * np.sqrt(own * other)
    floor = _least_turning(turn.clip(-np.pi, np.pi), *terms)
    # A box across the opposite hue is reached by turning either way, and the formula differs between the two.
    across = np.flatnonzero(abs(turn).max(axis=0) > np.pi)
    if len(across):
        back = (turn - 2 * np.pi * np.sign(turn.sum(axis=0)))[:, across].clip(-np.pi, np.pi)
        floor[across] = np.minimum(floor[across], _least_turning(back, *(term[..., across] for term in terms)))
    return floor


def _least_turning(turn: Array, middle: Array, blur: Array, chroma: Array, d_chroma: Array, diameter: Array) -> Array:
    """Bound the same terms for hues `turn` from the target's, which is within `blur` of `middle`."""
    hue = middle + turn.mean(axis=0) / 2
    reach = blur + (turn[1] - turn[0]) / 4
    weight = np.clip(hue_weight(hue) + _T_SLOPE * np.array([-reach, reach]), *_T_RANGE)
    d_hue = _product(_product(diameter, np.sin(turn / 2)), 1 / (1 + 0.015 * chroma * weight))
    to_blue = abs(_wrap(hue - BLUE))
    half = rotation(chroma, np.array([to_blue + reach, np.maximum(0, to_blue - reach)])) / 2
    half[0, half[0] > -1e-4] = 0  # the formula's hue does not wrap at 0°, where the term is this small

    # x² + y² + 2·half·x·y is least on an edge of the box that faces the origin.
    x = np.clip(0, *d_chroma)
    y = np.clip(0, *d_hue)
    best_y = np.clip(-half * x, *d_hue)
    best_x = np.clip(-half * y, *d_chroma)
    on_x = x * x + best_y * (best_y + 2 * half * x)
    on_y = y * y + best_x * (best_x + 2 * half * y)
    return np.asarray(np.minimum(on_x, on_y).min(axis=0))


def _radius(a: Array, b: Array) -> Array:
    least = np.clip(0, *a) ** 2 + np.clip(0, *b) ** 2
    return np.sqrt([least, (a * a).max(axis=0) + (b * b).max(axis=0)])


def _product(x: Array, y: Array) -> Array:
    ends = x[:, None] * y[None]
    return np.array([ends.min(axis=(0, 1)), ends.max(axis=(0, 1))])


def _wrap(angle: Array) -> Array:
    return (angle + np.pi) % (2 * np.pi) - np.pi
