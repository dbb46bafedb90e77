"""`lerp`, colours to matplotlib and back, and arguments of the wrong type."""

import contextlib
import io
import random
import subprocess
import sys

import numpy as np
import pytest
from helpers import MODELS

import paintmix
from paintmix import (
    Paint,
    PaintmixError,
    Palette,
    brush,
    brush_share,
    from_latent,
    lerp,
    mix,
    mix_latents,
    predict_mix,
    ramp,
    to_latent,
)

BLUE = (20, 60, 170)
GOLD = (250, 200, 40)
IMAGE = np.random.default_rng(0).integers(256, size=(2, 4, 3), dtype=np.uint8)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("color", [BLUE, "#143caa", "PB29", "indigo", "Water", (*BLUE, 51), (20.5, 60, 170)])
def test_lerp_is_mix_by_shares(color, model):
    for t in (0, 0.0, 1e-300, 0.3, 0.5, np.float32(0.75), 1.0):
        assert lerp(color, GOLD, t, model=model) == mix(iter([color, GOLD]), [1 - t, t], model=model)


def test_lerp_mixes_as_pigment_and_takes_a_profile_or_a_palette(learnt):
    assert lerp(BLUE, GOLD, 0.25) == predict_mix(BLUE, GOLD, parts=(3, 1), model="pigment")
    assert lerp("Lemon", BLUE, 0.25, profile=learnt) == mix(["Lemon", BLUE], [3, 1], profile=learnt, model="pigment")
    assert lerp("White", GOLD, 0.25, palette={"White": BLUE}) == lerp(BLUE, GOLD, 0.25)


def test_a_palette_may_be_a_stream_or_its_bytes():
    table = "name,hex\nInk,#143caa\n"
    for palette in (io.StringIO(table), table.encode()):
        assert lerp("Ink", GOLD, 0.25, palette=palette) == lerp(BLUE, GOLD, 0.25)


def test_lerp_takes_arrays_and_a_mask_of_bytes():
    t = np.array([0, 0.2, 0.8, 1])
    expected = mix([IMAGE, GOLD], [1 - t, t], model="pigment")
    for mask in (t, t.tolist(), np.uint8([0, 51, 204, 255])):
        assert np.array_equal(lerp(IMAGE, GOLD, mask), expected)
    assert lerp(BLUE, GOLD, t)[[0, -1]].tolist() == [list(BLUE), list(GOLD)]


@pytest.mark.parametrize("t", [-0.1, 1.1, 50, np.nan, None, "0.5", True, [0.5, 2], np.array([-1.0]), ["a"]])
def test_a_bad_share_is_named(t):
    with pytest.raises(PaintmixError, match=r"^t .*from 0 to 1"):
        lerp(BLUE, GOLD, t)
    with pytest.raises(PaintmixError, match=r"^coverage .*from 0 to 1"):
        brush(BLUE, GOLD, t)


def test_lerp_needs_only_the_standard_library():
    code = "from paintmix import lerp; lerp((1, 2, 3), 'PB29', 0.3); lerp((0.1, 0, 0, 1), '#fff', 1, scale=1)"
    subprocess.run([sys.executable, "-Sc", code], cwd=paintmix.__path__[0] + "/..", check=True)


def test_a_brush_on_plain_colours_is_the_general_one():
    chance = random.Random(0)
    colors = [BLUE, GOLD, "#143caa", "#143caaff", (*GOLD, 255), "indigo", "red", "PB29", "Water", "White"]
    for _ in range(300):
        dab = chance.choice(colors), chance.choice(colors), chance.choice([0, 1, chance.random(), chance.random()])
        assert brush(*dab) == brush(*dab, scale=255)


def test_a_ramp_is_a_colour_map():
    colors = pytest.importorskip("matplotlib.colors")
    unit = ramp(colors.to_rgba("#143caa"), np.array(colors.to_rgb("#fac828")), 9, scale=1)
    assert [color.hex for color in unit] == [color.hex for color in ramp(BLUE, GOLD, 9)]
    assert colors.ListedColormap(unit)(4) == (*unit[4], 1)
    assert colors.LinearSegmentedColormap.from_list("paint", unit, 9)(4) == pytest.approx((*unit[4], 1))


def test_a_ramp_fades_from_a_clear_end():
    faded = ramp((*BLUE, 0), GOLD, 4)
    assert [color[:3] for color in faded] == ramp(BLUE, GOLD, 4)
    assert [color.a for color in faded] == [0, 85, 170, 255]


@pytest.mark.parametrize("form", [tuple, np.array])
@pytest.mark.parametrize("alpha", [(), (1.0,), (0.5,)])
@pytest.mark.parametrize(
    "call",
    [
        lambda color, **scale: lerp(color, color, 0.3, **scale),
        lambda color, **scale: brush(color, color, 0.3, **scale),
        lambda color, **scale: mix([color] * 3, model="pigment", **scale),
        lambda color, **scale: ramp(color, color, 3, **scale)[1],
        lambda color, **scale: from_latent(to_latent(color, **scale), **scale),
    ],
)
def test_the_scale_that_an_error_asks_for_is_taken(call, alpha, form):
    color = form((0.1, 0.2, 0.6, *alpha))
    with pytest.raises(PaintmixError, match="scale=1"):
        call(color)
    assert list(call(color, scale=1))[:3] == pytest.approx([0.1, 0.2, 0.6], abs=1e-4)


def test_css_has_one_scale_so_none_is_advised():
    with pytest.raises(PaintmixError, match="Multiply"):
        lerp("rgb(0.1, 0.2, 0.6)", GOLD, 0.5)


def test_a_palette_has_one_scale_so_none_is_advised():
    with pytest.raises(PaintmixError, match="Multiply"):
        lerp(BLUE, GOLD, 0.5, palette=["0.1, 0.2, 0.6"])


WRONG = [
    *(None, 5, 0.5, 1j, True, 10**400, "", b"abc", object(), int, np.ndarray, len, {1, 2, 3}, slice(1), range(2)),
    *([], [None], [[]], [None] * 3, [None] * 4, ["a", "b"], [[1, 2], 3], [{}, {}], [5, 5], [10**400] * 24),
    *({}, {1: 2}, {"White": None}, {"White": [1]}, {None: None}, [("a", 5)], [("a", "#fff", 5)]),
    *(np.array(5), np.array([]), np.array([None] * 3), np.zeros((2, 2)), np.array(["a"]), np.zeros((2, 0))),
    *(Paint("a", 5), Paint(5, BLUE), Paint("a", BLUE, 5), Paint("a", BLUE, pigment=5), Paint("a", "#fff")),
    *([Paint("a", BLUE, pigment=5)], Paint("a", BLUE, marks=5), Paint("a", np.array(5))),
]
SHARED = {"model": "pigment", "profile": None, "scale": None, "palette": None}
CALLS = {
    predict_mix: {"c1": "PB29", "c2": GOLD, "parts": (1, 2), "threads": 1, "alpha": False, **SHARED},
    mix: {"colors": [BLUE, "a", GOLD], "parts": None, "threads": 1, **SHARED, "palette": {"a": BLUE}},
    lerp: {"c1": BLUE, "c2": GOLD, "t": 0.3, **SHARED},
    brush: {"under": BLUE, "paint": GOLD, "coverage": 0.3, **SHARED},
    brush_share: {"coverage": 0.3},
    ramp: {"c1": BLUE, "c2": GOLD, "steps": 3, **SHARED},
    to_latent: {"color": BLUE, **SHARED},
    from_latent: {"latent": to_latent(BLUE), "model": None, "profile": None, "scale": None},
    mix_latents: {"latents": [to_latent(BLUE)] * 2, "parts": None, "model": None, "profile": None},
    Palette: {"paints": ()},
}


@pytest.mark.parametrize("call", CALLS)
def test_an_argument_of_any_type_is_taken_or_explained(call):
    call(**CALLS[call])
    crashes = []
    for name in CALLS[call]:
        for value in (*WRONG, *([each, each] for each in WRONG)):
            try:
                with contextlib.suppress(PaintmixError):
                    call(**CALLS[call] | {name: value})
            except Exception as error:
                crashes.append(f"{name}={value!r:.60}: {error!r:.80}")
    assert not crashes, "\n".join(crashes)
