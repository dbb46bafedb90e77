"""Large arrays: the quick 8-bit forms, and threads."""

import threading
import tracemalloc

import numpy as np
import pytest
from helpers import MODELS

from paintmix import PaintmixError, mix, predict_mix
from paintmix.mixing.arrays import mix_arrays
from paintmix.mixing.arrays.general import Mixer
from paintmix.models.spectral import Spectral
from paintmix.optics.camera import LIMITS, Camera
from paintmix.pigments.library import library_paint

RANDOM = np.random.default_rng(0)
IMAGES = RANDOM.choice([0, 255, *range(256)], size=(2, 601, 701, 3)).astype(np.uint8)
MASK = RANDOM.random((601, 701)).round(1)
CASES = {
    "pair": lambda one, other: ([one, other], [1, 1]),
    "uneven": lambda one, other: ([one[::-1], other], [1, 3]),
    "brush": lambda one, other: ([one, "Ultramarine Blue"], [1 - MASK, MASK]),
    "three": lambda one, other: ([one, "#808000", other], [1, MASK, 2]),
}


@pytest.fixture
def threads_used(monkeypatch):
    used = set()
    pixels = Mixer.pixels

    def noted(*arguments):
        used.add(threading.get_ident())
        return pixels(*arguments)

    monkeypatch.setattr(Mixer, "pixels", noted)
    return used


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("case", CASES)
def test_bytes_give_the_exact_result_rounded(model, case):
    exact = mix(*CASES[case](*IMAGES.astype(float)), model=model)
    assert abs(mix(*CASES[case](*IMAGES), model=model) - exact).max() < 0.52


@pytest.mark.parametrize("model", MODELS)
def test_bytes_give_a_profiles_exact_result_rounded(model, learnt):
    for colors, parts in (([*IMAGES[:, :40]], [1, 1]), ([IMAGES[0, :40], "Cobalt"], [MASK[:40], 1])):
        exact = mix([c if isinstance(c, str) else c.astype(float) for c in colors], parts, model=model, profile=learnt)
        assert abs(mix(colors, parts, model=model, profile=learnt) - exact).max() < 0.55


@pytest.mark.parametrize("dtype", [np.uint8, float])
def test_a_version_1_profile_mixes_images_as_it_mixes_colours(profile, dtype):
    one, other = IMAGES[:, 0, :100]
    options = {"parts": (2, 1), "model": "pigment", "profile": profile}
    singly = [predict_mix(a, b, **options) for a, b in zip(one.tolist(), other.tolist(), strict=True)]
    assert abs(predict_mix(one.astype(dtype), other.astype(dtype), **options) - np.array(singly)).max() <= 1


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("case", ["pair", "brush"])
def test_the_result_is_the_same_however_many_threads_run(model, case):
    one, several = (mix(*CASES[case](*IMAGES), model=model, threads=count) for count in (1, 3))
    assert np.array_equal(one, several)


def test_a_large_array_is_shared_among_threads(threads_used):
    predict_mix(*IMAGES, model="pigment", threads=2)
    assert len(threads_used) == 2


def test_a_small_array_starts_no_thread(threads_used):
    predict_mix(*IMAGES[:, :300], model="pigment", threads=8)
    assert threads_used == {threading.get_ident()}


def test_a_host_limits_the_threads_by_its_environment(threads_used, monkeypatch):
    monkeypatch.setenv("PAINTMIX_THREADS", "1")
    predict_mix(*IMAGES, model="pigment")
    assert threads_used == {threading.get_ident()}


@pytest.mark.parametrize("threads", [0, -1, 1.5, "many"])
def test_a_bad_number_of_threads_is_named(threads):
    with pytest.raises(PaintmixError, match="not a number of threads"):
        predict_mix(*IMAGES, threads=threads)


def test_an_error_in_a_helping_thread_is_raised(monkeypatch):
    pixels = Mixer.pixels
    has_failed = threading.Event()

    def failing_in_helpers(*arguments):
        if threading.current_thread().name.startswith("paintmix"):
            has_failed.set()
            raise MemoryError
        has_failed.wait(30)
        return pixels(*arguments)

    monkeypatch.setattr(Mixer, "pixels", failing_in_helpers)
    with pytest.raises(MemoryError):
        predict_mix(*IMAGES, model="pigment", threads=2)


def test_a_pixel_with_no_paint_is_named_however_many_threads_run():
    mask = np.ones(MASK.shape)
    mask[-1, -1] = 0
    with pytest.raises(PaintmixError, match="Every part is zero"):
        predict_mix(*IMAGES, parts=(mask, mask), threads=3)


@pytest.mark.parametrize("seed", range(4))
def test_bytes_give_the_exact_result_through_cameras_that_are_far_from_true(seed):
    settings = np.random.default_rng(seed).uniform(-0.5, 0.5, len(LIMITS)) * list(LIMITS.values())
    model = Spectral(Camera(settings.tolist()))
    corners = np.indices((2, 2, 2)).reshape(3, -1).T * 255
    one, other = (np.vstack([corners, *image[:20]]).astype(np.uint8) for image in IMAGES)
    paints = [library_paint(name) for name in ("Ultramarine Blue", "Water")]
    mask = np.resize(MASK, len(one))
    for others, parts in (([other[::-1]], [1, 1]), (paints[:1], [1 - mask, mask]), (paints, [1, mask, 3 * mask])):
        floats = [source.astype(float) if isinstance(source, np.ndarray) else source for source in (one, *others)]
        exact = mix_arrays(model, floats, parts, None)
        assert abs(mix_arrays(model, [one, *others], parts, None) - exact).max() < 0.6


def test_images_with_a_profile_need_little_memory_however_many_threads_run():
    model = Spectral(Camera([0.01] * len(LIMITS)))
    images = [*np.tile(IMAGES, (1, 2, 2, 1))]
    tracemalloc.start()
    mixed = mix_arrays(model, images, [1, 2], None, threads=64)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - mixed.nbytes < 32e6
