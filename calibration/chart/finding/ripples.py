"""Flattening a QR code on rippled paper.

The edges of its squares are a grating, whose local phase says how far the paper has moved there. The phase is found by
complex demodulation (Takeda, Ina and Kobayashi, 1982) and unwrapped by least squares (Ghiglia and Romero, 1994).
"""

from __future__ import annotations

import cv2
import numpy as np
from scipy import fft

from paintmix.color.colorimetry import Array

from ..geometry import positions

#: The squares on a side of the codes that are printed.
_SIZES = range(25, 70, 2)
#: The σ of the window in which the pitch is found, in squares.
_PITCH_WINDOW = 4.0
#: The σ of the window in which the phase is found in each round, in squares.
_WINDOWS = (2.2, 2.0, 2.0)
#: The phase is worked out at so many points on a side.
_SAMPLES = 96
#: How OpenCV fills in what lies beyond the picture.
_EDGE = cv2.BORDER_REPLICATE


def flattened(view: Array, margin: int) -> Array:
    """A square view of a code with `margin` pixels around it, moved so that its squares are evenly spaced."""
    inner = slice(margin, len(view) - margin)
    image = view.astype(np.float32)
    places = positions(view.shape).astype(np.float32)
    edges = [_edges(image, axis)[inner, inner] for axis in (0, 1)]
    pitch = max(
        (len(edges[0]) / size for size in _SIZES),
        key=lambda pitch: sum(abs(_local_wave(edges[axis], axis, pitch, _PITCH_WINDOW)).mean() for axis in (0, 1)),
    )
    for window in _WINDOWS:
        waves = (_local_wave(_edges(image, axis)[inner, inner], axis, pitch, window) for axis in (0, 1))
        phases = np.dstack([np.pad(cv2.resize(_unwrapped(wave), edges[0].shape), margin, "edge") for wave in waves])
        places = cv2.remap(places, _undone(phases * pitch / (2 * np.pi)), None, cv2.INTER_LINEAR, None, _EDGE)
        image = cv2.remap(view, places, None, cv2.INTER_CUBIC, None, _EDGE).astype(np.float32)
    return image.astype(np.uint8)


def _edges(image: Array, axis: int) -> Array:
    """The strength of the edges that cross x, for axis 0, or y."""
    return np.asarray(cv2.Sobel(image, -1, 1 - axis, axis) ** 2)


def _local_wave(edges: Array, axis: int, pitch: float, window: float) -> Array:
    """The complex amplitude of the grating about each point."""
    along = np.exp(-2j * np.pi * np.arange(len(edges)) / pitch).astype(np.complex64)
    wave = (edges - edges.mean()) * (along if axis == 0 else along[:, None])
    small = cv2.resize(np.dstack([wave.real, wave.imag]), (_SAMPLES, _SAMPLES), interpolation=cv2.INTER_AREA)
    smooth = cv2.GaussianBlur(small, (0, 0), window * pitch * _SAMPLES / len(edges), borderType=cv2.BORDER_CONSTANT)
    return np.asarray(smooth[..., 0] + 1j * smooth[..., 1])


def _unwrapped(wave: Array) -> Array:
    """The smooth phase whose slopes best match the wave's: Poisson's equation, solved by the cosine transform."""
    down = np.angle(wave[1:] * wave[:-1].conj())
    across = np.angle(wave[:, 1:] * wave[:, :-1].conj())
    divergence = np.diff(down, axis=0, prepend=0, append=0) + np.diff(across, axis=1, prepend=0, append=0)
    bend = 2 * np.cos(np.pi * np.arange(len(wave)) / len(wave)) - 2
    laplacian = bend + bend[:, None]
    laplacian[0, 0] = np.inf  # the mean phase is free
    return np.asarray(fft.idctn(fft.dctn(divergence) / laplacian))


def _undone(shifts: Array) -> Array:
    """Where each pixel must be taken from, if the paper at each point belongs `shifts` further on."""
    even = positions(shifts.shape[:2]).astype(np.float32)
    source = even
    for _ in range(3):
        source = even - cv2.remap(shifts.astype(np.float32), source, None, cv2.INTER_LINEAR, None, _EDGE)
    return source
