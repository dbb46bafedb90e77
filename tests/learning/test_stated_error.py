"""Each mix's own error."""

import numpy as np
import pytest
from helpers import swatches_of, true_paints

from paintmix import PaintmixError, expected_error, find_recipes, mix
from paintmix.calibration import calibrate, read_measurements
from paintmix.core.colorimetry import delta_e, to_lab
from paintmix.learning import spread
from paintmix.learning.design import next_mixes

RED, BLUE, WHITE = "Cadmium Red Light", "Cobalt Blue", "Titanium White"
TRUTH = true_paints({RED: 0.6, BLUE: 1.5, WHITE: 1})
LADDERS = [{name: 1} for name in TRUTH] + [{name: 1, WHITE: parts} for name in (RED, BLUE) for parts in (1, 3, 9, 27)]


@pytest.fixture(scope="module")
def ladders():
    return calibrate(swatches_of(TRUTH, LADDERS))


def test_a_painted_pair_is_surer_than_two_paints_never_mixed(ladders):
    painted, unpainted = (expected_error([RED, other], profile=ladders) for other in (WHITE, BLUE))
    assert unpainted.typical > 1.5 * painted.typical
    assert (painted.calibrated, "never mixed together" in unpainted.caveat) == (True, True)


def test_a_measured_pigment_is_surer_than_a_bare_colour():
    names = ["Ultramarine Blue", WHITE]
    assert expected_error(names).typical < expected_error([mix([name]) for name in names], model="pigment").typical


def test_a_colour_from_outside_the_profile_is_not_calibrated(ladders):
    outside = expected_error(["#206040", WHITE], profile=ladders)
    assert not outside.calibrated
    assert outside.typical > expected_error([BLUE, WHITE], profile=ladders).typical


def test_a_matrix_that_collapses_is_said_to_be_far_off():
    assert expected_error(["blue", "yellow"]).typical > 25 > expected_error(["blue", "yellow"], model="pigment").typical


def test_the_range_runs_from_darker_to_lighter_around_the_prediction():
    dark, light = expected_error([BLUE, WHITE]).extremes
    lightness = to_lab(np.array([dark, mix([BLUE, WHITE]), light]))[:, 0]
    assert (np.diff(lightness) > 2).all()


def test_order_scale_and_unused_paints_make_no_difference():
    assert expected_error([BLUE, WHITE], [1, 4]) == expected_error({WHITE: 8, RED: 0, BLUE: 2})


def test_nine_in_ten_is_the_ninetieth_percentile():
    misses = np.linalg.norm(np.random.default_rng(1).standard_t(10, (20_000, 3)) * [3, 2, 1], axis=1)
    typical, p90 = spread.typical_and_p90(np.diag([9.0, 4, 1])[None])
    assert (typical[0], p90[0]) == pytest.approx((misses.mean(), np.quantile(misses, 0.9)), rel=0.08)


def test_held_out_misses_widen_the_error_but_only_new_pairs_can_narrow_what_is_unknown():
    stated = np.full(60, 2.0)
    assert spread.widening_from(2 * stated, stated, True) == pytest.approx((1.9, 1.9), abs=0.02)
    assert spread.widening_from(stated / 2, stated, False) == pytest.approx((1, 0.55), abs=0.02)


def test_the_next_mix_to_paint_is_of_the_paints_that_never_met(ladders):
    assert {name for name, _ in next_mixes(ladders)[0]} == {RED, BLUE}


def test_the_recommended_recipe_is_the_surest_of_the_near_equals_and_the_closest_stays_first():
    chosen = []
    for target in np.random.default_rng(0).integers(60, 200, (6, 3)).tolist():
        recipes = find_recipes(target, "split-primary")
        (surest,) = (recipe for recipe in recipes if recipe.recommended)
        assert recipes[0].delta_e <= surest.delta_e <= recipes[0].delta_e + 2
        assert surest.expected.typical <= recipes[0].expected.typical
        chosen.append(recipes.index(surest))
    assert any(chosen)


@pytest.mark.parametrize(
    ("colors", "parts", "cause"), [([RED, BLUE], [0, 0], "zero"), ([np.zeros((2, 3))], None, "many")]
)
def test_bad_arguments_name_their_cause(colors, parts, cause):
    with pytest.raises(PaintmixError, match=cause):
        expected_error(colors, parts)


def test_two_real_ladders_do_not_claim_to_know_their_pair(real_data):
    profile = calibrate(read_measurements(real_data / "faults/two-ladders.csv"))
    pair = ["Scarlet Lake extra", "Cobalt Blue"]
    assert delta_e(mix(pair, profile=profile), (0x24, 0x1B, 0x28)) <= expected_error(pair, profile=profile).p90
