"""The library's pure colours and tints look as a painter expects them to."""

import math

import numpy as np
import pytest

from paintmix import mix
from paintmix.color.colorimetry import to_lab
from paintmix.pigments.library import all_pigments, find_pigment, with_code


def look(name, white=0):
    """Lightness, chroma and hue of one part of a paint in so many of white."""
    color = mix([name, "Titanium White"], [1, white]) if white else find_pigment(name).color
    lightness, a, b = to_lab(np.array([tuple(color)], float))[0]
    return lightness, math.hypot(a, b), math.degrees(math.atan2(b, a)) % 360


def test_no_paint_is_as_black_as_a_screen():
    assert min(look(pigment.name)[0] for pigment in all_pigments()) > 7


@pytest.mark.parametrize("name", ["Ivory Black", "Carbon Black", "Mars Black", "Vine Black"])
def test_blacks_are_dark_and_neutral(name):
    lightness, chroma, _ = look(name)
    assert lightness < 25
    assert chroma < 5


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [("Dioxazine Violet", 295, 330), ("Indanthrone Blue", 270, 305), ("Prussian Blue", 255, 300)],
)
def test_the_darkest_colours_keep_their_hue(name, least, most):
    lightness, chroma, hue = look(name)
    assert lightness < 25
    assert chroma > 10
    assert least < hue < most


def test_cadmium_red_light_is_orange_red_and_tints_salmon():
    assert 34 < look("Cadmium Red Light")[2] < 45
    assert 30 < look("Cadmium Red Light", 4)[2] < 45


def test_the_cadmiums_darken_and_redden_in_order():
    names = "Lemon", "Yellow Light", "Yellow Medium", "Yellow Deep", "Orange", "Red Light", "Red Medium", "Red Deep"
    looks = np.array([look(f"Cadmium {name}") for name in names])
    assert (np.diff(looks[:, [0, 2]], axis=0) < 0).all()


@pytest.mark.parametrize(("name", "most"), [("Green Earth", 42), ("Madder Lake Deep", 30), ("Raw Umber", 27)])
def test_clays_and_lakes_are_dark_in_a_binder(name, most):
    assert look(name)[0] < most


def test_carbon_black_and_raw_umber_tint_strongly():
    assert look("Carbon Black", 4)[0] < 45
    assert look("Carbon Black", 4)[0] < look("Mars Black", 4)[0] < look("Ivory Black", 4)[0]
    assert look("Raw Umber", 4)[0] < 72


@pytest.mark.parametrize(
    ("code", "name"),
    [("PY42", "Yellow Oxide"), ("PY43", "Yellow Ochre"), ("PY37", "Cadmium Yellow Deep"), ("PR102", "Venetian Red")],
)
def test_a_second_code_does_not_displace_the_usual_pigment(code, name):
    assert with_code(code)[0].name == name
    assert len(with_code(code)) > 1
