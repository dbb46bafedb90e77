"""A sheet that paintmix printed reads itself."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import FIXTURES, PAINTS, misses, painted_sheet, random_paints
from PIL import Image

from paintmix import PaintmixError, PaintmixWarning, Palette, load_profile
from paintmix.calibration import read_chart
from paintmix.calibration.chart.layout import named_layout
from paintmix.calibration.chart.planning import informative_layout, save_chart, sheet_notes
from paintmix.calibration.chart.sheet_code import code_text, read_code
from paintmix.calibration.chart.sheet_plan import pages_of, plan_sheet
from paintmix.calibration.chart.simulating import simulated_mixes
from paintmix.color.colorimetry import from_linear, to_linear
from paintmix.pigments.boxes import COMMON
from paintmix.pigments.library import library_paint
from tools.damage import messaged, on_desk, rippled, under_lamp

CODES = [
    "PAINTMIX1:PDNIXDSWBJHCYUDQF5FE3TKT2JIQVSJMJHGMWLGNKUEM7SBMJFKYVVMJRZLDFMBSATFIBWCAU2AZ5KMCUGK2CEKYAQUBIGYLACJJYEQY",
    "PAINTMIX2:ROHFMQXWFKNGZLCOWSJKGAWIZ4DHVJSOQZDAUIER3BMAA",
]


def photograph(grid, paints, page="a4", seed=None):
    save_chart(grid, "chart.png", page)
    colors = simulated_mixes(grid, paints)
    pixels = np.array(Image.fromarray((painted_sheet("chart.png", colors) * 0.961).astype("u1")).reduce(2))
    if seed is not None:
        random = np.random.default_rng(seed)
        pixels = under_lamp(on_desk(pixels, random, 0.07, 180)[0], random)
    Image.fromarray(pixels).save("photo.jpg", quality=88)
    return {cell: color * 0.961 for cell, color in colors.items()}


def forget():
    shutil.rmtree("data")


def blot_out_the_code(file="photo.jpg"):
    pixels = np.array(Image.open(file))
    pixels[70:280, 880:1050] = (60, 90, 160)
    Image.fromarray(pixels).save(file, quality=95)


@pytest.mark.parametrize(("layout", "page", "seed"), [("full", "a4", 1), ("tints", "letter", 2), ("few", "8x10", 3)])
def test_it_needs_no_option_at_any_angle_on_any_desk(layout, page, seed):
    grid = informative_layout(PAINTS, 11) if layout == "few" else named_layout(layout, PAINTS.names)
    colors = photograph(grid, PAINTS, page, seed)
    Path("chart.layout.csv").unlink()
    forget()
    read = read_chart("photo.jpg")
    assert [(swatch.parts, swatch.by_eye) for swatch in read] == [(parts, False) for parts in grid.cells.values()]
    assert misses(read, colors).max() < 2


def test_another_sheets_layout_is_caught_unless_corners_overrule_it():
    photograph(named_layout("upper", PAINTS.names), PAINTS)
    named_layout("upper", PAINTS.names[::-1]).save("other.csv")
    for stated in ({"layout": "other.csv"}, {"layout": "lower"}, {"paints": ["Red", "Blue"]}):
        with pytest.raises(PaintmixError, match=r"was printed for 6 paints.*Lemon"):
            read_chart("photo.jpg", **stated)
    read = read_chart("photo.jpg", layout="other.csv", corners=["59,366", "1181,366", "1181,1606", "59,1606"])
    assert (read[0].recipe, "another layout" in read.notes[0]) == ("White", True)


def test_its_own_layout_may_still_be_stated():
    photograph(named_layout("upper", PAINTS.names), PAINTS)
    for stated in ({"layout": "chart.layout.csv"}, {"paints": 6, "layout": "upper"}, {"paints": PAINTS.names}):
        assert read_chart("photo.jpg", **stated)[1].recipe == "Lemon:1 + Scarlet:1"


def test_a_sheet_printed_with_numbers_takes_the_painters_names():
    numbered = Palette({f"Paint {i}": paint.rgb for i, paint in enumerate(PAINTS, 1)})
    photograph(named_layout("upper", numbered.names), numbered)
    assert read_chart("photo.jpg", PAINTS.names)[1].recipe == "Lemon:1 + Scarlet:1"


def test_a_large_layout_is_found_by_its_fingerprint():
    noise = np.random.default_rng(0)
    paints = Palette({noise.bytes(40).hex() + "x": paint.rgb for paint in random_paints(8)})
    grid = named_layout("upper", paints.names)
    photograph(grid, paints)
    assert read_chart("photo.jpg")[0].recipe == paints.names[0]
    assert "too large for the code" in sheet_notes(grid, "a4")[0]
    forget()
    assert read_chart("photo.jpg")[0].recipe == paints.names[0]
    named_layout("lower", paints.names).save("chart.layout.csv")
    with pytest.raises(PaintmixError, match=r"too large.*--layout"):
        read_chart("photo.jpg")


def test_a_rippled_sheet_is_read_after_a_messaging_app():
    grid = informative_layout(PAINTS, 18)
    random = np.random.default_rng(0)
    colors = photograph(grid, PAINTS)
    Image.fromarray(
        messaged(on_desk(rippled(np.array(Image.open("photo.jpg")), random, 0.003), random, 0.05, 9)[0])
    ).save("photo.png")
    Path("chart.layout.csv").unlink()
    forget()
    assert np.quantile(misses(read_chart("photo.png"), colors), 0.9) < 2


def test_a_lost_code_is_no_dead_end_and_no_other_sheet_is_taken_for_it():
    grid = named_layout("upper", PAINTS.names)
    colors = photograph(grid, PAINTS)
    blot_out_the_code()
    Path("chart.layout.csv").rename("kept.csv")
    save_chart(named_layout("upper", PAINTS.names[::-1]), "later.pdf", "a4")
    read = read_chart("photo.jpg")
    assert ([swatch.parts for swatch in read], misses(read, colors).max() < 2) == ([*grid.cells.values()], True)
    forget()
    with pytest.raises(PaintmixError, match=r"code cannot be read.*--layout"):
        read_chart("photo.jpg")
    assert read_chart("photo.jpg", layout="kept.csv")[0].recipe == "Lemon"


def test_the_pages_of_a_large_sheet_are_read_one_by_one_and_joined(command):
    paints = random_paints(11)
    grid = named_layout("tints", paints.names)
    files = save_chart(grid, "chart.png", "a4")
    pages = pages_of(grid, "a4")
    for file, page in zip(files, pages, strict=True):
        Image.fromarray(painted_sheet(file, simulated_mixes(page, paints.plus(PAINTS)))).reduce(2).save(f"p-{file}")
    with pytest.warns(PaintmixWarning, match="2 pages. Add a photo of page 1"):
        assert read_chart("p-chart-page2.png")[0].recipe == "P6"
    said = command("calibrate", "p-chart-page2.png", "p-chart.png", "--model", "pigment", "-o", "p.json")
    assert "Add a photo" not in said
    assert sorted(swatch.parts for swatch in load_profile("p.json").measurements) == sorted(grid.cells.values())


@pytest.mark.parametrize("text", ["https://example.org", "PAINTMIX1:", "PAINTMIX1:AAAA", "PAINTMIX1:!"])
def test_a_damaged_code_is_no_code(text):
    assert read_code(text) is None
    assert read_code(code_text(named_layout("upper", ["A", "群青"]))).layout.paints == ("A", "群青")


@pytest.mark.parametrize(("version", "stated"), [(1, {"paints": list("ABCD"), "layout": "full"}), (2, {}), (3, {})])
def test_sheets_printed_by_each_release_still_read(version, stated):
    paints = Palette(dict(zip("ABCD", (paint.rgb for paint in random_paints(4)), strict=True)))
    colors = simulated_mixes(named_layout("full", paints.names), paints)
    shutil.copy(FIXTURES / f"sheet-v{version}.png", "sheet.png")
    Image.fromarray(painted_sheet("sheet.png", colors)[::-1, ::-1]).save("scan.png")
    assert misses(read_chart("scan.png", **stated), colors).max() < 1


@pytest.mark.parametrize(
    ("count", "layout", "page", "origin", "cell", "lower_right_marker"),
    [
        (4, "full", "a4", (29, 50), (38, 47.5), (189, 244)),
        (6, "upper", "letter", (10, 50), (32.65, 34.07), (194.9, 258.4)),
        (9, "tints", "8x10", (10, 50), (20.36, 25.44), (182.2, 155.78)),
        (30, "tints", "a4", (10, 66.6), (6.33, 7.92), (189, 102.27)),
    ],
)
def test_cells_lie_where_they_do_on_sheets_already_printed(count, layout, page, origin, cell, lower_right_marker):
    """These millimetres are a stored format, and must not be brought up to date."""
    sheet = plan_sheet(named_layout(layout, random_paints(count).names), page, edition=1)
    found = [*sheet.origin, *sheet.cell, *sheet.markers[2, 0]]
    assert found == pytest.approx([*origin, *cell, *lower_right_marker], abs=0.01)


def test_the_code_holds_three_mixes_of_each_of_sixteen_usual_paints():
    grid = informative_layout(Palette(library_paint(name) for name in sorted(COMMON)[:16]), 48)
    assert read_code(code_text(grid)).layout.grid == grid.grid


@pytest.mark.parametrize("text", CODES)
def test_codes_of_each_form_still_read(text):
    """These texts are a stored format, and must not be brought up to date."""
    cells = read_code(text).layout.cells
    assert cells == {(0, 0): (("Sap Green", 1),), (1, 0): (("Sap Green", 0.5), ("Titanium White", 12))}


def test_a_reflection_is_seen_on_the_markers_and_dark_cells_are_doubted():
    colors = photograph(named_layout("upper", PAINTS.names), PAINTS)
    assert not any("reflection" in note for note in read_chart("photo.jpg").notes)
    light = 0.8 * to_linear(np.array(Image.open("photo.jpg"), float))
    Image.fromarray(from_linear(light + np.linspace(0, 0.08, light.shape[1])[:, None]).astype("u1")).save("sheen.png")
    read = read_chart("sheen.png")
    assert ("reflection" in read.notes[0], read.to_repaint) == (True, ())
    assert misses(read, colors).max() > 8
    assert (misses(read, colors) < [2 + swatch.doubt for swatch in read]).all()


def test_two_photos_of_one_sheet_are_pointed_out_and_a_second_chart_joins_the_first(command):
    photograph(named_layout("upper", PAINTS.names[:4]), PAINTS)
    shutil.copy("photo.jpg", "again.jpg")
    assert "same layout" in command("calibrate", "photo.jpg", "again.jpg", "--model", "pigment", "-o", "a.json")
    assert "calibrate a.json photo.jpg" in command("chart", "--profile", "a.json", "--swatches", 3, "-o", "b.pdf")


def test_a_sheet_whose_mixes_were_painted_in_another_order_is_refused():
    grid = named_layout("full", PAINTS.names)
    save_chart(grid, "chart.png", "a4")
    colors = simulated_mixes(grid, PAINTS)
    mixes = [cell for cell, parts in grid.cells.items() if len(parts) > 1]
    colors |= zip(mixes, np.random.default_rng(0).permutation([colors[cell] for cell in mixes]), strict=True)
    Image.fromarray(painted_sheet("chart.png", colors)).reduce(2).save("photo.png")
    with pytest.raises(PaintmixError, match="cannot be the mixes that it names"):
        read_chart("photo.png")
