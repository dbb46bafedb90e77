"""Other mixers, on a data set's recipes. They are only measured; nothing of theirs enters a model."""

from __future__ import annotations

import json
import subprocess
from pathlib import Path

import mixbox
import numpy as np
from coloraide.everything import ColorAll

from paintmix.color.colorimetry import Array
from paintmix.inference.dataset import Dataset


def by_mixbox(data: Dataset) -> Array:
    """Weighted latents."""
    latents = np.array([mixbox.rgb_to_latent(paint.color) for paint in data.paints])
    return np.array([mixbox.latent_to_rgb(latent) for latent in data.weights @ latents], float)


def by_coloraide(data: Dataset) -> Array:
    """Its spectral, Kubelka-Munk method."""
    colors = [ColorAll("srgb", color / 255) for color in data.colors]
    mixes = [
        ColorAll.weighted_mix([colors[i] for i in np.flatnonzero(row)], row[row > 0].tolist(), method="spectral")
        for row in data.weights
    ]
    return np.array([mix.convert("srgb").coords() for mix in mixes]).clip(0, 1) * 255


def by_spectral_js(data: Dataset) -> Array | None:
    """None without Node, or before `npm install --prefix benchmarks`."""
    recipes = [[(data.colors[i].tolist(), row[i]) for i in np.flatnonzero(row)] for row in data.weights]
    command = ["node", str(Path(__file__).with_name("spectral.cjs"))]
    try:
        output = subprocess.run(command, input=json.dumps(recipes), capture_output=True, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    return np.array(json.loads(output), float).clip(0, 255)
