"""A sheet with a black bar, painted and photographed in simulation."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import PAINTS
from PIL import Image

from paintmix import Palette, glaze
from paintmix.calibration import read_chart
from paintmix.calibration.chart.bars import with_black_bar
from paintmix.calibration.chart.layout import DEEP_TO_PALE, named_layout, read_layout
from paintmix.calibration.chart.planning import informative_layout, save_chart
from paintmix.calibration.chart.sheet_code import code_text, fingerprint, read_code
from paintmix.calibration.chart.sheet_plan import plan_sheet
from paintmix.calibration.chart.simulating import simulated_mixes
from paintmix.calibration.report.page import _grids
from paintmix.color.colorimetry import delta_e
from tools.damage import on_desk, under_lamp

PAPER = (245, 245, 245)
INK = (40, 40, 40)


def photograph(plain, seed=None, skipped=(), overrun=(), ink=INK[0]):
    """Coats run a little over their boxes, and those in `overrun` cover the end of the bar too."""
    grid = with_black_bar(plain)
    save_chart(grid, "chart.png", "a4")
    sheet = plan_sheet(grid, "a4")
    printed = np.array(Image.open("chart.png").convert("RGB").reduce(2))
    pixels = np.rint(ink + printed / 255 * (PAPER[0] - ink)).astype("u1")

    def region(cell, *corners):
        (left, top), (right, bottom) = (sheet.origin + np.add(corners, cell[::-1]) * sheet.cell) * 150 / 25.4
        return pixels[round(top) : round(bottom), round(left) : round(right)]

    for cell, color in simulated_mixes(plain, PAINTS).items():
        region(cell, (0.07, 0.16), (0.93, 0.84))[:] = color * 0.96
    for cell in grid.barred:
        name = grid.cells[cell][0][0]
        if name not in skipped:
            box = region(cell, (0.05, 0.14), (0.95 if name in overrun else 0.69, 0.86))
            box[:] = glaze(name, box.copy(), palette=PAINTS)
    if seed is not None:
        random = np.random.default_rng(seed)
        pixels = under_lamp(on_desk(pixels, random, 0.07, 180)[0], random)
    Image.fromarray(pixels).save("photo.jpg", quality=88)


@pytest.mark.parametrize(("layout", "seed"), [("upper", 1), ("tints", 2), ("few", 3)])
def test_each_paint_is_read_over_paper_and_over_the_bar_with_no_option(layout, seed):
    plain = informative_layout(PAINTS, 11) if layout == "few" else named_layout(layout, PAINTS.names)
    photograph(plain, seed, overrun=["White"])
    Path("chart.layout.csv").unlink()
    read = read_chart("photo.jpg")
    swatches = read.swatches[: len(plain.cells)]
    coats = read.swatches[len(plain.cells) :]
    assert [(s.parts, s.over) for s in swatches] == [(parts, None) for parts in plain.cells.values()]
    assert delta_e([s.color for s in swatches], np.array([*simulated_mixes(plain, PAINTS).values()]) * 0.96).max() < 2
    expected = [(name, ground) for name in PAINTS.names for ground in (PAPER, INK)]
    assert [(coat.recipe, coat.coats) for coat in coats] == [(name, 1) for name, _ in expected]
    assert delta_e([coat.over for coat in coats], [ground for _, ground in expected]).max() < 2
    assert delta_e([c.color for c in coats], [glaze(*pair, palette=PAINTS) for pair in expected]).max() < 2
    assert not read.to_repaint


def test_a_bare_box_is_left_out_and_the_layout_may_be_stated():
    photograph(named_layout("upper", PAINTS.names), skipped=["Scarlet"])
    for stated in ({"layout": "chart.layout.csv"}, {"layout": "upper"}):
        flagged = read_chart("photo.jpg", **stated).to_repaint
        assert [(swatch.recipe, swatch.flag) for swatch in flagged] == [("Scarlet", "unpainted")] * 2
    assert "ONE even coat" in Path("chart.checklist.txt").read_text()


def test_a_bar_that_is_not_black_is_not_learnt_from():
    photograph(named_layout("upper", PAINTS.names), ink=125)
    read = read_chart("photo.jpg", layout="chart.layout.csv")
    assert {swatch.flag for swatch in read if swatch.over} == {"excluded"}
    assert "do not look black" in read.notes[-1]


def test_the_code_and_the_layout_file_record_the_bar_and_water_has_none():
    grid = with_black_bar(named_layout(DEEP_TO_PALE, ["Indigo", "Rose"]))
    assert [grid.cells[cell][0][0] for cell in sorted(grid.barred)] == ["Indigo", "Rose"]
    grid.save("grid.csv")
    saved = read_layout("grid.csv", Palette())
    for copy in (saved, read_code(code_text(grid)).layout, read_code(code_text(saved)).layout):
        assert (copy.grid, copy.barred, fingerprint(copy)) == (grid.grid, grid.barred, fingerprint(grid))


def test_the_report_shows_a_barred_sheet_as_one_chart_and_then_its_coats():
    plain = named_layout("upper", PAINTS.names)
    photograph(plain)
    grids = _grids([SimpleNamespace(swatch=swatch) for swatch in read_chart("photo.jpg")])
    assert [len(grid) for grid in grids] == [len(plain.cells), 2 * len(PAINTS)]
