from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from helpers import AWKWARD, PAINTS, chart, measured, random_paints
from sklearn.linear_model import LinearRegression
from sklearn.metrics import mean_squared_error, r2_score

from paintmix import PaintmixError, Palette, gslc, mix
from paintmix.calibration import Measurement, Measurements, calibrate, read_measurements
from paintmix.calibration.chart.layout import listed_layout, named_layout
from paintmix.calibration.chart.planning import informative_layout
from paintmix.calibration.chart.simulating import simulated_mixes
from paintmix.calibration.report.page import write_report
from paintmix.calibration.report.strength import tinting_strengths
from paintmix.color.colorimetry import delta_e, from_linear
from paintmix.inference.dataset import Dataset
from paintmix.inference.fit import fit_pigment
from paintmix.models import get_model
from paintmix.pigments.library import library_paint

RATIOS = measured(*chart("ratios"))


def test_the_pigment_model_learns_strength_and_is_the_default():
    profile = calibrate(RATIOS)
    assert profile.default_model == "pigment"
    assert profile.fit().held_out.mean < 0.7 * profile.fit().uncalibrated.mean
    assert not profile.suspects
    assert calibrate(profile) == profile


@pytest.mark.parametrize("intercept", [False, True])
def test_the_refit_and_the_study_are_scikit_learns(intercept):
    swatches = measured(*chart())
    data = Dataset.of(swatches)
    profile = calibrate(swatches, models="gslc-rgb", intercept=intercept)
    means = np.exp(data.weights @ np.log(data.colors))
    theirs = LinearRegression(fit_intercept=intercept).fit(means, data.measured)
    ours = profile.fit().regression
    assert np.array(ours.matrix) == pytest.approx(theirs.coef_, abs=1e-6)
    assert ours.intercept == pytest.approx(theirs.intercept_ + np.zeros(3), abs=1e-4)
    assert ours.r2 == pytest.approx(r2_score(data.measured, theirs.predict(means), multioutput="raw_values"))
    assert sum(ours.mse) == pytest.approx(3 * mean_squared_error(data.measured, theirs.predict(means)))
    scores = {(s.space, s.combination, s.symmetry, s.complete): s.r2 for s in profile.study}
    assert len(scores) == 5 * 8 + 2 * 2
    assert intercept or scores["RGB", "linear", "geometric", False] == pytest.approx(ours.r2)
    assert np.all(
        np.less_equal(scores["RGB", "linear", "geometric", True], scores["RGB", "linear", "geometric", False])
    )


def test_a_refit_no_better_than_the_published_matrix_is_not_used():
    grid = chart()[0]
    noise = iter(np.random.default_rng(0).normal(0, 3, (21, 3)))
    colors = {
        (r, c): PAINTS[r].rgb if r == c else np.clip(gslc.mix_rgb(PAINTS[r].rgb, PAINTS[c].rgb) + next(noise), 0, 255)
        for r, c in grid.cells
    }
    profile = calibrate(measured(grid, colors), models="gslc-rgb")
    assert profile.fit().model.theta == gslc.THETA_RGB
    assert "no better than the published" in profile.notes[0]


def test_too_little_data_is_said_plainly():
    notes = " ".join(calibrate(measured(*chart("upper", Palette(list(PAINTS)[:2])))).notes)
    assert "Too little data" in notes
    assert "rank-deficient" in notes
    with pytest.raises(PaintmixError, match="no mixes"):
        calibrate(Measurements(RATIOS.swatches[:1]))


def without_pure(name):
    return Measurements(tuple(swatch for swatch in RATIOS if swatch.recipe != name))


def test_a_paint_with_no_pure_swatch_takes_its_colour_from_a_palette():
    unknown = Measurements((*RATIOS, Measurement((("Dragon", 1), ("White", 1)), (220, 150, 140))))
    with pytest.raises(PaintmixError, match=r'"Dragon".*--palette'):
        calibrate(unknown)
    profile = calibrate(without_pure("Scarlet"), palette=PAINTS, models="gslc-rgb")
    assert calibrate(profile, models="gslc-rgb").paints["Scarlet"] == PAINTS["Scarlet"]


def test_a_white_with_no_swatch_is_estimated_and_the_painter_told():
    profile = calibrate(without_pure("White"), models="pigment")
    assert delta_e(profile.paints["White"].rgb, PAINTS["White"].rgb) < 3
    assert "White has no swatch of its own" in " ".join(profile.notes)


def test_folds_keep_a_set_of_paints_on_one_side():
    data = Dataset.of(RATIOS)
    assert (np.sum(list(data.folds(0)), axis=0) == 1).all()
    assert len(list(data.folds(0))) == 5
    for held in data.folds(0):
        assert not {*map(tuple, data.weights[held] > 0)} & {*map(tuple, data.weights[~held] > 0)}


def test_a_matrix_is_scored_on_the_mixes_that_it_was_not_given():
    data = Dataset.of(RATIOS)
    given = []
    data.held_out(lambda rest: given.append(set(rest.index)) or get_model("gslc-rgb"), 0)
    assert given == [set(data.index[~held]) for held in data.folds(0)]


def test_a_held_out_prediction_never_saw_its_own_swatch():
    swatches = list(RATIOS)
    swatches[1] = replace(swatches[1], color=tuple(np.add(swatches[1].color, (-9, 6, 9))))
    before, after = (calibrate(each, models="pigment") for each in (RATIOS, Measurements(tuple(swatches))))
    assert after.predictions[1] == before.predictions[1]
    assert after.predictions != before.predictions


def test_the_held_out_error_is_the_mean_and_nine_in_ten_of_the_misses():
    profile = calibrate(RATIOS)
    misses = np.array([delta_e(own, s.color) for own, s in zip(profile.predictions, RATIOS, strict=True) if own])
    error = profile.fit().held_out
    assert (error.count, error.mean) == (30, pytest.approx(misses.mean(), abs=0.01))
    assert 0.9 <= (misses <= error.p90 + 0.01).mean() < 0.95


def test_nine_in_ten_allows_for_how_few_the_mixes_are():
    data = Dataset.of(RATIOS)
    predicted = data.measured + np.arange(30)[:, None] / 3
    assert data.error(predicted).p90 == pytest.approx(np.sort(delta_e(predicted, data.measured))[27], abs=1e-3)


def test_a_matrix_that_is_clearly_better_is_the_default():
    paints = random_paints(9)
    grid = named_layout("upper", paints.names)
    theta = ((0.3, 0.7, 0.1), (0.1, 0.3, 0.7), (0.7, 0.1, 0.3))
    colors = {
        (r, c): gslc.mix_rgb(paints[r].rgb, paints[c].rgb, theta) if r != c else paints[r].rgb for r, c in grid.cells
    }
    assert calibrate(measured(grid, colors)).default_model == "gslc-rgb"


def test_a_mislabelled_swatch_is_named_and_spoils_nothing():
    swatches = list(RATIOS)
    swatches[2] = replace(swatches[2], color=swatches[1].color)
    profile = calibrate(Measurements(tuple(swatches)))
    assert profile.suspects == (2,)
    assert profile.measured(profile.measurements[2].parts) is None
    assert delta_e(mix(dict(RATIOS[2].parts), profile=profile), RATIOS[2].color) < 4
    write_report(profile, "r.html")
    assert "Lemon:1 + Cobalt:1" in Path("r.html").read_text("utf-8").partition("Suspect")[2].partition("<h2>")[0]


@pytest.mark.parametrize("cells", [(1, 2), (6, 7)], ids=["pure", "tints"])
def test_neighbours_in_each_others_places_are_read_that_way(cells):
    box = Palette(
        map(library_paint, ["Titanium White", "Alizarin Crimson", "Burnt Sienna", "PB29", "Sap Green", "PY3"])
    )
    _, *colored = names = box.names
    tints = [((names[0], 3.0), (name, 1.0)) for name in colored]
    pairs = [((one, 1.0), (other, 1.0)) for one, other in combinations(colored, 2)]
    grid = listed_layout([*(((name, 1.0),) for name in names), *tints, *pairs], names)
    sound = [replace(swatch, cell=(1, i)) for i, swatch in enumerate(measured(grid, simulated_mixes(grid, box)), 1)]
    assert not calibrate(Measurements(tuple(sound)), models="pigment").measurements.notes
    swapped = list(sound)
    for i, j in (cells, cells[::-1]):
        swapped[i] = replace(sound[i], color=sound[j].color)
    read = calibrate(Measurements(tuple(swapped)), models="pigment").measurements
    assert [swatch.color for swatch in read] == [swatch.color for swatch in sound]
    assert "each other's places" in read.notes[0]


def test_simulated_watercolour_which_filters_rather_than_scatters():
    def bell(center, width):
        return np.exp(-(((np.arange(400, 701, 10) - center) / width) ** 2))

    grid = named_layout("first-column", "ABCDEFGHIJK")
    random = np.random.default_rng(0)
    eye = np.array([bell(center, 40) / bell(center, 40).sum() for center in (610, 540, 450)])
    density = {name: random.uniform(1, 3) * bell(random.uniform(400, 680), 70) for name in grid.paints}
    light = {
        cell: eye @ np.exp(-np.mean([density[name] for name, _ in parts], 0)) for cell, parts in grid.cells.items()
    }
    fit = calibrate(measured(grid, {cell: from_linear(0.85 * own) for cell, own in light.items()})).fit()
    assert fit.model.name == "pigment"
    assert fit.held_out.mean < 1.5


def test_informative_charts_hold_every_paint_ratios_and_tints():
    mixes = [dict(parts) for parts in informative_layout(PAINTS, 18).cells.values() if len(parts) > 1]
    assert len({str(parts) for parts in mixes}) == 18
    assert any(parts.get("White", 0) >= 9 for parts in mixes)
    assert {name for parts in informative_layout(PAINTS, 3).cells.values() if len(parts) > 1 for name, _ in parts} == {
        *PAINTS.names
    }
    with pytest.raises(PaintmixError, match="from 0 to 55"):
        informative_layout(PAINTS, 56)


def test_tinting_strength_is_the_white_that_fades_a_paint(profile):
    white, strengths = tinting_strengths(profile)
    for strength in strengths:
        tint = mix([strength.paint, white], [1, strength.whites], profile=profile)
        assert delta_e(tint, white.rgb) == pytest.approx(20, abs=0.6)


def test_the_report_is_self_contained_and_names_stay_text():
    names = [*AWKWARD[:4], "$\\frac$", "{{ 7 * 7 }}"]
    write_report(
        calibrate(measured(*chart("upper", Palette(dict(zip(names, (p.rgb for p in PAINTS), strict=True)))))), "r.html"
    )
    page = Path("r.html").read_text("utf-8")
    assert all(text in page for text in ("&lt;script&gt;", "{{ 7 * 7 }}", "Simulated", "CIELAB", "Worst misses", "±"))
    assert not any(text in page for text in ("<script", "\x1b", "http:", "https:"))


def test_accuracy_on_real_oils(real_data):
    data = Dataset.of(read_measurements(real_data / "mixtures/old-holland-oil.csv"))
    assert data.error(data.held_out(lambda known: fit_pigment(known)[0], 0)).mean <= 2.2
    pairs = (data.weights == 0.5).sum(axis=1) == 2
    rest = data.take(~pairs)
    assert rest.error(rest.predict(fit_pigment(data.take(pairs))[0])).mean <= 3.8


def test_a_chart_of_tints_alone_says_what_its_error_means():
    tints = [((name, 1), ("White", parts)) for name in PAINTS.names[:-1] for parts in (1, 2, 4, 8)]
    grid = listed_layout([*(((name, 1),) for name in PAINTS.names), *tints], PAINTS.names)
    profile = calibrate(measured(grid, simulated_mixes(grid, PAINTS)), models="pigment")
    (note,) = profile.notes
    assert "mixed with only one other" in note


def test_a_cell_that_a_later_chart_has_is_not_to_be_repainted():
    bare = replace(RATIOS[1], flag="unpainted", source="first.jpg")
    assert Measurements((bare, replace(RATIOS[2], source="second.jpg"))).to_repaint == (bare,)
    assert not Measurements((bare, replace(RATIOS[1], source="second.jpg"))).to_repaint
