"""Recipes that a painter can follow: "auto", steps, drops, what is out of reach, and mixes that were really made."""

import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from paintmix import PaintmixError, Palette, find_recipes, keep_batches, load_palette, mix
from paintmix.color.colorimetry import delta_e
from paintmix.paints.amounts import read_number
from paintmix.paints.totals import parse_batch
from paintmix.pigments.library import library_paint


def auto(target, palette="split-primary", **options):
    return find_recipes(target, palette, **{"max_parts": "auto", "max_paints": "auto", **options})


def followed(steps, names):
    """What a painter has who does just what the steps say: each paint's share, and the amounts in each mix."""
    term = rf"(\d+) (?:parts?|drops?) (of premix [A-Z]|{'|'.join(sorted(names, key=len, reverse=True))})"
    thinnings = [step for step in steps if step.startswith("Make premix")]
    steps = [step for step in steps if "left over" not in step]
    shares = Counter()
    amounts = []
    for text in [*thinnings, " ".join(steps[len(thinnings) :])]:
        terms = re.findall(term, text)
        pot = Counter()
        amounts.append([int(amount) for amount, _ in terms])
        for amount, name in terms:
            for paint, share in shares.items() if name.startswith("of ") else [(name, 1)]:
                pot[paint] += share * Fraction(int(amount), sum(amounts[-1]))
        shares = pot
    return shares, amounts


@pytest.mark.parametrize("box", ["split-primary", "watercolour", "earth"])
def test_any_mix_of_the_paints_is_found_in_steps_that_give_it(box):
    random = np.random.default_rng(1)
    names = load_palette(box).names
    for size in (2, 3, 4) * 3:
        chosen = [*random.permutation(names[:-1])[: size - 1].tolist(), names[-1]]
        target = mix(chosen, [*np.exp(random.uniform(-7, 1, size - 1)).tolist(), 1])
        recipes = auto(target, box)
        best = next(recipe for recipe in recipes if recipe.recommended)
        assert best.delta_e <= 2
        assert (best.out_of_reach, best.shortfall) == (False, None)
        assert [recipe.delta_e for recipe in recipes] == sorted(recipe.delta_e for recipe in recipes)
        for recipe in (recipe for recipe in recipes if len(recipe.parts) > 1):
            shares, amounts = followed(recipe.steps, names)
            assert shares == {name: Fraction(part, sum(recipe.parts.values())) for name, part in recipe.parts.items()}
            assert recipe.color == mix(recipe.parts)
            assert all(sum(each) <= 24 * min(each) for each in amounts)


def test_the_usual_answer_stands_where_it_looks_the_same():
    target = mix({"Yellow Ochre": 5, "Vermilion": 2, "Titanium White": 6})
    assert auto(target, "zorn")[0].parts == find_recipes(target, "zorn")[0].parts


def test_a_fourth_paint_is_taken_only_where_three_fall_short():
    box = ["Hansa Yellow Light", "Quinacridone Rose", "Phthalo Blue Green Shade", "Titanium White"]
    assert len(auto("#a09890", box)[0].parts) == 4
    limited = auto("#a09890", box, max_paints=3)[0]
    assert (len(limited.parts), limited.out_of_reach, limited.delta_e > 2) == (3, False, True)
    assert all(len(recipe.parts) < 4 for recipe in auto("#e8f0d8", box))


def test_a_given_limit_on_parts_is_kept_and_its_steps_can_still_be_measured():
    target = mix({"Titanium White": 150, "Burnt Sienna": 1})
    assert all(sum(recipe.parts.values()) <= 30 for recipe in auto(target, "earth", max_parts=30))
    recipe = find_recipes(target, "earth", max_paints=2, max_parts=200)[0]
    shares, amounts = followed(recipe.steps, recipe.parts)
    assert max(map(max, amounts)) < 48
    assert delta_e(mix({name: float(share) for name, share in shares.items()}), recipe.color) < 0.7


def test_steps_begin_with_the_weak_paint_and_end_with_the_strong():
    parts = {"Phthalo Blue Green Shade": 3, "Hansa Yellow Light": 2, "Titanium White": 1}
    steps = find_recipes(mix(parts), list(parts), require=list(parts))[0].steps
    assert steps == (
        "Start with 1 part Titanium White.",
        "Mix in 2 parts Hansa Yellow Light.",
        "Add 3 parts Phthalo Blue Green Shade, little by little.",
    )


@pytest.mark.parametrize("target", ["#9c7a5b", "#5d8f7a", "#f3e4e6"])
@pytest.mark.parametrize("drops", [2, 7, 12])
def test_drops_are_whole_add_up_and_give_the_colour_shown(target, drops):
    for recipe in auto(target, total=f"{drops} drops"):
        shares, amounts = followed(recipe.steps, recipe.parts)
        assert sum(amounts[-1]) == drops
        assert mix({name: float(share) for name, share in shares.items()}) == recipe.color


@pytest.mark.parametrize("total", ["12 drops", "40 drops", "250 ml", "30 ml"])
def test_a_premix_is_named_makes_enough_and_says_what_is_left(total):
    recipes = [recipe for target in ("#f2ecd9", "#e9e0ee", "#dce8f5") for recipe in auto(target, total=total)]
    premixed = [recipe.steps for recipe in recipes if len(recipe.piles) == 2]
    assert premixed
    for steps in premixed:
        made = sum(map(float, re.findall(r"([\d.]+) (?:drop|ml)", steps[0])))
        (taken,) = re.findall(r"(?:with|in|Add|Take) ([\d.]+) \w+ of premix A", " ".join(steps))
        left = re.findall(r"About ([\d.]+) \w+ of premix A will be left over", steps[-1]) or [0]
        assert made == pytest.approx(float(taken) + float(left[0]), rel=0.05, abs=0.1)


def test_a_recipe_is_shown_as_its_piles_and_never_as_a_percentage():
    recipe = auto(mix({"Titanium White": 1100, "Phthalo Blue Green Shade": 1}), ["PW6", "PB15:3"])[0]
    assert [entry.partition(" = ")[0] for entry in recipe.summary[:-1]] == ["premix A", "premix B"]
    assert "of premix A" in recipe.summary[1]
    assert "of premix B" in recipe.summary[2]
    assert max(map(int, re.findall(r"\d+", " ".join(recipe.summary)))) <= 24
    assert "%" not in str(recipe.amounts)


def test_a_calibrated_painter_is_given_finer_amounts(learnt):
    targets = [mix({"White": white, "Cobalt": 1}, profile=learnt) for white in (13.5, 15, 17, 19, 22)]

    def mean_miss(**options):
        return np.mean([next(r for r in auto(each, **options) if r.recommended).delta_e for each in targets])

    unlearnt = replace(learnt, fits=tuple(replace(fit, held_out=replace(fit.held_out, mean=9)) for fit in learnt.fits))
    assert mean_miss(palette=None, profile=learnt) < mean_miss(palette=None, profile=unlearnt) - 0.2


def test_a_colour_far_out_of_reach_keeps_its_hue():
    box = {"Red": "#9a1125", "Blue": "#1d508f", "Brown": "#5a3a22", "Black": "#151515", "White": "#fafafa"}
    best = next(recipe for recipe in auto("#c040c0", box) if recipe.recommended)
    assert best.out_of_reach
    assert best.color.r > best.color.g < best.color.b


def test_millilitres_add_up():
    steps = " ".join(step for step in auto("#9c7a5b", total="40 ml")[0].steps if "premix A:" not in step)
    assert sum(map(float, re.findall(r"([\d.]+) ml", steps))) == pytest.approx(40, abs=0.2)


@pytest.mark.parametrize(
    ("target", "box", "way"),
    [
        ("#2f6fd0", ["Yellow Ochre", "Vermilion", "Ivory Black", "Titanium White"], "too vivid"),
        ("#b9c6e4", ["Ultramarine Blue", "Burnt Sienna"], "too light"),
        ("#1d1d1c", ["Yellow Ochre", "Cerulean Blue", "Titanium White"], "too dark"),
    ],
)
def test_out_of_reach_says_in_which_way_and_names_a_tube_that_does_bring_it_in(target, box, way):
    best = auto(target, box)[0]
    assert best.out_of_reach
    assert way in best.advice
    assert best.shortfall.tube in best.advice
    assert auto(target, [*box, best.shortfall.tube])[0].delta_e <= 2


def test_alternatives_are_near_and_differ_in_more_than_their_white():
    box = [*load_palette("split-primary").names, "Zinc White", "Lead White"]
    for target in ("#c9a98f", "#a9c4e0", "#d9e6c8"):
        recipes = auto(target, box)
        colorants = [frozenset(name for name in recipe.parts if "White" not in name) for recipe in recipes]
        assert len(set(colorants)) == len(recipes)
        assert recipes[-1].delta_e <= 3


def test_a_batch_that_matched_is_offered_again_as_it_came_out():
    batch = {"Titanium White": 15.5, "Hansa Yellow Light": 3.5, "Ultramarine Blue": 1}
    profile = keep_batches([(batch, "#a3c494")], "split-primary")
    best = auto("#a4c495", profile=profile)[0]
    assert (best.made, best.recommended, best.color.hex) == (True, True, "#a3c494")
    assert best.parts == {"Titanium White": 31, "Hansa Yellow Light": 7, "Ultramarine Blue": 2}
    assert not any(recipe.made for recipe in auto("#a4c495", profile=profile, exclude="Ultramarine Blue"))
    assert not any(recipe.made for recipe in auto("#c4a495", profile=profile))


def test_a_limit_is_a_number_or_auto():
    with pytest.raises(PaintmixError, match='or "auto"'):
        find_recipes("#888", max_parts="many")


def test_the_command_gives_steps_for_a_pale_tint_and_figures_when_asked(command):
    printed = command("recipe", "#f4e6ea", "--palette", "split-primary")
    assert "1. Make premix A" in printed
    assert "reach" not in printed
    assert "±" not in printed
    assert "9 in 10" in command("recipe", "#f4e6ea", "--palette", "split-primary", "--figures")
    assert "Your limits" in command("recipe", "#e3ecf7", "--palette", "split-primary", "--max-parts", "12")


def test_a_mix_starts_with_its_yellow_and_never_with_its_umber():
    box = Palette(library_paint(name) for name in ("Burnt Umber", "Hansa Yellow Light"))
    steps = find_recipes(mix({"Hansa Yellow Light": 5, "Burnt Umber": 1}), box)[0].steps
    assert steps[0] == "Start with 5 parts Hansa Yellow Light."


@pytest.mark.parametrize("total", ["1.1ml", "1.7ml", "2.3ml", "4.2ml"])
def test_a_mix_that_was_made_is_still_given_for_a_small_batch(total):
    parts = {"Titanium White": 20, "Cadmium Yellow Medium": 16, "Phthalo Blue Green Shade": 3}
    profile = keep_batches([(parts, mix(parts))], "split-primary")
    recipe = find_recipes(mix(parts), profile=profile, max_parts="auto", total=total)[0]
    assert recipe.made
    assert recipe.makes / 10 == pytest.approx(parse_batch(recipe.enlarged_to or total).total)
    assert not recipe.enlarged_to or recipe.enlarged_to in recipe.steps[-1]


def test_only_the_paint_that_is_added_last_is_to_go_in_little_by_little():
    recipes = [each for target in ("#8fb08a", "#d0b040", "#91adeb") for each in find_recipes(target, "split-primary")]
    doubting = [recipe for recipe in recipes if "may need" in recipe.advice and len(recipe.steps) > 1]
    last = [f" {recipe.expected.doubted_paint}, little by little" in recipe.steps[-1] for recipe in doubting]
    assert [recipe.advice.endswith("so add it little by little.") for recipe in doubting] == last
    assert set(last) == {True, False}


def test_a_batch_holds_the_amounts_that_its_steps_name():
    recipe = find_recipes("#8fb08a", "split-primary", total="30ml")[0]
    assert all(f" {each.amount:g} ml {each.name}" in " ".join(recipe.steps) for each in recipe.measured.sources)
    assert sum(each.amount for each in recipe.measured.sources) == pytest.approx(30, rel=0.04)


def test_twelve_drops_take_no_large_premix_for_a_small_gain():
    limits = {"max_parts": "auto", "max_paints": "auto", "total": "12 drops"}
    for target in ("#d6a875", "#70756e", "#6b8e23"):
        best = next(recipe for recipe in find_recipes(target, "split-primary", **limits) if recipe.recommended)
        assert sum(sum(pile.tubes.values()) for pile in best.piles) <= 18


def test_one_drop_is_not_added_little_by_little():
    recipe = find_recipes("#d8dfe8", "split-primary", max_parts="auto", total="12 drops")[0]
    assert "little by little" not in " ".join([*recipe.steps, recipe.advice])
    assert "test a dab" in recipe.advice


@pytest.mark.parametrize("total", ["0.4ml", "5ml", "9.9ml", "23ml", "12 drops", "2 tsp"])
@pytest.mark.parametrize("target", ["Titanium White", "#8fb08a", "#dce8f5", "#3b3a38"])
def test_the_last_steps_add_up_to_the_batch(target, total):
    batch = parse_batch(total)
    steps = find_recipes(target, "split-primary", max_parts="auto", max_paints="auto", total=total)[0].steps
    named = (re.search(r"(?:Use|tart with|Mix in|Add|Take) (\S+) ", step) for step in steps)
    assert sum(read_number(found[1]) for found in named if found) == pytest.approx(batch.total, rel=0.02)


def test_the_paint_that_a_recipe_starts_with_is_not_to_be_added_little_by_little():
    recipe = find_recipes(mix({"Ivory Black": 6, "Titanium White": 5}), ["Ivory Black", "Titanium White"])[0]
    assert recipe.steps[0] == "Start with 5 parts Titanium White."
    assert "Titanium White may need" in recipe.advice
    assert recipe.advice.endswith("so test a dab.")
