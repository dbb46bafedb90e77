"""Inventories: lists of tubes by name and by code, in files and pasted."""

import json
import warnings

import pytest
from helpers import write

from paintmix import PaintmixError, load_palette
from paintmix.box.ingredients import default_model
from paintmix.cli import main
from paintmix.io.palettes import read_palette_text, write_palette
from paintmix.pigments.identify import identify_pigment


def read(text):
    """The palette, and its notes."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return read_palette_text(text), [str(each.message) for each in caught]


def codes(paint):
    return set(identify_pigment(paint).code.split(" + "))


def test_unknown_tubes_stay_with_no_colour_and_one_note_names_them_all():
    unknown = [f"Quux {letter * 3}" for letter in "abcdefgh"]
    palette, notes = read("\n".join(["Viridian", *unknown, "Raw Umber"]))
    assert [paint.name for paint in palette if paint.rgb is None] == unknown
    assert len(palette) == 10
    assert len(notes) == 1
    assert all(name in notes[0] for name in [*unknown, "codes", "hex"])


def test_a_list_with_no_usable_paint_is_refused():
    with pytest.raises(PaintmixError, match=r"Quux.*Zorp.*codes"):
        read("name\nQuux\nZorp")


@pytest.mark.parametrize("heading", ["Pigments", "codes", "Colour Index", "C.I.", "CI No.", "Index", "Made of"])
def test_a_column_of_codes_under_any_heading(heading):
    palette, notes = read(f"name;{heading}\nQuux;PB29, PW6\nRaw Umber;PBr7")
    assert codes(palette["Quux"]) == {"PB29", "PW6"}
    assert identify_pigment(palette["Raw Umber"]).name == "Raw Umber"
    assert notes == []


def test_codes_in_several_columns():
    assert codes(read("name,Pigment 1,Pigment 2\nQuux,PB29,PW6\nViridian,PG18,")[0]["Quux"]) == {"PB29", "PW6"}


@pytest.mark.parametrize("others", ["", "\nViridian", "\nViridian\nRaw Umber\nMars Black", "\nViridian, PG18"])
@pytest.mark.parametrize(
    "line", ["Quux (PB29, PW6)", "Quux, PB29 + PW6", "Quux, PB29, PW6", "- Quux: PB29/PW6", "Quux\tPB29, PW6"]
)
def test_a_pasted_line_of_a_name_and_its_codes(line, others):
    palette, notes = read(line + others)
    assert palette.names[0] == "Quux"
    assert codes(palette[0]) == {"PB29", "PW6"}
    assert (len(palette), notes) == (1 + others.count("\n"), [])


def test_codes_along_one_line_are_paints():
    assert read("Ultramarine Blue, PW6, PG18")[0].names == ("Ultramarine Blue", "PW6", "PG18")


def test_tubes_above_the_first_colour_are_not_a_title():
    palette, _ = read("Viridian\nRaw Umber\nQuux #a01020")
    assert palette.names == ("Viridian", "Raw Umber", "Quux")
    assert palette["Quux"].color.hex == "#a01020"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("maker,name\nAsh,Viridian\nElm,Viridian\nElm,Viridian", ("Viridian (Ash)", "Viridian (Elm)")),
        ("name,pigment\nQuux,PG18\nQuux,PG7", ("Quux (PG18)", "Quux (PG7)")),
        ("name,pigment\nViridian,PG18\nViridian,P.G. 18", ("Viridian",)),
    ],
)
def test_namesakes_with_no_colours(text, names):
    palette, _ = read(text)
    assert palette.names == names
    assert all(paint.rgb for paint in palette)


def test_one_note_gathers_what_was_assumed():
    _, notes = read("name,hex,pigment\nCobalt Blue,,PB29\nQuux Medium,#f4f4f2,\nViridian,,")
    assert len(notes) == 1
    assert "as its codes say" in notes[0]
    assert "clear medium" in notes[0]


@pytest.mark.filterwarnings("ignore::paintmix.PaintmixWarning")
def test_a_saved_box_reloads_the_same():
    box, _ = read(
        "brand,name,code,pigment\nAsh,Sap Green,,PG7 + PY110\nElm,Sap Green,,\nAsh,Payne's Grey,,\n"
        "Ash,Quux,,\nAsh,Zorp,PB29 + PW6,\nAsh,Water,,"
    )
    write_palette(box, "box.csv")
    again = load_palette("box.csv")
    assert again == box
    assert [paint.name for paint in again if paint.rgb is None] == ["Quux"]
    assert default_model(again, None) == "pigment"


def test_names_and_colours_alone_keep_the_default_model():
    assert default_model(read('name,hex\nViridian,#1a6a58\n"Sap Green (PG7, PY110)",#33471d')[0], None) is None


@pytest.mark.parametrize("text", ["name,C,M,Y,K\nRust,0,60,80,50", 'name,CMYK\nRust,"0, 0.6, 0.8, 0.5"'])
def test_inks_are_read_roughly(text):
    palette, notes = read(text)
    assert palette["Rust"].rgb == (127.5, 51, 25.5)
    assert ["rough" in note for note in notes] == [True]


def test_inks_past_full_are_refused():
    write("inks.csv", "name,C,M,Y,K\nRust,0,160,80,50")
    with pytest.raises(PaintmixError, match=r"line 2.*0 to 100"):
        load_palette("inks.csv")


def test_names_beside_colours_need_no_note_unless_they_may_be_thinners():
    assert read("name,hex\nScarlet,#c83732\nUmber,#553c28")[1] == []
    assert ["thinner" in note for note in read("name,hex\nUmber,#553c28\nWater,#f3e9cf")[1]] == [True]


def test_a_colour_alone_among_tubes_is_named_by_its_hex():
    assert read("Viridian\n#a01020\nRaw Umber")[0]["#a01020"].rgb == (160, 16, 32)


def test_the_library_is_searched_with_its_blends(capsys):
    main(["paints", "artists", "--search", "payne", "--json"])
    found = json.loads(capsys.readouterr().out)[0]
    assert found["name"] == "Payne's Grey"
    assert sum(part["share"] for part in found["pigment"]["parts"]) == pytest.approx(1, abs=0.01)
