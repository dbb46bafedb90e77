"""What the pigment model learns from swatches. All paints here are simulated."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import swatches_of, true_paints

from paintmix import mix
from paintmix.calibration import Measurement, Measurements, calibrate
from paintmix.color.colorimetry import delta_e, from_linear, to_linear
from paintmix.inference import forward
from paintmix.inference.dataset import Dataset
from paintmix.inference.fit import fit_pigment
from paintmix.models import MODELS
from paintmix.models.spectral import Spectral
from paintmix.optics.camera import Camera
from paintmix.optics.kubelka_munk import ks_to_reflectance
from paintmix.optics.upsampling import table
from paintmix.profile.measurements import WAVELENGTHS

NAMES = ("Hansa Yellow Light", "Pyrrole Red", "Ultramarine Blue", "Titanium White")
TRUTH = true_paints(dict(zip(NAMES, (0.5, 1, 2.5, 1), strict=True)))
TINTS = [{name: 1, NAMES[-1]: 3} for name in NAMES[:-1]]
PAIRS = [{one: parts, other: 1} for i, one in enumerate(NAMES) for other in NAMES[:i] for parts in (1, 4, 0.25)]
PURE = [{name: 1} for name in NAMES]


def mean_miss(model, swatches):
    data = Dataset.of(swatches)
    return delta_e(data.predict(model), data.measured).mean()


def learnt_from(swatches):
    return fit_pigment(Dataset.of(swatches))[0]


def test_one_tint_a_paint_improves_the_mixes_that_were_not_painted():
    unseen = swatches_of(TRUTH, PURE + PAIRS[:9])
    assert mean_miss(learnt_from(swatches_of(TRUTH, PURE + TINTS)), unseen) < 0.7 * mean_miss(MODELS["pigment"], unseen)


def test_a_cameras_tone_curve_and_saturation_are_learnt():
    def photographed(swatch):
        light = to_linear(np.array(swatch.color))
        levels = from_linear(light.mean() + 0.8 * (light - light.mean()))
        return replace(swatch, color=tuple(255 * (levels / 255) ** 1.2))

    chart = Measurements(tuple(map(photographed, swatches_of(TRUTH, PURE + PAIRS))))
    triples = swatches_of(TRUTH, [*PURE, dict.fromkeys(NAMES[:3], 1), dict.fromkeys(NAMES[1:], 1)])
    model = learnt_from(chart)
    unseen = Measurements(tuple(map(photographed, triples)))
    blind = Spectral(None, [(name, model.colors[name], latent[:16]) for name, latent in model.latents.items()])
    assert mean_miss(model, unseen) < min(2.5, 0.8 * mean_miss(blind, unseen))


def test_spectra_tell_more_than_their_colours_do():
    def with_spectrum(swatch):
        latent = sum(np.array(TRUTH[name]) * part for name, part in swatch.parts)
        bands = np.searchsorted(table().starts, WAVELENGTHS, side="right") - 1
        return replace(swatch, spectrum=tuple(ks_to_reflectance(latent[:8] / latent[8:16])[bands]))

    def unnamed(swatches):
        return Measurements(
            tuple(replace(s, parts=tuple((f"P{NAMES.index(n)}", p) for n, p in s.parts)) for s in swatches)
        )

    chart = swatches_of(TRUTH, PURE + TINTS)
    unseen = unnamed(swatches_of(TRUTH, PURE + PAIRS[:9]))
    by_spectra = learnt_from(unnamed(map(with_spectrum, chart)))
    by_colours = learnt_from(unnamed(chart))
    assert mean_miss(by_spectra, unseen) < 0.9 * mean_miss(by_colours, unseen)


def test_a_reading_beyond_srgb_is_fitted_as_it_was_read():
    chart = swatches_of(TRUTH, PURE + TINTS)
    fits = []
    for unclipped in ((-5, 110, 200), (-300, 110, 200)):
        tint = replace(chart[-1], color=(0, 110, 200), unclipped=unclipped)
        fits.append(learnt_from(Measurements((*chart.swatches[:-1], tint))).latents[NAMES[2]])
    assert fits[1][6] > 1.05 * fits[0][6]  # K in a red band


def test_a_doubtful_swatch_is_trusted_less():
    chart = swatches_of(TRUTH, PURE + TINTS)
    wrong = replace(chart[-1], color=tuple(0.88 * np.array(chart[-1].color)))
    sure, doubtful = (learnt_from(Measurements((*chart, replace(wrong, doubt=doubt)))) for doubt in (0, 15))
    only_wrong = Measurements((*chart.swatches[:4], wrong))
    assert mean_miss(doubtful, only_wrong) > mean_miss(sure, only_wrong) + 1.5


def test_ratios_mixed_by_eye_are_fitted_and_do_not_bend_the_paints():
    ladder = swatches_of(TRUTH, [{NAMES[2]: 1, NAMES[3]: parts} for parts in (3, 9, 27, 81)])
    guessed = [
        replace(s, parts=((NAMES[2], 1), (NAMES[3], step))) for s, step in zip(ladder, (1, 2, 3, 4), strict=True)
    ]
    weighed = swatches_of(TRUTH, [*PURE, TINTS[2]])
    as_given, by_eye = (
        learnt_from(Measurements((*weighed, *(replace(s, by_eye=e) for s in guessed)))) for e in (False, True)
    )
    assert mean_miss(by_eye, weighed) < 0.7 * mean_miss(as_given, weighed)


def test_steps_mixed_by_eye_keep_their_order():
    steps = [Measurement((("A", 1), ("B", parts)), (9, 9, 9), by_eye=True) for parts in (1, 2)]
    data = Dataset.of(
        Measurements((*steps, Measurement((("A", 1),), (0, 0, 0)), Measurement((("B", 1),), (99, 99, 99))))
    )
    swatches = data.swatches()
    slips = swatches.in_order(np.array([[0, 2.0], [0, 0], [0, 0], [0, 0]]))
    amounts = (swatches.weights * np.exp(slips))[:2]
    assert amounts[:, 1] / amounts[:, 0] == pytest.approx([2, np.exp(2)])


def test_washes_need_no_cell_of_water_and_teach_their_mixes():
    truth = true_paints({NAMES[0]: 1, NAMES[2]: 2, "Water": 0.3})
    washes = [{name: 1, "Water": parts} for name in (NAMES[0], NAMES[2]) for parts in (4, 16, 64)]
    profile = calibrate(swatches_of(truth, [PURE[0], PURE[2], *washes]))
    (green,) = swatches_of(truth, [{NAMES[0]: 1, NAMES[2]: 1, "Water": 30}])
    assert delta_e(mix(dict(green.parts), profile=profile), green.color) < 4
    assert not any("Water" in note for note in profile.notes)


def test_a_chart_may_have_a_paint_of_its_own_called_water():
    chart = [Measurement((("Water", 1),), (64, 160, 224)), Measurement((("Ink", 1),), (9, 9, 9))]
    profile = calibrate(Measurements((*chart, Measurement((("Water", 1), ("Ink", 1)), (20, 40, 60)))), models="pigment")
    assert (mix(["Water"], profile=profile), profile.paints["Water"].pigment) == ((64, 160, 224), "")


def test_the_jacobian_is_the_models_slope():
    random = np.random.default_rng(0)
    optics = random.normal(-1, 1, (3, 16))
    weights = random.dirichlet([1] * 3, 5)
    settings = random.normal(0, 0.03, 15)
    jacobians = forward.output_jacobians(settings, forward.mixture_ks(optics, weights))
    nudge = random.normal(0, 1e-5, optics.shape)
    moved = forward.outputs(Camera(settings.tolist()), forward.mixture_ks(optics + nudge, weights))
    predicted = forward.by_optics(jacobians.by_log_ks, forward.ks_jacobian(optics, weights)) @ nudge.ravel()
    assert moved - jacobians.outputs == pytest.approx(predicted, rel=1e-2, abs=1e-6)


def test_a_small_chart_does_not_take_a_matrix_for_its_default():
    three = [{name: 1} for name in "ABC"] + [{one: 1, other: 1} for one, other in ("AB", "AC", "BC")]
    colors = {"A": (200, 60, 50), "B": (40, 70, 150), "C": (240, 220, 80)}
    chart = tuple(Measurement(tuple(r.items()), mix([colors[name] for name in r])) for r in three)
    profile = calibrate(Measurements(chart))
    assert profile.fit("gslc-rgb").held_out.mean < profile.fit("pigment").held_out.mean
    assert profile.default_model == "pigment"


def test_refitting_a_version_1_profile_is_offered_and_leaves_its_file_alone(command):
    from helpers import FIXTURES

    command("calibrate", FIXTURES / "profile-v1.json", "--model", "pigment")
    assert "older, five-band pigment model" in command.notes


def test_a_tie_on_a_chart_is_shown_and_can_be_undone(command):
    swatches_of(TRUTH, PURE + TINTS).save("m.csv")
    assert "tied to Pyrrole Red" in command("calibrate", "m.csv", "--model", "pigment", "--details")
    untied = command("calibrate", "m.csv", "--model", "pigment", "--details", "--untie", "pyrrole red")
    assert "tied to Pyrrole Red" not in untied
