"""Correcting a batch. The true paints are simulated: the library's, at other strengths."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from helpers import FIXTURES, swatches_of, true_paints
from PIL import Image

from paintmix import PaintmixError, correct_mix, expected_error, find_recipes, keep_batches, load_profile, mix
from paintmix.core.colorimetry import delta_e, from_linear, to_linear

YELLOW, RED, BLUE, WHITE = BOX = ["Hansa Yellow Light", "Pyrrole Red", "Ultramarine Blue", "Titanium White"]
TRUTH = true_paints({YELLOW: 0.5, RED: 1.3, BLUE: 2.2, WHITE: 0.8})
SAGE = {WHITE: 8, YELLOW: 5, BLUE: 1}


def came_out(parts):
    return tuple(round(level) for level in swatches_of(TRUTH, [parts])[0].color)


@pytest.mark.parametrize("recipe", [SAGE, {WHITE: 6, RED: 1, BLUE: 1}, {YELLOW: 9, RED: 1, WHITE: 2}])
def test_three_corrections_reach_a_match(recipe):
    target, tried = came_out(recipe), []
    parts = find_recipes(target, BOX, max_parts=24)[0].parts
    for _ in range(3):
        tried.append((parts, came_out(parts)))
        parts = correct_mix(target, tried, BOX)[0].parts
    assert delta_e(tried[0][1], target) > 3
    assert delta_e(came_out(parts), target) < 1.5


def test_paint_is_only_added_in_amounts_of_two_figures():
    for each in correct_mix("#8fb08a", [(SAGE, came_out(SAGE))], BOX):
        assert 1 <= len(each.add) <= 2
        assert all(amount > 0 and amount == float(f"{amount:.2g}") for amount in each.add.values())
        assert each.parts == pytest.approx(
            {name: each.keep * SAGE.get(name, 0) + each.add.get(name, 0) for name in {*SAGE, *each.add}}
        )


def test_the_instruction_gives_each_amount_a_unit():
    found = correct_mix("#8fb08a", [(SAGE, came_out(SAGE))], BOX)[0]
    correction = replace(found, keep=0.5, add={WHITE: 2.5, RED: 1})
    assert str(correction) == "Go on with 50% of the batch, and add 2.5 parts Titanium White and 1 part Pyrrole Red."
    assert correction.instruction("ml").endswith("2.5 ml Titanium White and 1 ml Pyrrole Red.")


def test_a_batch_too_far_gone_is_divided_and_not_drowned():
    dark = {BLUE: 5, WHITE: 5}
    best = correct_mix(came_out({BLUE: 1, WHITE: 30}), [(dark, came_out(dark))], BOX)[0]
    assert best.keep <= 0.2
    assert sum(best.parts.values()) <= 20
    assert f"Go on with {best.keep:.0%}" in str(best)


def test_a_batch_that_matches_needs_nothing():
    (only,) = correct_mix("#8fb08a", [(SAGE, "#8fb08b")])
    assert (only.matches, only.keep, only.add, only.parts) == (True, 1, {}, SAGE)


def test_a_target_that_no_addition_reaches_is_said_to_be():
    assert correct_mix("#ff00ff", [(SAGE, came_out(SAGE))])[0].out_of_reach


def test_without_a_palette_only_the_painters_own_tubes_are_added():
    assert all(set(each.add) <= set(SAGE) for each in correct_mix("#a08060", [(SAGE, came_out(SAGE))]))


def test_an_earlier_batch_tells_a_paints_strength():
    pale, deep, target = {BLUE: 1, WHITE: 30}, {BLUE: 1, WHITE: 2}, came_out({BLUE: 1, WHITE: 6})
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
    learnt, (parts, color) = load_profile("p.json"), tried[1]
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
    target, dab = (143, 176, 138), (160, 180, 120)
    lit = from_linear(to_linear(np.array([[target, dab]], float)) * (0.9, 0.6, 0.35))
    Image.fromarray(np.rint(lit).astype("u1").repeat(50, 0).repeat(50, 1)).save("p.png")
    words = "--mixed", "PW6:6 + PY3:3 + PB29", "--got", "p.png@75,25", "--target-at", "25,25", "--json"
    assert delta_e(json.loads(command("correct", "#8fb08a", *words))["got"]["rgb"], dab) < 1.2
