"""Correcting a batch. The true paints are simulated: the library's, at other strengths."""

import json
import re
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from helpers import FIXTURES, swatches_of, true_paints
from PIL import Image

from paintmix import PaintmixError, correct_mix, expected_error, find_recipes, keep_batches, load_profile, mix
from paintmix.color.colorimetry import delta_e, from_linear, to_linear
from paintmix.paints.totals import parse_batch
from paintmix.recipes.correcting import Correction

YELLOW, RED, BLUE, WHITE = BOX = ["Hansa Yellow Light", "Pyrrole Red", "Ultramarine Blue", "Titanium White"]
TRUTH = true_paints({YELLOW: 0.5, RED: 1.3, BLUE: 2.2, WHITE: 0.8})
SAGE = {WHITE: 8, YELLOW: 5, BLUE: 1}
SHARES = {"three quarters": 0.75, "half": 0.5, "a third": 1 / 3, "a quarter": 0.25, "a fifth": 0.2, "a tenth": 0.1}
SHARES |= {"a twentieth": 0.05, "a fiftieth": 0.02}


def came_out(parts):
    return tuple(round(level) for level in swatches_of(TRUTH, [parts])[0].color)


@pytest.mark.parametrize("recipe", [SAGE, {WHITE: 6, RED: 1, BLUE: 1}, {YELLOW: 9, RED: 1, WHITE: 2}])
def test_three_corrections_reach_a_match(recipe):
    target = came_out(recipe)
    tried = []
    parts = find_recipes(target, BOX, max_parts=24)[0].parts
    for _ in range(3):
        tried.append((parts, came_out(parts)))
        parts = correct_mix(target, tried, BOX)[0].parts
    assert delta_e(tried[0][1], target) > 3
    assert delta_e(came_out(parts), target) < 1.5


def followed(steps, batch):
    """What a painter ends with who reads only the steps, and every amount that they had to measure."""
    batch = Counter(batch)
    measured = []

    def scaled(mixture, amount):
        return Counter({name: part * amount / mixture.total() for name, part in mixture.items()})

    first = Counter(batch)
    premix = Counter()
    for step in steps:
        if share := re.fullmatch(r"Go on with (.*) of the batch\.", step):
            batch = scaled(batch, batch.total() * SHARES[share[1]])
            continue
        pot = Counter()
        for number, what in re.findall(r"([\d.⅛¼⅜½⅝¾⅞]+) \w+ (.+?)(?= into |,|\.$)", step):
            measured.append(amount := parse_batch(number).total)
            if step.startswith("Set "):
                batch = scaled(batch, batch.total() - amount)
            elif what.startswith("of premix"):
                pot += scaled(premix, amount)
            else:
                pot += scaled(first, amount) if what == "of what you set aside" else Counter({what: amount})
        if step.startswith("Make premix"):
            premix = pot
        else:
            batch += pot
    return dict(batch), measured


@pytest.mark.parametrize(("unit", "least"), [("drops", 1), ("", 0.5), ("tsp", 0.125)])
@pytest.mark.parametrize(
    ("batch", "wanted"),
    [
        (SAGE, {WHITE: 8, YELLOW: 4, BLUE: 1.3}),
        ({WHITE: 12}, {WHITE: 400, BLUE: 1}),
        ({YELLOW: 9, RED: 3}, {YELLOW: 9, RED: 3, BLUE: 0.15}),
        ({BLUE: 5, WHITE: 5}, {BLUE: 1, WHITE: 20, RED: 0.1}),
    ],
)
def test_the_steps_can_be_measured_and_give_the_parts_stated(batch, wanted, unit, least):
    corrections = correct_mix(came_out(wanted), [(batch, came_out(batch))], BOX, unit=unit)
    assert corrections[0].delta_e < 0.6 * delta_e(came_out(batch), came_out(wanted))
    for each in corrections:
        made, measured = followed(each.steps, batch)
        assert 1 <= len(each.add) <= 2
        assert all(amount % least == 0 for amount in measured)
        assert each.parts == pytest.approx(made)
        assert each.parts == pytest.approx({n: each.keep * batch.get(n, 0) + each.add.get(n, 0) for n in made})


def test_a_pale_wash_is_corrected_by_a_premix():
    wash = {"Water": 300, "Burnt Sienna": 1}
    target = mix({**wash, "Phthalo Blue Green Shade": 0.09})
    best = correct_mix(target, [(wash, mix(wash))], [*wash, "Phthalo Blue Green Shade"])[0]
    assert best.delta_e < 1 < delta_e(mix(wash), target) / 2
    assert "Make premix A: mix ½ part Phthalo Blue" in str(best)


def test_a_batch_that_looks_the_same_matches_unless_a_correction_pays():
    batch = {WHITE: 8, YELLOW: 4, BLUE: 1}
    near, far = (came_out({**batch, BLUE: blue}) for blue in (1.10, 1.6))
    assert 1 < delta_e(came_out(batch), near) < 1.5
    assert correct_mix(near, [(batch, came_out(batch))], BOX)[0].matches
    assert correct_mix(far, [(batch, came_out(batch))], BOX)[0].add


def test_white_goes_in_first_and_the_strong_paint_little_by_little():
    batch = {WHITE: 20, YELLOW: 20}
    target = came_out({WHITE: 45, YELLOW: 20, BLUE: 3})
    first, last = correct_mix(target, [(batch, came_out(batch))], BOX, unit="ml")[0].steps[-2:]
    assert first.endswith(f" ml {WHITE}.")
    assert last.endswith(f" ml {BLUE}, little by little.")


def test_the_unit_of_recipe_text_is_the_unit_of_the_steps():
    best = correct_mix("#8fb08a", [("PW6:1ml + PY3:9 drops + PB29:2 drops", "#a3bd86")])[0]
    assert " drop" in str(best)
    assert best.parts[WHITE] >= 20 * best.keep - 1e-6


def test_a_correction_with_no_steps_still_gives_its_instruction():
    found = correct_mix("#8fb08a", [(SAGE, came_out(SAGE))], BOX)[0]
    plain = Correction(0.5, {WHITE: 2.5, RED: 1}, found.parts, found.color, found.delta_e, found.expected)
    assert str(plain) == "Go on with half of the batch. Add 2½ parts Titanium White. Add 1 part Pyrrole Red."
    assert plain.instruction("ml").endswith("Add 2.5 ml Titanium White. Add 1 ml Pyrrole Red.")
    assert " ml " in found.instruction("ml")


def test_rounds_in_words_close_in_on_the_target():
    target = came_out({WHITE: 30, BLUE: 4})
    parts = {WHITE: 30, BLUE: 12}
    tried = []
    for _ in range(6):
        if delta_e(came_out(parts), target) < 1:
            break
        tried.append((parts, "too dark" if sum(came_out(parts)) < sum(target) else "too light"))
        parts = correct_mix(target, tried, [WHITE, BLUE], unit="ml")[0].parts
    assert delta_e(came_out(parts), target) < 1.5 < delta_e(came_out(tried[0][0]), target) / 5


def test_only_words_that_say_so_make_a_match():
    assert correct_mix("#8fb08a", [(SAGE, "too dark"), (SAGE, "Right")])[0].matches
    assert not correct_mix("#ffffff", [(SAGE, "too light")])[0].matches


def test_a_batch_too_far_gone_is_divided_and_not_drowned():
    dark = {BLUE: 5, WHITE: 5}
    best = correct_mix(came_out({BLUE: 1, WHITE: 30}), [(dark, came_out(dark))], BOX)[0]
    assert best.keep <= 0.2
    assert sum(best.parts.values()) <= 20
    assert re.match("Go on with a [a-z]+th of the batch", str(best))


def test_a_batch_that_matches_needs_nothing():
    (only,) = correct_mix("#8fb08a", [(SAGE, "#8fb08b")])
    assert (only.matches, only.keep, only.add, only.parts) == (True, 1, {}, SAGE)


def test_a_target_that_no_addition_reaches_is_said_to_be():
    assert correct_mix("#ff00ff", [(SAGE, came_out(SAGE))])[0].out_of_reach


def test_without_a_palette_only_the_painters_own_tubes_are_added():
    assert all(set(each.add) <= set(SAGE) for each in correct_mix("#a08060", [(SAGE, came_out(SAGE))]))


def test_an_earlier_batch_tells_a_paints_strength():
    pale = {BLUE: 1, WHITE: 30}
    deep = {BLUE: 1, WHITE: 2}
    target = came_out({BLUE: 1, WHITE: 6})
    alone, after = (
        correct_mix(target, [(parts, came_out(parts)) for parts in batches], BOX, max_paints=1)[0]
        for batches in ([{WHITE: 30}], [deep, pale, {WHITE: 30}])
    )
    assert delta_e(came_out(after.parts), target) < 1.5 < delta_e(came_out(alone.parts), target)
    assert after.expected.typical < alone.expected.typical


@pytest.mark.parametrize(
    ("tried", "cause"),
    [
        ([], "at least one batch"),
        ([SAGE], "is not a batch"),
        ([({BLUE: -1}, "#123")], "negative"),
        ([({BLUE: 0}, "#123")], "no paint"),
    ],
)
def test_a_bad_batch_names_its_cause(tried, cause):
    with pytest.raises(PaintmixError, match=cause):
        correct_mix("#123456", tried)


def test_kept_batches_begin_a_profile_that_predicts_them_better():
    tried = [(parts, came_out(parts)) for parts in (SAGE, {BLUE: 1, WHITE: 4})]
    keep_batches(tried).save("p.json")
    learnt = load_profile("p.json")
    (parts, color) = tried[1]
    assert delta_e(mix(parts, profile=learnt), color) < 0.6 * delta_e(mix(parts), color)


def test_a_kept_batch_is_predicted_as_it_came_out():
    learnt = keep_batches([(SAGE, "#74a07c")])
    assert delta_e(mix(SAGE, profile=learnt), (0x74, 0xA0, 0x7C)) < 3


def test_a_kept_batch_is_surer_than_it_was_before():
    keep_batches([(SAGE, "#74a07c")]).save("p.json")
    assert expected_error(SAGE, profile=load_profile("p.json")).typical < 0.7 * expected_error(SAGE).typical


def test_it_needs_none_of_the_calibration_libraries():
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['scipy', 'sklearn', 'colour', 'cv2', 'threadpoolctl']));"
        "from paintmix.cli import main;"
        "main(['correct', '#8fb08a', '--mixed', 'PW6:6 + PY3:3 + PB29', '--got', '#a3bd86', '--save', 'p.json'])"
    )
    assert b"Add " in subprocess.check_output([sys.executable, "-c", code])
    assert len(load_profile("p.json").measurements) == 1


def test_batches_join_the_profile_in_use_whose_earlier_self_is_kept(command, profile):
    profile.save("mine.json")
    words = "--mixed", "White:4 + Cobalt", "--got", "#7f9fd0", "--profile", "mine.json", "--save", "mine.json"
    command("correct", "#90b0d8", *words)
    assert len(load_profile("mine.json").measurements) == len(profile.measurements) + 1
    assert load_profile("mine.old-1.json") == load_profile(FIXTURES / "profile-v1.json")


def test_the_light_cancels_when_the_dab_is_photographed_beside_the_target(command):
    target = (143, 176, 138)
    dab = (160, 180, 120)
    lit = from_linear(to_linear(np.array([[target, dab]], float)) * (0.9, 0.6, 0.35))
    Image.fromarray(np.rint(lit).astype("u1").repeat(50, 0).repeat(50, 1)).save("p.png")
    words = "--mixed", "PW6:6 + PY3:3 + PB29", "--got", "p.png@75,25", "--target-at", "25,25", "--json"
    assert delta_e(json.loads(command("correct", "#8fb08a", *words))["got"]["rgb"], dab) < 1.2


def test_a_wash_that_is_too_dark_is_thinned_and_keeps_its_hue():
    target = mix({"Water": 150, "Ultramarine Blue": 1})
    best = correct_mix(target, [({"Water": 150, "Ultramarine Blue": 1}, "too dark")])[0]
    assert best.add["Water"] > 50 * best.keep
    assert best.color.b - best.color.r > 10
    assert best.expected.typical > 2


def test_a_paint_that_the_batch_has_shown_is_preferred_to_untried_ones_that_come_as_close():
    batch = {"Titanium White": 6, "Yellow Ochre": 2, "Ivory Black": 1}
    target = mix(batch | {"Ivory Black": 1.8})
    assert set(correct_mix(target, [(batch, mix(batch))], "artists", unit="ml")[0].add) == {"Ivory Black"}
