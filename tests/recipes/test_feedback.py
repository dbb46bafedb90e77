"""A batch's colour in words."""

import numpy as np
import pytest

from paintmix import PaintmixError, keep_batches
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.recipes.feedback import FAULTS, color_meant, is_words

TAN = (170, 140, 110)


@pytest.mark.parametrize("text", [*FAULTS, "Right.", "it matches", "not blue enough", "too sparkly", "a bit dark"])
def test_words_are_recognised(text):
    assert is_words(text)


@pytest.mark.parametrize("text", ["#aabbcc", "darkblue", "Light Red", "too dark.jpg", "too.png@1,2", "", (1, 2, 3)])
def test_colours_paints_and_files_are_not_words(text):
    assert not is_words(text)


@pytest.mark.parametrize(
    ("text", "signs"),
    [
        ("too dark", (-1, 0, 0)),
        ("It's still too light", (1, 0, 0)),
        ("too dull", (0, -1, -1)),
        ("too warm", (0, 1, 1)),
        ("too green", (0, -1, 0)),
        ("not blue enough", (0, 1, 1)),
        ("too dark, and a bit too vivid", (-1, 1, 1)),
        ("much too light too dull", (1, -1, -1)),
        ("too dark and dull", (-1, -1, -1)),
        ("right", (0, 0, 0)),
    ],
)
def test_words_move_the_colour_their_way(text, signs):
    moved = to_lab(color_meant(text, TAN)) - to_lab(TAN)
    assert tuple(np.sign(moved) * (abs(moved) > 0.5)) == signs


def test_degrees_are_in_order():
    little, plain, much = (delta_e(color_meant(f"{how} too cool", TAN), TAN) for how in ("a little", "", "much"))
    assert 1 < little < plain - 1 < much - 4


def test_an_overshoot_shortens_the_step_and_another_fault_does_not():
    first, other, overshot, again = (
        delta_e(color_meant("too dark", TAN, earlier), TAN)
        for earlier in ([], ["too green", "#123456"], ["too light"], ["too dark"])
    )
    assert overshot < 0.6 * first
    assert first == other < again


@pytest.mark.parametrize(
    ("text", "cause"),
    [("too sparkly", "dark, light, dull"), ("too", "not understood"), ("too dark and too light", "opposite")],
)
def test_words_that_are_not_understood_name_the_cause(text, cause):
    with pytest.raises(PaintmixError, match=cause):
        color_meant(text, TAN)


def test_a_paints_name_is_a_colour_though_it_is_also_a_word():
    box = {"Drab": "#7a7050", "Lemon": "#f0dc46", "Soot": "#202020"}
    assert is_words("Drab")
    profile = keep_batches([({"Lemon": 3, "Soot": 1}, "Drab")], box, trust=True)
    assert profile.measured([("Lemon", 3), ("Soot", 1)]).hex == "#7a7050"
