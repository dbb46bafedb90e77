"""Shadows and lamps, on simulated pictures."""

import io
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import PAINTS, chart, misses, random_paints, scan
from PIL import Image

from paintmix import PaintmixError, Palette, expected_error
from paintmix.calibration import calibrate, read_chart, read_measurements
from paintmix.calibration.chart.finding.locating import locate_within
from paintmix.calibration.chart.geometry import SQUARE
from paintmix.calibration.chart.layout import Layout
from paintmix.calibration.chart.measuring import measure_cells
from paintmix.calibration.chart.sheet import draw_sheet
from paintmix.calibration.chart.sheet_plan import plan_sheet
from paintmix.calibration.chart.simulating import Scene, paint_page, render
from paintmix.color.colorimetry import from_linear, to_linear
from paintmix.io.images import Picture
from tools.damage import exposed, on_desk, shadowed

DPI = 100
IVORY = (240, 234, 218)
WATERCOLOUR = Scene((52, 42), 0.07, 0.03, 0.15, 0.15, grain=0.08, margin=0.5, vignette=0.35, cast=(0.65, 0.65, 0.66))


def in_shadow(gutter, seed=0):
    grid, colors = chart("full")
    pixels = render(grid.shape, colors, Scene((100, 100), gutter))[0]
    Image.fromarray(shadowed(pixels, np.random.default_rng(seed), 0.02)).save("scan.png")
    return read_chart("scan.png", PAINTS.names, "full"), colors


@cache
def own_sheet(layout=None):
    """A true scan of our own sheet, its cells' colours, and its grid's corners."""
    grid, colors = chart("full")
    if layout:
        grid = layout
        colors = {cell: PAINTS[parts[0][0]].rgb for cell, parts in layout.without_bars().cells.items()}
    printed = np.array(Image.open(io.BytesIO(draw_sheet(grid, "a4", "png", DPI)[0])).convert("RGB"))
    plan = plan_sheet(grid, "a4")
    corners = (plan.origin + SQUARE * plan.cell * grid.shape[::-1]) * DPI / 25.4
    return paint_page(printed, plan, colors, DPI / 25.4), colors, corners


def read_sheet(pixels, layout=None):
    grid = layout or chart("full")[0]
    found = locate_within(pixels, grid, own_sheet(layout)[2], PAINTS, is_printed=True)
    return measure_cells(Picture(pixels), replace(found, is_printed=True), "scan.png", PAINTS, None, None).measurements


def lit(pixels, light):
    return from_linear(to_linear(pixels.astype(float)) * light).round().clip(0, 255).astype(np.uint8)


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


def test_slightly_dim_paper_is_corrected_on_our_own_sheet():
    page, colors, _ = own_sheet()
    read = read_sheet(exposed(page, 0.8))
    assert misses(read, colors).max() < 1
    assert "was corrected" in read.notes[0]


@pytest.mark.parametrize("light", [(1.5, 1.5, 1.5), (1.5, 1, 0.6)])
def test_an_overexposed_sheet_is_doubted_and_not_repainted(light):
    page, colors, _ = own_sheet()
    read = read_sheet(lit(page, light))
    assert "overexposed" in read.notes[0]
    assert (misses(read, colors) <= [swatch.doubt for swatch in read]).mean() > 0.8
    assert not [swatch for swatch in read.to_repaint if not swatch.flag]


def test_the_doubt_of_a_photo_widens_the_stated_error_even_after_saving():
    read_sheet(exposed(own_sheet()[0], 1.5)).save("bright.csv")
    sound, bright = (
        expected_error(["Scarlet", "Cobalt"], [1, 2], profile=calibrate(read, models="pigment")).p90
        for read in (read_sheet(own_sheet()[0]), read_measurements("bright.csv"))
    )
    assert bright > sound + 5


def test_a_sheet_that_is_mostly_burnt_out_is_refused():
    with pytest.raises(PaintmixError, match=r"overexposed.*less exposure"):
        read_sheet(exposed(own_sheet()[0], 12))


def test_paper_at_full_white_is_doubted_in_a_photo_but_not_in_a_scan():
    page, colors, _ = own_sheet()
    page = np.where((page == 245).all(axis=2, keepdims=True), 255, page).astype(np.uint8)
    read = read_sheet(page)
    assert (misses(read, colors).max() < 0.7, read.notes) == (True, ())
    Image.fromarray(on_desk(page, np.random.default_rng(0), 0.05, 3)[0]).save("photo.png")
    assert "overexposed" in " ".join(read_chart("photo.png", PAINTS.names, "full").notes)


def test_an_overexposed_chart_made_by_hand_is_doubted():
    grid, colors = chart()
    Image.fromarray(exposed(render(grid.shape, colors, Scene())[0], 1.7)).save("scan.png")
    assert "overexposed" in " ".join(read_chart("scan.png", PAINTS.names).notes)


def test_a_hard_shadow_is_blamed_on_its_own_cells_and_none_is_repainted():
    page, colors, corners = own_sheet()
    left, top = (corners[0] + (corners[2] - corners[0]) * (4 / 6, 4.5 / 6)).astype(int)
    light = np.ones(page.shape)
    light[top:, left:] = 0.35
    read = read_sheet(lit(page, light))
    assert ": row 5, columns 5, 6; row 6, columns 5, 6. " in read.notes[0]
    assert "photograph the chart again" in read.notes[0]
    assert not read.to_repaint
    assert misses(read, colors)[:24].max() < 1


@pytest.mark.parametrize("is_printed", [True, False])
def test_a_coloured_shadow_is_corrected_in_colour(is_printed):
    grid, colors = chart("full")
    page = own_sheet()[0] if is_printed else render(grid.shape, colors, Scene((100, 100), 0.3))[0]
    shade = np.clip((np.linspace(0, 1, page.shape[1]) - 0.6) / 0.1, 0, 1)[:, None]
    page = lit(page, np.array([0.5, 0.54, 0.6]) ** shade)
    Image.fromarray(page).save("scan.png")
    read = read_sheet(page) if is_printed else read_chart("scan.png", PAINTS.names, "full")
    assert misses(read, colors).reshape(6, 6)[:, 5].max() < 1


@pytest.mark.parametrize("paints", [PAINTS.names, 6])
def test_a_true_scan_of_ivory_canvas_is_left_alone(paints):
    grid, colors = chart()
    scan(grid, colors, Scene(paper=IVORY))
    read = read_chart("scan.png", paints)
    assert (misses(read, colors).max() < 0.7, read.notes) == (True, ())


def test_white_paint_tells_ivory_canvas_from_the_lamp_on_it():
    grid, colors = chart()
    scan(grid, colors, Scene(paper=IVORY, cast=(0.8, 0.65, 0.5), vignette=0.2))
    assert misses(read_chart("scan.png", PAINTS.names), colors).max() < 1.2


def test_cream_that_could_be_a_lamp_is_left_and_the_painter_is_asked():
    grid, colors = chart(paints=Palette(list(PAINTS)[:5]))
    scan(grid, colors, Scene(paper=IVORY))
    read = read_chart("scan.png", PAINTS.names[:5])
    assert misses(read, colors).max() < 0.7
    assert "--paper" in read.notes[0]
    assert misses(read_chart("scan.png", PAINTS.names[:5], correct_light=True), colors).mean() > 1.5


@pytest.mark.parametrize("scene", [Scene(paper=IVORY, vignette=0.3), Scene(cast=(1, 0.85, 0.67), vignette=0.3)])
def test_uneven_light_is_evened_and_only_a_lamps_tint_is_taken_out(scene):
    grid, colors = chart(paints=Palette(list(PAINTS)[:5]))
    scan(grid, colors, scene)
    read = read_chart("scan.png", PAINTS.names[:5])
    assert misses(read, colors).max() < 1
    assert "--paper" in read.notes[0]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("recipes", "is_barred"),
    [([["White"]], False), ([["Cobalt", "White"], ["Scarlet", "Umber"]], False), ([["Cobalt"], ["Umber"]], True)],
)
def test_a_page_may_hold_one_cell_or_only_mixes_or_only_bars(recipes, is_barred):
    row = tuple(tuple((name, 1.0) for name in names) for names in recipes)
    barred = frozenset((0, i) for i in range(len(row) * is_barred))
    layout = Layout((row,), tuple(name for names in recipes for name in names), barred=barred)
    read = read_sheet(own_sheet(layout)[0], layout)
    assert [swatch.flag for swatch in read] == (["unpainted"] * 4 if is_barred else [""] * len(row))
