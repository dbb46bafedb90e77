from dataclasses import replace

import cv2
import numpy as np
import pytest
from helpers import PAINTS, chart, misses, scan
from PIL import Image

from paintmix import PaintmixError, Palette, gslc
from paintmix.calibration import calibrate, read_chart
from paintmix.calibration.chart.layout import NAMED, named_layout
from paintmix.calibration.chart.planning import informative_layout, save_chart
from paintmix.calibration.chart.simulating import Scene, simulated_mixes

NAMES = PAINTS.names
FLATBED = Scene(skew=3, table=1, table_color=(20, 20, 20), ruled=True, spill=0.2)
PHONE = Scene((80, 60), 0.25, 0.04, table=1, skew=-9, perspective=0.08)
WATERCOLOUR = Scene((52, 42), 0.07, 0.03, 0.15, 0.15, grain=0.08, margin=0.5, vignette=0.35, cast=(0.65, 0.65, 0.66))


def random_paints(count):
    return Palette({f"P{i}": c for i, c in enumerate(np.random.default_rng(0).integers(20, 225, (count, 3)).tolist())})


def test_a_canvas_from_a_known_matrix_gives_it_back():
    theta, paints = ((0.8, 0.2, 0.03), (0.05, 0.85, 0.1), (0.1, -0.05, 0.9)), random_paints(16)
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


def test_a_watercolour_triangle_asks_for_its_light_to_be_corrected():
    grid, colors = chart("first-column", random_paints(11))
    colors = {cell: 245 * (color / 245) ** 0.5 for cell, color in colors.items()}
    scan(grid, colors, WATERCOLOUR, name="scan.jpg")
    assert "--correct-light" in " ".join(read_chart("scan.jpg", 11, "first-column").notes)
    assert misses(read_chart("scan.jpg", 11, "first-column", correct_light=True), colors).mean() < 1.5


@pytest.mark.parametrize(
    ("painted", "paints", "layout", "cause"),
    [
        ("upper", 5, "upper", "looks like 6 paints"),
        ("upper", 7, "upper", "looks like 6 paints"),
        ("upper", 6, "full", "does not fit"),
        ("full", 6, "upper", '"full"'),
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


def test_corners_override_and_are_checked():
    grid, colors = chart()
    corners = scan(grid, colors, PHONE)
    assert misses(read_chart("scan.png", 6, corners=corners + 5, overlay="o.png"), colors).max() < 1.5
    assert max(Image.open("o.png").size) == 1600
    for paints, given, cause in (
        (6, corners[::-1], "out of order"),
        (6, corners * 3, "outside"),
        (8, corners, "6 rows"),
    ):
        with pytest.raises(PaintmixError, match=cause):
            read_chart("scan.png", paints, corners=given)


@pytest.mark.parametrize("paints", [NAMES, 6])
def test_bare_glaring_and_blotted_cells_but_not_white_paint(paints):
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
        (1, 2): "uneven",
    }
    assert misses(read, colors)[1] < 1
    assert calibrate(read, models="gslc-rgb").fit().held_out.count == 13


def test_an_unpainted_pure_cell_is_not_taken_for_white():
    grid, colors = chart()
    del colors[2, 2]
    scan(grid, colors)
    with pytest.raises(PaintmixError, match=r"Paint 3.*unpainted.*--palette"):
        calibrate(read_chart("scan.png", 6))


@pytest.mark.parametrize("few", [False, True])
def test_our_own_sheet_is_read_by_its_corner_marks(few):
    paints = random_paints(5)
    grid = informative_layout(paints, 11) if few else named_layout("full", paints.names)
    save_chart(grid, "chart.png", "letter")
    pixels, colors = np.array(Image.open("chart.png").convert("RGB")), simulated_mixes(grid, paints)
    assert pixels.shape[:2] == (3300, 2550)
    regions = cv2.connectedComponentsWithStats((pixels.min(axis=2) > 250).astype("u1"), connectivity=4)[2][1:]
    boxes = sorted((box for box in regions.tolist() if 2e4 < box[4] < 5e5), key=lambda box: (box[1] // 50, box[0]))
    for (x, y, width, height, _), color in zip(boxes, colors.values(), strict=True):
        pixels[y : y + height, x : x + width] = color
    Image.fromarray(pixels[::-2, ::-2]).save("scan.png")
    assert misses(read_chart("scan.png", layout="chart.layout.csv"), colors).max() < 1


def test_a_picture_with_no_chart_is_refused():
    grid, colors = chart()
    scan(grid, {(0, 0): colors[0, 0]}, replace(FLATBED, ruled=False))
    with pytest.raises(PaintmixError, match="no grid"):
        read_chart("scan.png", 6)


def test_the_real_tint_ladder_reads_unaided(real_data):
    photo, layout = real_data / "charts/tint-ladder.jpg", real_data / "charts/tint-ladder.layout.csv"
    unaided = read_chart(photo, layout=layout)
    guided = read_chart(photo, layout=layout, corners=["63,52", "2617,38", "2565,1958", "63,1947"])
    assert misses(unaided, {swatch.cell: swatch.color for swatch in guided}).max() < 1.5
    fit = calibrate(unaided, palette={"Titanium White": "#fafafa"}).fit()
    assert (fit.model.name, fit.held_out.count) == ("pigment", 56)


@pytest.mark.parametrize(("name", "paints"), [("recipe-sheet", 8), ("recipe-sheet", 3), ("black-card", 6)])
def test_the_real_photos_without_a_grid_are_refused(real_data, name, paints):
    with pytest.raises(PaintmixError, match=r"no grid.*--corners"):
        read_chart(real_data / f"charts/no-grid-{name}.jpg", paints)
