"""None of the faults that users report of other mixers."""

import colorsys
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paintmix import mix, predict_mix
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.models import MODELS

CORNERS = list(itertools.product((0, 255), repeat=3))
# Finer at the ends, where a trace of strong paint shows, as it does in real white.
STEPS = np.sin(np.linspace(0, np.pi / 2, 401)) ** 2


def pigment(c1, c2, **options):
    return predict_mix(c1, c2, model="pigment", **options)


def ramp(c1, c2, **options):
    return pigment(c1, c2, parts=(1 - STEPS, STEPS), scale=1, **options) * 255


def test_a_colour_mixed_with_itself_does_not_drift():
    color = "#A7C5BB"
    unrounded = np.array([167.0, 197, 187])
    for _ in range(1000):
        color = pigment(color, color, parts=(19, 1))
        unrounded = pigment(unrounded, unrounded, parts=(19, 1))
    assert color.hex == "#a7c5bb"
    assert unrounded == pytest.approx(color, abs=1e-6)


@given(st.tuples(*[st.integers(0, 255)] * 3), st.integers(1, 99))
def test_any_colour_mixed_with_itself_is_itself(color, parts):
    assert pigment(color, color, parts=(parts, 7)) == color


@pytest.mark.parametrize(("c1", "c2"), list(itertools.combinations(CORNERS, 2)))
def test_ramps_between_corners_are_smooth_with_no_black_band(c1, c2):
    colors = ramp(np.divide(c1, 255), np.divide(c2, 255))
    assert delta_e(colors[1:], colors[:-1]).max() < 1.5
    assert to_lab(colors)[:, 0].min() >= min(15, to_lab(np.array([c1, c2]))[:, 0].min()) - 0.01


def test_white_only_ever_lightens():
    paints = np.concatenate([CORNERS, np.random.default_rng(0).integers(256, size=(300, 3))]) / 255
    assert np.diff(to_lab(ramp(paints[:, None], "#fff"))[..., 0]).min() > -1e-6


@pytest.mark.parametrize(
    ("c1", "c2", "hues", "saturations", "values"),
    [
        ("#0000ff", "#ffff00", (95, 160), (0.4, 1), (0.35, 1)),  # green
        ("#163dc7", "#ffe200", (95, 160), (0.4, 1), (0.35, 1)),  # green
        ("#ff0000", "#ffff00", (20, 45), (0.8, 1), (0.9, 1)),  # orange
        ("#ff0000", "#0000ff", (265, 320), (0.5, 1), (0.25, 1)),  # purple
        ("#ff0000", "#ffffff", (345, 370), (0.2, 0.7), (0.95, 1)),  # pink
        ("#000000", "#0000ff", (220, 250), (0.8, 1), (0.15, 0.5)),  # dark blue
    ],
)
def test_what_painters_expect(c1, c2, hues, saturations, values):
    hue, saturation, value = colorsys.rgb_to_hsv(*pigment(c1, c2))
    assert (hue * 360 - hues[0]) % 360 <= hues[1] - hues[0]
    assert saturations[0] <= saturation <= saturations[1]
    assert values[0] <= value / 255 <= values[1]


def test_black_and_white_make_a_neutral_grey():
    assert np.ptp(ramp("#000", "#fff"), axis=1).max() < 1e-6
    assert 60 < pigment("#000", "#fff").r < 190


def test_a_mix_can_be_darker_than_both_paints():
    red, green, mixed = to_lab(np.array([(220, 40, 40), (30, 160, 120), pigment((220, 40, 40), (30, 160, 120))]))[:, 0]
    assert mixed < min(red, green) - 3


@pytest.mark.parametrize("which", ["profile", "learnt"])
def test_with_a_profile_pure_paints_are_as_measured_and_ramps_continuous(which, request):
    profile = request.getfixturevalue(which)
    for paint in profile.paints:
        assert mix([paint.name, paint.name], profile=profile) == paint.color
        for other in ("White", "#7f3fbf"):
            colors = ramp(paint.name, other, profile=profile)
            assert colors[0] == pytest.approx(paint.rgb, abs=1e-6)
            assert delta_e(colors[1:], colors[:-1]).max() < 2


@given(st.tuples(*[st.integers(0, 255)] * 3), st.tuples(*[st.integers(0, 255)] * 3), st.floats(0.01, 0.99))
def test_the_fused_pair_is_the_general_formula(c1, c2, share):
    model = MODELS["pigment"]
    general = model.blend([model.encode(c1), model.encode(c2)], [share, 1 - share])
    assert model.mix_two(c1, c2, share, 1 - share) == pytest.approx(general, abs=1e-6)


@given(color=st.tuples(*[st.integers(0, 255)] * 3))
def test_under_a_profile_an_outside_colour_mixed_with_itself_is_itself(color, learnt):
    assert pigment(color, color, parts=(3, 1), profile=learnt) == color
    assert pigment(np.uint8([color]), np.uint8([color]), profile=learnt).tolist() == [list(color)]


def test_under_a_profile_arrays_and_single_colours_agree(learnt):
    colors = np.random.default_rng(0).integers(256, size=(40, 3))
    singly = [pigment(color, "Lemon", profile=learnt) for color in colors.tolist()]
    assert pigment(colors.astype(float), "Lemon", profile=learnt) == pytest.approx(np.array(singly), abs=0.501)


def test_a_dark_blue_known_only_by_its_colour_tints_to_blue_and_not_slate():
    _, a, b = to_lab(np.array(pigment("#332949", "#f6f7f4")))
    assert np.hypot(a, b) > 22
    assert b < -20
