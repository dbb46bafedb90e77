"""A plan's piles and strings, and what the painter may ask of them."""

import re

import numpy as np
import pytest
from PIL import Image, ImageDraw
from sklearn.datasets import load_sample_image

from paintmix import PaintmixError, keep_batches, load_palette, mix, plan_painting
from paintmix.box.box import Box
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.color.notation import Color
from paintmix.color.perception import family_of
from paintmix.paints.amounts import read_number
from paintmix.paints.pile import tubes_in
from paintmix.planning.choice import Made
from paintmix.planning.photo import as_picture
from paintmix.planning.plan import Brief, plan_of
from paintmix.planning.previewing import gamut_of

PHOTO = load_sample_image("flower.jpg")[::4, ::4]
PICTURE = as_picture(PHOTO, 10**6)
BOX = load_palette("split-primary")
GAMUT = gamut_of(Box.of(BOX))


@pytest.fixture(scope="module")
def plan():
    return plan_of(PICTURE, GAMUT, Brief(8, total="60 ml"))


def test_each_pile_takes_one_or_two_additions_in_parts_that_can_be_measured(plan):
    for index, (pile, tubes) in enumerate(zip(plan.piles, tubes_in(plan.piles), strict=True)):
        assert len(pile.parts) <= 3
        assert pile.total <= 13 * min(pile.parts.values())
        assert all(source < index for source in pile.earlier)
        assert pile.mix is None or tubes == plan.recipes[pile.mix].parts
    assert sorted(plan.mixing_order) == list(range(8))
    assert sum(len(pile.parts) - 1 for pile in plan.piles) <= 13


def test_a_string_keeps_the_hue_of_its_mother(plan):
    lab = to_lab([recipe.color for recipe in plan.recipes])
    hues = lab[:, 1] + 1j * lab[:, 2]
    assert len(plan.strings) <= 5
    for string in plan.strings:
        colorful = [mix for mix in string.mixes if min(abs(hues[mix]), abs(hues[string.mother])) > 15]
        assert abs(np.angle(hues[colorful] / hues[string.mother], deg=True)).max(initial=0) < 28


def test_each_pile_covers_those_made_from_it_and_the_tubes_give_about_the_total(plan):
    summaries = " ".join(entry for recipe in plan.recipes for entry in recipe.summary)
    for number, (amount, share) in enumerate(zip(plan.amounts, plan.shares, strict=True), 1):
        taken = sum(map(float, re.findall(rf"([\d.]+) ml of mix {number}\b", summaries)))
        assert float(amount.split()[0]) >= 0.93 * (taken + 60 * share)
    assert sum(map(float, re.findall(r"([\d.]+) ml [A-Z]", summaries))) == pytest.approx(60, rel=0.15)


def test_piles_too_small_for_a_spoon_stay_in_parts():
    plan = plan_painting(PHOTO, "zorn", mixes=6, total="2 tsp")
    assert sum(read_number(amount.split()[0]) for amount in plan.amounts) < 3.5
    assert any("You need about" in " ".join(recipe.steps) for recipe in plan.recipes)


def test_a_pin_adds_a_mix_and_changes_no_other(plan):
    pin = Color(90, 110, 190)
    pinned = plan_of(PICTURE, GAMUT, Brief(9, (pin,)), earlier=plan.choice)
    afresh = plan_painting(PHOTO, BOX, mixes=9, pins=[pin.hex])
    for each in (pinned, afresh):
        assert [recipe.parts for recipe in each.recipes[:8]] == [recipe.parts for recipe in plan.recipes]
        assert delta_e(each.recipes[8].color, pin) <= 2.5


def test_a_mix_that_is_kept_stays_with_its_number_when_the_rest_are_chosen_afresh(plan):
    for count in (3, 11):
        again = plan_of(PICTURE, GAMUT, Brief(count), earlier=plan.choice, keep=[5])
        assert again.recipes[5].parts == plan.recipes[5].parts
        assert len(again.recipes) >= count


def test_when_a_pile_is_corrected_those_made_from_it_follow(plan):
    child = next(
        pile
        for pile in plan.piles
        if any(len(plan.piles[i].tubes) > 1 and plan.piles[i].mix is not None for i in pile.earlier)
    )
    mother = plan.piles[next(iter(child.earlier))].mix
    batch = {name: 4 * part for name, part in plan.recipes[mother].parts.items()} | {"Titanium White": 1}
    profile = keep_batches([(batch, plan.recipes[mother].color)], BOX, trust=True)
    gamut = gamut_of(Box.of(None, profile))
    after = plan_of(PICTURE, gamut, Brief(8), earlier=plan.choice)
    assert after.recipes[mother].made
    assert "Titanium White" in after.recipes[child.mix].parts
    assert f"of mix {mother + 1}" in after.shortcuts[child.mix]
    assert (after.labels == plan.labels).mean() > 0.99
    assert plan_of(PICTURE, gamut, Brief(4), earlier=plan.choice, keep=()).recipes[mother].made


def test_a_plan_made_again_is_the_same(plan):
    again = plan_of(PICTURE, GAMUT, Brief(8, total="60 ml"), earlier=plan.choice)
    assert (again.recipes, again.amounts) == (plan.recipes, plan.amounts)


def test_a_focus_gets_more_of_the_mixes_and_a_crop_all(plan):
    flower = np.s_[22:80, 45:112]
    focused = plan_painting(PHOTO, BOX, mixes=8, focus=(45, 22, 112, 80))
    assert (
        delta_e(focused.picture[flower], PHOTO[flower]).mean()
        < delta_e(plan.picture[flower], PHOTO[flower]).mean() - 0.3
    )
    assert plan_painting(PHOTO, BOX, mixes=2, crop=(45, 22, 112, 80)).labels.shape == (58, 67)


def test_a_crop_of_a_large_file_is_in_its_own_pixels():
    pixels = np.full((1500, 2000, 3), (40, 60, 120), np.uint8)
    pixels[1000:, 1500:] = (200, 120, 60)
    Image.fromarray(pixels).save("large.png")
    plan = plan_painting("large.png", BOX, crop=(1600, 1100, 2000, 1500))
    assert (plan.labels.shape, plan.families) == ((400, 400), ("Oranges",))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"crop": (0, 0, 999, 10)}, "not an area"),
        ({"focus": (9, 9, 9, 20)}, "not an area"),
        ({"crop": "1234"}, "four numbers"),
        ({"crop": (0, 0, 20, 20), "focus": (50, 50, 60, 60)}, "outside the crop"),
        ({"pins": 0}, "list of colours"),
    ],
)
def test_a_bad_area_is_refused(options, cause):
    with pytest.raises(PaintmixError, match=cause):
        plan_painting(PHOTO, BOX, **options)


def test_flat_art_gets_no_mix_for_its_blurred_edges():
    large = Image.new("RGB", (1200, 800), "#a9c4e0")
    draw = ImageDraw.Draw(large)
    draw.ellipse((200, 150, 800, 650), "#b5453a")
    draw.polygon([(700, 100), (1100, 300), (850, 700)], "#e8c850")
    assert len(plan_painting(large.resize((450, 300), Image.Resampling.LANCZOS), BOX).recipes) == 3


def test_a_clear_ground_gets_no_paint():
    pixels = np.zeros((60, 60, 4), np.uint8)
    pixels[20:40, 20:40] = (*mix({"Burnt Umber": 1, "Titanium White": 2}), 255)
    plan = plan_painting(pixels, BOX, total="30 ml")
    assert (plan.amounts, plan.labels[0, 0], plan.labels[30, 30]) == (("30 ml",), -1, 0)


def test_a_large_box_is_planned_with_a_few_of_its_tubes():
    plan = plan_painting(PHOTO, "artists", mixes=6)
    assert len({name for recipe in plan.recipes for name in recipe.parts}) <= 8
    assert plan.delta_e < 7


@pytest.mark.parametrize(
    ("color", "family"),
    [
        ("#d2601a", "Oranges"),
        ("#5d4923", "Browns"),
        ("#7a3529", "Browns"),
        ("#c2191f", "Reds"),
        ("#e8a8b0", "Pinks"),
        ("#6b6b2a", "Olives"),
        ("#d9b08c", "Tans"),
        ("#241481", "Blues"),
        ("#6a3d9a", "Violets"),
        ("#f0dc46", "Yellows"),
    ],
)
def test_a_family_is_what_a_painter_would_call_it(color, family):
    assert family_of(mix([color])) == family


def test_a_made_mix_that_loses_a_tube_keeps_its_number_and_colour_but_not_its_tick(plan):
    mix = next(i for i, recipe in enumerate(plan.recipes) if len(recipe.parts) == 2)
    choice = plan.choice.with_made(mix, Made(mix))
    lost = list(plan.recipes[mix].parts)[-1]
    without = gamut_of(Box.of([name for name in BOX.names if name != lost]))
    assert plan_of(PICTURE, GAMUT, Brief(8), earlier=choice).recipes[mix].made
    again = plan_of(PICTURE, without, Brief(2), earlier=choice, keep=[])
    assert not again.recipes[mix].made
    assert again.choice.mixes[mix][0] == choice.mixes[mix][0]
