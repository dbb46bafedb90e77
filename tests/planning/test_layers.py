"""A watercolour that is planned in layers."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from sklearn.datasets import load_sample_image

from paintmix import PaintmixError, correct_mix, find_glazes, find_recipes, glaze, load_palette, mix, plan_washes
from paintmix.box.box import Box
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.planning.canvas import Canvas
from paintmix.planning.choice import Made
from paintmix.planning.layers import washes_of
from paintmix.planning.morphology import regions_of
from paintmix.planning.photo import as_picture
from paintmix.planning.plan import Brief
from paintmix.planning.previewing import gamut_of
from paintmix.planning.shapes import masks_of
from paintmix.recipes.washes import balanced_parts, bead_in_a_teaspoon, strength_of

PHOTO = load_sample_image("china.jpg")[::2, ::2].copy()
PHOTO[10:50, 240:300] = 250
BOX = load_palette("watercolour")


@pytest.fixture(scope="module")
def plan():
    return plan_washes(PHOTO, BOX)


def test_the_picture_is_the_paper_with_each_wash_glazed_in_turn(plan):
    sheet = np.full(PHOTO.shape, mix(["Water"]), np.uint8)
    for laid, (wash, mask) in enumerate(zip(plan.washes, plan.masks, strict=True), 1):
        sheet[mask] = glaze(wash.parts, over=sheet[mask])
        assert np.array_equal(sheet, plan.stage(laid))
    assert np.array_equal(sheet, plan.picture)
    assert plan.delta_e == pytest.approx(delta_e(sheet, PHOTO).mean())
    assert plan.delta_e < 12


def test_washes_flow_go_from_light_to_dark_and_keep_the_whites(plan):
    for wash in plan.washes:
        *_, water = parts = sorted(wash.parts.values())
        assert (wash.parts["Water"], len(parts) <= 3) == (water, True)
        assert water >= 3 * sum(parts[:-1])
        assert wash.strength in wash.steps[-1]
    assert (np.diff(to_lab([wash.color for wash in plan.washes])[:, 0]) <= 0.5).all()
    depth = np.sum(plan.masks, axis=0)
    assert (depth.max(), depth[20:40, 250:290].max()) == (3, 0)
    assert plan.shares[0] > 0.35
    assert plan.strings[0].title.startswith(f"{plan.washes[0].strength.title()}: ")
    assert "Water" not in plan.strings[0].title


def test_every_shape_is_large_enough_for_a_brush(plan):
    for mask in plan.masks:
        sizes = np.bincount(regions_of(mask)[mask])
        assert np.count_nonzero(sizes) < 15
        assert sizes[sizes > 0].min() > 0.001 * mask.size


def test_a_speck_that_covers_a_hole_in_another_wash_leaves_no_white_spot():
    presence = np.zeros((3, 100, 100), np.float32)
    presence[0] = 1
    presence[0, 40:45, 40:46] = 0
    presence[1, 40:45, 40:43] = 1
    presence[2, 40:45, 43:46] = 1
    everywhere = np.ones((100, 100), bool)
    assert masks_of(presence, {}, everywhere, ~everywhere, Canvas(220, 220)).any(axis=0).all()


def test_a_stored_plan_comes_back_and_a_made_wash_keeps_its_number(plan):
    picture = as_picture(PHOTO, 10**6)
    gamut = gamut_of(Box.of(BOX))
    assert np.array_equal(washes_of(picture, gamut, Brief(6), earlier=plan.choice).picture, plan.picture)
    fewer = washes_of(picture, gamut, Brief(2), earlier=plan.choice.with_made(2, Made(2)), keep=[])
    assert fewer.washes[2].color == plan.washes[2].color
    assert (fewer.washes[2].parts, fewer.washes[2].made) == (plan.washes[2].parts, True)


def test_a_wash_that_is_on_the_paper_keeps_its_places_when_the_others_change(plan):
    begun = plan.choice.with_made(0, Made(0))
    replanned = washes_of(as_picture(PHOTO, 10**6), gamut_of(Box.of(BOX)), Brief(3), earlier=begun, keep=[])
    assert (replanned.masks[0] != plan.masks[0]).mean() < 0.01
    assert np.sum(replanned.masks, axis=0).max() <= 3


def test_damaged_places_are_found_again(plan):
    damaged = plan.choice._replace(places=plan.choice.places[:200])
    again = washes_of(as_picture(PHOTO, 10**6), gamut_of(Box.of(BOX)), Brief(6), earlier=damaged)
    assert np.array_equal(again.picture, plan.picture)


def test_any_box_but_oils_is_given_water_and_loses_its_white():
    (wash,) = plan_washes(np.full((1, 300, 3), (200, 150, 120), np.uint8), "zorn", washes=1).washes
    assert "Water" in wash.parts
    assert "Titanium White" not in wash.parts
    with pytest.raises(PaintmixError, match="oils"):
        plan_washes(PHOTO, BOX.in_medium("oil"))
    with pytest.raises(PaintmixError, match="1 to 10"):
        plan_washes(PHOTO, BOX, washes=11)


def test_the_command_shows_every_stage(command):
    Image.fromarray(PHOTO[::3, ::3]).save("p.png")
    words = ("plan", "p.png", "--palette", "watercolour", "--layers", "--washes", 3)
    assert len(json.loads(command(*words, "--json"))["mixes"]) == 3
    page = Path("plan.html").read_text(encoding="utf-8")
    assert (page.count('alt="The whites"'), page.count('alt="The sheet after it"')) == (1, 3)


@pytest.mark.parametrize(("water", "word"), [(200, "tea"), (30, "coffee"), (10, "milk"), (3, "cream"), (1, "butter")])
def test_strengths(water, word):
    assert strength_of(1, water) == word


@pytest.mark.parametrize("unit", ["", "drops"])
@pytest.mark.parametrize("fault", ["too light", "a little too light"])
def test_a_wash_that_is_too_light_wants_more_of_its_paints(fault, unit):
    batch = {"Water": 60, "Ultramarine Blue": 1, "Hansa Yellow Light": 1}
    best = correct_mix(mix(batch), [(batch, fault)], BOX, unit=unit)[0]
    assert best.keep == 1
    assert "Ultramarine Blue" in best.add
    assert set(best.add) <= {"Ultramarine Blue", "Hansa Yellow Light"}
    assert "premix" not in str(best)
    assert "lay the same wash again" in best.steps[-1]


@pytest.mark.parametrize(("paint", "water"), [("Ultramarine Blue", 200), ("Quinacridone Rose", 100)])
def test_a_fault_in_words_brings_in_no_tube_for_a_hue_that_nobody_named(paint, water):
    batch = {"Water": water, paint: 1}
    assert list(correct_mix(mix(batch), [(batch, "too light")], BOX)[0].add) == [paint]


def test_two_faults_in_words_are_both_put_right():
    batch = {"Titanium White": 8, "Hansa Yellow Light": 3, "Ultramarine Blue": 1}
    best = correct_mix("#8fb08a", [(batch, "too dark and a little too blue")])[0]
    assert set(best.add) == {"Titanium White", "Hansa Yellow Light"}


def test_a_glaze_in_medium_has_no_watercolourists_strength():
    assert "butter" not in " ".join(find_glazes("#5a9a70", "#6ea0e1", "split-primary", count=1)[0].steps)


def test_a_pale_wash_is_given_in_beads_and_a_neat_dark_is_called_butter(plan):
    assert bead_in_a_teaspoon(1, 150) == 4  # a ball of 4 mm holds 33.5 of a teaspoon's 5,000 cubic millimetres
    assert "a bead of" in " ".join(plan.washes[0].steps)
    assert find_recipes("#25221f", BOX, max_parts=3)[0].strength == "butter"


def test_a_balanced_pair_holds_less_of_the_strong_paint_and_looks_midway():
    yellow, green = BOX["Hansa Yellow Light"], BOX["Phthalo Green Blue Shade"]
    much, little = balanced_parts(yellow, green, BOX["Water"], 30, Box.of(BOX))
    washes = [
        mix([yellow.name, green.name, "Water"], [a, b, 30 * (a + b)]) for a, b in ((much, little), (1, 0), (0, 1))
    ]
    assert much > 2 * little
    assert delta_e(washes[0], washes[1]) == pytest.approx(delta_e(washes[0], washes[2]), rel=0.25)
