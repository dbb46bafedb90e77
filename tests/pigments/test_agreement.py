"""A label gives its own paint or none, and never another."""

from pathlib import Path

import pytest

from paintmix import Paint, mix
from paintmix.pigments.identify import identify_pigment, pigment_name, tie_note, with_library_color
from paintmix.pigments.library import find_pigment
from paintmix.pigments.proportions import lab_of
from paintmix.support.data import data_text
from tools.library import sold_under


def tube(name, codes=None, rgb=None):
    return Paint(name, rgb, "", codes)


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("Cobalt Teal", "PB28"),
        ("Cobalt Green", "PG50"),
        ("Cadmium Orange", "PR108"),
        ("Cadmium Red Deep", "PR108 Cadmium Red"),
        ("Aureolin", "PY150"),
    ],
)
def test_a_true_code_leaves_a_tube_itself(name, codes):
    assert pigment_name(with_library_color(tube(name, codes))) == name
    assert tie_note(tube(name, codes)) == ""
    assert pigment_name(tube(name, codes, find_pigment(name).color)) == name


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("Cobalt Blue", "PY74"),
        ("Royal Blue", "PB60"),
        ("Meadow Violet", "PG7"),
        ("Quinacridone Rose Light", None),
        ("Umber Light", None),
        ("Iridescent Green", "PG7"),
        ("Gold", "PW20, PY42"),
    ],
)
def test_a_doubtful_tube_is_unknown_and_a_note_says_why(name, codes):
    assert with_library_color(tube(name, codes)).rgb is None
    assert tie_note(tube(name, codes))


def test_a_pot_that_is_marked_as_an_effect_has_no_tie_unless_one_was_saved():
    assert identify_pigment(tube("Sea", "PG7").marked(kind="pearl")) is None
    assert pigment_name(tube("Iridescent Green", "Viridian")) == "Viridian"


def test_a_light_tube_that_holds_white_is_a_tint_and_a_light_grade_is_not():
    assert lab_of(with_library_color(tube("Quinacridone Rose Light", "PV19, PW6")).rgb)[0] > 55
    assert pigment_name(tube("Ultramarine Light")) == "Ultramarine Blue"


def test_a_guessed_name_does_not_overrule_the_kin_of_a_code():
    assert lab_of(with_library_color(tube("Transparent Yellow", "PY128")).rgb)[0] > 75


@pytest.mark.parametrize("name", ["Naples Yellow", "Vermilion", "Carmine"])
def test_a_historic_name_is_what_is_sold_under_it_unless_more_is_said(name):
    historic = find_pigment(name)
    assert with_library_color(tube(name)).pigment == f"{name} Hue"
    for paint in (tube(f"{name} Genuine"), tube(name, historic.code), tube(name, name), tube(name, rgb=historic.color)):
        assert identify_pigment(with_library_color(paint)) is historic
    assert mix([name]) == historic.color


@pytest.mark.parametrize(("name", "usual"), [("white", "Titanium White"), ("Black", "Mars Black")])
def test_a_plain_white_or_black_is_the_usual_one_with_a_note(name, usual):
    assert with_library_color(tube(name)).pigment == usual
    assert usual in tie_note(tube(name))
    assert with_library_color(tube(name, "")).rgb is None


def test_a_guessed_name_needs_the_pigments_own_colour():
    label = "Vallejo Model Color 70.965 Prussian Blue"
    assert identify_pigment(tube(label, rgb=(42, 74, 115))) is None
    assert pigment_name(tube(label, rgb=(15, 30, 60))) == "Prussian Blue"


def test_the_shipped_codes_are_the_generators(real_data):
    sold_under.main([str(real_data / "tubes" / "watercolour-labels.csv"), "."])
    assert Path("sold_under.txt").read_text("utf-8") == data_text("paintmix.pigments", "sold_under.txt")
