"""What a set of paints can reach, in hue and chroma."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.core.colorimetry import Array, lab_delta_e, to_lab
from paintmix.core.models.base import Model
from paintmix.core.palette import Paint

from .branch import latents_for, mix_many

_SAMPLES = 150_000


class Gamut:
    """A dense, seeded sample of the mixes of two to four of the paints, at ratios up to a few hundred to one."""

    def __init__(self, model: Model, paints: Sequence[Paint]) -> None:
        random = np.random.default_rng(0)
        sets = random.integers(len(paints), size=(4, _SAMPLES))
        parts = np.exp(random.uniform(-1, 0, sets.shape) * random.choice([2, 3, 6], _SAMPLES))
        parts[np.arange(4)[:, None] >= random.choice([2, 3, 3, 4], _SAMPLES)] = 0
        for i in range(4):  # a paint drawn twice is one ingredient
            for j in range(i):
                same = sets[i] == sets[j]
                parts[j, same] += parts[i, same]
                parts[i, same] = 0
        mixes = mix_many(model, latents_for(model, paints), sets, parts)
        self.colors = np.rint(np.concatenate([mixes, [paint.rgb for paint in paints]])).astype(np.uint8)
        self.lab = to_lab(self.colors)

    def distance(self, color: Sequence[float]) -> float:
        """CIEDE2000 from a colour to the nearest mix in the sample."""
        lab = to_lab(np.array(color, float))
        near = np.argpartition(((self.lab - lab) ** 2 * [4, 1, 1]).sum(axis=1), 5000)[:5000]
        return float(lab_delta_e(lab, self.lab[near]).min())

    def view(self, size: int, reach: float, lightness: float, band: float | None) -> tuple[Array, Array]:
        """A square picture of the a*b* plane out to chroma `reach`, and a mask of the pixels that some mix reaches.

        Each pixel shows the mix nearest to `lightness`. With `band`, mixes further than that from it are left out.
        """
        x, y = position(self.lab, size, reach)
        off = abs(self.lab[:, 0] - lightness)
        shown = np.flatnonzero(off <= (np.inf if band is None else band))
        shown = shown[np.argsort(off[shown])]
        shown = shown[np.unique(y[shown] * size + x[shown], return_index=True)[1]]
        picture, mask = np.zeros((size, size, 3), np.uint8), np.zeros((size, size), bool)
        picture[y[shown], x[shown]], mask[y[shown], x[shown]] = self.colors[shown], True
        for _ in range(8):
            _fill_gaps(picture, mask)
        return picture, mask


def _fill_gaps(picture: Array, mask: Array) -> None:
    """Colour the pixels that the sample missed, though mixes lie on most sides of them."""

    def around(values: Array) -> Array:
        padded = np.pad(values.astype(int), [(1, 1), (1, 1), (0, 0)])
        return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, (3, 3), axis=(0, 1)).sum(axis=(-1, -2)))

    neighbours = around(mask[..., None])
    gaps = ~mask & (neighbours[..., 0] >= 5)
    picture[gaps] = around(picture)[gaps] // neighbours[gaps]
    mask |= gaps


def position(lab: Array, size: int, reach: float) -> tuple[Array, Array]:
    """Where Lab colours fall in a view: a* runs right, to red, and b* up, to yellow."""
    x, y = (np.clip((1 + value / reach) / 2 * size, 0, size - 1).astype(int) for value in (lab[..., 1], -lab[..., 2]))
    return x, y
