"""The shader's texture, brush, washes, long palettes and canvases."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import FIXTURES
from running import PAIRS, SHARES, in_shader, needs_browser

from paintmix import Palette, load_profile, mix
from paintmix.export import source_for
from paintmix.mixing.latents import brush

pytestmark = needs_browser
CASES = list(zip(PAIRS.tolist(), SHARES.tolist(), strict=True))


def export(profile=None, palette=None):
    Path("p.glsl").write_text(source_for(".glsl", None, profile, palette))


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_brushes_and_washes_agree_with_python_and_the_texture_gives_the_same_pixels():
    export()
    wash = "paintmix_mix_latents(paintmix_to_latent(a), paintmix_paint(PAINTMIX_PAINT_WATER), t)"
    expression = f"x % 2 == 0 ? paintmix_brush(a, b, t) : paintmix_from_latent({wash})"
    mixed = in_shader(expression, textured=True)
    assert abs(mixed - [brush(a, b, t) for (a, b), t in CASES])[::2].max() <= 2
    assert abs(mixed - [mix([a, "Water"], [1 - t, t], model="pigment") for (a, _), t in CASES])[1::2].max() <= 2
    assert (mixed == in_shader(expression)).all()


@pytest.mark.parametrize("textured", [False, True])
def test_every_part_of_a_palette_of_700_paints_can_be_reached(textured):
    colors = np.random.default_rng(3).integers(256, size=(700, 3))
    export(palette=Palette({f"Tube {i}": tuple(color) for i, color in enumerate(colors.tolist())}))
    pure = in_shader("paintmix_from_latent(paintmix_paint(PAINTMIX_PAINT_TUBE_0 + x * 7 / 4))", textured=textured)
    assert abs(pure - colors[np.arange(len(PAIRS)) * 7 // 4]).max() <= 1


def test_dabs_of_a_fitted_paint_give_what_mixing_them_at_once_would():
    stored = json.loads((FIXTURES / "profile-v2.json").read_text())
    next(paint for paint in stored["paints"] if paint["name"] == "Cobalt")["color"] = [70, 50, 110]
    Path("off.json").write_text(json.dumps(stored))
    export(profile := load_profile("off.json"))
    dabbed = """vec3 dabbed(int dabs) {
        PaintmixLatent canvas = paintmix_paint(PAINTMIX_PAINT_WHITE), dab = paintmix_paint(PAINTMIX_PAINT_COBALT);
        for (int i = 0; i < dabs; i++) canvas = paintmix_mix_latents(canvas, dab, 1. / float(i + 2));
        return paintmix_from_latent(canvas);
    }"""
    at_once = [mix(["White", "Cobalt"], [1, dabs], model="pigment", profile=profile) for dabs in range(len(PAIRS))]
    assert abs(in_shader("dabbed(x)", dabbed, textured=True) - at_once).max() <= 1
