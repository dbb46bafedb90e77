"""Images with a profile, masks and dabs, against a peer in the same run. The profile's paints are simulated."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from PIL import Image

from paintmix import predict_mix
from paintmix.calibration import calibrate

from .common import race, simulated_measurements


def rows(height: int = 2160, width: int = 3840) -> Iterator[tuple[str, str, str]]:
    """Random pixels, which are the worst case for the tables' cache."""
    one, other = np.random.default_rng(0).integers(256, size=(2, height, width, 3), dtype=np.uint8)
    mask = np.random.default_rng(1).integers(256, size=(height, width), dtype=np.uint8)
    pair = partial(predict_mix, one, other, model="pigment")
    plain, fitted = race(pair, partial(pair, profile=calibrate(simulated_measurements(6))), rounds=3)
    yield "Two images with a profile, against none", "≤ 2×", f"{fitted / plain:.1f}× ({fitted * 1e3:.0f} ms)"

    layers = Image.new("RGB", (width, height), "#233e99"), Image.fromarray(one), Image.fromarray(mask)
    stroke = partial(predict_mix, one, "#233e99", parts=(255 - mask, mask), model="gslc-rgb")
    peer, ours = race(partial(Image.composite, *layers), stroke)
    title = "One paint over an image by a mask, `gslc-rgb`, against Pillow's `composite`"
    yield title, "≤ 5×", f"{ours / peer:.1f}× ({ours * 1e3:.0f} ms)"

    cover = mask[:64, :64] / 255
    dab = partial(predict_mix, one[:64, :64], "Ultramarine Blue", parts=(1 - cover, cover))
    (seconds,) = race(dab, rounds=20, calls=5)
    yield "A 64 × 64 dab of a named pigment", "about 0.65 ms", f"{seconds * 1e3:.2f} ms"
