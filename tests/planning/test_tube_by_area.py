"""The tube to buy is the one that mends most of the picture."""

import numpy as np

from paintmix import mix, plan_painting
from paintmix.box.box import Box
from paintmix.color.colorimetry import to_lab
from paintmix.io.images import Picture
from paintmix.planning.previewing import gamut_of
from paintmix.planning.tubes import tubes_for


def test_a_wide_blue_outweighs_many_small_greens():
    pixels = np.full((100, 100, 3), (50, 100, 190), np.uint8)
    for i in range(8):
        pixels[:8, 10 * i : 10 * i + 10] = (10 + 8 * i, 110 + 15 * i, 50)
    tubes = tubes_for(plan_painting(pixels, "zorn", mixes=2), Picture(pixels), gamut_of(Box.of("zorn", None)))
    assert to_lab(mix([tubes.to_buy, "PW6"], [1, 4]))[2] < -20
