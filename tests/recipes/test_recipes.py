import itertools
import math

import numpy as np
import pytest
from helpers import MODELS, PAINTS

from paintmix import PaintmixError, Palette, expected_error, find_recipes, load_palette, mix
from paintmix.box.box import Box
from paintmix.color.colorimetry import delta_e, lab_delta_e, to_lab
from paintmix.io.photo_colors import main_colors
from paintmix.optimize.atlas import Atlas
from paintmix.optimize.delta_e_bounds import least_delta_e
from paintmix.optimize.gamut import Gamut
from paintmix.paints.totals import parse_batch

TARGETS = [tuple(row) for row in np.random.default_rng(3).integers(256, size=(5, 3)).tolist()] + [(225, 228, 236)]


def every_recipe(names, max_paints, max_parts, **options):
    """The size, total and colour of each, by `mix`."""
    sizes = []
    totals = []
    colors = []
    for size in range(1, max_paints + 1):
        parts = np.diff([(0, *ends) for ends in itertools.combinations(range(1, max_parts + 1), size)])
        for chosen in itertools.combinations(names, size):
            colors.append(np.rint(mix(chosen, list(parts.T), scale=1, **options) * 255))
            sizes += [size] * len(parts)
            totals += parts.sum(axis=1).tolist()
    return np.array(sizes), np.array(totals), np.concatenate(colors)


@pytest.mark.parametrize(("max_paints", "max_parts"), [(3, 12), (2, 120), (3, 32), (4, 16)])
@pytest.mark.parametrize(
    ("model", "calibrated"), [*zip(MODELS, [False] * 3, strict=True), ("pigment", 1), ("pigment", 2)]
)
def test_the_first_recipe_is_what_brute_force_finds(max_paints, max_parts, model, calibrated, profile, learnt):
    profile = learnt if calibrated == 2 else profile
    options = {"model": model, **({"profile": profile} if calibrated else {"palette": PAINTS})}
    sizes, _, colors = every_recipe(PAINTS.names, max_paints, max_parts, **options)
    for target in TARGETS:
        misses = delta_e(colors, target)
        recipes = find_recipes(target, max_paints=max_paints, max_parts=max_parts, **options)
        assert recipes[0].delta_e == pytest.approx(misses.min(), abs=1e-6)
        nearly = [len(recipe.parts) for recipe in recipes if recipe.delta_e <= misses.min() + 1]
        assert min(nearly) == sizes[misses <= misses.min() + 1].min()


@pytest.mark.parametrize("target", TARGETS)
def test_recipes_are_distinct_whole_and_what_mix_gives(target, profile):
    recipes = find_recipes(target, profile=profile, max_parts=50)
    assert len({frozenset(recipe.parts) for recipe in recipes}) == 5
    assert [recipe.delta_e for recipe in recipes] == sorted(recipe.delta_e for recipe in recipes)
    for recipe in recipes:
        assert math.gcd(*recipe.parts.values()) == 1
        assert sum(recipe.parts.values()) <= 50
        assert recipe.color == mix(recipe.parts, profile=profile)
        assert recipe.expected == expected_error(recipe.parts, profile=profile)


@pytest.mark.parametrize("model", ["gslc-rgb", "pigment"])
def test_sifting_a_large_box_loses_no_better_recipe(model):
    names = load_palette("artists").names[::6]
    colors = every_recipe(names, 3, 12, model=model)[2]
    for target in TARGETS:
        closest = find_recipes(target, names, model=model)[0]
        assert closest.delta_e == pytest.approx(delta_e(colors, target).min(), abs=1e-6)


def test_a_pale_tint_is_found():
    parts = {"White": 40, "Cobalt": 1}
    assert find_recipes(mix(parts, palette=PAINTS, model="pigment"), PAINTS, max_parts=41)[0].delta_e == 0


def test_require_exclude_and_reach():
    recipes = find_recipes("#6b8e23", PAINTS, require="umber", exclude=["Viridian"])
    assert all("Umber" in recipe.parts and "Viridian" not in recipe.parts for recipe in recipes)
    assert find_recipes("#00ffff", PAINTS)[0].out_of_reach
    assert not find_recipes("Scarlet", PAINTS)[0].out_of_reach


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"max_paints": 5}, "1 to 4"),
        ({"max_parts": 10**9}, "1 to 1,000"),
        ({"count": 0}, "count"),
        ({"require": "Lemmon"}, "Lemon"),
        ({"require": "Lemon", "exclude": "Lemon"}, "both"),
        ({"exclude": PAINTS.names}, "no paints left"),
        ({"palette": Palette({str(i): "#123" for i in range(2000)})}, "past the limit"),
    ],
)
def test_bad_searches_are_refused(options, cause):
    with pytest.raises(PaintmixError, match=cause):
        find_recipes("#888", **{"palette": PAINTS, **options})


def test_the_floor_never_exceeds_a_distance_in_its_box():
    random = np.random.default_rng(0)
    for target in to_lab(random.integers(256, size=(40, 3))):
        low = random.integers(256, size=(300, 3))
        high = np.minimum(255, low + random.integers(random.choice([2, 8, 60], (300, 1)), size=(300, 3)))
        inside = to_lab(random.integers(low, high + 1, (30, 300, 3)))
        assert (least_delta_e(target, low, high) <= lab_delta_e(target, inside).min(axis=0) + 1e-9).all()


def test_nor_does_the_atlas():
    random = np.random.default_rng(0)
    target = to_lab(np.array([38, 25, 206]))
    low = random.integers(256, size=(3000, 3))
    high = np.minimum(255, low + random.integers(random.choice([2, 8, 60, 256], (3000, 1)), size=(3000, 3)))
    inside = lab_delta_e(target, to_lab(random.integers(low, high + 1, (50, 3000, 3)))).min(axis=0)
    floors = Atlas(target, 8).floor(low, high)
    assert (floors <= inside + 1e-9).all()
    assert (floors > 8).mean() > 0.5


def test_batches():
    assert parse_batch("30ml").amounts({"A": 2, "B": 1}) == {"A": 20, "B": 10}
    assert parse_batch("2,5 g") == (2.5, "g")
    with pytest.raises(PaintmixError, match="not an amount"):
        parse_batch("0ml")


def test_main_colours_of_a_photo():
    pixels = np.repeat([(200, 30, 30), (20, 60, 160), (240, 240, 230)], [6000, 3000, 1000], axis=0)
    noisy = (pixels + np.random.default_rng(0).normal(0, 2, pixels.shape)).astype(np.uint8).reshape(100, 100, 3)
    colors, shares = zip(*main_colors(noisy, 3), strict=True)
    assert delta_e(colors, pixels[[0, 6000, 9000]]).max() < 1
    assert shares == pytest.approx((0.6, 0.3, 0.1))


def test_a_gamut_holds_its_mixes_and_no_more():
    gamut = Gamut(Box.of(PAINTS))
    assert gamut.distance(mix(["Lemon", "Cobalt", "White"], palette=PAINTS, model="pigment")) < 1
    assert gamut.distance((255, 0, 255)) > 14
