"""Real pigments, by name."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from helpers import PAINTS, ROOT, write

from paintmix import Paint, PaintmixWarning, Palette, find_recipes, load_palette, mix, predict_mix
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.io.palettes import write_palette
from paintmix.pigments.boxes import READY
from paintmix.pigments.identify import identify_pigment
from paintmix.pigments.library import all_pigments, find_pigment, search_pigments

BLUES = ["Ultramarine Blue", "Cobalt Blue", "Cerulean Blue", "Phthalo Blue", "PB15:1", "Prussian Blue"]
YELLOWS = ["Hansa Yellow Light", "Cadmium Lemon", "Bismuth Yellow", "Hansa Yellow Medium", "Cadmium Yellow Medium"]


def chroma_and_hue(color):
    _, a, b = np.moveaxis(to_lab(np.array(color)), -1, 0)
    return np.hypot(a, b), np.degrees(np.arctan2(b, a)) % 360


def test_the_library_has_fifty_pigments_each_with_a_code_a_source_and_its_optics():
    assert len(all_pigments()) >= 50
    assert all(p.codes and p.source and len(p.absorb) == len(p.scatter) == 8 for p in all_pigments())
    assert {pigment.measured for pigment in all_pigments()} == {True, False}


def test_every_name_and_alias_finds_its_own_pigment():
    assert all(find_pigment(name) is p for p in all_pigments() for name in (p.name, *p.aliases))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("ultramarine", "Ultramarine Blue"),
        ("Blue, Ultramarine Deep", "Ultramarine Blue"),
        ("pb 29", "Ultramarine Blue"),
        ("Phthalocyanine Blue (Red Shade)", "Phthalo Blue Red Shade"),
        ("Phthalo Blue GS", "Phthalo Blue Green Shade"),
        ("Phthalo Green (Blue Shade)", "Phthalo Green Blue Shade"),
        ("Cad Yellow Pale", "Cadmium Yellow Light"),
        ("Dioxazine Purple", "Dioxazine Violet"),
        ("yellow ocher", "Yellow Ochre"),
        ("PB15:3", "Phthalo Blue Green Shade"),
    ],
)
def test_a_pigment_is_found_as_tubes_spell_it(text, name):
    assert find_pigment(text).name == name


def test_a_search_takes_the_start_of_a_word_or_a_code():
    assert [p.name for p in search_pigments("PB15")[:2]] == ["Phthalo Blue Green Shade", "Phthalo Blue Red Shade"]
    assert search_pigments("ultra vio")[0].name == "Ultramarine Violet"


def test_naming_a_pigment_chooses_the_pigment_model():
    assert predict_mix("PB29", "PW6") == mix(["Ultramarine Blue", "Titanium White"], model="pigment")
    assert predict_mix("ultramarine", "white") != predict_mix("ultramarine", "white", model="gslc-rgb")


def test_names_that_resolved_before_keep_their_meaning():
    assert [mix([name]).hex for name in ("White", "indigo", "sienna")] == ["#ffffff", "#4b0082", "#a0522d"]


def test_a_palette_that_names_pigments_does_not_change_the_default_model():
    tubes = {"Ultramarine Blue": "#1c2043", "Titanium White": "#f6f7f4"}
    assert mix(list(tubes), palette=tubes) == predict_mix(*tubes.values())


@pytest.mark.parametrize("blue", BLUES)
@pytest.mark.parametrize("yellow", YELLOWS)
def test_every_blue_with_a_lemon_or_a_mid_yellow_passes_through_a_clear_green(blue, yellow):
    chroma, hue = chroma_and_hue(predict_mix(blue, yellow, parts=(1, np.geomspace(0.1, 30, 40))))
    assert chroma[(hue > 120) & (hue < 175)].max() > 25


@pytest.mark.parametrize(
    ("name", "hues"), [("Phthalo Blue", (225, 265)), ("Ultramarine", (270, 295)), ("Quinacridone Rose", (335, 360))]
)
def test_tints_are_clear_colours(name, hues):
    chroma, hue = chroma_and_hue(mix([name, "Titanium White"], [1, 4]))
    assert chroma > 30
    assert hues[0] < hue < hues[1]


@pytest.mark.parametrize(
    ("name", "color", "pigment"),
    [
        ("French Ultramarine", "#1c2043", "Ultramarine Blue"),
        ("Maker & Sons Burnt Sienna 074", "#7a3a26", "Burnt Sienna"),
        ("Deep sea PB15:3", "#332949", "Phthalo Blue Green Shade"),
        ("Cadmium Red Hue", "#2070c0", None),
        ("Cobalt Blue", "#00bfd2", None),
        ("Ultramarine", "#c0d0ff", None),
        ("Water", "#40a0e0", None),
    ],
)
def test_a_tube_is_tied_by_its_name_only_if_it_could_be_that_pigment(name, color, pigment):
    tie = identify_pigment(Palette({name: color})[0])
    assert (tie and tie.name) == pigment


def test_a_tied_tube_keeps_its_own_colour_and_tints_like_its_pigment():
    tubes = {"French Ultramarine": "#1c2043", "Titanium White": "#f6f7f4"}
    assert mix(list(tubes), [np.ones(1), 0], palette=tubes, model="pigment").tolist() == [[28, 32, 67]]
    tied = mix(list(tubes), palette=tubes, model="pigment")
    bare = mix(tubes.values(), model="pigment")
    assert delta_e(tied, mix(["PB29", "PW6"])) < 0.6 * delta_e(bare, mix(["PB29", "PW6"]))


def test_a_pigment_column_makes_a_tie_or_undoes_one_and_survives_a_save():
    palette = load_palette(
        write("p.csv", "name,hex,pigment\nNight,#1c2043,PB29\nViridian,#1a4d40,none\nSap,#2c3a2f,PG7 + PY150\n")
    )
    assert [identify_pigment(paint) and identify_pigment(paint).name for paint in palette] == [
        "Ultramarine Blue",
        None,
        "Phthalo Green Blue Shade + Nickel Azo Yellow",
    ]
    write_palette(palette, "again.csv")
    assert load_palette("again.csv") == palette == pickle.loads(pickle.dumps(palette))
    assert palette != Palette(paint.tied(None) for paint in palette)


@pytest.mark.parametrize("text", ["Ultramarine\nPW6\n", "name\nUltramarine\nPW6\n", "name,hex\nUltramarine,\nPW6,\n"])
def test_a_palette_may_list_pigments_by_name_alone(text):
    assert mix(["Ultramarine", "PW6"], palette=write("p.csv", text)) == predict_mix("PB29", "PW6")


def test_a_misspelt_pigment_in_a_list_is_named():
    with pytest.warns(PaintmixWarning, match=r'"Viridan" was read as Viridian'):
        load_palette(write("p.txt", "Ultramarine\nViridan\n"))


def test_a_pigments_name_means_the_painters_own_tube_of_it():
    assert mix(["PG18"], palette=PAINTS) == PAINTS["Viridian"].color


def test_a_paint_from_the_library_keeps_its_pigment_outside_any_palette():
    artists = load_palette("artists")
    assert mix([artists["Prussian Blue"], artists["Titanium White"]]) == predict_mix("PB27", "PW6")
    assert mix([Paint("Prussian Blue", artists["Prussian Blue"].rgb), "#fff"]) == predict_mix(
        artists["Prussian Blue"].rgb, "#fff"
    )


@pytest.mark.parametrize("name", READY)
def test_every_ready_palette_gives_recipes_that_mix_as_they_say(name):
    best = find_recipes("#8a7a50", name, max_paints=2)[0]
    assert set(best.parts) <= set(load_palette(name).names)
    assert mix(best.parts, palette=name, model="pigment") == best.color


def test_a_file_comes_before_a_ready_palette_of_its_name():
    write("zorn", "name,hex\nInk,#123456\n")
    assert load_palette("zorn").names == ("Ink",)


def test_water_thins_a_paint_towards_the_paper():
    washes = mix(["Ultramarine", "Water"], [1, np.geomspace(0.1, 1e5, 30)])
    assert (np.diff(to_lab(washes)[:, 0]) >= 0).all()
    assert delta_e(washes[-1], mix(["Water"])) < 1
    assert mix(["#234b96", "Medium"], [1, 30]) == mix(["#234b96", "Water"], [1, 30], model="pigment")


def test_water_on_toned_paper_thins_if_its_pigment_column_says_so():
    box = write("p.csv", "name,hex,pigment\nUltramarine,,\nWater,#c8b48c,Water\n")
    assert identify_pigment(load_palette(box)["Water"]).is_thinner
    assert delta_e(mix(["Ultramarine", "Water"], [1, 1e5], palette=box), (0xC8, 0xB4, 0x8C)) < 1


def test_a_pale_colour_comes_from_water_only_where_the_box_holds_it():
    assert "Water" in find_recipes("#a8c0e8", "watercolour", max_parts=100)[0].parts
    assert all("Water" not in recipe.parts for recipe in find_recipes("#a8c0e8", "split-primary"))


def test_the_shipped_pigments_are_the_generators(real_data):
    from tools.library.__main__ import main

    main([str(real_data / "spectra"), "."])
    again, shipped = (
        json.loads(Path(folder, "pigments.json").read_text("utf-8"))["pigments"]
        for folder in (".", ROOT / "paintmix/pigments")
    )
    for made, kept in zip(again, shipped, strict=True):
        assert made["name"] == kept["name"]
        assert made["k"] + made["s"] == pytest.approx(kept["k"] + kept["s"], rel=0.02)
    assert not Path("guess.json").exists()
