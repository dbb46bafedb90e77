"""Finding the cells of a hand-made chart, on simulated pictures."""

import re
from dataclasses import replace

import cv2
import numpy as np
import pytest
from helpers import PAINTS, chart, misses, random_paints, scan
from PIL import Image

from paintmix import PaintmixError, Palette, gslc
from paintmix.calibration import calibrate, read_chart
from paintmix.calibration.chart.finding.locating import locate_within
from paintmix.calibration.chart.layout import NAMED, named_layout
from paintmix.calibration.chart.refusal import UnreadChartError
from paintmix.calibration.chart.simulating import Scene, render
from tools.damage import on_desk

NAMES = PAINTS.names
FLATBED = Scene(skew=3, table=1, table_color=(20, 20, 20), ruled=True, spill=0.2)
PHONE = Scene((80, 60), 0.25, 0.04, table=1, skew=-9, perspective=0.08)


def test_a_canvas_from_a_known_matrix_gives_it_back():
    theta = ((0.8, 0.2, 0.03), (0.05, 0.85, 0.1), (0.1, -0.05, 0.9))
    paints = random_paints(16)
    grid = named_layout("upper", paints.names)
    colors = {
        (r, c): gslc.mix_rgb(paints[r].rgb, paints[c].rgb, theta) if r != c else paints[r].rgb for r, c in grid.cells
    }
    scan(grid, colors, Scene((100, 125), gutter=0, margin=0, wobble=0.01, spill=0.3, weave=4, noise=3, skew=0.6))
    fit = calibrate(read_chart("scan.png", 16), models="gslc-rgb").fit()
    assert np.array(fit.model.theta) == pytest.approx(np.array(theta), abs=0.005)
    assert 0 < np.min(fit.regression.matrix_sigma) < np.max(fit.regression.matrix_sigma) < 0.05
    assert fit.held_out.mean < 0.5 < fit.uncalibrated.mean


@pytest.mark.parametrize(
    ("layout", "turns", "scene"), list(zip(NAMED, (2, 1, 2, 3, 1), (FLATBED, PHONE) * 3, strict=False))
)
def test_every_layout_is_found_however_it_lies(layout, turns, scene):
    grid, colors = chart(layout)
    scan(grid, colors, scene, turns, "scan.jpg")
    read = read_chart("scan.jpg", NAMES, layout)
    assert misses(read, colors).max() < 1.5
    assert not any(swatch.flag for swatch in read)


@pytest.mark.parametrize("count", [2, 3, 32])
def test_the_fewest_and_the_most_paints(count):
    grid, colors = chart("upper", random_paints(count))
    scan(grid, colors, Scene((44, 44), skew=2))
    assert misses(read_chart("scan.png", count), colors).max() < 1.5


@pytest.mark.parametrize(
    ("painted", "paints", "layout", "cause"),
    [
        ("upper", 5, "upper", "looks like 6 paints"),
        ("upper", 7, "upper", "looks like 6 paints"),
        ("upper", 6, "full", "does not fit"),
        ("full", 6, "upper", '"full"'),
        ("tints", 6, "upper", '5 paints in the "tints:4"'),
        ("full", 6, "ratios", '"full"'),
        ("first-column", 6, "lower", '"first-column"'),
        ("lower", NAMES, "upper", "names"),
    ],
)
def test_what_does_not_fit_is_refused(painted, paints, layout, cause):
    scan(*chart(painted))
    with pytest.raises(PaintmixError, match=f"{cause}.*--corners"):
        read_chart("scan.png", paints, layout)


def test_a_square_of_unrelated_mixes_is_not_a_full_chart():
    grid, colors = chart("full", random_paints(8))
    others = np.random.default_rng(1).integers(20, 225, (8, 8, 3))
    scan(grid, {(r, c): others[r, c] if r > c else color for (r, c), color in colors.items()})
    with pytest.raises(PaintmixError, match="do not fit"):
        read_chart("scan.png", 8, "full")


def test_a_chart_too_small_to_check_says_so():
    scan(*chart("upper", random_paints(3)))
    assert "few cells" in " ".join(read_chart("scan.png", 3).notes)


def test_given_corners_are_obeyed():
    grid, colors = chart()
    corners = scan(grid, colors, PHONE)
    assert misses(read_chart("scan.png", 6, corners=corners + 5, overlay="o.png"), colors).max() < 1.5
    assert max(Image.open("o.png").size) == 1600


def test_a_doubt_of_given_corners_is_a_note():
    corners = scan(*chart("full"), PHONE)
    assert "6 rows and 6 columns" in read_chart("scan.png", 8, "full", corners).notes[0]


def test_corners_that_make_no_sense_are_refused():
    corners = scan(*chart())
    for given, cause in ((corners[::-1], "out of order"), (corners * 3, "outside"), (["1,2"], "four corners")):
        with pytest.raises(PaintmixError, match=cause):
            read_chart("scan.png", 6, corners=given)


def test_a_refusal_draws_what_was_found():
    scan(*chart())
    with pytest.raises(PaintmixError):
        read_chart("scan.png", 9, overlay="found.png")
    assert (np.array(Image.open("found.png")) == (255, 48, 255)).all(axis=2).sum() > 21 * 500


def test_wood_grain_and_a_paintbox_are_not_patches():
    grid, colors = chart()
    pixels, _ = on_desk(render(grid.shape, colors, Scene(gutter=0.3))[0], np.random.default_rng(1), 0.06, 20)
    Image.fromarray(pixels).save("scan.jpg")
    assert misses(read_chart("scan.jpg", NAMES), colors).max() < 1.5


@pytest.mark.parametrize("gap", [40, 64, 100])
def test_one_gap_may_be_wider(gap):
    grid, colors = chart("full")
    pixels = render(grid.shape, colors, Scene(gutter=0.3, margin=1))[0]
    Image.fromarray(np.insert(pixels, [128] * gap, pixels[:, :1], axis=1)).save("scan.png")
    assert misses(read_chart("scan.png", NAMES, "full"), colors).max() < 1.5


def test_one_of_several_blocks_is_chosen():
    grid, left = chart("full", random_paints(4))
    right = {cell: color[::-1] for cell, color in left.items()}
    Image.fromarray(np.hstack([render(grid.shape, each, Scene(margin=1))[0] for each in (left, right)])).save("s.png")
    with pytest.raises(PaintmixError, match=r"2 blocks.*--block"):
        read_chart("s.png", 4, "full")
    assert misses(read_chart("s.png", 4, "full", block=2), right).max() < 1.5
    with pytest.raises(PaintmixError, match="no block 3"):
        read_chart("s.png", 4, "full", block=3)


def test_blocks_are_numbered_from_the_top_before_from_the_left():
    grid, upper = chart("full", random_paints(4))
    lower = {cell: color[::-1] for cell, color in upper.items()}
    above, below = (render(grid.shape, each, Scene(margin=1))[0] for each in (upper, lower))
    indented = np.pad(above, ((0, 0), (30, 0), (0, 0)), "edge"), np.pad(below, ((0, 0), (0, 30), (0, 0)), "edge")
    Image.fromarray(np.vstack(indented)).save("s.png")
    assert misses(read_chart("s.png", 4, "full", block=1), upper).max() < 1.5


def test_grain_raises_sigma_but_only_a_streak_asks_for_repainting():
    grid, colors = chart()
    pixels = render(grid.shape, colors, Scene(margin=1, noise=14))[0]
    pixels[68:124, 132:160] //= 2
    pixels[68:124, 196:224] = pixels[68:124, 196:224] * 0.62
    Image.fromarray(pixels).save("scan.png")
    read = read_chart("scan.png", NAMES)
    assert min(swatch.spread for swatch in read) > 15
    assert [swatch.cell for swatch in read.to_repaint] == [(1, 2), (1, 3)]


@pytest.mark.parametrize("paints", [NAMES, 6])
def test_bare_and_glaring_cells_are_flagged_but_not_a_blot_or_white_paint(paints):
    grid, colors = chart()
    scan(grid, {cell: color for cell, color in colors.items() if cell != (1, 2)}, Scene(margin=1))
    pixels = np.array(Image.open("scan.png"))
    cv2.circle(pixels, (64 * 4 + 32, 64 * 3 + 32), 14, (255, 255, 255), -1)
    cv2.circle(pixels, (64 * 2 + 32, 64 + 32), 8, (20, 20, 20), -1)
    Image.fromarray(pixels).save("scan.png")
    read = read_chart("scan.png", paints)
    assert {s.cell: s.problem.partition(",")[0] for s in read.to_repaint} == {
        (2, 3): "unpainted",
        (3, 4): "glare",
    }
    assert misses(read, colors)[1] < 1
    assert calibrate(read, models="gslc-rgb").fit().held_out.count == 13


def test_an_unpainted_pure_cell_is_not_taken_for_white():
    grid, colors = chart()
    del colors[2, 2]
    scan(grid, colors)
    with pytest.raises(PaintmixError, match=r"Paint 3.*unpainted.*--palette"):
        calibrate(read_chart("scan.png", 6))


def test_a_picture_with_no_chart_is_refused():
    grid, colors = chart()
    scan(grid, {(0, 0): colors[0, 0]}, replace(FLATBED, ruled=False))
    with pytest.raises(PaintmixError, match="no grid"):
        read_chart("scan.png", 6)


def renamed(**others):
    return [others.get(name, name) for name in NAMES]


@pytest.mark.parametrize("yellow", ["Lemon", "Aureolin"])  # by a colour word, and by the library alone
def test_colours_that_rule_out_the_names_are_refused_and_drawn(yellow):
    scan(*chart("tints"))
    with pytest.raises(PaintmixError, match=f"contradicts itself.*Cobalt. looks yellow.*{yellow}. looks blue"):
        read_chart("scan.png", renamed(Lemon="Cobalt", Cobalt=yellow), "tints", overlay="found.png")
    assert (np.array(Image.open("found.png")) == (255, 48, 255)).all(axis=2).any()


def test_one_oddly_named_tube_is_only_a_note():
    grid, colors = chart()
    scan(grid, colors)
    read = read_chart("scan.png", renamed(Lemon="Midnight Blue", Viridian="Green Gold"))
    assert misses(read, colors).max() < 1.5
    assert "Midnight Blue" in read.notes[0]


@pytest.mark.parametrize("thickness", [0.3, 2])
def test_washes_and_dark_masstones_fit_their_names(thickness):
    grid, colors = chart()
    scan(grid, {cell: 245 * (color / 245) ** thickness for cell, color in colors.items()})
    assert not any("looks" in note for note in read_chart("scan.png", NAMES).notes)


def test_a_named_paint_on_bare_paper_is_refused_unless_its_colour_is_given():
    grid, colors = chart()
    del colors[2, 2]
    scan(grid, colors)
    with pytest.raises(PaintmixError, match=r"Cobalt. looks bare.*--palette"):
        read_chart("scan.png", NAMES)
    assert [swatch.cell for swatch in read_chart("scan.png", NAMES, palette=PAINTS).to_repaint] == [(3, 3)]


def test_a_corner_far_off_the_picture_is_refused():
    grid, colors = chart("upper", random_paints(8))
    pixels = render(grid.shape, colors, Scene(margin=3))[0]
    turned = Image.fromarray(pixels).rotate(45, Image.Resampling.BILINEAR, fillcolor=Scene().paper)
    turned.save("whole.png")
    turned.crop((0, 0, turned.width, turned.height // 2 + 70)).save("half.png")
    assert misses(read_chart("whole.png", 8), colors).max() < 1.5
    with pytest.raises(PaintmixError, match="corner lies far off the picture"):
        read_chart("half.png", 8)


def test_given_corners_are_obeyed_though_the_reading_contradicts_itself():
    grid, colors = chart("tints")
    corners = scan(grid, colors)
    read = read_chart("scan.png", renamed(Lemon="Cobalt", Cobalt="Lemon"), grid.name, corners)
    assert misses(read, colors).max() < 1.5
    assert re.search(r"contradicts itself.*Lemon. looks blue.*Do not trust", read.notes[0])


def test_our_own_sheet_is_refused_only_if_most_paints_are_wrong():
    grid, colors = chart()
    corners = scan(grid, colors)
    pixels = np.array(Image.open("scan.png"))

    def notes(names):
        return locate_within(pixels, named_layout("upper", names), corners, Palette(), is_printed=True).notes

    assert not notes(NAMES)
    assert re.search(r"Lemon. looks blue", notes(renamed(Lemon="Cobalt", Cobalt="Lemon"))[0])
    with pytest.raises(UnreadChartError, match="most paints"):
        notes(["Cobalt", "Viridian", "Lemon", "Scarlet", "Umber", "White"])


def test_a_fault_in_the_layout_is_not_blamed_on_the_photo():
    scan(*chart())
    with pytest.raises(PaintmixError, match=r"^nope\.csv: there is no such file"):
        read_chart("scan.png", layout="nope.csv")
