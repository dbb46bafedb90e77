"""Named layouts, and cells mixed by eye."""

import numpy as np
import pytest
from helpers import PAINTS, misses, scan, write

from paintmix import PaintmixError, Palette
from paintmix.calibration import calibrate, read_chart
from paintmix.calibration.chart.layout import named_layout, read_layout, resolve_layout
from paintmix.calibration.chart.loose import measure_swatches
from paintmix.calibration.chart.simulating import Scene, render, simulated_mixes
from paintmix.io.images import Picture


@pytest.mark.parametrize(
    ("name", "paints", "rows"),
    [
        ("tints:3:1,1:2", "A,Zinc White", ["A", "A:3 + Zinc White:1", "A:1 + Zinc White:2"]),
        ("shades:1:0,9:1", "A,B", ["A,B", "A:9 + Black:1,B:9 + Black:1"]),
        ("washes:1:4", "Red Medium", ["Red Medium", "Red Medium:1 + Water:4"]),
        ("ladders:3", "A,B,A,C", ["A,~ A:1 + B:1,B", "A,~ A:1 + C:1,C"]),
        ("values:3", "A", ["~ A:1 + Black:0.224", "A", "~ A:1 + White:2.24"]),
        ("table:1", "A,B,C", [",B,C", "A,A:1 + B:1,A:1 + C:1"]),
    ],
)
def test_a_name_stands_for_its_cells(name, paints, rows):
    assert resolve_layout(name, paints.split(","))[0].to_csv().lstrip("\ufeff").splitlines() == rows


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("tints:x", "steps"),
        ("tints:1", "cells"),
        ("ladders", "two by two"),
        ("table:3", "rows"),
        ("full:2", "no steps"),
    ],
)
def test_bad_steps_are_named(name, cause):
    with pytest.raises(PaintmixError, match=cause):
        resolve_layout(name, ["A", "B", "C"])


@pytest.mark.parametrize("runs_across", [False, True])
def test_a_ladder_of_any_length_is_read_either_way_and_fitted(runs_across):
    grid = named_layout("tints:2:1,1:1,1:2,1:6,1:20", PAINTS.names)
    grid = grid.transposed() if runs_across else grid
    colors = simulated_mixes(grid, PAINTS)
    scan(grid, colors, Scene(gutter=0.25))
    read = read_chart("scan.png", PAINTS.names[:5], "tints")
    assert misses(read, colors).max() < 1
    assert [swatch.by_eye for swatch in read] == [len(parts) > 1 for parts in grid.cells.values()]
    assert "White" in " ".join(calibrate(read, models="pigment").notes)


def test_unknown_parts_lead_away_from_the_pure_cell_and_survive_saving():
    layout = read_layout(write("l.csv", "B,A:? + B:?,A + B:?,A\nA,~ A:3 + B,A + B,-"), Palette())
    assert layout.grid[0][1:3] == ((("B", 2), ("A", 1)), (("B", 1), ("A", 2)))
    assert layout.by_eye == {(0, 1), (0, 2), (1, 1)}
    layout.save("again.csv")
    assert read_layout("again.csv", Palette()) == layout


def test_loose_swatches_are_measured_where_they_are_pointed_at():
    colors = {(0, 0): (200, 40, 40), (1, 2): (30, 60, 160), (3, 1): (230, 200, 60)}
    pixels = render((4, 3), colors, Scene(gutter=0.3, margin=1, cast=(1, 0.75, 0.5)))[0]
    pointed = [(64 * (np.array(cell[::-1]) + 1.72), (("A", 1.0),)) for cell in colors]
    assert misses(measure_swatches(Picture(pixels), pointed, "photo", Palette()), colors).max() < 1.5
