"""A colour's shadows and highlights."""

import json
import re

import numpy as np
import pytest

from paintmix import PaintmixError, mix, value_string
from paintmix.color.colorimetry import delta_e, to_lab


def hue_of(color):
    _, a, b = to_lab(color)
    return np.degrees(np.arctan2(b, a))


@pytest.mark.parametrize("color", ["#c88d69", "#5d8f7a", "#b5453a", "#6a7fb5"])
def test_the_steps_are_even_keep_their_hue_and_come_from_the_base(color):
    recipes = value_string(color, "split-primary")
    steps = np.diff(to_lab([recipe.color for recipe in recipes])[:, 0])
    base = recipes[2]
    assert delta_e(base.color, to_color(color)) <= 2
    assert 5 < steps.min() <= steps.max() < 1.5 * steps.min()
    for recipe in (*recipes[:2], *recipes[3:]):
        assert recipe.color == mix(recipe.parts)
        assert abs((hue_of(recipe.color) - hue_of(base.color) + 180) % 360 - 180) < 12
        assert recipe.piles[:-1] == base.piles
        assert 1 <= len(recipe.piles[-1].tubes) <= 2


def to_color(text):
    return mix([text])


def test_a_yellows_shadow_is_not_the_green_that_black_makes():
    box = ["Cadmium Yellow Medium", "Ivory Black", "Burnt Sienna", "Titanium White"]
    shadow, base, _ = value_string("Cadmium Yellow Medium", box, steps=3)
    by_black = mix({"Cadmium Yellow Medium": 3, "Ivory Black": 1})
    assert base.parts == {"Cadmium Yellow Medium": 1}
    assert abs(hue_of(shadow.color) - hue_of(base.color)) < 6 < abs(hue_of(by_black) - hue_of(base.color))


def test_each_step_is_the_drops_asked_for_and_the_base_covers_them():
    recipes = value_string("#5a7fc8", ["Cobalt Blue", "PW6", "PBk9", "PB29"], steps=3, total="12 drops")
    drops = [sum(map(int, re.findall(r"(\d+) drop", recipe.summary[-1]))) for recipe in recipes]
    taken = [int(re.search(r"(\d+) drops? of the base", recipes[i].summary[-1])[1]) for i in (0, 2)]
    assert (drops[0], drops[2]) == (12, 12)
    assert 0 <= drops[1] - 12 - sum(taken) < 12


def test_white_has_grey_shadows_and_says_that_it_has_no_highlights():
    box = {"Snow": "#fbfbfb", "Soot": "#262324", "Clay": "#834f44", "Sky": "#317ec1"}
    *shadows, _, highlight, _ = value_string("Snow", box, total="12 drops")
    lab = to_lab([recipe.color for recipe in shadows])
    assert np.hypot(lab[:, 1], lab[:, 2]).max() < 5
    assert lab[0, 0] + 4 < lab[1, 0] < 95
    assert highlight.steps[-1].endswith("this is the base itself.")


def test_the_command_names_the_steps(command):
    assert "highlight 2" in command("recipe", "#c88d69", "--palette", "zorn", "--string")
    (found,) = json.loads(command("recipe", "#c88d69", "--palette", "zorn", "--string", "3", "--json"))
    assert found["names"] == ["shadow 1", "the base", "highlight 1"]


@pytest.mark.parametrize("steps", [1, 12, 2.5])
def test_a_string_has_a_limit(steps):
    with pytest.raises(PaintmixError, match="2 to 11"):
        value_string("#c88d69", "zorn", steps=steps)
