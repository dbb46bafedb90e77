"""Simulated damage to a picture of a chart: a desk, a tilt, a shadow, a lamp. For the tests and the benchmarks."""

from __future__ import annotations

import cv2
import numpy as np

from paintmix.core.colorimetry import Array, from_linear, to_linear

from .geometry import SQUARE, between, positions

_DESKS = ((150, 105, 65), (205, 170, 120), (85, 55, 35), (40, 38, 40), (150, 150, 152), (70, 100, 80))


def on_desk(pixels: Array, random: np.random.Generator, tilt: float, turn: float) -> tuple[Array, Array]:
    """The picture lying on wood grain among other things, and the homography that put it there.

    Its corners move by up to `tilt` of its size, and it turns by up to `turn` degrees.
    """
    size = np.array(pixels.shape[1::-1])
    angle = np.radians(random.uniform(-turn, turn))
    rotation = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    corners = (SQUARE + random.uniform(-tilt, tilt, (4, 2))) * size @ rotation
    border = random.uniform(0.08, 0.3, (2, 2)) * size
    corners += border[0] - corners.min(axis=0)
    width, height = np.rint(corners.max(axis=0) + border[1]).astype(int).tolist()
    matrix, desk = between(SQUARE * size, corners), _desk(width, height, random)
    return cv2.warpPerspective(pixels, matrix, (width, height), desk, borderMode=cv2.BORDER_TRANSPARENT), matrix


def shadowed(pixels: Array, random: np.random.Generator, softness: float) -> Array:
    """Under the shadow of a phone or an arm, whose edge is blurred over `softness` of the picture."""
    shade = np.zeros((400, round(400 * pixels.shape[1] / pixels.shape[0])), np.float32)
    size = np.array(shade.shape[::-1])
    start, end = np.array([random.uniform(0.1, 0.9), 1.1]) * size, random.uniform(0.3, 0.7, 2) * size
    cv2.line(shade, start.astype(int).tolist(), end.astype(int).tolist(), 1.0, int(random.uniform(0.2, 0.4) * size[0]))
    shade = cv2.resize(cv2.GaussianBlur(shade, (0, 0), softness * size.max()), pixels.shape[1::-1])
    return _lit(pixels, 1 - random.uniform(0.3, 0.55) * shade[..., None])


def under_lamp(pixels: Array, random: np.random.Generator) -> Array:
    """Under a warm lamp that stands to one side."""
    warmth, places = random.uniform(0.3, 1.3), positions((30, 40)) / (40, 30)
    falloff = 1 - random.uniform(0.1, 0.3) * ((places - random.uniform(0, 1, 2)) ** 2).sum(axis=2)
    light = falloff[..., None] * np.exp(-warmth * np.array([0, 0.4, 1]))
    return _lit(pixels, cv2.resize(light.astype(np.float32), pixels.shape[1::-1]))


def _lit(pixels: Array, light: Array) -> Array:
    return np.asarray(from_linear(to_linear(pixels.astype(np.float32)) * light).round().clip(0, 255), np.uint8)


def _desk(width: int, height: int, random: np.random.Generator) -> Array:
    def streaks(across: int, down: int) -> Array:
        noise = random.normal(size=(down, across)).astype(np.float32)
        return np.asarray(cv2.resize(noise, (width, height), interpolation=cv2.INTER_CUBIC))

    grain = 1 + 0.1 * streaks(6, 40) + 0.07 * streaks(14, 220) + 0.04 * streaks(60, 600)
    desk = (grain[..., None] * np.array(_DESKS[random.integers(len(_DESKS))], np.float32)).clip(0, 255).astype(np.uint8)
    pan = max(width, height) // 25
    left, top = int(random.uniform(0, 0.6) * width), pan // 4
    for i in range(6):  # a row of pans from a paintbox
        corner = left + round(i * 1.2 * pan)
        cv2.rectangle(desk, (corner, top), (corner + pan, top + pan), random.integers(20, 230, 3).tolist(), -1)
    return desk
