import csv
import io
import json
import struct
import zipfile

import numpy as np
import openpyxl
import pytest
from helpers import AWKWARD, write
from without_colour import colour

from paintmix import PaintmixError, PaintmixWarning, Palette, limits, load_palette
from paintmix.calibration import Measurement, Measurements, read_measurements
from paintmix.calibration.chart.layout import chart_paints, named_layout, read_layout
from paintmix.io.palettes import write_palette

CLEAN = "name,hex\nBleu d’été,#102030\n101,#fa8000\n"
EXPECTED = Palette({"Bleu d’été": (16, 32, 48), "101": (250, 128, 0)})


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n\r\n"),
        CLEAN.replace(",", "\t").replace("#", ""),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "My paints, 2026\n\n" + CLEAN,
        "Blue;RED;Notes;g;Paint\n48,0;16;a, b;32;Bleu d’été\n0;250,0;;128;101\n",
        "Colour,Paint\n#102030,Bleu d’été\nFA8000,101\n#102030,bleu d'été",
    ],
)
def test_an_ordinary_table_reads_as_a_clean_one(content):
    assert load_palette(write("p.csv", content)) == EXPECTED


@pytest.mark.parametrize(("name", "page"), [("Bleu d’été", "cp1252"), ("Żółć", "cp1250"), ("Кадмий красный", "cp1251")])
def test_a_code_page_is_inferred_and_the_user_told(name, page):
    with pytest.warns(PaintmixWarning, match=page):
        assert load_palette(write("p.csv", f"name,hex\n{name},#102030".encode(page))).names == (name,)


@pytest.mark.parametrize("text", ["Cobalt,#234b96,,my favourite\n", "```csv\r\nname,hex\r\nCobalt,#234b96\r\n```\r\n"])
def test_remarks_and_code_fences_are_no_part_of_a_name(text):
    assert load_palette(write("p.csv", text)) == Palette({"Cobalt": "#234b96"})


def test_kana_is_not_taken_for_mac_roman():
    with pytest.warns(PaintmixWarning, match="cp932"):
        assert load_palette(write("p.csv", "Blueあい,#234b96\n".encode("cp932"))).names == ("Blueあい",)


def test_a_code_page_that_cannot_be_told_is_asked_for():
    with pytest.raises(PaintmixError, match=r"line 2.*--encoding"):
        load_palette(write("p.csv", "name,hex\n白,#102030".encode("gbk")))
    assert load_palette("p.csv", encoding="gbk").names == ("白",)


def test_a_workbook():
    book = openpyxl.Workbook()
    for row in (["My paints"], [], ["Paint", "R", "G", "B"], ["Bleu d’été", 16, 32, 48], [101, 250, 128, 0.0]):
        book.active.append(row)
    book.save("p.xlsx")
    assert load_palette("p.xlsx") == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("Monday,warm\n", "2 tubes have no colour"),
        ("name,hex\nRed,#f00\nred,#e00\n", "line 3.*different colour at line 2"),
        ("name,hex\nRed,#ff\n", "line 2.*not a hex"),
        ("name,r,g,b\nRed,12,5,300\n", "line 2.*out of range"),
        ("name,r,g,b\nRed,12,5,7,5\n", "line 2.*comma"),
        ("name,r,g,b\nRed,0.9,0.1,0.1\n", "line 2.*0-1"),
        ('name,hex\n"Red,#f00\nBlue,#00f\n', "line 2.*quote"),
        ("name,hex,hex\nRed,#f00,#f00\n", "line 1.*two columns"),
        pytest.param("name,hex\n" + "Red,#f00\n" * limits.TABLE_ROWS, "rows is past the limit", id="rows"),
    ],
)
def test_an_ambiguous_table_names_file_line_and_cause(content, cause):
    with pytest.raises(PaintmixError, match=f"p.csv.*{cause}"):
        load_palette(write("p.csv", content))


@pytest.mark.parametrize("name", ["p.csv", "p.gpl"])
def test_awkward_names_come_back_from_a_palette(name):
    palette = Palette({name: (i, 2, 3) for i, name in enumerate(AWKWARD)})
    write_palette(palette, name)
    assert load_palette(name) == palette


def test_awkward_names_come_back_from_layouts_and_measurements_and_are_no_formulas():
    layout = named_layout("ratios", AWKWARD)
    layout.save("layout.csv")
    assert read_layout("layout.csv", Palette()).grid == layout.grid
    swatches = Measurements(
        tuple(Measurement(parts, (1.5, 2, 3), (0, 1, 2), (1, 2)) for parts in layout.cells.values())
    )
    swatches.save("m.csv")
    assert read_measurements("m.csv") == swatches
    write_palette(Palette(dict.fromkeys(AWKWARD, "#123")), "p.csv")
    for name in ("layout.csv", "m.csv", "p.csv"):
        with open(name, encoding="utf-8-sig") as file:
            assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(file) for cell in row)


def test_names_with_plus_and_colon_need_no_quotes():
    text = "recipe,hex\nPB15:3,#123\nBlack+,#000\nPB15:3:2 + Black+:1,#012\n"
    assert read_measurements(write("m.csv", text))[2].parts == (("PB15:3", 2), ("Black+", 1))


@pytest.mark.parametrize("text", ["Red\nBlue\n\n", "Paint;Notes\nRed;warm\nBlue;", "Red, Blue", "Red,#f00\nBlue,#00f"])
def test_lists_of_paints(text):
    assert chart_paints(write("p.txt", text)).names == ("Red", "Blue")


def test_a_layout_with_a_title_and_empty_rows():
    with pytest.warns(PaintmixWarning, match="title"):
        layout = read_layout(write("l.csv", "My chart;;\n;;\nA;A + B;\n;b;\n"), Palette())
    assert layout.grid == named_layout("upper", "AB").grid


def test_adobe_swatch_exchange():
    def block(name, space, *values):
        body = struct.pack(">H", len(name) + 1) + f"{name}\0".encode("utf-16-be") + space
        body += struct.pack(f">{len(values)}fH", *values, 2)
        return struct.pack(">HI", 1, len(body)) + body

    blocks = [struct.pack(">HI", 0xC001, 0), block("Été", b"RGB ", 1, 0.2, 0), block("Mid", b"LAB ", 0.5, 0, 0)]
    palette = load_palette(write("p.ase", b"ASEF" + struct.pack(">HHI", 1, 0, 3) + b"".join(blocks)))
    assert [(paint.name, paint.color) for paint in palette] == [("Été", (255, 51, 0)), ("Mid", (119, 119, 119))]


@pytest.mark.parametrize("wrap", [lambda palette: palette, lambda palette: [palette]])
def test_procreate(wrap):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as zipped:
        swatches = [None, {"hue": 0.5, "saturation": 1, "brightness": 0.4, "colorSpace": 0}]
        zipped.writestr("Swatches.json", json.dumps(wrap({"name": "Sea", "swatches": swatches})))
    assert load_palette(write("p.swatches", data.getvalue())).names == ("#006666",)


def test_a_zip_that_unpacks_too_far_is_refused():
    with zipfile.ZipFile("p.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        zipped.writestr("sheet", bytes(limits.UNPACKED_BYTES + 1))
    with pytest.raises(PaintmixError, match="when unpacked"):
        load_palette("p.xlsx")


def test_lab_needs_its_white_point():
    rows = "L*,a*,b*\nRed,54.29,80.80,69.89\n"  # sRGB red under D50
    with pytest.raises(PaintmixError, match=r"line 2.*white point"):
        read_measurements(write("m.csv", f"recipe,{rows}"))
    assert read_measurements("m.csv", white="D50")[0].color == pytest.approx((255, 0, 0), abs=1)
    assert read_measurements(write("m.csv", f"Lab D50/2°\nrecipe,{rows}"))[0].color == pytest.approx((255, 0, 0), abs=1)


@pytest.mark.filterwarnings("ignore:.*(Aligning|Trimming|honoured)")
@pytest.mark.parametrize("unit", [1, 100])
def test_reflectance_matches_colour_science(unit):
    patch = colour.SDS_COLOURCHECKERS["BabelColor Average"]["foliage"]
    bands = np.arange(400, 701, 10)
    text = f"recipe,{','.join(map(str, bands))}\nLeaf,{','.join(map(str, patch[bands] * unit))}"
    expected = colour.XYZ_to_sRGB(colour.sd_to_XYZ(patch, illuminant=colour.SDS_ILLUMINANTS["D65"]) / 100) * 255
    assert read_measurements(write("m.csv", text))[0].color == pytest.approx(expected, abs=1)
