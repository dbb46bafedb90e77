"""Coats over a ground, hiding, and the search for a glaze."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from paintmix import PaintmixError, find_glazes, glaze, load_profile, mix
from paintmix.color.colorimetry import delta_e
from paintmix.mixing.coats import hiding
from paintmix.pigments.library import all_pigments, find_pigment
from paintmix.pigments.opacity import rated_scattering

YELLOW = {"Hansa Yellow Light": 1, "Medium": 6}
IMAGE = np.random.default_rng(4).integers(0, 256, (9, 7, 3), dtype=np.uint8)


@pytest.mark.parametrize("stored", [None, "profile-v1.json", "profile-v2.json", "profile-v2-washes.json"])
def test_no_coat_is_the_ground_and_a_thick_one_is_the_paint(stored):
    profile = stored and load_profile(Path(__file__).parents[1] / "fixtures" / stored)
    paint = profile.paints[0] if profile else find_pigment("Cadmium Red Light").paint
    for ground in [(0, 0, 0), (255, 255, 255), (0, 255, 0), (110, 160, 225)]:
        assert glaze(paint.name, ground, thickness=0, profile=profile) == ground
        assert delta_e(glaze(paint.name, ground, thickness=1000, profile=profile), paint.color) < 0.5
    coated = glaze(paint.name, IMAGE, thickness=np.arange(7), profile=profile)
    assert (coated[:, 0] == IMAGE[:, 0]).all()
    assert delta_e(coated[3, 2], glaze(paint.name, IMAGE[3, 2].tolist(), thickness=2, profile=profile)) < 0.5


def test_two_coats_are_close_to_one_of_twice_the_thickness():
    assert delta_e(glaze(YELLOW, glaze(YELLOW, IMAGE)), glaze(YELLOW, IMAGE, thickness=2)).mean() < 2


def test_yellow_over_blue_is_green_and_white_hides():
    red, green, blue = glaze(YELLOW, "#6ea0e1")
    assert green > max(red, blue) + 15
    assert min(glaze("Titanium White", "#000000", thickness=3)) > 225


def test_a_wash_over_paper_is_near_the_wash():
    assert delta_e(glaze({"Burnt Sienna": 1, "Water": 40}, "Water"), mix(["Burnt Sienna", "Water"], [1, 40])) < 4


def test_css_names_are_tubes_only_among_tubes():
    assert delta_e(glaze("indigo", "Water", thickness=1000), mix(["indigo", "Water"], [1, 0])) < 1
    assert glaze("indigo", "ivory", thickness=1000) == (75, 0, 130)
    assert glaze(YELLOW, "ivory", thickness=0) == (255, 255, 240)


@pytest.mark.parametrize(
    ("coat", "thickness", "cause"),
    [
        *[("red", bad, "not a thickness") for bad in (-1, float("nan"), "thick")],
        ("red", 1e300, "past the limit"),
        ({}, 1, "some paint"),
        ({"red": 0}, 1, "some paint"),
        ("no such", 1, "not a known paint"),
    ],
)
def test_bad_input_names_its_cause(coat, thickness, cause):
    with pytest.raises(PaintmixError, match=cause):
        glaze(coat, "white", thickness=thickness)


def test_hiding():
    assert all(rated_scattering(pigment) for pigment in all_pigments() if not pigment.is_thinner)
    white, zinc = (hiding(find_pigment(name).paint, None) for name in ("Titanium White", "Zinc White"))
    assert (white.word, zinc.word) == ("opaque", "semi-transparent")
    assert white.ratio > 0.7 > zinc.ratio


@pytest.mark.parametrize("thinner", ["Water", "Medium"])
def test_a_glaze_is_found_again_and_is_what_it_says(thinner):
    target = glaze({"Quinacridone Rose": 2, "Viridian": 1, thinner: 60}, "#d8c090")
    box = ["Quinacridone Rose", "Viridian", "Cobalt Blue", *["Water"] * (thinner == "Water")]
    best = find_glazes(target, "#d8c090", box)[0]
    assert best.delta_e < 2
    assert thinner in best.parts
    assert glaze(best.parts, "#d8c090", thickness=best.coats) == best.color


def test_a_glaze_neither_lightens_nor_hides():
    best = find_glazes("#f0d040", "#203060", "split-primary")[0]
    assert best.out_of_reach
    assert "cannot lighten" in best.advice
    assert delta_e(*(glaze(best.parts, ground, thickness=best.coats) for ground in ("white", "black"))) > 20
    assert find_glazes("#203060", "#203060")[0].coats == 0


@pytest.mark.parametrize("paint", ["Hansa Yellow Light", "Aureolin", "Quinacridone Rose"])
def test_a_wash_of_a_clear_paint_hardly_shows_on_black(paint):
    assert max(glaze({paint: 1, "Water": 30}, "#000000")) < 75


def test_indigo_under_a_wash_is_the_tube():
    assert glaze({"Aureolin": 1, "Water": 30}, "indigo", thickness=0) != (75, 0, 130)


@pytest.mark.parametrize("wash", [{"Indigo": 1, "Water": 30}, {"PB29": 1, "Water": 20}, {"PY3": 1, "Water": 200}])
def test_a_wash_on_bare_paper_is_one_colour_by_either_call(wash):
    assert delta_e(glaze(wash, over="Water"), mix(wash)) < 1


def test_a_glazes_total_is_read_as_a_recipes_is():
    assert find_glazes("#c0a060", "#ffffff", "zorn", total=5) == find_glazes("#c0a060", "#ffffff", "zorn", total="5")
    with pytest.raises(PaintmixError, match="not an amount"):
        find_glazes("#ffffff", "#ffffff", "zorn", total="lots")


@pytest.mark.parametrize("scale", [1, 65535])
def test_a_glaze_reads_and_returns_its_scale(scale):
    coat, ground = np.array([(200, 40, 90), (110, 160, 225)])
    thickness = np.array([0.05, 0.2])
    levels = glaze(tuple(coat), np.array([ground], float), thickness=thickness)
    scaled = tuple(coat * scale / 255)
    under = ground * scale / 255
    for over in (tuple(under), np.array([under]), Image.new("RGB", (1, 1), (110, 160, 225))):
        result = glaze(scaled, over, thickness=thickness, scale=scale)
        assert result.reshape(2, 3) * (255 / scale) == pytest.approx(levels, abs=0.01)
    assert (
        glaze(scaled, tuple(under), thickness=0.2, scale=scale).hex
        == glaze(tuple(coat), tuple(ground), thickness=0.2).hex
    )
