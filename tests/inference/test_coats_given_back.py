"""A profile gives back the coats that it was fitted to. The coats are simulated."""

from itertools import product

import numpy as np
import pytest

from paintmix import glaze, mix
from paintmix.calibration import Measurement, Measurements, calibrate
from paintmix.color.colorimetry import delta_e
from paintmix.inference.dataset import Dataset
from paintmix.inference.fit import MapEstimate
from paintmix.inference.forward_coats import CoatedSwatches

GROUNDS = [(250, 250, 250), (70, 120, 200), (200, 70, 50), (0, 0, 0)]
RECIPES = {
    "wash": {"Hansa Yellow Light": 1, "Water": 20},
    "strong wash": {"Burnt Sienna": 1, "Water": 3},
    "glaze": {"Quinacridone Magenta": 1, "Medium": 6},
    "both thinners": {"Ultramarine Blue": 2, "Burnt Sienna": 1, "Medium": 4, "Water": 30},
    "thick paint": {"Cadmium Yellow": 1},
}


def painted(recipe, counts=(1, 3)):
    return [
        Measurement(tuple(recipe.items()), tuple(glaze(recipe, ground, thickness=coats)), over=ground, coats=coats)
        for ground, coats in product(GROUNDS, counts)
    ]


def given_back(profile, coats):
    return np.array([glaze(dict(coat.parts), coat.over, thickness=coat.coats, profile=profile) for coat in coats])


@pytest.mark.parametrize("counts", [(1,), (0.5, 1, 3)])
@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
def test_a_profile_gives_back_its_coats(recipe, counts):
    coats = painted(recipe, counts)
    misses = delta_e(given_back(calibrate(Measurements(tuple(coats))), coats), [coat.color for coat in coats])
    assert misses.mean() < 1.5
    assert misses.max() < 3


@pytest.fixture(scope="module")
def swatches():
    """Coats, with a dull swatch that gives its paint an anchor, and a pale wash that moves Water's clearness."""
    pale = tuple(mix({"Burnt Sienna": 1, "Water": 60}))
    others = [
        Measurement((("Cadmium Yellow", 1),), (225, 185, 70)),
        Measurement((("Burnt Sienna", 1), ("Water", 20)), pale),
    ]
    return Measurements((*others, *(coat for recipe in RECIPES.values() for coat in painted(recipe))))


def test_the_fit_sees_each_coat_as_glaze_shows_it(swatches):
    profile = calibrate(swatches)
    model = profile.fit("pigment").model
    data = Dataset.of(swatches)
    fit = MapEstimate(data, model)
    seen = CoatedSwatches(data, fit.thins, 3).outputs(fit.unknowns.optics, fit.unknowns.camera, data.coat_weights)
    assert seen.clip(0, 255) == pytest.approx(given_back(profile, data.coats), abs=0.55)


def test_the_jacobians_of_coats_are_those_of_their_colours(swatches):
    data = Dataset.of(swatches)
    fit = MapEstimate(data).run(2)
    coated = CoatedSwatches(data, fit.thins, 3)
    optics, camera, _ = fit.unknowns
    amounts = data.coat_weights
    random = np.random.default_rng(0)
    move, turn, slips = (random.normal(0, 1e-6, each.shape) for each in (optics, camera, amounts))
    before = coated.outputs(optics, camera, amounts)
    after = coated.outputs(optics + move, camera + turn, amounts * np.exp(slips))
    jacobians = coated.linearised(optics, camera, amounts)
    by_slips = (jacobians.by_amounts @ slips[..., None])[..., 0]
    predicted = jacobians.by_optics @ move.ravel() + jacobians.by_camera @ turn + by_slips
    assert predicted == pytest.approx(after - before, rel=0.01, abs=1e-5)
