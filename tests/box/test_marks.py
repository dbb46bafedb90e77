"""The medium of a box, the kinds of its pots, and their short names."""

import json
import pickle

import pytest
from helpers import FIXTURES, write

from paintmix import (
    Paint,
    PaintmixError,
    PaintmixWarning,
    Palette,
    correct_mix,
    find_glazes,
    find_recipes,
    glaze,
    keep_batches,
    load_palette,
    load_profile,
    mix,
)
from paintmix.box.box import Box
from paintmix.box.owning import caution_for
from paintmix.color.colorimetry import delta_e
from paintmix.pigments.library import library_paint
from paintmix.pigments.marks import marks_in_label
from paintmix.pigments.short_names import short_name, short_names

POTS = {
    "Acme Snow": "#f4f4f0",
    "Acme Soot": "#1e1d1f",
    "Acme Brick": "#a02a22",
    "Acme Antique Silver": "#8b8e90",
    "Acme Mud Texture": "#7a5a3a",
}


@pytest.mark.parametrize(
    ("label", "kind"),
    [
        ("Golden Iridescent Bright Gold (Fine)", "pearl"),
        ("Vallejo Game Color 72.056 Glorious Gold", "metallic"),
        ("Neon Pink", "fluorescent"),
        ("Citadel Shade Druchii Violet", "shade"),
        *((label, "shade") for label in ("Sepia Wash", "Vallejo 73.200 Sepia Shade", "Blue Shade", "Brown Glaze")),
        *((label, "") for label in ("Terre Verte (Yellow Shade)", "Winsor Orange (Red Shade)", "Glaze Medium")),
        ("Gloss Varnish", "varnish"),
        *((label, "") for label in ("Phthalo Blue (Red Shade)", "Green Gold", "Holbein Quinacridone Gold")),
        *((label, "") for label in ("Gold Ochre", "Steel Blue", "Pearl Grey", "Cadmium Red Medium", "Silver White")),
        *((label, "") for label in ("King's Gold", "Quinacridone Gold Deep", "Nickel Quinacridone Gold")),
    ],
)
def test_a_kind_is_read_only_from_plain_words(label, kind):
    assert marks_in_label(label).kind == kind


@pytest.mark.parametrize(
    ("labels", "medium", "in_washes"),
    [
        (["Holbein Watercolor Viridian", "Burnt Sienna", "Cobalt Blue"], "watercolour", True),
        (["Cotman Viridian", "Cotman Chinese White"], "watercolour", True),
        (["Water Mixable Oil Viridian", "Cobalt Blue"], "oil", False),
        (["Green Ink", "Titanium White", "Cobalt Blue"], "", False),
        (["Schmincke Horadam Gouache Viridian"], "gouache", False),
    ],
)
def test_a_box_takes_its_medium_from_its_labels(labels, medium, in_washes):
    box = Box.of({label: "#f5f5f2" if "White" in label else "#207060" for label in labels})
    assert (box.medium, "Water" in box.names, box.wash_thinner is not None) == (medium, in_washes, in_washes)


def test_a_stated_medium_overrules_the_labels_and_changes_no_optics():
    labels = Palette({"Watercolour Sea": "#204080", "Watercolour Sand": "#d0b070"})
    assert "Water" in find_recipes("#c8d0e0", labels, max_parts="auto")[0].parts
    assert "Water" not in find_recipes("#c8d0e0", labels.in_medium("oil"), max_parts="auto")[0].parts
    assert mix(labels.names, palette=labels.in_medium("oil")) == mix(labels.names, palette=labels, model="pigment")
    assert mix(labels.names, palette=labels) == mix(["#204080", "#d0b070"])
    with pytest.raises(PaintmixError, match="Choose from oil"):
        labels.in_medium("soup")


def test_special_pots_stay_out_unless_required_and_one_note_says_so():
    with pytest.warns(PaintmixWarning, match=r"Silver \(metallic\) and Acme Mud Texture \(texture\)") as caught:
        recipes = find_recipes("#8b8e90", POTS)
    assert len(caught) == 1
    with pytest.warns(PaintmixWarning):
        added = [name for each in correct_mix("#8b8e90", [({"Acme Snow": 1}, "#f4f4f0")], POTS) for name in each.add]
        glazed = [name for each in find_glazes("#a08060", "#ffffff", POTS) for name in each.parts]
        required = find_recipes("#8b8e90", POTS, require="Acme Antique Silver")[0]
    used = {*added, *glazed, *(name for recipe in recipes for name in recipe.parts)}
    assert used <= {"Acme Snow", "Acme Soot", "Acme Brick", "Medium"}
    assert required.parts == {"Acme Antique Silver": 1}


def test_a_stated_kind_overrules_the_label():
    pots = Palette(paint.marked(kind="paint") for paint in Palette(POTS))
    assert find_recipes("#8b8e90", pots)[0].parts == {"Acme Antique Silver": 1}
    with pytest.raises(PaintmixError, match="no ordinary paint"):
        find_recipes("#8b8e90", [paint.marked(kind="pearl") for paint in pots])


def test_a_paint_marked_transparent_is_a_clear_film_and_no_other_is():
    plain = Paint("Sun", (250, 215, 20))
    clear = [plain.marked(opacity="transparent")]
    assert delta_e(glaze("Sun", "#ffffff", palette=clear), plain.rgb) < 1
    assert max(glaze("Sun", "#000000", palette=clear)) < 10 < 100 < max(glaze("Sun", "#000000", palette=[plain]))
    red, green, blue = glaze("Sun", "#3090d0", palette=clear)
    assert green > 2 * max(red, blue)


def test_marks_are_kept_by_pickles_and_profiles():
    box = Palette({"Sea": "#204080", "Sand": "#d0b070"}).in_medium("watercolour")
    assert pickle.loads(pickle.dumps(box)) == box != Palette({"Sea": "#204080", "Sand": "#d0b070"})
    keep_batches([({"Sea": 1, "Water": 20}, "#7890c0")], box).save("mine.json")
    for file in ("mine.json", FIXTURES / "profile-v4.json"):
        assert Box.of(None, load_profile(file)).medium == "watercolour"


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Daler-Rowney Georgian Oil Colour Burnt Umber 223, 38 ml", "Burnt Umber"),
        ("Obscure & Sons Fine Gouache Moss", "Moss"),
        ("Golden Heavy Body Cobalt Teal PG50", "Cobalt Teal"),
        ("Vallejo Model Air 71.001 White", "White"),
        ("Citadel Shade Nuln Oil", "Nuln Oil"),
        *((label, label) for label in ("Golden Ochre", "Golden Brown", "Winsor Blue (Red Shade)", "PB29", "101")),
    ],
)
def test_a_short_name_is_the_colour_alone(label, name):
    assert short_name(label) == name


def test_the_maker_is_shown_only_where_two_tubes_clash():
    labels = ["Gamblin Viridian", "Holbein Viridian", "Gamblin Raw Umber", "W&N Oil Sepia", "W&N Acrylic Sepia"]
    assert list(short_names(labels).values()) == ["Viridian (Gamblin)", "Viridian (Holbein)", "Raw Umber", *labels[3:]]


def test_steps_use_short_names_and_fields_keep_the_labels(command):
    write("box.txt", "Gamblin Artists Oil Viridian\nMichael Harding Titanium White\n")
    (found,) = json.loads(command("recipe", "#7fc0b0", "--palette", "box.txt", "--require", "Viridian", "--json"))
    assert set(found["recipes"][0]["parts"]) == {"Gamblin Artists Oil Viridian", "Michael Harding Titanium White"}
    assert "Gamblin" not in command("recipe", "#7fc0b0", "--palette", "box.txt") + command("paints", "box.txt")
    row = json.loads(command("paints", "box.txt", "--medium", "watercolor", "--json"))[0]
    assert (row["short_name"], row["kind"], row["medium"]) == ("Viridian", "paint", "watercolour")


def test_a_pot_of_a_range_is_matched_from_those_that_are_owned(command):
    write("range.csv", "name,hex\nAcme Snow,#f4f4f0\nAcme Soot,#1e1d1f\nAcme Ash,#8b8b8b\nAcme Dark Ash,#555555\n")
    (found,) = json.loads(command("recipe", "Acme Ash", "--palette", "range.csv", "--own", "snow, soot", "--json"))
    assert set(found["recipes"][0]["parts"]) == {"Acme Snow", "Acme Soot"}
    assert "Say which" in command("paints", "range.csv", "--own", "ash", status=2)
    assert "not in the range" in command("paints", "range.csv", "--own", "sno", status=2)


def test_a_watercolour_box_thins_and_uses_its_white_only_when_required():
    box = load_palette("watercolour").in_medium("watercolour").plus([library_paint("Titanium White")])
    limits = {"max_paints": "auto", "max_parts": "auto"}
    assert all("Titanium White" not in recipe.parts for recipe in find_recipes("#e8c0c0", box, **limits))
    assert "Titanium White" in find_recipes("#e8c0c0", box, require="Titanium White", **limits)[0].parts


def test_a_pot_is_matched_by_a_word_of_its_name_and_a_metal_is_said_to_be_unmixable(command):
    write("range.csv", "name,hex\n" + "".join(f"{name},{color}\n" for name, color in POTS.items()))
    own = ("--palette", "range.csv", "--own", "Snow, Soot")
    assert "target: Acme Brick" in command("recipe", "brick", *own)
    assert caution_for(Paint("Acme Brick", (160, 42, 34))) == ""
    assert "is a metallic pot" in caution_for(Paint("Acme Antique Silver", (139, 142, 144)))


def test_a_short_name_loses_a_lettered_number_and_is_never_a_finish_alone():
    assert short_name("Holbein Artists' Water Color Hooker's Green W062") == "Hooker's Green"
    assert short_name("Gamblin Handcrafted Oil Colors Raw Sienna B53") == "Raw Sienna"
    assert short_name("Lamp Oil Matt") == "Lamp Oil Matt"
    assert short_name("Vallejo Model Color 70.877 Golden Brown") == "Golden Brown"


def test_a_pot_is_required_by_a_word_that_only_it_has():
    with pytest.warns(PaintmixWarning, match="Mud Texture"):
        assert "Acme Antique Silver" in find_recipes("#808080", POTS, require="antique")[0].parts
