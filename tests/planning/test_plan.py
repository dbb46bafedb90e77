"""Previews and plans, on simulated pictures."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from paintmix import PaintmixError, find_recipes, mix, plan_painting, preview
from paintmix.box.box import Box
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.planning.morphology import middles, regions_of
from paintmix.planning.photo import as_picture
from paintmix.planning.previewing import gamut_of
from paintmix.planning.regions import value_study
from paintmix.planning.tubes import tubes_for

BOAT = np.s_[150:158, 200:214]


def seascape():
    """A sky that fades to white, a sea, a grainy shore, and a red boat on less than a five-hundredth of it."""
    down = np.linspace(0, 1, 120)[:, None, None]
    sky = np.array([90, 140, 210]) * (1 - down) + np.array([250, 250, 252]) * down
    sea = np.array([60, 110, 130]) * (1 - down[::2]) + np.array([20, 60, 70]) * down[::2]
    shore = np.array([190, 165, 120]) * (1 - down[::2]) + np.array([70, 60, 30]) * down[::2]
    pixels = np.concatenate([sky, sea, shore]).repeat(320, axis=1)
    pixels[180:] += np.random.default_rng(0).normal(0, 9, (60, 320, 1))
    pixels[BOAT] = (200, 40, 35)
    return pixels.clip(0, 255).astype(np.uint8)


@pytest.fixture(scope="module")
def plan():
    return plan_painting(seascape(), "split-primary", mixes=8)


def test_a_plan_is_its_recipes_colours_in_their_places(plan):
    colors = np.array([mix(recipe.parts) for recipe in plan.recipes])
    assert len(plan.recipes) == 8
    assert (plan.picture == colors[plan.labels]).all()
    assert plan.labels.shape == (240, 320)
    assert plan.shares == pytest.approx(np.bincount(plan.labels.ravel()) / plan.labels.size)
    assert plan.delta_e == pytest.approx(delta_e(plan.picture, seascape()).mean())
    assert plan.delta_e < 5
    assert all(recipe.steps for recipe in plan.recipes)


def test_the_same_picture_gives_the_same_plan_however_it_is_given(plan):
    Image.fromarray(seascape()).save("sea.png")
    for image in ("sea.png", Image.open("sea.png"), seascape() / 255):
        again = pickle.loads(pickle.dumps(plan_painting(image, "split-primary", mixes=8)))
        assert again.recipes == plan.recipes
        assert (again.labels == plan.labels).all()


def test_a_small_red_boat_is_kept_and_grain_is_not(plan):
    assert np.median(delta_e(plan.picture[BOAT], (200, 40, 35))) < 6
    assert np.bincount(regions_of(plan.labels).ravel()).min() >= 5
    assert regions_of(plan.labels).max() < 60


def test_mixes_go_light_to_dark_within_each_string(plan):
    lightness = to_lab([recipe.color for recipe in plan.recipes])[:, 0]
    assert [mix for string in plan.strings for mix in string.mixes] == list(range(8))
    assert all((np.diff(lightness[list(string.mixes)]) <= 0).all() for string in plan.strings)


def test_a_pinned_colour_gets_a_mix():
    plan = plan_painting(seascape(), "split-primary", mixes=4, pins=["#a08c60"])
    assert min(delta_e(recipe.color, (0xA0, 0x8C, 0x60)) for recipe in plan.recipes) < 2


def test_amounts_follow_the_shares_and_washes_use_water():
    plan = plan_painting(seascape()[:120], "watercolour", mixes=4, total="40 ml")
    assert all(float(amount.split()[0]) > 39 * share for amount, share in zip(plan.amounts, plan.shares, strict=True))
    assert plan.in_washes
    assert all("Water" in recipe.parts and "ml" in " ".join(recipe.steps) for recipe in plan.recipes)


def test_washes_go_light_to_dark_and_even_the_darkest_holds_water():
    plan = plan_painting(seascape(), "watercolour", mixes=6)
    assert (np.diff(to_lab([recipe.color for recipe in plan.recipes])[:, 0]) <= 0).all()
    assert all(recipe.parts["Water"] >= 0.75 * sum(recipe.parts.values()) for recipe in plan.recipes)


def test_a_mix_is_made_from_an_earlier_one_where_that_is_easier():
    light = {"Titanium White": 12, "Yellow Ochre": 3, "Vermilion": 1}
    dark = {**light, "Titanium White": 3}
    plan = plan_painting(np.array([[mix(light), mix(dark)]], np.uint8), "zorn")
    (shortcut,) = filter(None, plan.shortcuts)
    assert f"of mix {plan.strings[0].mother + 1}" in shortcut


def test_a_preview_leaves_alone_what_the_paints_can_make():
    ramp = mix(["Yellow Ochre", "Vermilion", "Titanium White"], [2, 1, np.geomspace(0.1, 20, 64)])[None]
    assert delta_e(preview(ramp, "zorn"), ramp).max() < 1.5


def test_a_preview_keeps_shadows_and_highlights_and_has_no_bands():
    greys = np.arange(256, dtype=np.uint8)[None, :, None].repeat(3, axis=2)
    lightness = to_lab(preview(greys, "split-primary"))[0, :, 0]
    assert np.diff(lightness).min() > -0.5  # a level of rounding
    assert lightness[255] - lightness[244] > 0.8
    assert lightness[24] - lightness[0] > 0.8
    rainbow = np.asarray(
        Image.merge("HSV", [Image.fromarray(greys[..., 0])] + [Image.new("L", (256, 1), 255)] * 2).convert("RGB")
    )
    painted = preview(rainbow, "earth")[0]
    assert delta_e(painted[1:], painted[:-1]).max() < 6
    # Only where a screen's colour lies midway between two far faces of the gamut is a blend of them shown.
    misses = [find_recipes(color, "earth", max_parts="auto", count=1)[0].delta_e for color in painted[::32]]
    assert sorted(misses)[-3] < 3.5


def test_the_tubes_that_a_picture_needs_and_the_one_to_buy():
    gamut = gamut_of(Box.of("zorn", None))
    picture = as_picture(seascape(), 10**6)
    tubes = tubes_for(plan_painting(seascape(), "zorn", mixes=5), picture, gamut)
    assert sum(tubes.needed.values()) == pytest.approx(1, abs=1e-3)
    assert to_lab(mix([tubes.to_buy, "PW6"], [1, 4]))[2] < -20
    assert delta_e(tubes.preview_with_it, seascape()).mean() < delta_e(tubes.preview, seascape()).mean() - 2
    sky = seascape()[:100]
    tubes = tubes_for(
        plan_painting(sky, "split-primary", mixes=3), as_picture(sky, 10**6), gamut_of(Box.of("split-primary", None))
    )
    assert "Titanium White" in tubes.few
    assert len(tubes.few) <= 3
    assert tubes.to_buy is None


def test_regions_and_their_middles():
    labels = np.zeros((40, 60), np.uint8)
    labels[5:35, 5:25] = 1
    labels[10:30, 10:20] = 0
    labels[5:15, 40:50] = 1
    assert regions_of(labels).max() == 3
    assert sorted(label for label, *_ in middles(labels)) == [0, 0, 1, 1]
    assert all(labels[y, x] == label and room > 0 for label, x, y, room in middles(labels))


def test_a_value_study_has_as_many_greys_as_asked_for():
    study = value_study(as_picture(seascape(), 10**6), 3)
    assert len(np.unique(study[..., 0])) == 3
    assert np.ptp(study.astype(int), axis=2).max() <= 1


def test_a_subject_on_a_transparent_ground_keeps_its_shape():
    pixels = np.dstack([np.full((20, 20, 3), (150, 60, 40)), np.tri(20) * 255]).astype(np.uint8)
    assert (plan_painting(pixels, "earth").labels == np.tri(20) - 1).all()


@pytest.mark.parametrize("shape", [(1, 1, 3), (1, 300, 3), (3, 3)])
def test_a_plain_or_tiny_picture_has_one_mix(shape):
    assert plan_painting(np.full(shape, 120, np.uint8), "zorn").shares == (1.0,)


@pytest.mark.parametrize(
    ("image", "options", "cause"),
    [
        (np.zeros((0, 4, 3)), {}, "not a picture"),
        (None, {}, "not a picture"),
        (np.full((2, 2, 3), np.nan), {}, "finite"),
        (np.zeros((2, 2, 4), np.uint8), {}, "transparent"),
        ("missing.png", {}, "no such file"),
        (np.zeros((2, 2, 3)), {"mixes": 0}, "1 to 60"),
        (np.zeros((2, 2, 3)), {"mixes": 1, "pins": ["#123", "#456"]}, "pinned"),
    ],
)
def test_bad_input_is_refused_with_its_cause(image, options, cause):
    with pytest.raises(PaintmixError, match=cause):
        plan_painting(image, "zorn", **options)


def test_a_plan_needs_none_of_the_calibration_libraries():
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['scipy', 'sklearn', 'colour', 'cv2', 'matplotlib']));"
        "import paintmix; print(len(paintmix.plan_painting([[[200, 90, 60], [20, 20, 20]]], 'zorn').recipes))"
    )
    assert int(subprocess.check_output([sys.executable, "-c", code])) == 2
