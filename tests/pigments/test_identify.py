"""What a tube is taken to hold, from its name, its codes and its colour."""

import pytest
from helpers import write

from paintmix import (
    Paint,
    PaintmixError,
    correct_mix,
    expected_error,
    find_recipes,
    keep_batches,
    load_palette,
    load_profile,
    mix,
    plan_painting,
)
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.pigments.identify import identify_pigment, tie_note, with_library_color
from paintmix.pigments.library import all_pigments


def tube(name, codes=None, rgb=None):
    return Paint(name, rgb, "", codes)


@pytest.mark.parametrize("pigment", all_pigments(), ids=lambda pigment: pigment.name)
def test_a_pigments_own_code_never_turns_it_into_another(pigment):
    for code in pigment.codes:
        assert (identify_pigment(tube(pigment.name, code)), tie_note(tube(pigment.name, code))) == (pigment, "")


def test_codes_beat_a_name_with_a_note():
    paint = tube("Cobalt Blue", "P.B. 29")
    assert identify_pigment(paint).name == "Ultramarine Blue"
    assert "not as Cobalt Blue" in tie_note(paint)


def test_a_code_that_the_library_lacks_gets_its_kin_with_a_note():
    assert "nearest kin" in tie_note(tube("Signal", "PR4"))
    assert with_library_color(tube("Signal", "PR4")).color.r > 150
    assert identify_pigment(tube("Signal", "PR999")) is None


@pytest.mark.parametrize("yellow", [1, 6, 30])
def test_a_colour_sets_a_blends_proportions(yellow):
    true = {"Phthalo Green Blue Shade": 1, "Hansa Yellow Medium": yellow, "Titanium White": 2}
    tint = mix({**true, "Titanium White": 2 + 4 * (3 + yellow)})
    by_codes, by_color = (tube("Meadow", codes, mix(true)) for codes in ("PG7, PY74, PW6", ""))
    misses = [delta_e(mix([paint, "PW6"], [1, 4]), tint) for paint in (by_codes, by_color)]
    assert misses[0] < min(3, misses[1])


def test_a_name_sets_the_proportions_of_another_makers_pigments():
    grey = with_library_color(tube("Payne's Grey", "PB15 + PBk6 + PV19"))
    assert delta_e(mix([grey, "PW6"], [1, 4]), mix(["Payne's Grey", "PW6"], [1, 4])) < 6
    assert len(identify_pigment(grey).parts) == 3


def test_a_typical_blend_states_a_wider_error_than_a_single_pigment():
    assert expected_error(["Cobalt Blue Hue"]).typical > expected_error(["Cobalt Blue"]).typical
    assert expected_error(["Cobalt Blue Hue", "PW6"]).typical > expected_error(["Cobalt Blue", "PW6"]).typical


def test_a_stated_pigment_mixes_as_pigment_whatever_its_colour():
    box = write("p.csv", "name,hex,pigment\nBlue,#130181,Ultramarine Blue\nYellow,#ecdc01,PY3\n")
    assert mix(["Blue", "Yellow"], palette=box) == mix(["Blue", "Yellow"], palette=box, model="pigment")
    named = [Paint("Ultramarine Blue", (28, 32, 67)), Paint("Lemon Yellow", (236, 220, 1))]
    assert mix(named) == mix([paint.rgb for paint in named])
    assert mix(named, model="pigment") != mix([paint.rgb for paint in named], model="pigment")


@pytest.mark.parametrize("name", ["indigo", "Indian Red"])
def test_a_css_name_is_the_tube_only_beside_a_pigment(name):
    listed = load_palette(write("p.txt", f"{name}\nWater\n"))
    assert mix([name, "Water"], [1, 20]) == mix([name, "Water"], [1, 20], palette=listed)
    assert mix([name]) != listed[name].color
    assert mix([name, "#fff"], [1, 0]) == mix([name])


def test_a_clear_medium_thins_and_says_so():
    medium = tube("Glimmer Medium", None, (249, 249, 247))
    assert identify_pigment(medium).is_thinner
    assert "clear medium" in tie_note(medium)
    assert identify_pigment(tube("Desert Medium", None, (226, 170, 140))) is None
    assert "paper" in tie_note(tube("Water", None, (239, 230, 207)))


def test_a_blend_keeps_its_name_and_its_pigments_through_a_profile():
    box = [tube("Harbour", "PB29 + PBk9"), tube("Titanium White")]
    assert "Harbour" in find_recipes("#8590a8", box)[0].parts
    keep_batches([({"Harbour": 1, "Titanium White": 4}, "#8590a8")], box).save("p.json")
    profile = load_profile("p.json")
    assert identify_pigment(profile.paints["Harbour"]).code == "PB29 + PBk9"
    assert to_lab(profile.paints["Harbour"].color)[0] < 30


def test_a_known_name_stands_in_for_a_code_that_the_library_lacks():
    assert identify_pigment(tube("Perylene Green", "PBk31")) is identify_pigment(tube("Perylene Green"))
    assert "PBk31" in tie_note(tube("Perylene Green", "PBk31"))


def test_a_whole_label_may_be_typed_but_a_guess_is_not_taken_in_silence():
    assert mix(["Winsor & Newton Cadmium Red Deep Hue 37ml", "PW6"]) == mix(["Cadmium Red Deep Hue", "PW6"])
    with pytest.raises(PaintmixError, match='Did you mean "Viridian"'):
        mix(["Viridan", "PW6"])


def test_a_colour_that_the_pigment_cannot_have_is_not_tied():
    assert identify_pigment(tube("Sky", "PB29", (28, 32, 67))).name == "Ultramarine Blue"
    assert identify_pigment(tube("Sky", "PB29", (40, 150, 190))) is None


def test_two_spellings_of_one_tube_are_pointed_out():
    tried = [({"Payne's Grey": 1, "PW6": 4}, "#7d8898"), ({"Paynes Gray": 1, "PW6": 9}, "#9aa5b4")]
    profile = keep_batches(tried, [tube("Payne's Grey"), tube("Paynes Gray"), tube("PW6")])
    assert any("one tube" in note for note in profile.notes)


@pytest.mark.parametrize(("name", "code"), [("Unbleached Titanium", "PW6:1"), ("Cobalt Turquoise", "PB36")])
def test_a_name_settles_a_code_that_several_tubes_share(name, code):
    assert with_library_color(tube(name, code)).rgb == with_library_color(tube(name)).rgb


def test_a_tie_is_shown_and_outlasts_a_replaced_field():
    paint = Paint("Sea", (1, 2, 3), pigment="PB29")._replace(code="7")
    assert repr(paint) == "Paint(name='Sea', rgb=(1, 2, 3), code='7', pigment='PB29')"


@pytest.mark.parametrize(
    ("name", "near", "far"),
    [("Yellow Ochre", (190, 140, 60), (140, 150, 50)), ("Cobalt Blue", (35, 75, 160), (30, 130, 140))],
)
def test_a_name_ties_a_tube_only_if_its_colour_could_be_that_pigment(name, near, far):
    assert identify_pigment(tube(name, rgb=near)).name == name
    assert identify_pigment(tube(name, rgb=far)) is None


def test_a_medium_does_not_stand_in_for_the_boxs_white():
    colors = {"Scar": (255, 255, 255), "Glimmer Medium": (245, 245, 245), "Deep": (13, 64, 127), "Gore": (154, 17, 21)}
    box = [tube(name, None, rgb) for name, rgb in colors.items()]
    wash = mix(["Deep", "Glimmer Medium"], [1, 40], palette=box, model="pigment")

    def used(paints, **more):
        return {name for each in find_recipes(wash, paints, max_parts="auto", **more) for name in each.parts}

    assert "Glimmer Medium" not in used(box)
    assert "Glimmer Medium" in used(box, require="Glimmer Medium") & used(box[1:])
    plan = plan_painting([[wash]], box)
    assert "Glimmer Medium" not in plan.recipes[0].parts
    assert "Glimmer Medium" not in correct_mix(wash, [({"Deep": 1, "Scar": 1}, "#5070a0")], box)[0].add
