import struct
import sys
import zlib
from pathlib import Path

import cv2
import numpy as np
import pytest
import tifffile
from helpers import write
from PIL import Image, ImageOps

from paintmix import PaintmixError
from paintmix.calibration.science import colour_science
from paintmix.colorimetry import delta_e
from paintmix.files.images import read_image

CELLS = np.array([[(200, 55, 50), (35, 75, 150), (240, 220, 70)], [(30, 90, 70), (245, 245, 243), (85, 60, 40)]], "u1")
PIXELS = CELLS.repeat(32, axis=0).repeat(32, axis=1)


def assert_holds_the_cells(name):
    assert delta_e(read_image(name, 10**6).pixels[16::32, 16::32], CELLS).max() < 1


def icc_profile(space, gamma):
    """A minimal matrix profile."""
    colour = colour_science()
    rgb, d50 = colour.RGB_COLOURSPACES[space], (0.9642, 1, 0.8249)
    columns = colour.RGB_to_XYZ(np.eye(3), rgb, colour.XYZ_to_xy(d50), "Bradford")
    names = (b"rXYZ", b"gXYZ", b"bXYZ", b"wtpt")
    tags = {
        n: b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(v * 65536) for v in xyz))
        for n, xyz in zip(names, [*columns, d50], strict=True)
    }
    tags |= dict.fromkeys((b"rTRC", b"gTRC", b"bTRC"), b"curv\0\0\0\0" + struct.pack(">IHH", 1, round(gamma * 256), 0))
    table, body, start = struct.pack(">I", len(tags)), b"", 132 + 12 * len(tags)
    for name, data in tags.items():
        table, body = table + name + struct.pack(">II", start + len(body), len(data)), body + data
    header = struct.pack(">I4xI12s12x4s", start + len(body), 0x02100000, b"mntrRGB XYZ ", b"acsp")
    return header.ljust(128, b"\0") + table + body


@pytest.mark.parametrize(
    ("name", "mode"),
    [
        ("a.png", "RGB"),
        ("a.png", "P"),
        ("a.png", "RGBA"),
        ("a.jpg", "RGB"),
        ("a.jpg", "CMYK"),
        ("a.tif", "CMYK"),
        ("a.webp", "RGB"),
    ],
)
def test_formats_and_modes(name, mode):
    Image.fromarray(PIXELS).convert(mode, palette=Image.Palette.ADAPTIVE).save(
        name, **({} if "tif" in name else {"quality": 95, "lossless": True})
    )
    assert_holds_the_cells(name)


def test_sixteen_bits():
    deep = PIXELS.astype(np.uint16) * 257
    tifffile.imwrite("a.tif", deep)
    cv2.imwrite("a.png", deep[..., ::-1])
    assert_holds_the_cells("a.tif")
    assert_holds_the_cells("a.png")


@pytest.mark.parametrize("name", ["a.jpg", "a.png", "a.tif", "a.webp"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_exif_orientation(name, orientation):
    image = Image.fromarray(PIXELS)
    image.getexif()[274] = {6: 8, 8: 6}.get(orientation, orientation)  # the inverse
    stored, exif = ImageOps.exif_transpose(image), Image.Exif()
    exif[274] = orientation
    stored.save(name, exif=exif, **({} if "tif" in name else {"quality": 95, "lossless": True}))
    assert_holds_the_cells(name)


@pytest.mark.parametrize("space", ["Display P3", "Adobe RGB (1998)"])
def test_an_embedded_profile_is_honoured(space):
    light = colour_science().RGB_to_RGB(PIXELS / 255, "sRGB", space, apply_cctf_decoding=True)
    Image.fromarray(np.rint(light ** (1 / 2.2) * 255).astype("u1")).save("a.png", icc_profile=icc_profile(space, 2.2))
    assert_holds_the_cells("a.png")


def test_a_large_picture_is_averaged_down():
    Image.fromarray(PIXELS).save("a.png")
    picture = read_image("a.png", 400)
    assert (picture.scale, picture.pixels.shape) == (4, (16, 24, 3))


def test_what_cannot_be_read_is_refused_by_name(monkeypatch):
    Image.fromarray(PIXELS).convert("L").save("grey.png")
    Image.fromarray(PIXELS).save("whole.png")
    png = Path("whole.png").read_bytes()
    size = b"IHDR" + struct.pack(">II", 40_000, 40_000) + png[24:29]
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    for file, cause in (
        ("grey.png", "greyscale"),
        (write("cut.png", png[:150]), "truncated"),
        (write("text.png", "hello"), "not an image"),
        (write("scan.pdf", "%PDF-1.7"), "pdftoppm"),
        (write("vast.png", png[:12] + size + struct.pack(">I", zlib.crc32(size)) + png[33:]), "past the limit"),
        (write("a.heic", b"\0\0\0\x18ftypheic"), r"pip install.*heic"),
        ("absent.png", "no such file"),
    ):
        with pytest.raises(PaintmixError, match=f"{file}.*{cause}"):
            read_image(file, 10**6)
