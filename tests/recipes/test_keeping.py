"""Keeping a batch only ever helps."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import pytest

from paintmix import Paint, PaintmixError, Palette, limits, load_palette, load_profile, mix
from paintmix.calibration import Measurements, calibrate
from paintmix.color.colorimetry import delta_e
from paintmix.color.notation import from_notation
from paintmix.inference.batches import BatchPosterior
from paintmix.paints.palette import BUILTIN
from paintmix.pigments.library import library_paint
from paintmix.profile.measurements import Measurement
from paintmix.recipes.keeping import keep_batches, question_about, resolved_batches

WHITE = "Titanium White"
OCHRE = "Yellow Ochre"
SIENNA = "Burnt Sienna"
BLUE = "Ultramarine Blue"
SKIN = ({WHITE: 4, OCHRE: 4, SIENNA: 1}, "#c0704f")
SKY = ({WHITE: 8, BLUE: 1}, "#8fa6dc")
WILD = ({WHITE: 8, BLUE: 1}, "#b04030")
LIBRARY = [BLUE, "Viridian", WHITE, "Cadmium Red", OCHRE, "Ivory Black", SIENNA]
OWN = Palette(
    [
        Paint("Moss", (70, 110, 50), "M1"),
        Paint("Chalk", (236, 232, 224), "C2"),
        Paint("Brick", (160, 60, 40), "B3"),
        Paint("Sea", (30, 60, 150), "S4", BLUE),
    ]
)


def moved(parts, profile, palette=None):
    return delta_e(mix(parts, profile=profile), mix(parts, model="pigment", palette=palette))


@pytest.mark.parametrize("tried", [[SKIN], [WILD], [SKIN, SKY, WILD]])
def test_pure_paints_keep_their_colours_through_saving_keeping_and_refitting(tried):
    keep_batches(tried, LIBRARY, trust=True).save("p.json")
    first = load_profile("p.json")
    later = keep_batches([({OCHRE: 1, BLUE: 1}, "#4a5548")], profile=first)
    for profile in (first, later, calibrate(later, models="pigment")):
        assert len(profile.paints) == len(LIBRARY) and profile.paints.names == first.paints.names
        assert max(moved({name: 1}, profile) for name in LIBRARY) < 0.5
        assert moved({"Viridian": 2, "Cadmium Red": 1}, profile) < 1


def test_a_nearly_pure_paint_stays_near_too():
    assert moved({OCHRE: 20, WHITE: 1}, keep_batches([SKIN])) < 8


def test_the_box_is_whole_and_in_order_with_its_codes_and_ties():
    profile = keep_batches([({"Brick": 1, "Chalk": 3}, "#c98d7c")], OWN)
    assert [tuple(paint) for paint in profile.paints] == [tuple(paint) for paint in OWN]
    assert profile.paints["Sea"].pigment == BLUE
    assert [profile.has_seen(name) for name in OWN.names] == [False, True, True, False]
    assert moved({"Sea": 1, "Moss": 2}, profile, OWN) < 1


def test_unmixed_paints_predict_as_they_did():
    box = load_palette("split-primary")
    profile = keep_batches([SKY], box)
    idle = [name for name in box.names if not profile.has_seen(name)]
    assert len(idle) > 2
    assert max(moved({first: 1, second: 3}, profile, box) for first, second in pairwise(idle)) < 1


def test_the_built_in_paints_are_a_box_only_for_those_who_use_them():
    assert len(keep_batches([SKY]).paints) == 2
    assert len(keep_batches([({"White": 3, "Flag Red": 1}, "#d98a88")]).paints) == sum(bool(p.rgb) for p in BUILTIN)


def test_a_box_too_large_for_a_profile_is_cut_short_with_a_note():
    box = Palette({f"Tube {i}": (i, 120, 200 - i) for i in range(limits.PROFILE_PAINTS + 20)})
    profile = keep_batches([({"Tube 118": 1, "Tube 119": 1}, (120, 120, 80))], box)
    assert len(profile.paints) == limits.PROFILE_PAINTS and "Tube 119" in profile.paints
    assert "20 unmixed ones are left out" in profile.notes[-1]


def test_a_colour_that_a_chart_estimated_stands():
    swatches = [Measurement(((WHITE, n), (OCHRE, 1)), tuple(mix({WHITE: n, OCHRE: 1}))) for n in (1, 3, 9)]
    chart = calibrate(Measurements(tuple(swatches)), models="pigment")
    profile = keep_batches([({OCHRE: 4, WHITE: 1}, "#a06030")], profile=chart, trust=True)
    assert profile.paints[OCHRE].rgb == chart.paints[OCHRE].rgb


@pytest.mark.parametrize("batch", [SKIN, SKY, ({WHITE: 40, SIENNA: 1}, "#e2c6b4")])
def test_a_kept_batch_is_predicted_closely(batch):
    assert delta_e(mix(batch[0], profile=keep_batches([batch])), from_notation(batch[1])) < 2


def test_a_batch_of_one_paint_gives_its_colour():
    keep_batches([({BLUE: 1}, "#1c2043")], LIBRARY).save("p.json")
    profile = load_profile("p.json")
    assert profile.paints[BLUE].color.hex == "#1c2043" and len(profile.paints) == len(LIBRARY)
    assert keep_batches([SKY], profile=profile).paints[BLUE].color.hex == "#1c2043"


@pytest.mark.parametrize("color", ["#b04030", "#50b050", "#e8d040", "#101010"])
def test_a_colour_that_the_paints_cannot_make_is_questioned(color):
    with pytest.raises(PaintmixError, match=f"can hardly have made {color}"):
        keep_batches([SKIN, (SKY[0], color)])
    assert len(keep_batches([(SKY[0], color)], trust=True).measurements) == 1


def test_a_mix_lighter_than_its_white_is_questioned():
    assert "lighter" in question_about(resolved_batches([({"Chalk": 30, "Sea": 1}, "#fbfcff")], OWN), None)


def test_batches_in_words_are_left_out():
    assert len(keep_batches([(SKY[0], "too dark"), SKIN]).measurements) == 1
    with pytest.raises(PaintmixError, match="only described in words"):
        keep_batches([(SKY[0], "too dark")])


def test_a_later_batch_keeps_the_box_that_the_profile_was_given():
    first = keep_batches([({"Chalk": 4, "Sea": 1}, "#8fa0d0")], OWN)
    second = keep_batches([({"Chalk": 4, "Brick": 1}, "#d8a090")], {"Chalk": OWN["Chalk"].rgb}, profile=first)
    assert list(map(repr, second.measurements.palette)) == list(map(repr, OWN))


def test_a_batch_that_the_model_cannot_explain_still_moves_its_own_prediction():
    white, blue = (library_paint(name) for name in (WHITE, BLUE))
    parts = [(1, 1), (4, 1), (16, 1)]
    seen = [(96, 124, 216), (165, 170, 228), (186, 212, 236)]
    tried = [([(white, a), (blue, b)], color) for (a, b), color in zip(parts, seen, strict=True)]
    batch_posterior = BatchPosterior([white, blue], tried, None)
    amounts = np.array(parts, float)
    by_the_model, corrected = (
        delta_e(each.levels(amounts), seen).max() for each in (batch_posterior.posterior, batch_posterior)
    )
    assert corrected < by_the_model / 2
