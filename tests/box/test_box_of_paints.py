"""`Box`, which every search takes its paints from."""

import numpy as np
import pytest
from helpers import PAINTS

from paintmix import PaintmixError, mix
from paintmix.box.box import Box


def test_its_colours_are_those_of_mix():
    box = Box.of(PAINTS)
    weights = np.array([[0.25, 0, 0.5, 0, 0, 0.25]])
    expected = mix(PAINTS.names, weights[0].tolist(), model="pigment", palette=PAINTS)
    assert tuple(np.rint(box.colors(weights)[0])) == expected
    assert box.color(box.mixture(zip(PAINTS.names, weights[0], strict=True))) == expected


def test_a_profile_gives_the_model_and_its_own_paint_of_a_shared_name(learnt):
    box = Box.of({"Lemon": "#000000"}, learnt)
    assert box.paints == (learnt.paints["Lemon"],)
    assert box.model is learnt.fit().model


@pytest.mark.parametrize(
    ("others", "thinner"),
    [(["Water", "Titanium White"], "Water"), (["Medium"], "Medium"), (["Medium", "Titanium White"], None), ([], None)],
)
def test_a_box_is_painted_in_washes_by_what_it_holds(others, thinner):
    box = Box.of(["Ultramarine Blue", *others])
    assert (box.wash_thinner and box.wash_thinner.name) == thinner
    assert ("Medium" in box.covering().names) == (thinner == "Medium")


def test_choosing_leaves_out_the_excluded_and_gives_the_required():
    box, required = Box.of("zorn").choosing(require="PW6", exclude=["Ivory Black"])
    assert box.names == ("Yellow Ochre", "Vermilion", "Titanium White")
    assert [paint.name for paint in required] == ["Titanium White"]
    with pytest.raises(PaintmixError, match="both required and excluded"):
        Box.of("zorn").choosing("Vermilion", "Vermilion")
