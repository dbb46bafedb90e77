"""A region too small to paint is kept where it is stark, as an eye is."""

import numpy as np

from paintmix.io.images import Picture
from paintmix.planning.regions import value_study


def test_a_small_stark_spot_stays_and_a_faint_one_of_its_size_is_merged() -> None:
    pixels = np.full((400, 400, 3), 230, np.uint8)
    pixels[:, :100] = 20
    pixels[:, 100:200] = 190
    pixels[100:106, 300:306] = 20
    pixels[300:306, 300:306] = 190
    study = value_study(Picture(pixels), 3)
    assert study[200, 150, 0] < study[200, 300, 0]
    assert study[103, 303, 0] == study[200, 50, 0]
    assert study[303, 303, 0] == study[200, 300, 0]
