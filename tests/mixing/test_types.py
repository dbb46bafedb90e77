import os
import subprocess
import sys

from helpers import ROOT, write

PROGRAM = """
from typing import Any, assert_type
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from paintmix import AlphaColor, Color, Glaze, UnitColor, brush, brush_share, from_latent, lerp, load_palette, mix
from paintmix import mix_latents, predict_mix, ramp, to_latent
from paintmix import nonsense  # type: ignore[attr-defined]

image = np.zeros((2, 2, 3), np.uint8)
assert_type(predict_mix("#123456", (1, 2, 3), parts=(1, 2)), Color)
assert_type(mix(["Black", load_palette()["White"]], [1, 4], model="pigment").r, int)
assert_type(mix({"Black": 1, "White": 4}), Color)
assert_type(predict_mix("Black", (0.1, 0.2, 0.3), scale=1).r, float)
assert_type(predict_mix(image, "White"), NDArray[Any])
assert_type(mix(["Black", "White"], [np.ones(5), 1]), NDArray[Any])
assert_type(from_latent(mix_latents([to_latent("Sepia"), to_latent({"Sepia": 1})], [1, 2])), Color)
assert_type(from_latent(mix_latents([to_latent(image), to_latent("Sepia")])), NDArray[Any])
assert_type(brush("White", "Sepia", 0.5).hex, str)
assert_type(brush(image, "Sepia", 0.5, model="pigment"), NDArray[Any])
photo = Image.new("RGB", (2, 2))
assert_type(predict_mix(photo, "White"), NDArray[Any])
assert_type(brush(photo, "Sepia", photo.convert("L")), NDArray[Any])
assert_type(predict_mix("Black", "White", alpha=True), AlphaColor)
assert_type(mix(["Black", "White"], alpha=False), Color)
assert_type(brush_share(0.5), float)
assert_type(brush_share(np.ones(3)), NDArray[Any])
assert_type(lerp("Black", (1, 2, 3), 0.3), Color)
assert_type(lerp("Black", (0.1, 0.2, 0.3, 1.0), 0.3, scale=1), UnitColor)
assert_type(lerp("Black", "White", np.ones(3)), NDArray[Any])
assert_type(ramp("Black", "White", 4), list[Color])
assert_type(ramp(np.zeros(3), "White", 4, scale=1), list[UnitColor])
assert_type(from_latent(to_latent("Sepia"), scale=1), UnitColor)
lerp("Black", "White", 0.3, modle="pigment")  # type: ignore[call-overload]
assert_type(load_palette()["White"].name, str | None)
assert_type(load_palette()["White"].rgb, tuple[float, float, float] | None)
"""


def test_a_users_checker_sees_a_colour_for_colours_and_an_array_for_arrays():
    options = ["--follow-imports=silent", "--warn-unused-ignores", "--cache-dir", ROOT / ".mypy_cache"]
    command = [sys.executable, "-m", "mypy", *options]
    environment = os.environ | {"MYPYPATH": str(ROOT)}
    checked = subprocess.run([*command, write("use.py", PROGRAM)], env=environment, capture_output=True, text=True)
    assert checked.stdout.startswith("Success"), checked.stdout
