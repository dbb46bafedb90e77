"""A reflection casts doubt on the cells that lie near it."""

import numpy as np
from helpers import PAINTS, painted_sheet
from PIL import Image

from paintmix.calibration import read_chart
from paintmix.calibration.chart.layout import named_layout
from paintmix.calibration.chart.planning import save_chart
from paintmix.calibration.chart.simulating import simulated_mixes
from paintmix.color.colorimetry import from_linear, to_linear


def test_cells_are_doubted_more_when_the_glare_is_on_their_side():
    grid = named_layout("full", PAINTS.names)
    save_chart(grid, "chart.png", "a4")
    sheet = Image.fromarray(painted_sheet("chart.png", simulated_mixes(grid, PAINTS)).astype("u1")).reduce(2)
    light = 0.75 * to_linear(np.array(sheet, float))
    glare = np.linspace(0.06, 0, light.shape[1])[:, None]
    doubts = []
    for added in (glare, glare[::-1]):
        Image.fromarray(from_linear(light + added).astype("u1")).save("photo.tif")
        doubts.append(np.array([swatch.doubt for swatch in read_chart("photo.tif")]).reshape(grid.shape))
    from_left, from_right = doubts
    assert from_left[:, 0].mean() > from_right[:, 0].mean()
    assert from_right[:, -1].mean() > from_left[:, -1].mean()
