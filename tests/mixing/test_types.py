import os
import subprocess
import sys

from helpers import ROOT, write

PROGRAM = """
from typing import Any, assert_type
import numpy as np
from numpy.typing import NDArray
from paintmix import Color, brush, from_latent, load_palette, mix, mix_latents, predict_mix, to_latent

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
assert_type(load_palette()["White"].name, str | None)
assert_type(load_palette()["White"].rgb, tuple[float, float, float] | None)
"""


def test_a_users_checker_sees_a_colour_for_colours_and_an_array_for_arrays():
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "--cache-dir", ROOT / ".mypy_cache"]
    environment = os.environ | {"MYPYPATH": str(ROOT)}
    checked = subprocess.run([*command, write("use.py", PROGRAM)], env=environment, capture_output=True, text=True)
    assert checked.stdout.startswith("Success"), checked.stdout
