"""Colours as other people's specifications define them: CSS Color 4, Krita's profiles, 16-bit pictures and AVIF."""

import struct
import zipfile
import zlib
from pathlib import Path

import coloraide
import numpy as np
import pytest
import tifffile
from PIL import Image
from test_images import icc_profile

from paintmix import PaintmixError, load_palette
from paintmix.color.colorimetry import to_linear
from paintmix.color.notation import from_notation
from paintmix.io.images import read_image

DARKS = np.array([[(18, 9, 14), (5, 22, 30), (200, 120, 40)]] * 2, "u1")
LINEAR = np.rint(to_linear(DARKS.astype(float)) * 65535).astype("u2")
SPACES = ["srgb", "srgb-linear", "display-p3", "a98-rgb", "prophoto-rgb", "rec2020", "xyz", "xyz-d50", "xyz-d65"]


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("channels", ["0.4 35% 0.3", "0.02 0.025 0.02"])
def test_css_color_function(space, channels):
    text = f"color({space} {channels})"
    assert from_notation(text) == pytest.approx([255 * v for v in coloraide.Color(text).convert("srgb")[:3]], abs=0.05)


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("lch(60 -20 100)", "lch(60 0 0)"),
        ("oklch(0.5 -0.1 30)", "oklch(0.5 0 0)"),
        ("lab(120 -40 0)", "lab(100 -40 0)"),
        ("rgb(255.3 -0.2 9)", "#ff0009"),
        ("color(srgb 1.2 0 -1)", "#ff0000"),
    ],
)
def test_css_clamps(text, same):
    assert from_notation(text) == pytest.approx(from_notation(same))


@pytest.mark.parametrize("text", ["color()", "color(cmyk 0 0 0)", "color(srgb 1 0)", "rgb(2550 0 0)"])
def test_css_that_is_no_colour(text):
    with pytest.raises(PaintmixError):
        from_notation(text)


@pytest.mark.parametrize(("curve", "level"), [("srgbtrc", 128), ("g10", 188), ("g18", 146), ("labl", 119)])
def test_kritas_curves(curve, level):
    color = f'<RGB r="0.5001" g="0" b="1" space="sRGB-elle-V2-{curve}.icc"/>'
    with zipfile.ZipFile("p.kpl", "w") as zipped:
        zipped.writestr("colorset.xml", f'<Colorset><ColorSetEntry name="A">{color}</ColorSetEntry></Colorset>')
    assert load_palette("p.kpl")["A"].color == (level, 0, 255)


def deep_png(pixels, kind, data):
    height, width, channels = pixels.shape
    chunks = [
        (b"IHDR", struct.pack(">IIBB3x", width, height, 16, {1: 0, 3: 2, 4: 6}[channels])),
        (kind, data),
        (b"IDAT", zlib.compress(b"".join(b"\0" + row.astype(">u2").tobytes() for row in pixels))),
        (b"IEND", b""),
    ]
    body = b"".join(struct.pack(">I", len(d)) + k + d + struct.pack(">I", zlib.crc32(k + d)) for k, d in chunks)
    Path("a.png").write_bytes(b"\x89PNG\r\n\x1a\n" + body)
    return "a.png"


@pytest.mark.parametrize(
    "chunk",
    [
        (b"gAMA", struct.pack(">I", 100_000)),
        (b"cICP", bytes([1, 8, 0, 1])),
        (b"iCCP", b"linear\0\0"),
    ],
    ids=lambda chunk: chunk[0].decode(),
)
def test_a_linear_16_bit_png_keeps_its_dark_colours(chunk):
    if chunk[0] == b"iCCP":  # made here, since the test is skipped where colour-science is missing
        chunk = (b"iCCP", chunk[1] + zlib.compress(icc_profile("sRGB", 1)))
    opaque = np.dstack([LINEAR, np.full((2, 3), 65535)])
    for pixels, expected in [(LINEAR, DARKS), (opaque, DARKS), (LINEAR[..., :1], DARKS[..., [0, 0, 0]])]:
        assert read_image(deep_png(pixels, *chunk), 100, allow_grey=True).pixels.tolist() == expected.tolist()


@pytest.mark.parametrize("options", [{}, {"byteorder": ">"}, {"compression": "zlib"}])
def test_a_linear_16_bit_tiff_too(options):
    tifffile.imwrite("a.tif", LINEAR, photometric="rgb", iccprofile=icc_profile("sRGB", 1), **options)
    assert read_image("a.tif", 100).pixels.tolist() == DARKS.tolist()


def test_a_pillow_without_avif_is_named_as_the_cause(monkeypatch):
    Path("a.avif").write_bytes(b"\0\0\0\x1cftypavif\0\0\0\0avifmif1miaf")
    Image.init()
    monkeypatch.delitem(Image.OPEN, "AVIF", raising=False)
    with pytest.raises(PaintmixError, match=r"Pillow cannot read.*pillow>=11\.3"):
        read_image("a.avif", 100)
