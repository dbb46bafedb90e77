"""Simulated damage to a picture of a chart: a desk, a shadow, a lamp, a ripple. For the tests and the benchmarks."""

from __future__ import annotations

import io

import cv2
import numpy as np
from PIL import Image

from paintmix.calibration.chart.geometry import SQUARE, between, positions
from paintmix.color.colorimetry import Array, from_linear, to_linear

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
    matrix = between(SQUARE * size, corners)
    desk = _desk(width, height, random)
    return cv2.warpPerspective(pixels, matrix, (width, height), desk, borderMode=cv2.BORDER_TRANSPARENT), matrix


def shadowed(pixels: Array, random: np.random.Generator, softness: float) -> Array:
    """Under the shadow of a phone or an arm, whose edge is blurred over `softness` of the picture."""
    shade = np.zeros((400, round(400 * pixels.shape[1] / pixels.shape[0])), np.float32)
    size = np.array(shade.shape[::-1])
    start = np.array([random.uniform(0.1, 0.9), 1.1]) * size
    end = random.uniform(0.3, 0.7, 2) * size
    cv2.line(shade, start.astype(int).tolist(), end.astype(int).tolist(), 1.0, int(random.uniform(0.2, 0.4) * size[0]))
    shade = cv2.resize(cv2.GaussianBlur(shade, (0, 0), softness * size.max()), pixels.shape[1::-1])
    return _lit(pixels, 1 - random.uniform(0.3, 0.55) * shade[..., None])


def under_lamp(pixels: Array, random: np.random.Generator) -> Array:
    """Under a warm lamp that stands to one side."""
    warmth = random.uniform(0.3, 1.3)
    places = positions((30, 40)) / (40, 30)
    falloff = 1 - random.uniform(0.1, 0.3) * ((places - random.uniform(0, 1, 2)) ** 2).sum(axis=2)
    light = falloff[..., None] * np.exp(-warmth * np.array([0, 0.4, 1]))
    return _lit(pixels, cv2.resize(light.astype(np.float32), pixels.shape[1::-1]))


def rippled(pixels: Array, random: np.random.Generator, depth: float) -> Array:
    """A page that wet paint has cockled. Its points move by up to `depth` of its width, and its light varies."""
    height, width = pixels.shape[:2]
    places = positions((height, width)).astype(np.float32)
    waves = []
    for _ in range(2):
        angle = random.uniform(0, np.pi)
        length = random.uniform(0.12, 0.3) * width
        along = places @ np.array([np.cos(angle), np.sin(angle)], np.float32)
        waves.append(np.sin(2 * np.pi * along / length + random.uniform(0, 2 * np.pi)))
    moved = (places + depth * width * np.dstack(waves)).astype(np.float32)
    warped = cv2.remap(pixels, moved, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return _lit(warped, 0.985 + 0.015 * waves[0][..., None])


def smudged(pixels: Array, random: np.random.Generator, count: int) -> Array:
    """With thumbprints of paint along the head and the sides of a page, where its code and markers are."""
    smudges = pixels.copy()
    (height, width) = pixels.shape[:2]
    for _ in range(count):
        x = random.uniform(0.5, 0.9)
        y = random.uniform(0.03, 0.17)
        if random.random() < 0.5:
            x = random.choice([0.02, 0.98])
            y = random.uniform(0.1, 0.9)
        radii = np.rint(random.uniform(0.012, 0.03, 2) * width).astype(int).tolist()
        color = random.integers(20, 200, 3).tolist()
        cv2.ellipse(smudges, (round(x * width), round(y * height)), radii, random.uniform(0, 180), 0, 360, color, -1)
    return np.asarray(cv2.addWeighted(smudges, 0.8, pixels, 0.2, 0))


def exposed(pixels: Array, factor: float) -> Array:
    """With so many times the light. What passes white is clipped."""
    return _lit(pixels, np.array(factor, np.float32))


def messaged(pixels: Array, side: int = 1600, quality: int = 70) -> Array:
    """As a messaging app passes a photo on: shrunk, and as a coarse JPEG."""
    image = Image.fromarray(pixels)
    data = io.BytesIO()
    image.thumbnail((side, side))
    image.save(data, "JPEG", quality=quality)
    return np.array(Image.open(data))


def _lit(pixels: Array, light: Array) -> Array:
    return np.asarray(from_linear(to_linear(pixels.astype(np.float32)) * light).round().clip(0, 255), np.uint8)


def _desk(width: int, height: int, random: np.random.Generator) -> Array:
    def streaks(across: int, down: int) -> Array:
        noise = random.normal(size=(down, across)).astype(np.float32)
        return np.asarray(cv2.resize(noise, (width, height), interpolation=cv2.INTER_CUBIC))

    grain = 1 + 0.1 * streaks(6, 40) + 0.07 * streaks(14, 220) + 0.04 * streaks(60, 600)
    desk = (grain[..., None] * np.array(_DESKS[random.integers(len(_DESKS))], np.float32)).clip(0, 255).astype(np.uint8)
    pan = max(width, height) // 25
    left = int(random.uniform(0, 0.6) * width)
    top = pan // 4
    for i in range(6):  # a row of pans from a paintbox
        corner = left + round(i * 1.2 * pan)
        cv2.rectangle(desk, (corner, top), (corner + pan, top + pan), random.integers(20, 230, 3).tolist(), -1)
    return desk
