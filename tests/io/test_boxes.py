"""Palettes as painters keep them: with marks, in Markdown, in nested JSON, and with slips."""

import json
import warnings

import pytest

from paintmix import PaintmixError, load_palette
from paintmix.io.palettes import palette_text, read_palette, read_palette_text, write_palette
from paintmix.paints.marks import Marks
from paintmix.pigments.identify import pigment_name
from paintmix.profile.measurement_tables import load_measurements


def read(text):
    """The palette, and its notes."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        palette = read_palette_text(text if isinstance(text, str) else json.dumps(text))
    return palette, [str(each.message) for each in caught]


def hexes(palette):
    return {paint.name: paint.color.hex for paint in palette}


@pytest.mark.parametrize(
    ("heading", "cell", "marks"),
    [
        ("Binder", "Linseed oil", Marks(medium="oil")),
        ("Effect", "Neon", Marks(kind="fluorescent")),
        ("Transparency", "ST", Marks(opacity="semi-transparent")),
        ("Type", "Metallic acrylic", Marks("acrylic", "metallic")),
        ("Type", "Paint.", Marks(kind="paint")),
        ("Type", "Base", Marks()),
        ("Finish", "Matte", Marks()),
        ("Category", "Watercolor", Marks(medium="watercolour")),
        ("Range", "Contrast", Marks(kind="shade")),
        ("Range", "Standard", Marks()),
        ("Range", "Mission Gold", Marks()),
    ],
)
def test_a_column_gives_marks_with_no_note(heading, cell, marks):
    palette, notes = read(f"name,hex,{heading}\nSea,#2a6f97,{cell}\n")
    assert palette["Sea"].marks == marks
    assert not notes


def test_values_that_are_no_mark_get_one_note_under_a_plain_heading():
    palette, notes = read("name,hex,kind\nSea,#2a6f97,odd\nSilver,#c0c0c4,odder\nMoss,#5d7a45,-\n")
    assert not any(any(paint.marks) for paint in palette)
    assert len(notes) == 1
    assert "odder" in notes[0]


def test_a_row_whose_kind_is_paint_is_not_taken_for_the_header():
    with pytest.raises(PaintmixError, match="no header"):
        read("hex,kind\n#2a6f97,paint\n#3f7f5f,pearl\n")


def test_marks_survive_codes_namesakes_and_library_colours():
    palette, _ = read('name,type\n"Sap Green (PG7, PY110)",Oil\nViridian,Base\nViridian,Gouache\n')
    assert {paint.name: paint.marks.medium for paint in palette} == {
        "Sap Green": "oil",
        "Viridian (Base)": "",
        "Viridian (Gouache)": "gouache",
    }


def test_a_pot_of_medium_is_tied_to_the_librarys():
    palette, _ = read("name,kind\nLahmian,medium\nWater,medium\nViridian,\n")
    assert [pigment_name(paint) for paint in palette] == ["Medium", "Water", "Viridian"]


def test_a_label_gives_only_the_opacity_and_a_column_overrules_it():
    palette, _ = read("name,hex,opacity\nTransparent Neon Ink,#e0407a,\nTransparent Sea,#2a6f97,opaque\n")
    assert [paint.marks for paint in palette] == [Marks(opacity="transparent"), Marks(opacity="opaque")]


def test_csv_keeps_the_marks_that_there_are(tmp_path):
    palette, _ = read("name,hex,finish\nSea,#2a6f97,pearl\nMoss,#5d7a45,\n")
    assert palette_text(palette, "a.csv").startswith("name,hex,kind\n")
    palette = palette.in_medium("ink")
    write_palette(palette, tmp_path / "a.csv")
    assert load_palette(tmp_path / "a.csv") == palette


@pytest.mark.parametrize(
    "fields",
    [
        {"colours": ["green", "flesh"]},
        {"pigments": [{"name": "Phthalo Green", "code": "PG7"}]},
        {"pigment": {"name": "Phthalo Green", "code": "PG7"}},
        {"brand": {"name": "Acme"}},
        {"shops": [{"name": "Corner Art", "price": 4}]},
    ],
)
@pytest.mark.parametrize("key", ["name", "paint"])
def test_what_is_nested_in_a_tube_is_not_a_tube(key, fields):
    palette, _ = read([{key: "Sap Green", **fields}, {key: "Quux", **fields}])
    assert palette.names == ("Sap Green", "Quux")


def test_a_line_of_comment_in_json_is_passed_over():
    assert hexes(read('// my box\n{"Sea": "#2a6f97"}')[0]) == {"Sea": "#2a6f97"}


def test_nested_pigments_are_the_tubes_codes():
    nested = [{"name": "Quux", "pigments": [{"name": "Phthalo", "ci": "PG7"}, {"ci": "PY110"}]}]
    assert read(nested)[0]["Quux"].pigment == "PG7, PY110"
    assert read({"Sap Green": ["PG7", "PY110"]})[0]["Sap Green"].pigment == "PG7, PY110"


@pytest.mark.parametrize("key", ["colours", "paints"])
def test_a_named_box_is_still_a_group(key):
    assert read([{"name": "Mine", key: ["Viridian", "Raw Umber"]}])[0].names == ("Viridian", "Raw Umber")


@pytest.mark.parametrize(
    "value",
    [
        {"#2a6f97": "Sea"},
        {"2A6F97": {"paint": "Sea"}},
        {"colors": {"rgb(42,111,151)": {"name": "Sea"}}},
        [{"#2a6f97": ["Sea"]}],
    ],
)
def test_json_keys_may_be_colours(value):
    assert hexes(read(value)[0]) == {"Sea": "#2a6f97"}


@pytest.mark.parametrize("second", ["Sap Green,Yellow-green", "Sap Green,#507d2a"])
def test_a_hue_word_is_not_the_colour(second):
    palette, _ = read(f"Paint,Colour\nViridian,Green\n{second}\n")
    assert palette.names == ("Viridian", "Sap Green")
    assert all(paint.rgb for paint in palette)


@pytest.mark.parametrize(
    "text",
    [
        "name,hex\nSea,#2a6f97\nClay,#12345\nMoss,#5d7a45",
        "name,r,g,b\nSea,42,111,151\nClay,300,1,1\nMoss,93,122,69",
        "name,r,g,b\nSea,42,111,151\nClay,1O,,1\nMoss,93,122,69",
        "name,hex\nSea,#2a6f97\nClay,red,#aa5533\nMoss,#5d7a45",
        "Sea,#2a6f97\nClay,#zz5533\nMoss,#5d7a45",
    ],
)
def test_a_bad_row_is_left_out_and_named(text):
    palette, notes = read(text)
    assert hexes(palette) == {"Sea": "#2a6f97", "Moss": "#5d7a45"}
    assert len(notes) == 1
    assert '"Clay" was left out, at line' in notes[0]


def test_a_bad_row_is_refused_with_no_good_one_or_on_a_chart(tmp_path):
    with pytest.raises(PaintmixError, match="line 2"):
        read("name,hex\nClay,#12345\nMud,zz\n")
    (tmp_path / "a.csv").write_text("name,hex\nSea,#2a6f97\nClay,#12345\n")
    with pytest.raises(PaintmixError, match="line 3"):
        read_palette(tmp_path / "a.csv", names_suffice=True)


@pytest.mark.parametrize(
    "text",
    [
        "- [x] Viridian\n- [ ] Deep Scarlet #C2191F",
        "[ ] Viridian\n[x] Deep Scarlet (#C2191F)",
        "# Paints\n\n## Greens\n* **Viridian**\n\n## Reds\n* **Deep Scarlet**: `#C2191F`",
        "## Greens\n1. _Viridian_\n## Colours\n2. [Deep Scarlet](shop.html) – #C2191F",
        "Paints:\n+ Viridian\n+ #C2191F Deep Scarlet",
        "Viridian\nDeep Scarlet #C2191F",
    ],
)
def test_a_list_gives_clean_names_and_colours(text):
    palette, notes = read(text)
    assert palette.names == ("Viridian", "Deep Scarlet")
    assert palette["Deep Scarlet"].color.hex == "#c2191f"
    assert not notes


@pytest.mark.parametrize(
    ("headings", "color"),
    [
        ("pot,rose_ml,white_ml,measured_red,measured_green,measured_blue", "200,120,140"),
        ("Well,ml_rose,ml_white,R avg,G avg,B avg", "200,120,140"),
        ("Cup #,rose (g),white (g),Result hex", "#c8788c"),
    ],
)
@pytest.mark.filterwarnings("ignore::paintmix.errors.PaintmixWarning")
def test_a_log_may_say_that_its_colours_were_measured(tmp_path, headings, color):
    (tmp_path / "log.csv").write_text(f"{headings}\n1,5,0,{color}\n2,0,5,{color}\n3,1,4,{color}\n")
    swatch = load_measurements(tmp_path / "log.csv", None, None).swatches[2]
    assert swatch.parts == (("rose", 1), ("white", 4))
    assert swatch.color == (200, 120, 140)
