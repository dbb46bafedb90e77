"""Mixing logs as painters keep them, and tables as other programs' specifications allow them."""

import datetime
import json

import openpyxl
import pytest
from helpers import write

from paintmix import PaintmixError, load_palette
from paintmix.calibration import read_measurements

pytestmark = pytest.mark.filterwarnings("ignore::paintmix.PaintmixWarning")
TINT = (("Red", 1), ("White", 4))


def last_recipe(text):
    return read_measurements(write("m.csv", text))[-1].parts


@pytest.mark.parametrize(
    "text",
    [
        "Paint 1,Drops 1,Paint 2,Drops 2,hex\nRed,1,White,4,#d66",
        "Paint 1,Amount,Paint 2,Amount,hex\nRed,1,White,4,#d66",
        "Paint,Parts,Paint,Parts,hex\nRed,1,White,4,#d66",
        "Qty,Colour A,Qty,Colour B,hex\n1,Red,4,White,#d66",
        "Paint A,% A,Paint B,hex\nRed,20,White,#d66",
        "Paint A,% A,Paint B,% B,r,g,b\nRed,20,White,80,200,99,99",
        "Paint 1,Paint 1 (g),Paint 2,Paint 2 (g),hex\nRed,½,White,2,#d66",
        "Paint 1,Amount 1,Paint 2,Amount 2,hex\nRed,5 drops,White,1 ml,#d66",
        "Paint,Mixed with,Ratio,hex\nRed,White,1:4,#d66",
        "Paint,Paint (g),White (g),hex\nRed,1,0,#c00\nRed,1,4,#d66",
        "Red (drops),White (ml),hex\n1,-,#c00\n5,1,#d66",
        "Mix,Paint,Grams,hex\nM1,Red,2,#c00\nM2,Red,1,#d66\n,White,4,",
        "mix,Ratio (white:colour),hex\nRed + White,4:1,#d66",
        "mix,ratio,hex\nRed,1:0,#c00\nWhite,pure,#fff\nRed + White,1:4,#d66",
    ],
)
def test_amounts_are_read_from_their_columns(text):
    (first, little), (second, much) = last_recipe(text)
    assert ((first, 1), (second, much / little)) == TINT


@pytest.mark.parametrize(
    "recipe",
    [
        "1 part Red + 4 parts White",
        "one part Red to four parts White",
        "1 g of Red, 4 g of White",
        "Red 1 part + White 4 parts",
        "Red (1) + White (4)",
        "1 Red + 4 White",
        "Red + 4x White",
        "Red + White 1:4",
        "Red and White (1 to 4)",
        "1:4 Red/White",
        "Red:White 1:4",
        "Red:1, White:4",
    ],
)
def test_a_recipe_in_words(recipe):
    assert last_recipe(f"recipe;hex\nRed;#c00\n{recipe};#d66") == TINT


@pytest.mark.parametrize(
    ("rows", "parts"),
    [
        ("Grey 5,#777\nRed + Grey 5:3", (("Red", 1), ("Grey 5", 3))),
        ("Red 311 + White 105", (("Red 311", 1), ("White 105", 1))),
        ("Grey 50%,#777\nGrey 50% + Red", (("Grey 50%", 1), ("Red", 1))),
        ("Phthalo PB 15:3", (("Phthalo PB 15:3", 1),)),
    ],
)
def test_a_number_in_a_name_is_no_amount(rows, parts):
    assert last_recipe(f"recipe,hex\n{rows},#d66") == parts


@pytest.mark.parametrize("paint", ["Base", "Water", "Dark Green", "Deep Red", "C"])
def test_no_paint_column_is_dropped(paint):
    always = 9 if len(paint) > 1 else 0
    text = f"sample,{paint},Rose,Sky,hex\na,{always},0,1,#c00\nb,9,1,0,#d66"
    assert last_recipe(text) == ((paint, 9), ("Rose", 1))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("paint,ratio,hex\nRed,,#c00\nRed,1:4,#d66", "line 3.*to what"),
        ("paint,hex\nRed,#c00\nRed 1:4,#d66", "line 3.*each number"),
        ("paint,Water,hex\nRed,0,#c00\nRed,4,#d66", '"Water" were not understood'),
        ("paint,Dilution,L*(D65),a*,b*\nRed,1:4,50,9,9", '"Dilution" were not understood'),
        ("mix,Anteil,hex\nRed + White,20,#d66", '"Anteil" were not understood'),
        ("sample,Chalk,Rose,Sky,hex\na,9,0,1,#c00\nb,9,1,0,#d66", '"Chalk" were not understood'),
        ("sample,Rose,Sky,Black,hex\na,0,1,2,#c00\nb,1,0,a touch,#d66", '"Black" were not understood'),
        ("sample,Rose %,Sky %,hex\na,0,5,#c00\nb,5,0,#d66", "line 2.*the rest"),
        ("Red (g),White (ml),hex\n1,4,#d66", "weight with volume"),
    ],
)
def test_numbers_that_are_not_understood_stop_the_reading(text, cause):
    with pytest.raises(PaintmixError, match=cause):
        last_recipe(text)


def test_an_instruments_own_numbers_do_not():
    text = "name,L*(D65),a*,b*,C,h,dE00,WI(CIE),Tint,Haze %,Lab no\nRed,50,3,4,5,53,1.2,-20.5,3.1,98.2,7"
    assert last_recipe(text) == (("Red", 1),)


@pytest.mark.parametrize(
    ("heading", "cell", "style", "parts"),
    [
        ("Ratio", datetime.timedelta(hours=30, minutes=1), "[h]:mm:ss", (30, 1)),
        ("Ratio", 30 / 24 + 1 / 1440, "h:mm", (30, 1)),
        ("% A", 0.2, "0%", (20, 80)),
    ],
)
def test_a_workbooks_cells_are_read_as_they_were_typed(heading, cell, style, parts):
    book = openpyxl.Workbook()
    book.active.append(["Paint A", "Paint B", heading, "hex"])
    book.active.append(["White", "Red", cell, "#fdd"])
    book.active["C2"].number_format = style
    book.save("m.xlsx")
    assert tuple(amount for _, amount in read_measurements("m.xlsx")[0].parts) == parts


CGATS = 'CGATS.17\nDESCRIPTOR "Tints"\nBEGIN_DATA_FORMAT\nSAMPLE_NAME LAB_L LAB_A LAB_B\nEND_DATA_FORMAT\n'
CGATS += 'BEGIN_DATA\n"Red" 50 40 20\n"Sky" 70 -9 -20\nEND_DATA\n'


@pytest.mark.parametrize(
    ("old", "new"),
    [("Tints", "Tints under D50"), ("Sky", "Sky D65"), ("FORMAT\nS", "FORMAT S"), ("B\nEND", "B END"), ("0 ", "0\n")],
)
def test_cgats_as_its_standard_allows(old, new):
    plain, varied = (read_measurements(write("m.txt", text)) for text in (CGATS, CGATS.replace(old, new)))
    assert [swatch.color for swatch in varied] == [swatch.color for swatch in plain]


SEA = {"name": "Sea", "hex": "#124578"}
SAND = {"name": "Sand", "hex": "#dcb"}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"Cool": [SEA], "Warm": [SAND]}),
        json.dumps({"paints": {"Cool": [SEA], "Warm": [SAND]}}),
        json.dumps({"Cool": {"Sea": "#124578"}, "Warm": {"Sand": "#dcb"}}),
        json.dumps([{"name": "Cool", "colors": [SEA]}, {"name": "Warm", "colors": [SAND]}]),
        json.dumps({"Sea": {"hex": "#124578"}, "Sand": {"hex": "#dcb"}}),
        f"{json.dumps(SEA)}\r\n\r\n{json.dumps(SAND)}\r\n",
    ],
)
def test_json_in_groups_or_lines_gives_every_paint(text):
    assert load_palette(write("p.json", text)).names == ("Sea", "Sand")


@pytest.mark.parametrize("codes", ["Pigment", "Pigment code(s)", "C.I. name", "Colour Index", "Codes"])
def test_a_colour_column_of_words_holds_the_names(codes):
    (paint,) = load_palette(write("p.csv", f"Colour,{codes}\nHarbour,PB29"))
    assert (paint.name, paint.color) == (
        "Harbour",
        load_palette(write("q.csv", "name\nUltramarine Blue"))["Ultramarine Blue"].color,
    )
