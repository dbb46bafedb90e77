"""Images with a profile, masks and dabs, against a peer in the same run. The profile's paints are simulated."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from PIL import Image

from paintmix import Profile, predict_mix
from paintmix.calibration import calibrate

from .common import race, sample_photos, simulated_measurements


def rows(height: int = 2160, width: int = 3840) -> Iterator[tuple[str, str, str]]:
    """Random pixels are the worst case for the tables' cache, and photos are the best case for having no profile."""
    one, other = np.random.default_rng(0).integers(256, size=(2, height, width, 3), dtype=np.uint8)
    mask = np.random.default_rng(1).integers(256, size=(height, width), dtype=np.uint8)
    china, flower, _ = (
        np.asarray(Image.fromarray(photo).resize((width, height))) for photo in sample_photos().values()
    )
    profiles = [calibrate(simulated_measurements(count)) for count in (6, 16)]
    for kind, under, over in (("random pixels", one, other), ("photos", china, flower)):
        pair = partial(predict_mix, under, over, model="pigment")
        yield _cost_of_profiles(f"Two images, of {kind}", pair, profiles)
        masked = partial(predict_mix, under, "#233e99", parts=(255 - mask, mask), model="pigment")
        yield _cost_of_profiles(f"One paint by a mask, over {kind}", masked, profiles)

    layers = Image.new("RGB", (width, height), "#233e99"), Image.fromarray(one), Image.fromarray(mask)
    stroke = partial(predict_mix, one, "#233e99", parts=(255 - mask, mask), model="gslc-rgb")
    peer, ours = race(partial(Image.composite, *layers), stroke)
    title = "One paint over an image by a mask, `gslc-rgb`, against Pillow's `composite`"
    yield title, "≤ 5×", f"{ours / peer:.1f}× ({ours * 1e3:.0f} ms)"

    cover = mask[:64, :64] / 255
    dab = partial(predict_mix, one[:64, :64], "Ultramarine Blue", parts=(1 - cover, cover))
    (seconds,) = race(dab, rounds=20, calls=5)
    yield "A 64 × 64 dab of a named pigment", "about 0.65 ms", f"{seconds * 1e3:.2f} ms"


def _cost_of_profiles(title: str, job: Callable[..., object], profiles: Sequence[Profile]) -> tuple[str, str, str]:
    plain, *fitted = race(job, *(partial(job, profile=profile) for profile in profiles), rounds=3)
    measured = " and ".join(f"{seconds / plain:.1f}× ({seconds * 1e3:.0f} ms)" for seconds in fitted)
    return f"{title}, with profiles of 6 and 16 paints, against none", "≤ 2×", measured
