"""RGBA arrays, and 8-bit images under a camera."""

import numpy as np
import pytest
from helpers import MODELS
from PIL import Image

from paintmix import PaintmixError, mix
from paintmix.mixing.arrays import mix_arrays
from paintmix.mixing.latents import to_latent
from paintmix.models import get_model
from paintmix.models.spectral import Spectral
from paintmix.optics.camera import LIMITS, Camera
from paintmix.optics.upsampling import BASES

RANDOM = np.random.default_rng(3)
ONE, OTHER = RANDOM.choice([0] * 20 + [255] * 20 + [*range(256)], size=(2, 150, 130, 4)).astype(np.uint8)
MASK = RANDOM.random((150, 130)).round(1)


@pytest.mark.parametrize("model", MODELS)
def test_parts_are_weighted_by_alpha_and_alpha_is_the_mean(model):
    mixed = mix([Image.fromarray(ONE), OTHER], [1, 3], model=model)
    parts = [ONE[..., 3] * 1.0, OTHER[..., 3] * 3.0]
    empty = parts[0] + parts[1] == 0
    colors = mix([ONE[..., :3] * 1.0, OTHER[..., :3] * 1.0], [parts[0] + empty, parts[1] + 3 * empty], model=model)
    assert abs(mixed - np.dstack([colors, sum(parts) / 4])).max() < 0.52
    assert abs(mix([ONE / 255, OTHER / 255], [1, 3], model=model, scale=1) * 255 - mixed).max() < 0.52


@pytest.mark.parametrize("model", MODELS)
def test_a_stroke_on_a_clear_canvas_has_no_dark_fringe(model):
    stroke = mix([np.zeros_like(ONE), "#fec339"], [1 - MASK, MASK], model=model)
    assert (stroke[MASK > 0, :3] == (254, 195, 57)).all()
    assert abs(stroke[..., 3] - 255 * MASK).max() < 0.51


@pytest.mark.parametrize("model", MODELS)
def test_opaque_images_have_four_channels_when_asked(model):
    images = [ONE[..., :3], OTHER[..., :3]]
    four = mix_arrays(get_model(model), images, [1, 1], None, alpha=True)
    assert np.array_equal(four, np.dstack([mix(images, model=model), np.full(MASK.shape, 255)]))


def test_a_latent_leaves_out_alpha():
    assert np.array_equal(to_latent(ONE[:2]), to_latent(ONE[:2, :, :3]))


def test_rounding_in_float32_is_forgiven():
    assert np.allclose(mix([np.float32([[1.0000001, -1e-8, 0.5]])], scale=1), [[1, 0, 0.5]])
    with pytest.raises(PaintmixError, match=r"1\.00001, which is out of range"):
        mix([np.array([[1.00001, 0, 0]])], scale=1)


@pytest.mark.parametrize("basis", BASES.values())
@pytest.mark.parametrize("strength", [0, 0.3])
def test_bytes_give_the_exact_result_under_any_camera(basis, strength):
    settings = np.random.default_rng(1).uniform(-strength, strength, len(LIMITS)) * list(LIMITS.values())
    model = Spectral(Camera(settings.tolist()), basis=basis)
    for parts in ([1, 1], [MASK, 1 - MASK]):
        exact = mix_arrays(model, [ONE[..., :3] * 1.0, OTHER[..., :3] * 1.0], parts, None)
        assert abs(mix_arrays(model, [ONE[..., :3], OTHER[..., :3]], parts, None) - exact).max() < 0.55


def test_bytes_give_the_exact_wash():
    exact = mix([ONE[..., :3] * 1.0, "Water"], [1 - MASK, MASK])
    assert abs(mix([ONE[..., :3], "Water"], [1 - MASK, MASK]) - exact).max() < 0.55
