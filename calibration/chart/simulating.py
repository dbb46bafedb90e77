"""Simulated charts, for the demonstration, the tests and the benchmarks. Nothing here is real paint."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.color.colorimetry import Array, from_linear, to_linear
from paintmix.models import MODELS
from paintmix.optics.upsampling import BANDS
from paintmix.paints.palette import Palette

from .coherence import weights_of
from .geometry import SQUARE, between, project
from .layout import Cell, Layout
from .sheet_plan import BOX, SheetPlan

#: The sRGB level of a printed page's paper in a true scan.
_PAPER = 245
#: The sRGB level of a printed page's ink in a true scan.
_INK = 35
#: How far a brush strays from the edge of a box, in cells.
_UNTIDY = 0.04


@dataclass(frozen=True)
class Scene:
    """How a chart is painted and pictured. Lengths are in cells, unless they say otherwise."""

    cell: tuple[int, int] = (64, 64)  # pixels
    gutter: float = 0.12
    wobble: float = 0.02  # of each patch's place and edges
    spill: float = 0.0  # the share of cells that run over into a neighbour
    blots: float = 0.0  # the share with a blot or a pencil mark
    ruled: bool = False
    weave: float = 2.0  # levels
    grain: float = 0.0  # granulation, as a share of the paint's density
    noise: float = 1.5  # levels
    paper: tuple[int, int, int] = (245, 245, 243)
    margin: float = 0.8
    table: float = 0.0  # the margin beyond the paper
    table_color: tuple[int, int, int] = (110, 80, 55)
    skew: float = 0.0  # degrees
    perspective: float = 0.0  # how far the corners move, as a share of the picture
    vignette: float = 0.0  # the share of the light that is lost at the far corner
    cast: tuple[float, float, float] = (1.0, 1.0, 1.0)


def simulated_mixes(layout: Layout, palette: Palette, seed: int = 0) -> dict[Cell, Array]:
    """Colours from the pigment model, for paints of random strength mixed by an unsteady hand."""
    random = np.random.default_rng(seed)
    model = MODELS["pigment"]
    latents = np.array([model.encode_paint(palette[name]) for name in layout.paints]).T
    latents[: 2 * BANDS] *= np.exp(random.normal(0, 0.8, len(layout.paints)))
    weights = weights_of(layout)
    weights *= np.exp(random.normal(0, 0.1, weights.shape))
    weights /= weights.sum(axis=1, keepdims=True)
    return dict(zip(layout.cells, model.decode_array(latents @ weights.T, 0.5).clip(0, 255).T, strict=True))


def render(
    shape: Cell, colors: Mapping[Cell, Sequence[float] | Array], scene: Scene, seed: int = 0
) -> tuple[Array, Array]:
    """A picture of a chart with these cells, and the corners of its grid."""
    random = np.random.default_rng(seed)
    cell = np.array(scene.cell)
    size = np.rint((np.array(shape[::-1]) + 2 * scene.margin) * cell).astype(int)
    sheet = np.full((*size[::-1], 3), scene.paper, np.float32)

    def pixels(points: Array) -> Array:
        return np.asarray(np.rint((points + scene.margin) * cell).astype(np.int32))

    for row, column in np.ndindex(shape) if scene.ruled else ():
        cv2.polylines(sheet, [pixels(SQUARE + np.array([column, row]))], True, (150, 150, 150))
    origins = np.array(list(colors))[:, ::-1]
    edge = np.concatenate([np.linspace(SQUARE[i - 1], SQUARE[i], 4, endpoint=False) for i in range(4)]) - 0.5
    for origin, color in zip(origins, colors.values(), strict=True):
        outline = (
            edge * (1 - scene.gutter)
            + random.normal(0, scene.wobble, 2)
            + random.normal(0, scene.wobble / 2, edge.shape)
        )
        cv2.fillPoly(sheet, [pixels(origin + 0.5 + outline)], np.array(color, float).tolist())
    for origin, color in zip(origins, colors.values(), strict=True):
        if random.random() < scene.spill:
            spot = pixels(origin + 0.5 + edge[random.integers(len(edge))] * 0.95)
            cv2.circle(sheet, spot.tolist(), int(cell.min() * 0.14), np.array(color, float).tolist(), -1)
        if random.random() < scene.blots:
            spot, end = pixels(origin + random.uniform(0.25, 0.75, (2, 2))).tolist()
            thick = random.random() < 0.5
            cv2.line(
                sheet, spot, spot if thick else end, (50, 45, 45), max(1, int(cell.min() * (0.2 if thick else 0.02)))
            )
    sheet = _textured(sheet, scene, random)
    picture, matrix = _photographed(sheet, scene, random)
    return picture, project(matrix, pixels(SQUARE * shape[::-1]))


def paint_page(printed: Array, sheet: SheetPlan, colors: Mapping[Cell, Array], density: float, seed: int = 0) -> Array:
    """A printed page, at `density` pixels to a mm, on real paper and with its boxes filled by an unsteady hand."""
    random = np.random.default_rng(seed)
    page = np.rint(_INK + printed / 255 * (_PAPER - _INK)).astype(np.uint8)
    edge = np.concatenate([np.linspace(SQUARE[i - 1], SQUARE[i], 8, endpoint=False) for i in range(4)]) - 0.5
    for (row, column), color in colors.items():
        outline = edge * BOX + random.normal(0, _UNTIDY / 3, 2) + random.uniform(-_UNTIDY, _UNTIDY, edge.shape)
        points = (sheet.origin + (outline + np.array([column, row]) + 0.5) * sheet.cell) * density
        cv2.fillPoly(page, [np.rint(points).astype(np.int32)], np.array(color, float).tolist(), cv2.LINE_AA)
    return page


def _textured(sheet: Array, scene: Scene, random: np.random.Generator) -> Array:
    height, width = sheet.shape[:2]
    if scene.grain:
        steps = (max(2, scene.cell[0] // 16), scene.cell[0] // 2)
        grain = sum(cv2.resize(random.normal(size=(height // s + 2, width // s + 2)), (width, height)) for s in steps)
        paper = np.array(scene.paper, np.float32)
        sheet = paper * (sheet.clip(1) / paper) ** (1 + scene.grain * np.asarray(grain, np.float32))[..., None]
    weave = scene.weave * (np.sin(np.arange(height) * 1.1)[:, None] + np.sin(np.arange(width) * 1.1))
    return np.asarray(cv2.GaussianBlur(sheet, (0, 0), 0.7) + weave[..., None].astype(np.float32))


def _photographed(sheet: Array, scene: Scene, random: np.random.Generator) -> tuple[Array, Array]:
    size = np.array(sheet.shape[1::-1])
    cos = np.cos(np.radians(scene.skew))
    sin = np.sin(np.radians(scene.skew))
    corners = (SQUARE + random.uniform(-1, 1, (4, 2)) * scene.perspective) * size @ np.array([[cos, sin], [-sin, cos]])
    border = scene.table * np.array(scene.cell)
    corners += border - corners.min(axis=0)
    matrix = between(SQUARE * size, corners)
    width, height = np.rint(corners.max(axis=0) + border).astype(int).tolist()
    picture = cv2.warpPerspective(sheet, matrix, (width, height), borderValue=scene.table_color)
    if scene.vignette or scene.cast != (1, 1, 1):
        x, y = random.uniform(0.2, 0.8, 2)
        far = (np.linspace(0, 1, height)[:, None] - y) ** 2 + (np.linspace(0, 1, width) - x) ** 2
        picture = from_linear(to_linear(picture) * (1 - scene.vignette * far / far.max())[..., None] * scene.cast)
    picture += scene.noise * random.standard_normal(picture.shape, np.float32)
    return np.rint(picture.clip(0, 255)).astype(np.uint8), matrix
