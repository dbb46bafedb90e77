"""Latents, soft brushes, ramps, and swatches in a notebook."""

import itertools
import subprocess
import sys

import numpy as np
import pytest
from helpers import MODELS

from paintmix import (
    PaintmixError,
    Palette,
    brush,
    brush_share,
    find_recipes,
    from_latent,
    mix,
    mix_latents,
    plan_painting,
    ramp,
    to_latent,
)
from paintmix.color.colorimetry import delta_e

CORNERS = list(itertools.product((0, 255), repeat=3))
IMAGE = np.random.default_rng(0).integers(256, size=(5, 7, 3), dtype=np.uint8)


@pytest.mark.parametrize("model", MODELS)
def test_latents_mix_as_colours_do_alone_and_in_arrays(model):
    colors = ["#3a62c8", (240, 200, 40), "Flag Red"]
    mask = np.linspace(0, 1, 7)
    latents = [to_latent(color, model=model) for color in colors]
    assert from_latent(mix_latents(latents, [1, 2, 4]), model=model) == mix(colors, [1, 2, 4], model=model)
    canvas = mix_latents([to_latent(IMAGE, model=model), latents[1]], [1 - mask, mask])
    at_once = mix([IMAGE, colors[1]], [1 - mask, mask], model=model)
    assert abs(from_latent(canvas, model=model).astype(int) - at_once).max() <= 1


@pytest.mark.parametrize("version", [0, 1, 2])
@pytest.mark.parametrize("share", [0.0002, 0.02])
def test_a_canvas_does_not_drift_over_many_dabs(version, share, profile, learnt):
    options = {"model": "pigment", "profile": (None, profile, learnt)[version]}
    under, paint = ("Viridian", "Lemon") if version else ("PG18", "PY3")
    one = to_latent(under, **options)
    dab = to_latent(paint, **options)
    many = np.array([one])
    for _ in range(200):
        one, many = (mix_latents([canvas, dab], [1 - share, share]) for canvas in (one, many))
    left = (1 - share) ** 200
    at_once = mix([under, paint], [left, 1 - left], **options)
    assert from_latent(one, **options) == at_once
    assert abs(from_latent(many, **options)[0] - np.array(at_once)).max() <= 1


def test_a_brush_has_no_hard_rim_and_is_the_real_mix_half_way():
    for one, other in itertools.combinations(CORNERS, 2):
        stroke = brush(one, other, np.arange(256, dtype=np.uint8)).round()
        assert delta_e(stroke[1:], stroke[:-1]).max() < 3
        assert (tuple(stroke[0]), tuple(stroke[-1])) == (one, other)
        assert brush(one, other, 0.5) == mix([one, other], model="pigment")


def test_a_brush_keeps_the_canvass_channels_and_only_adds_alpha():
    opaque = np.dstack([IMAGE, np.full((5, 7), 255, np.uint8)])
    blue = (58, 98, 200)
    assert np.array_equal(brush(opaque, blue, 0.4), np.dstack([brush(IMAGE, blue, 0.4), opaque[..., 3]]))
    assert brush("#ffffff", (*blue, 102), 1) == brush("#ffffff", blue, 0.4)
    on_clear = brush(np.zeros((3, 4), np.uint8), blue, np.array([0, 0.2, 1]))
    assert on_clear.tolist() == [[0, 0, 0, 0], [*blue, 8], [*blue, 255]]
    assert brush((255, 255, 255, 102), blue, 0.5) == (*mix(["#ffffff", blue], [2, 5], model="pigment"), 178)


def test_the_faint_fringe_of_a_stroke_does_not_outweigh_the_dabs_laid_on_it():
    layer = np.array([[36.0, 20, 129, 5]], np.float32)
    for _ in range(20):
        layer = brush(layer, "Hansa Yellow Light", 0.25)
    alpha = 1 - (1 - brush_share(0.25)) ** 20
    assert layer[0, 3] == pytest.approx(5 + 250 * alpha, abs=1)
    assert delta_e(layer[0, :3], mix([(36, 20, 129), "Hansa Yellow Light"], [5 * (1 - alpha), 255 * alpha])) < 5


def test_a_canvas_of_latents_takes_the_same_soft_brush():
    mask = np.arange(0, 35 * 7, 7, dtype=np.uint8).reshape(5, 7)
    share = brush_share(mask)
    canvas = mix_latents([to_latent(IMAGE), to_latent("PB29")], [1 - share, share])
    assert abs(from_latent(canvas).astype(int) - brush(IMAGE, "PB29", mask)).max() <= 1


@pytest.mark.parametrize("name", ["Indigo", "lavender", "Indian Red"])
def test_a_name_that_css_also_has_is_the_tube(name):
    tube = mix([name, "Titanium White"], [1, 0])
    assert from_latent(to_latent(name)) == brush("#fff", name, 1) == ramp(name, "#fff", 3)[0] == tube != mix([name])


def test_a_mixed_paint_goes_on_the_brush():
    mixed = {"Viridian": 1, "Titanium White": 3}
    assert from_latent(to_latent(mixed)) == mix(mixed)
    assert brush("#c04020", mixed, 0.5) == mix({"#c04020": 4, **mixed})


def test_a_ramp_is_even_to_the_eye():
    for one, other in itertools.combinations([*CORNERS, "Phthalo Blue", "Titanium White"], 2):
        colors = ramp(one, other, 256)
        assert delta_e(colors[1:], colors[:-1]).max() < 2
        assert (colors[0], colors[-1]) == (mix([one]), mix([other]))
    colors = ramp("Phthalo Blue", "Titanium White", 9)
    assert np.ptp(delta_e(colors[1:], colors[:-1])) < 1.5
    assert ramp("#345678", "#345678", 3) == [(0x34, 0x56, 0x78)] * 3


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: from_latent(to_latent("#123", model="gslc-rgb")), "one model"),
        (lambda: from_latent([0.0] * len(to_latent("#123"))), "not the latent of any paint"),
        (lambda: from_latent(0 * to_latent(IMAGE)), "no paint's latent"),
        (lambda: mix_latents(["#123", "#456"]), "not a latent"),
        (lambda: mix_latents([to_latent(IMAGE)], [0]), "zero"),
        (lambda: brush("#123", "#456", 1.5), "from 0 to 1"),
        (lambda: brush(np.zeros((4, 4, 4), np.uint8), "#456", np.zeros((5, 5))), "do not broadcast"),
        (lambda: ramp("#123", "#456", 1), "from 2 to"),
    ],
)
def test_mistakes_name_their_cause(call, cause):
    with pytest.raises(PaintmixError, match=cause):
        call()


def test_single_latents_and_their_swatches_need_no_numpy():
    code = "import sys, paintmix as p; p.from_latent(p.mix_latents([p.to_latent('PB29')]))._repr_html_();"
    subprocess.run(
        [sys.executable, "-c", code + "p.brush('#123', '#fff', .3); assert 'numpy' not in sys.modules"], check=True
    )


def test_a_notebook_shows_swatches_and_names_stay_text():
    box = Palette({"<b>Ink": "#123456", "Chalk": "#f4f4f0"})
    recipes = find_recipes("#8090a0", box)
    plan = plan_painting(IMAGE, box, mixes=2)
    for shown, color in ((box, box[0].color), (recipes, recipes[0].color), (plan, plan.recipes[0].color)):
        assert f"background:{color.hex}" in shown._repr_html_()
        assert "&lt;b&gt;Ink" in shown._repr_html_()
    assert "max_parts=" in find_recipes("#f00", box)._repr_html_()
    assert "max_parts=" not in find_recipes("#123456", box)._repr_html_()
    assert "background:#123456" in box[0].color._repr_html_()
    assert ramp("#123456", "#fff", 5)._repr_html_().count("background:") == 5


def test_a_tube_is_checked_and_found_as_any_paint_is():
    with pytest.raises(PaintmixError, match="scale"):
        to_latent("indigo", scale=7)
    box = Palette({"a": "#123456"})
    assert brush("#fff", "a", 0.5, palette=iter(box)) == brush("#fff", "a", 0.5, palette=box)
