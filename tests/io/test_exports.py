"""Files as spreadsheets, instruments, paint makers and drawing programs write them."""

import re
import struct
import threading
import warnings
import zipfile

import numpy as np
import openpyxl
import pytest
from helpers import write
from without_colour import colour

from paintmix import PaintmixError, PaintmixWarning, Palette, load_palette, mix
from paintmix.box.targets import parse_targets
from paintmix.calibration import read_measurements
from paintmix.calibration.chart.layout import read_layout

pytestmark = pytest.mark.filterwarnings("ignore::paintmix.PaintmixWarning")
TEAL = Palette({"Teal": "#1e6e78"})
BANDS = range(400, 701, 20)


def read(text, **options):
    return read_measurements(write("m.csv", text), **options)


def lab_of(rgb, illuminant="D65", observer="CIE 1931 2 Degree Standard Observer", space=None):
    """A colour's reading as text, by colour-science."""
    white = colour.CCS_ILLUMINANTS[observer][illuminant]
    xyz = colour.sRGB_to_XYZ(np.divide(rgb, 255), white, "Bradford")
    return ",".join(f"{value:.3f}" for value in (space or colour.XYZ_to_Lab)(xyz, white))


@pytest.mark.parametrize(
    "text",
    [
        "swatch,Red,Blue (g),White,r,g,b\na,1,,,200,0,0\nb,1,0,4,220,99,99\nc,0,2,0,0,0,99\n",
        "Red,Green,Blue,White,Total,hex\n1,0,0,0,1,#c00\n1,0,0,4,5,#d66\n0,1,0,0,1,#060\n0,0,2,0,2,#006\n",
        "mix,ratio,hex\nRed,,#c00\nRed + White,1:4,#d66\n",
        "mix,ratio,hex\nRed,,#c00\nRed + White,01:04:00,#d66\n",
        "Paint 1,Parts 1,Paint 2,Parts 2,hex\nRed,1,,,#c00\nRed,1,White,4,#d66\n",
        "Paint A;Paint B;Ratio;hex\nRed;;;#c00\nRed;White;1 to 4;#d66\n",
    ],
)
def test_a_recipe_is_read_from_whichever_columns_hold_it(text):
    assert [swatch.recipe for swatch in read(text)][:2] == ["Red", "Red:1 + White:4"]


def test_an_amount_of_blue_paint_is_not_the_blue_channel():
    assert load_palette(write("p.csv", "name,Blue,r,g,b\nTeal,3,30,110,120\n")) == TEAL


@pytest.mark.parametrize(("row", "cause"), [("A + B,1:2:3", "each of 2"), ("A:2 + B:1,1:4", "disagree")])
def test_a_ratio_that_does_not_fit_its_recipe_is_refused(row, cause):
    with pytest.raises(PaintmixError, match=f"line 2.*{cause}"):
        read(f"mix,ratio,hex\n{row},#123\n")


def test_a_column_that_was_not_read_is_named():
    with pytest.warns(PaintmixWarning, match='not used: "Coats".$'):
        read("recipe,hex,Coats,Notes\nA,#123,2,thin\n")


def hunter_lab(xyz, white):
    return colour.XYZ_to_Hunter_Lab(100 * xyz, 100 * colour.xy_to_XYZ(white), None)


COLOR = (30, 110, 120)
WIDE = "CIE 1964 10 Degree Standard Observer"
CGATS = """CTI3
{}
BEGIN_DATA_FORMAT
SAMPLE_ID SAMPLE_NAME RGB_R RGB_G RGB_B {}
END_DATA_FORMAT
BEGIN_DATA
{}
END_DATA
"""


@pytest.mark.parametrize(
    "text",
    [
        lambda: f"name,L*(F2),a*(F2),b*(F2),L*(D65),a*(D65),b*(D65)\nTeal,{lab_of(COLOR, 'FL2')},{lab_of(COLOR)}",
        lambda: f"name,L*(A),a*(A),b*(A)\nTeal,{lab_of(COLOR, 'A')}",
        lambda: f"name,illuminant,L*,a*,b*\nTeal,A,{lab_of((99, 0, 0), 'A')}\nTeal,D65,{lab_of(COLOR)}",
        lambda: f"name,illuminant,L*,a*,b*\nTeal,TL84,{lab_of(COLOR, 'FL11')}",
        lambda: f"name,Observer,Illuminant,L*,a*,b*\nTeal,10°,A,{lab_of(COLOR, 'A', WIDE)}",
        lambda: f"name,L*,a*,b*\nTeal,{lab_of(COLOR, 'D50')}\n\nDevice,Pocket meter\nIlluminant,D50\nObserver,2\n",
        lambda: f"Hunter Lab D65\nname,L,a,b\nTeal,{lab_of(COLOR, space=hunter_lab)}",
        lambda: f"name,Hunter L (D65),Hunter a (D65),Hunter b (D65)\nTeal,{lab_of(COLOR, space=hunter_lab)}",
        lambda: f"Target,Trial Name,L*(D65),a*(D65),b*(D65),dE*ab\nStd,Teal,{lab_of(COLOR)},3",
        lambda: f"name,Mode,L* D65,a* D65,b* D65\nTeal,SCI,{lab_of((60, 120, 130))}\nTeal,SCE,{lab_of(COLOR)}",
        lambda: (
            f"D65\nname,L*(SCI),a*(SCI),b*(SCI),L*(SCE),a*(SCE),b*(SCE)\nTeal,{lab_of((60, 120, 130))},{lab_of(COLOR)}"
        ),
        lambda: f"D65\nname,X,Y,Z\nTeal,{lab_of(COLOR, space=lambda xyz, _: 100 * xyz)}",
        lambda: CGATS.format("", "LAB_L LAB_A LAB_B", f'1 "Teal" 0 0 100 {lab_of(COLOR, "D50").replace(",", " ")}'),
        lambda: CGATS.format(
            'ILLUMINANT "D65"', "LAB_L LAB_A LAB_B", f"1 Teal 9 9 9 {lab_of(COLOR).replace(',', ' ')}"
        ),
    ],
)
def test_an_instruments_reading_is_converted_by_what_the_file_says_of_it(text):
    (swatch,) = read(text())
    assert (swatch.recipe, swatch.color) == ("Teal", pytest.approx(COLOR, abs=0.3))


def test_the_hosts_colour_science_scale_makes_no_difference():
    text = f"D65\nname,L*,a*,b*\nTeal,{lab_of(COLOR)}"
    with colour.domain_range_scale("1"):
        assert read(text)[0].color == pytest.approx(COLOR, abs=0.3)
        assert colour.get_domain_range_scale() == "1"


@pytest.mark.parametrize(("light", "cause"), [("F7", "says F7"), ("LED-B3", '"LED-B3" is not a known')])
def test_a_stated_illuminant_is_never_overridden(light, cause):
    with pytest.raises(PaintmixError, match=cause):
        read(f"name,illuminant,L*,a*,b*\nA,{light},50,0,0\n", white="D65")


def test_a_reading_beyond_srgb_is_noted_and_kept_through_a_save():
    with pytest.warns(PaintmixWarning, match="cannot be shown in sRGB"):
        swatches = read("D65\nname,L*,a*,b*\nPhthalo,55,-60,-10\n")
    assert swatches[0].unclipped[0] < swatches[0].color[0] == 0
    swatches.save("again.csv")
    assert read_measurements("again.csv") == swatches


def test_spectra_may_run_down_the_page():
    down = read("Wavelength,Grey,Dark\n" + "".join(f"{nm},18,5\n" for nm in BANDS))
    assert [(swatch.recipe, swatch.spectrum[7]) for swatch in down] == [("Grey", 0.18), ("Dark", 0.05)]
    assert down[0].color == pytest.approx([117.6] * 3, abs=0.2)


def test_spectra_come_back_from_a_save():
    swatches = read(f"recipe,hex,{','.join(map(str, BANDS))}\nGrey,,{','.join(['0.18'] * 16)}\nInk,#123\n")
    swatches.save("again.csv")
    assert read_measurements("again.csv") == swatches
    assert [swatch.spectrum is None for swatch in swatches] == [False, True]


BRANDS = "Name,Range,Code,Hex\nMoss,Base,1,#405020\nMoss,Air,2,#485828\nBone,Base,3,#e0d8c0\nBone,Base,4,#d8d0b8\n"


def test_paints_of_one_name_are_told_apart_by_set_or_code():
    assert load_palette(write("p.csv", BRANDS)).names == ("Moss (Base)", "Moss (Air)", "Bone (3)", "Bone (4)")


def test_a_name_that_is_still_ambiguous_is_refused_where_it_is_used():
    with pytest.raises(PaintmixError, match=r'say which: "Moss \(Base\)", "Moss \(Air\)"'):
        mix(["Moss"], palette=write("p.csv", BRANDS))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("p.csv", "Teal,#1e6e78"),
        ("p.csv", "#1e6e78;Teal"),
        ("p.txt", "My paints\nTeal: #1E6E78"),
        ("p.csv", "Teal,30,110,120"),
        ("p.json", '{"Teal": "#1e6e78"}'),
        ("p.json", '{"title": "Mine", "colors": [{"name": "Teal", "rgb": [30, 110, 120]}]}'),
        ("p.json", '[{"name": "Teal", "rgb": {"r": 30, "g": 110, "b": 120}}]'),
        ("p.md", "# Paints\n\n| Name | Hex |\n|:--|--:|\n| **Teal** | `#1e6e78` |\n\nThat is all, so far.\n"),
        ("p.gpl", "GIMP Palette\nChannels: RGBA\n0 0 0 0 Transparent\n30 110 120 255 Teal\n"),
        ("p.aco", b"\0\2\0\1" + struct.pack(">5HI", 0, 7710, 28270, 30840, 0, 5) + "Teal\0".encode("utf-16-be")),
    ],
)
def test_a_palette_in_any_common_form(name, content):
    assert load_palette(write(name, content)) == TEAL


def test_a_list_of_hex_values_is_named_by_them():
    assert load_palette(write("p.hex", "1e6e78\nffffff\n")).names == ("#1e6e78", "#ffffff")


def test_a_krita_palette():
    entry = '<ColorSetEntry name="Teal"><RGB r="0.117647" g="0.431373" b="0.470588" space="sRGB.icc"/></ColorSetEntry>'
    with zipfile.ZipFile("p.kpl", "w") as zipped:
        zipped.writestr("colorset.xml", f"<Colorset><Group>{entry}</Group></Colorset>")
    assert load_palette("p.kpl") == TEAL


@pytest.mark.parametrize(
    ("name", "content", "called"),
    [
        ("p.acb", b"8BCB\0\1", "Adobe colour book"),
        ("p.act", bytes(range(256)) * 3, "Photoshop colour table"),
        ("p.cxf", b'<?xml version="1.0"?><cc:CxF>', "CxF"),
        ("p.csv", b"%PDF-1.7\xe2\xe3", "PDF"),
        ("p.json", b'{"format": "paintmix profile"}', "--profile"),
    ],
)
def test_a_format_that_is_not_read_is_named(name, content, called):
    with pytest.raises(PaintmixError, match=called):
        load_palette(write(name, content))


@pytest.mark.parametrize("name", ["Ocre doré", "Azul océano", "Terre d’ombre brûlée"])
def test_mac_roman(name):
    assert load_palette(write("p.csv", f"name,hex\n{name},#123".encode("mac_roman"))).names == (name,)


@pytest.mark.parametrize(
    ("line", "label"),
    [('"Sea, far off",#1e6e78', "Sea, far off"), ("7,#1e6e78", "7"), ("sea #1e6e78", "sea"), ("30,110,120", None)],
)
def test_a_target_with_any_label(line, label):
    assert parse_targets(line.encode(), None, None, "t") == [(label, COLOR, "")]


def test_a_remark_in_a_layout_is_pointed_out():
    with pytest.warns(PaintmixWarning, match='line 2, column 3: "two coats"'):
        read_layout(write("l.csv", "A,A + B\nB,A + B:3,two coats\n"), Palette())


def workbook(edit=lambda name, xml: xml):
    """A workbook with Teal on its first sheet and a hidden second one, with each part passed through `edit`."""
    book = openpyxl.Workbook()
    book.active.append(["name", "hex"])
    book.active.append(["Teal", "#1e6e78"])
    book.create_sheet().sheet_state = "hidden"
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("p.xlsx", "w", zipfile.ZIP_DEFLATED) as edited:
        for name in plain.namelist():
            edited.writestr(name, edit(name, plain.read(name).decode()))
    return "p.xlsx"


def test_a_long_hidden_sheet_is_no_obstacle():
    rows = "<sheetData>" + "<row><c><v>1</v></c></row>" * 60_000 + "</sheetData>"
    assert load_palette(workbook(lambda _, xml: re.sub("<sheetData ?/>|<sheetData></sheetData>", rows, xml))) == TEAL


def test_a_row_of_endless_cells_is_refused_before_it_is_built():
    with pytest.raises(PaintmixError, match="tags in one row"):
        load_palette(workbook(lambda _, xml: xml.replace("</row>", "<c/>" * 300_000 + "</row>")))


def test_a_palette_of_endless_empty_slots_is_refused_before_it_is_built():
    with zipfile.ZipFile("p.swatches", "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr("Swatches.json", '{"swatches": [' + "null," * 300_000 + "null]}")
    with pytest.raises(PaintmixError, match="values is past the limit"):
        load_palette("p.swatches")


def test_reading_a_workbook_never_touches_the_hosts_warning_filters(monkeypatch):
    file = workbook()
    filters = list(warnings.filters)
    seen = []
    load = openpyxl.load_workbook
    monkeypatch.setattr(openpyxl, "load_workbook", lambda *a, **k: seen.append(list(warnings.filters)) or load(*a, **k))
    threads = [threading.Thread(target=load_palette, args=[file]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [*seen, warnings.filters] == [filters] * 5
