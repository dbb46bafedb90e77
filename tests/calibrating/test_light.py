"""Shadows and lamps, on simulated pictures."""

import numpy as np
import pytest
from helpers import PAINTS, chart, misses, random_paints, scan
from PIL import Image

from paintmix import PaintmixError
from paintmix.calibration import read_chart
from paintmix.calibration.chart.damaging import shadowed
from paintmix.calibration.chart.simulating import Scene, render

WATERCOLOUR = Scene((52, 42), 0.07, 0.03, 0.15, 0.15, grain=0.08, margin=0.5, vignette=0.35, cast=(0.65, 0.65, 0.66))


def in_shadow(gutter, seed=0):
    grid, colors = chart("full")
    pixels = render(grid.shape, colors, Scene((100, 100), gutter))[0]
    Image.fromarray(shadowed(pixels, np.random.default_rng(seed), 0.02)).save("scan.png")
    return read_chart("scan.png", PAINTS.names, "full"), colors


def test_a_good_scan_is_left_as_it_is():
    grid, colors = chart()
    scan(grid, colors, Scene(paper=(232, 232, 228)))
    read = read_chart("scan.png", PAINTS.names)
    assert (misses(read, colors).max() < 0.7, read.notes) == (True, ())


def test_dim_uneven_light_is_corrected_unasked():
    grid, colors = chart("first-column", random_paints(11))
    colors = {cell: 245 * (color / 245) ** 0.5 for cell, color in colors.items()}
    scan(grid, colors, WATERCOLOUR, name="scan.jpg")
    read = read_chart("scan.jpg", 11, "first-column")
    assert misses(read, colors).mean() < 1.5
    assert "was corrected" in read.notes[-1]


def test_the_correction_can_be_declined():
    grid, colors = chart()
    scan(grid, colors, Scene(cast=(1, 0.8, 0.6)))
    read = read_chart("scan.png", PAINTS.names, correct_light=False)
    assert misses(read, colors).mean() > 4
    assert "--correct-light" in read.notes[0]


def test_a_lamp_is_corrected_however_warm():
    grid, colors = chart()
    scan(grid, colors, Scene(cast=(1, 0.5, 0.15)))
    assert misses(read_chart("scan.png", PAINTS.names), colors).max() < 2


@pytest.mark.parametrize("gutter", [0.12, 0.3])
def test_a_shadow_is_followed_along_the_gutters(gutter):
    read, colors = in_shadow(gutter)
    assert np.quantile(misses(read, colors), 0.9) < 3


def test_cells_whose_shadow_cannot_be_seen_are_named_and_trusted_less():
    read, colors = in_shadow(0)
    wrong = [swatch for swatch, miss in zip(read, misses(read, colors), strict=True) if miss > 5]
    assert len(wrong) > 2
    assert min(swatch.doubt for swatch in wrong) > 2.5
    assert "could not be taken out of these cells" in read.notes[-1]
    assert "was corrected" not in " ".join(read.notes)


def test_toned_card_is_not_taken_for_dim_white_paper():
    grid, colors = chart()
    scan(grid, colors, Scene(gutter=0.3, paper=(150, 140, 125)))
    read = read_chart("scan.png", PAINTS.names)
    assert misses(read, colors).max() < 1
    assert "--paper" in read.notes[-1]
    with pytest.raises(PaintmixError, match="--paper"):
        read_chart("scan.png", PAINTS.names, correct_light=True)


def test_toned_card_of_a_known_colour_corrects_the_light():
    grid, colors = chart()
    scan(grid, colors, Scene(gutter=0.3, paper=(150, 140, 125), cast=(1, 0.8, 0.6)))
    assert misses(read_chart("scan.png", PAINTS.names, paper="150,140,125"), colors).max() < 1.5
