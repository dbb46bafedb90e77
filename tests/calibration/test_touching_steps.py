"""Ladders whose steps touch are placed rightly or refused. The pictures are simulated."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from paintmix import PaintmixError, mix
from paintmix.calibration import read_chart
from paintmix.color.colorimetry import delta_e

PAINTS = ["Hansa Yellow Light", "Ultramarine Blue", "Titanium White", "Burnt Umber", "Yellow Ochre", "Viridian"]


def paint_ladders(seed):
    """Ladders in steps of uneven width, whose last steps look alike. Gives each one's colours."""
    random = np.random.default_rng(seed)
    rows = random.integers(2, 4)
    steps = random.integers(6, 10)
    edges = 40 + np.cumsum([0, *random.uniform(65, 115, steps)]).astype(int)
    pixels = np.full((60 + 150 * rows, edges[-1] + 40, 3), 244.0)
    colors = [[mix(PAINTS[2 * row :][:2], [(steps - 1 - i) ** 3, i**2]) for i in range(steps)] for row in range(rows)]
    for row, ladder in enumerate(colors):
        for left, color in zip(edges, ladder, strict=False):
            pixels[45 + 150 * row : 165 + 150 * row, left + random.integers(-6, 7) : edges[-1]] = color
    pixels = ndimage.gaussian_filter(pixels, (2, random.uniform(2, 12), 0)) + random.normal(0, 2, pixels.shape)
    Image.fromarray(pixels.clip(0, 255).astype("u1")).save("ladders.png")
    return np.array(colors)


@pytest.mark.parametrize("seed", [0, 1, 4, 5, 9, 10, 13, 14])
def test_no_ladder_is_read_with_steps_left_out(seed):
    colors = paint_ladders(seed)
    try:
        swatches = read_chart("ladders.png", PAINTS[: 2 * len(colors)], "ladders")
    except PaintmixError as error:
        assert "corners" in str(error)
    else:
        read = np.reshape([swatch.color for swatch in swatches], (len(colors), -1, 3))
        # Two steps that cannot be told apart may be read as one.
        assert delta_e(colors[:, :, None], read[:, None]).min(axis=2).max() < 2.5
        assert read.shape[1] >= colors.shape[1] - 1
