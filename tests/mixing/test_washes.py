"""Washes, and the basis that a stored model names."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import FIXTURES, write

from paintmix import PaintmixError, find_recipes, keep_batches, load_palette, load_profile, mix
from paintmix.color.colorimetry import delta_e, to_lab
from paintmix.inference import forward
from paintmix.models.spectral import Spectral
from paintmix.optics import upsampling
from paintmix.optics.kubelka_munk import Surface, ks_to_internal_reflectance, layer_ks


def test_a_coat_agrees_with_its_differential_equation():
    absorb = 0.7
    scatter = 1.3
    reflectance = ks_to_internal_reflectance(0.05)
    for _ in range(4000):
        reflectance += (scatter * (1 - reflectance) ** 2 - 2 * absorb * reflectance) * 0.5 / 4000
    assert ks_to_internal_reflectance(layer_ks(absorb, scatter, 0.5, 0.05)) == pytest.approx(reflectance, abs=1e-4)


def test_a_trace_of_water_changes_little_and_a_wash_is_clearer_than_a_tint():
    assert delta_e(mix(["Burnt Sienna", "Water"], [50, 1]), mix(["Burnt Sienna"])) < 1
    washes, tints = (to_lab(mix(["PB29", other], [1, np.geomspace(0.2, 200, 200)])) for other in ("Water", "PW6"))
    chroma = [np.hypot(*each[abs(each[:, 0] - 45).argmin(), 1:]) for each in (washes, tints)]
    assert chroma[0] > chroma[1] + 3


@pytest.mark.parametrize("color", ["#1f2a44", "#1a2440", "#28324a", "Indigo"])
def test_a_wash_of_an_indigo_stays_blue(color):
    _, a, b = to_lab(mix([color, "Water"], [1, np.geomspace(3, 100, 6)])).T
    assert (np.degrees(np.arctan2(b, a)) % 360 > 240).all()


def test_the_second_table_is_its_generators():
    from tools.library.indigos import taught_scatter

    assert np.array(upsampling.BASIS.table.scatter) == pytest.approx(taught_scatter(), rel=0.01)


def test_washes_are_the_same_in_arrays_and_alone():
    image = np.array([[(40, 60, 150), (200, 60, 40)]], np.uint8)
    alone = [mix([tuple(color), "Water"], [1, 25]) for color in image[0].tolist()]
    assert abs(mix([image, "Water"], [1, 25])[0].astype(int) - alone).max() <= 1


@pytest.mark.parametrize("target", ["#dfe6d2", "#8a6fa0", "#3a4a38"])
def test_the_search_among_washes_is_exact(target):
    names = load_palette("watercolour").names[3:]
    most = 70
    ends = np.array([(a, b, c) for a in range(1, most) for b in range(1, most - a) for c in range(most - a - b + 1)])
    every = (
        mix([one, other, "Water"], list(ends.T), scale=1) for one in names[:-1] for other in names[:-1] if one < other
    )
    best = min(delta_e(np.rint(255 * colors), mix([target])).min() for colors in every)
    assert find_recipes(target, names, max_parts=most)[0].delta_e <= best + 1e-6


def test_the_slopes_of_washes_are_those_of_their_colours():
    random = np.random.default_rng(0)
    optics = random.normal(-1, 1, (3, 16))
    weights = random.random((4, 3))
    nudge = random.normal(0, 1e-5, (3, 16))
    thins = np.array([False, False, True])
    weights[0, 2] = 0
    moved = np.log(forward.mixture_ks(optics + nudge, weights, thins) / forward.mixture_ks(optics, weights, thins))
    predicted = np.einsum("npkb,pkb->nb", forward.ks_jacobian(optics, weights, thins), nudge.reshape(3, 2, 8))
    assert predicted == pytest.approx(moved, abs=2e-8)


def test_a_fitted_wash_survives_a_save():
    tried = [({"Ultramarine Blue": 1, "Water": 12}, "#7f9be0")]
    profile = keep_batches(tried, "watercolour")
    profile.save("p.json")
    assert json.loads(Path("p.json").read_text("utf-8"))["version"] == 3
    assert mix(tried[0][0], profile=load_profile("p.json")) == mix(tried[0][0], profile=profile)
    assert delta_e(mix(tried[0][0], profile=profile), mix(["#7f9be0"])) < 2.5


def test_water_that_was_fitted_as_a_weak_white_predicts_what_it_did():
    profile = load_profile(FIXTURES / "profile-v2-washes.json")
    assert [mix(["Ultramarine Blue", "Water"], [1, n], profile=profile).hex for n in (3, 40)] == ["#4c66c8", "#abc1ee"]
    assert profile.to_json() == (FIXTURES / "profile-v2-washes.json").read_text("utf-8")


def test_a_stored_model_goes_by_the_basis_that_it_names(learnt, monkeypatch):
    other = upsampling.FIRST_BASIS._replace(name="a trial", surface=Surface(0.6, 0.02, 0.9))
    monkeypatch.setitem(upsampling.BASES, other.name, other)
    document = json.loads(learnt.to_json())
    document["models"]["pigment"]["basis"] = other.name
    changed = load_profile(write("p.json", json.dumps(document)))
    assert delta_e(mix(["Cobalt", "White"], profile=changed), mix(["Cobalt", "White"], profile=learnt)) > 1
    assert json.loads(changed.to_json())["models"]["pigment"]["basis"] == other.name
    model = Spectral(basis=other)
    assert model.decode(model.encode((30, 120, 200)), 1) == pytest.approx((30, 120, 200))
    document["models"]["pigment"]["basis"] = "unheard of"
    with pytest.raises(PaintmixError, match="basis"):
        load_profile(write("p.json", json.dumps(document)))
