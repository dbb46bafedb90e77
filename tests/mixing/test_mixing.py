import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from helpers import MODELS, PAINTS
from hypothesis import given
from hypothesis import strategies as st

from paintmix import PaintmixError, load_palette, mix, predict_mix

colors = st.tuples(*[st.integers(0, 255)] * 3)
models = st.sampled_from(MODELS)
mixtures = st.lists(st.tuples(colors, st.integers(1, 40)), min_size=1, max_size=6)


@given(mixtures, models, st.randoms(use_true_random=False), st.integers(2, 9))
def test_order_and_scale_never_matter(terms, model, random, factor):
    shuffled = [(color, parts * factor) for color, parts in random.sample(terms, len(terms))]
    assert mix(*zip(*terms, strict=True), model=model) == mix(*zip(*shuffled, strict=True), model=model)


@given(colors, colors, models)
def test_one_to_none_is_the_pure_paint(c1, c2, model):
    assert predict_mix(c1, c2, parts=(1, 0), model=model) == c1
    assert predict_mix(np.array([c1]), np.array([c2]), parts=(0, 3), model=model).tolist() == [list(c2)]


@given(colors, colors, st.tuples(st.integers(1, 30), st.integers(1, 30)), models)
def test_every_path_agrees(c1, c2, parts, model):
    exact = predict_mix(np.array(c1, float), np.array(c2, float), parts=parts, model=model, scale=255)
    assert predict_mix(c1, c2, parts=parts, model=model) == pytest.approx(exact, abs=0.5001)
    assert mix([c1, c2], list(parts), model=model) == pytest.approx(exact, abs=0.5001)
    assert predict_mix(np.uint8(c1), np.uint8(c2), parts=parts, model=model) == pytest.approx(exact, abs=0.52)


@pytest.mark.parametrize(
    "form", ["#233e99", "233E99", "rgb(35, 62, 153)", "35,62,153", [35, 62, 153], (35.0, 62, 153), " admiralBLUE "]
)
def test_every_form_of_a_colour(form):
    assert predict_mix(form, "King’s Gold").hex == "#74755a"


def test_paints_come_before_css_names_which_a_palette_turns_off():
    assert (mix(["Fuchsia"]), mix(["olive"]), mix(["#f80"])) == ((251, 93, 177), (128, 128, 0), (255, 136, 0))
    with pytest.raises(PaintmixError, match="not one of your paints"):
        mix(["olive"], palette=PAINTS)


def test_unit_scale():
    assert predict_mix(np.divide((35, 62, 153), 255).tolist(), "#fec339", scale=1) == pytest.approx(
        np.divide((115.86, 117.04, 89.99), 255), abs=1e-4
    )


@pytest.mark.parametrize(
    ("color", "options", "cause"),
    [
        ((256, 0, 0), {}, "out of range"),
        ((-1, 0, 0), {}, "out of range"),
        ((float("nan"), 0, 0), {}, "finite"),
        ((0.5, 0.2, 0.1), {}, "ambiguous"),
        ((1, 2), {}, "has 3"),
        (None, {}, "not a colour"),
        ("Admiral Blu", {}, 'Did you mean "Admiral Blue"'),
        ("Tropical Blue", {}, "no published colour.*palette"),
        (np.zeros((2, 5)), {}, "alpha"),
        (np.full((2, 3), np.nan), {}, "NaN"),
        (np.full((2, 3), 0.5), {}, "ambiguous"),
        (np.full((2, 3), 300), {}, "out of range"),
        (np.ones((2, 3), int), {"parts": (np.ones(5), 1)}, "broadcast"),
        ((9, 9, 9), {"parts": (-1, 2)}, "negative"),
        ((9, 9, 9), {"parts": (0, 0)}, "zero"),
        ((9, 9, 9), {"parts": (1, 2, 3)}, "3 parts"),
        ((9, 9, 9), {"model": "pigmnt"}, 'Did you mean "pigment"'),
        ((9, 9, 9), {"profile": "mine.json"}, "load_profile"),
    ],
)
def test_bad_input_names_its_cause(color, options, cause):
    with pytest.raises(PaintmixError, match=cause):
        predict_mix(color, (9, 9, 9), **options)


@pytest.mark.parametrize("model", MODELS)
def test_arrays_broadcast_with_a_mask_of_parts(model):
    image = np.random.default_rng(0).integers(256, size=(150, 200, 3), dtype=np.uint8)
    mask = np.linspace(0, 1, 200)
    mixed = predict_mix(image, "Flag Red", parts=(1 - mask, mask), model=model)
    assert (mixed.shape, mixed.dtype) == (image.shape, np.uint8)
    assert (mixed[:, 0] == image[:, 0]).all()
    assert (mixed[:, -1] == (183, 44, 38)).all()
    one = predict_mix(image[149, 77].tolist(), "Flag Red", parts=(1 - mask[77], mask[77]), model=model)
    assert mixed[149, 77] == pytest.approx(one, abs=1)


def test_arrays_are_mixed_without_a_full_copy():
    row = np.full((1, 2000, 3), 90, np.uint8)
    column = np.full((1000, 1, 3), 200, np.uint8)
    tracemalloc.start()
    size = predict_mix(row, column).nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * size


def test_one_mix_loads_no_third_party_module():
    code = (
        "import sys; before = set(sys.modules); import paintmix;"
        "[paintmix.predict_mix('White', '#123', model=m) for m in ('gslc-rgb', 'gslc-xyz', 'pigment')];"
        "paintmix.mix(['PB29', 'Titanium White', 'Water']);"
        "paintmix.mix(['Viridian', '#fff'], palette={'Viridian': '#1a4d40'}, model='pigment');"
        "print({name.split('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "{'paintmix'}"


def test_palettes_and_profiles_are_immutable_and_picklable(profile):
    builtin = load_palette()
    assert len(builtin) == 16
    assert [paint.name for paint in builtin if paint.color is None] == ["Tropical Blue", "Yellow Flame"]
    assert pickle.loads(pickle.dumps((builtin, profile))) == (builtin, profile)
    with pytest.raises(AttributeError):
        profile.default_model = "gslc-rgb"
