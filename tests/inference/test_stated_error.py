"""Each mix's own error."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import swatches_of, true_paints

from paintmix import PaintmixError, expected_error, find_recipes, mix
from paintmix.calibration import calibrate, read_measurements
from paintmix.cli import main
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.color.perception import shift
from paintmix.inference.design import next_mixes
from paintmix.inference.posterior import inflation_from, typical_and_p90

RED = "Cadmium Red Light"
BLUE = "Cobalt Blue"
WHITE = "Titanium White"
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


@pytest.mark.parametrize("colors", [["Ivory Black", WHITE], ["#000000", "#ffffff"], ["#333333", "#909090", WHITE]])
def test_neutral_paints_give_a_grey_of_doubtful_lightness(colors):
    expected = expected_error(colors, [1, *[4] * len(colors[1:])], model="pigment")
    dark, light = to_lab(np.array(expected.extremes))
    assert max(np.hypot(*dark[1:]), np.hypot(*light[1:])) < 3 < light[0] - dark[0]
    assert expected.doubt == "darker or lighter"
    assert expected.beyond_amounts < 5


def test_a_black_that_a_profile_never_mixed_is_doubtful_only_in_strength(ladders):
    assert expected_error(["Ivory Black", WHITE], [1, 4], profile=ladders).beyond_amounts < 7.5


def test_the_extremes_are_the_same_paints_in_other_amounts():
    ramp = np.array([mix([RED, BLUE], [1, ratio]) for ratio in np.geomspace(0.01, 100, 200)])
    assert all(delta_e(ramp, end).min() < 1 for end in expected_error([RED, BLUE]).extremes)


def test_the_words_say_in_which_way_each_mix_is_unsure():
    assert "deeper or paler" in expected_error([BLUE, WHITE], [1, 4]).in_words
    assert "redder, or lighter and yellower" in expected_error([RED, "Hansa Yellow Light"], [1, 3]).in_words
    assert "come out lighter:" in expected_error(["blue", "yellow"]).in_words


@pytest.mark.parametrize(
    ("start", "end", "words"),
    [
        ((60, 140, 60), (20, 138, 120), "bluer"),
        ((200, 40, 40), (160, 85, 75), "duller"),
        ((128, 128, 128), (132, 128, 105), "yellower"),
    ],
)
def test_a_shift_is_named(start, end, words):
    assert " and ".join(shift(np.array(start), np.array(end))) == words


def test_enough_paints_can_make_a_colour_though_their_amounts_are_unsure():
    four = expected_error({BLUE: 1, RED: 1, "Hansa Yellow Light": 1, WHITE: 12})
    assert four.advice.startswith(f"These paints can make it. {four.amounts[0][0]} may need ")
    assert {name for name, _, _ in four.amounts} == {BLUE, RED, "Hansa Yellow Light"}
    assert [high for _, _, high in four.amounts] == sorted((high for _, _, high in four.amounts), reverse=True)
    two = expected_error([BLUE, "Hansa Yellow Light"])
    assert not two.can_make_it
    assert "can make it" not in two.advice


def test_the_range_holds_the_amount_that_a_stronger_tube_needs_and_a_chart_narrows_it(ladders):
    ((_, low, high),) = expected_error([BLUE, WHITE], [1, 9]).amounts
    ((_, charted_low, charted_high),) = expected_error([BLUE, WHITE], [1, 9], profile=ladders).amounts
    assert low < 1 / 1.5 < 1 < charted_high < high
    assert low < charted_low < 1


def test_a_pure_paint_is_sure_only_if_it_was_measured(ladders):
    unmeasured = calibrate(swatches_of(TRUTH, [recipe for recipe in LADDERS if recipe != {RED: 1}]))
    for profile in (None, unmeasured):
        assert expected_error([RED], profile=profile).typical > 5
    assert "never measured" in expected_error([RED], profile=unmeasured).caveat
    assert expected_error([RED], profile=ladders).typical < 3
    assert expected_error(["#c03020"]).typical < 2 < expected_error(["Mine"], palette={"Mine": "#c03020"}).typical


def test_a_mix_of_too_many_paints_is_refused_but_repeats_count_once():
    with pytest.raises(PaintmixError, match="1,000 paints in a mix is past the limit"):
        expected_error([(i % 256, i // 256, 9) for i in range(1000)])
    assert expected_error([RED, BLUE] * 500) == expected_error([RED, BLUE])


def test_the_command_gives_words_and_keeps_the_figures_behind_a_flag(capsys):
    for flags in ([], ["--figures"]):
        assert main(["mix", BLUE, f"{WHITE}:4", *flags]) == 0
        printed = capsys.readouterr().out
        assert ("deeper or paler" in printed, "ΔE" in printed, "times its amount" in printed) == (
            True,
            *[bool(flags)] * 2,
        )


def test_order_scale_and_unused_paints_make_no_difference():
    assert expected_error([BLUE, WHITE], [1, 4]) == expected_error({WHITE: 8, RED: 0, BLUE: 2})


def test_nine_in_ten_is_the_ninetieth_percentile():
    misses = np.linalg.norm(np.random.default_rng(1).standard_t(10, (20_000, 3)) * [3, 2, 1], axis=1)
    typical, p90 = typical_and_p90(np.diag([9.0, 4, 1])[None])
    assert (typical[0], p90[0]) == pytest.approx((misses.mean(), np.quantile(misses, 0.9)), rel=0.08)


def test_held_out_misses_widen_the_error_but_only_new_pairs_can_narrow_what_is_unknown():
    stated = np.full(60, 2.0)
    assert inflation_from(2 * stated, stated, True) == pytest.approx((1.9, 1.9), abs=0.02)
    assert inflation_from(stated / 2, stated, False) == pytest.approx((1, 0.55), abs=0.02)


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


def test_what_the_held_out_mixes_showed_widens_the_error(ladders):
    narrow, wide = (replace(ladders, widening=(factor, factor)) for factor in (1.0, 2.0))
    stated = [expected_error([RED, BLUE], profile=each).typical for each in (narrow, wide)]
    assert stated[1] > 1.5 * stated[0]


def test_a_suspect_swatch_makes_no_mix_surer(ladders):
    swatches = ladders.measurements + swatches_of(TRUTH, [{RED: 1, BLUE: 1}])
    trusted = replace(ladders, measurements=swatches)
    suspected = replace(trusted, suspects=(len(swatches) - 1,))
    before, after, unsure = (
        expected_error([RED, BLUE], profile=each).typical for each in (ladders, trusted, suspected)
    )
    assert after < 0.9 * before
    assert unsure == pytest.approx(before)
