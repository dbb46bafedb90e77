"""Pictures of exactly what was sampled, or of what was found where nothing could be."""

from __future__ import annotations

import io

import numpy as np
from PIL import Image, ImageDraw, ImageFont, PngImagePlugin

from paintmix.color.colorimetry import Array
from paintmix.color.notation import rounded
from paintmix.io.disk import PathLike, as_path
from paintmix.io.images import Picture
from paintmix.io.saving import write_keeping

from .measuring import Reading
from .refusal import UnreadChartError

_MARK = "paintmix overlay"
_SIDE = 1600
_SOUND = "#ffffff"
_BAD = "#ff2020"
_FRAME = "#00d0ff"
_FOUND = "#ff30ff"


def draw_overlay(reading: Reading) -> Image.Image:
    """Each sampled box holds a dot of its measured colour. Cells to repaint are red, and crossed if left out."""
    image, zoom = _backdrop(reading.picture)
    draw = ImageDraw.Draw(image)
    frame = reading.corners / reading.picture.scale * zoom
    _outline(draw, frame, _FRAME)
    for swatch, box in zip(reading.measurements, reading.boxes * zoom, strict=True):
        _outline(draw, box, _BAD if swatch.problem else _SOUND)
        radius = np.linalg.norm(box[0] - box[2]) / 8
        draw.circle(tuple(box.mean(axis=0)), radius, fill=rounded(swatch.color).hex, outline="#808080")
        for diagonal in (box[::2], box[1::2]) if swatch.flag else ():
            draw.line(diagonal.ravel().tolist(), _BAD, 3)
    for number, corner in enumerate(frame.clip(16, np.array(image.size) - 16), 1):
        _number(draw, corner, number, 15)
    return image


def draw_found(picture: Picture, refusal: UnreadChartError) -> Image.Image:
    """The patches that were found in a refused picture, and the numbered blocks to choose from."""
    image, zoom = _backdrop(picture)
    draw = ImageDraw.Draw(image)
    for patch in refusal.patches:
        _outline(draw, patch * zoom, _FOUND)
    for number, block in enumerate(refusal.blocks, 1):
        _outline(draw, block * zoom, _FRAME)
        _number(draw, block.mean(axis=0) * zoom, number, 40)
    return image


def save_overlay(image: Image.Image, path: PathLike) -> None:
    """Write a picture as JPEG if its name says so, and else as PNG. Any file there but an overlay is set aside."""
    data = io.BytesIO()
    file = as_path(path)
    if file.suffix.lower() in (".jpg", ".jpeg"):
        image.save(data, "JPEG", quality=90, comment=_MARK)
    else:
        text = PngImagePlugin.PngInfo()
        text.add_text("Software", _MARK)
        image.save(data, "PNG", compress_level=2, pnginfo=text)
    write_keeping({file: data.getvalue()}, made_again=_MARK.encode())


def _backdrop(picture: Picture) -> tuple[Image.Image, float]:
    image = Image.fromarray(picture.pixels)
    zoom = _SIDE / max(image.size)
    return image.resize((round(image.width * zoom), max(1, round(image.height * zoom))), reducing_gap=2), zoom


def _number(draw: ImageDraw.ImageDraw, at: Array, number: int, radius: int) -> None:
    draw.circle(tuple(at), radius, fill=_FRAME, outline="black")
    draw.text(tuple(at), str(number), "black", ImageFont.load_default(1.5 * radius), anchor="mm")


def _outline(draw: ImageDraw.ImageDraw, corners: Array, color: str) -> None:
    points = [*corners.ravel().tolist(), *corners[0].tolist()]
    draw.line(points, "black", 4, joint="curve")
    draw.line(points, color, 2, joint="curve")
