"""A picture of exactly what was sampled."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image, ImageDraw, ImageFont, PngImagePlugin

from paintmix.color import rounded
from paintmix.files.disk import PathLike, as_path
from paintmix.files.saving import write_keeping

if TYPE_CHECKING:
    from .reading import Reading

_MARK = "paintmix overlay"
_SIDE = 1600
_SOUND, _BAD = "#ffffff", "#ff2020"


def draw_overlay(reading: Reading) -> Image.Image:
    """Each sampled box holds a dot of its measured colour. Cells to repaint are red, and crossed if left out."""
    image = Image.fromarray(reading.picture.pixels)
    zoom = _SIDE / max(image.size)
    image = image.resize((round(image.width * zoom), round(image.height * zoom)), reducing_gap=2)
    draw = ImageDraw.Draw(image)
    frame = reading.corners / reading.picture.scale * zoom
    _outline(draw, frame, "#00d0ff")
    for swatch, box in zip(reading.measurements, reading.boxes * zoom, strict=True):
        _outline(draw, box, _BAD if swatch.problem else _SOUND)
        radius = np.linalg.norm(box[0] - box[2]) / 8
        draw.circle(tuple(box.mean(axis=0)), radius, fill=rounded(swatch.color).hex, outline="#808080")
        for diagonal in (box[::2], box[1::2]) if swatch.flag else ():
            draw.line(diagonal.ravel().tolist(), _BAD, 3)
    for number, corner in enumerate(frame.clip(16, np.array(image.size) - 16), 1):
        draw.circle(tuple(corner), 15, fill="#00d0ff", outline="black")
        draw.text(tuple(corner), str(number), "black", ImageFont.load_default(22), anchor="mm")
    return image


def save_overlay(image: Image.Image, path: PathLike) -> None:
    """Write a picture as JPEG if its name says so, and else as PNG. Any file there but an overlay is set aside."""
    data, file = io.BytesIO(), as_path(path)
    if file.suffix.lower() in (".jpg", ".jpeg"):
        image.save(data, "JPEG", quality=90, comment=_MARK)
    else:
        text = PngImagePlugin.PngInfo()
        text.add_text("Software", _MARK)
        image.save(data, "PNG", compress_level=2, pnginfo=text)
    write_keeping({file: data.getvalue()}, made_again=_MARK.encode())


def _outline(draw: ImageDraw.ImageDraw, corners: np.ndarray, color: str) -> None:
    points = [*corners.ravel().tolist(), *corners[0].tolist()]
    draw.line(points, "black", 4, joint="curve")
    draw.line(points, color, 2, joint="curve")
