"""The reference photo, which Match and Plan share, and the copy of it that outlasts its file."""

from __future__ import annotations

import hashlib
import io
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError
from paintmix.gslc import Vector
from paintmix.io.disk import as_path, read_bytes, reading
from paintmix.io.images import Picture
from paintmix.planning.photo import WORKING_PIXELS, as_picture, reduced

from .store import WHOLE_PHOTO, Painting

COPY_NAME = "studio.photo.png"
ZOOMS = (1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24)


class Reference(NamedTuple):
    """A photo just read: its pixels, those as a PNG, and the settings that its plan starts with."""

    picture: Picture
    copy: bytes
    painting: Painting


def open_reference(path: str) -> Reference:
    """Read a photo, and make the copy that the studio keeps.

    The copy is made from the pixels alone, so it has no metadata. Its alpha says which of them are opaque.
    """
    picture = reduced(as_picture(path, 2 * WORKING_PIXELS), 2 * WORKING_PIXELS)
    copy = io.BytesIO()
    image = Image.fromarray(picture.pixels)
    if picture.opaque is not None:
        image.putalpha(Image.fromarray(picture.opaque))
    image.save(copy, "PNG", compress_level=1)
    data = copy.getvalue()
    return Reference(picture, data, Painting(str(as_path(path).absolute()), hashlib.sha256(data).hexdigest()))


def read_copy(folder: Path, painting: Painting) -> Picture:
    """Read the studio's copy of a photo. Its pixels are those that `open_reference` gave, so the plan is the same."""
    with reading(folder / COPY_NAME) as file:
        data = read_bytes(file)
        if hashlib.sha256(data).hexdigest() != painting.digest:
            raise PaintmixError("it is damaged.")
        try:
            image = Image.open(io.BytesIO(data), formats=["PNG"])
            opaque = np.asarray(image.getchannel("A")) > 0 if image.mode == "RGBA" else None
            return Picture(np.asarray(image.convert("RGB")), opaque=opaque)
        except (OSError, ValueError):
            raise PaintmixError("it is damaged.") from None


class Viewpoint:
    """The zoom and the cursor on a photo.

    `centre` is the place in the middle of the screen, and `place` the cursor's. Both are fractions of the photo.
    """

    def __init__(self, view: Vector = WHOLE_PHOTO) -> None:
        self.restore(view)

    def restore(self, view: Vector) -> None:
        """Go back to a view that `kept` gave."""
        x, y, share = view
        self.zoom: float = min(ZOOMS, key=lambda zoom: abs(1 / zoom - share))
        self.centre: Array = np.array([x, y])
        self.place: Array = np.array([x, y])

    def kept(self) -> Vector:
        """The cursor's place, and the share of the photo that is in sight."""
        return float(self.place[0]), float(self.place[1]), 1 / self.zoom
