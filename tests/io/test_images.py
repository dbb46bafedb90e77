import struct
import sys
import zlib
from pathlib import Path

import cv2
import numpy as np
import pytest
import tifffile
from helpers import write
from PIL import Image, ImageOps, PngImagePlugin
from without_colour import colour

from paintmix import PaintmixError, mix
from paintmix.color.colorimetry import delta_e
from paintmix.io.images import read_image

CELLS = np.array([[(200, 55, 50), (35, 75, 150), (240, 220, 70)], [(30, 90, 70), (245, 245, 243), (85, 60, 40)]], "u1")
PIXELS = CELLS.repeat(32, axis=0).repeat(32, axis=1)


def assert_holds_the_cells(name, within=1):
    assert delta_e(read_image(name, 10**6).pixels[16::32, 16::32], CELLS).max() < within


def icc_profile(space, gamma):
    """A minimal matrix profile."""
    rgb = colour.RGB_COLOURSPACES[space]
    d50 = (0.9642, 1, 0.8249)
    columns = colour.RGB_to_XYZ(np.eye(3), rgb, colour.XYZ_to_xy(d50), "Bradford")
    names = (b"rXYZ", b"gXYZ", b"bXYZ", b"wtpt")
    tags = {
        n: b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(v * 65536) for v in xyz))
        for n, xyz in zip(names, [*columns, d50], strict=True)
    }
    tags |= dict.fromkeys((b"rTRC", b"gTRC", b"bTRC"), b"curv\0\0\0\0" + struct.pack(">IHH", 1, round(gamma * 256), 0))
    table = struct.pack(">I", len(tags))
    body = b""
    start = 132 + 12 * len(tags)
    for name, data in tags.items():
        table = table + name + struct.pack(">II", start + len(body), len(data))
        body = body + data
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


DEEP = PIXELS.astype(np.uint16) * 256 + 128  # the low byte differs from the high, so that a swap shows


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("compression", [None, "zlib"])
@pytest.mark.parametrize("planar", [False, True])
def test_a_sixteen_bit_tiff_in_any_byte_order_and_arrangement(order, compression, planar):
    layout = {"data": np.moveaxis(DEEP, 2, 0), "planarconfig": "separate"} if planar else {"data": DEEP}
    tifffile.imwrite("a.tif", byteorder=order, compression=compression, photometric="rgb", **layout)
    assert_holds_the_cells("a.tif")


def test_a_sixteen_bit_png():
    cv2.imwrite("a.png", DEEP[..., ::-1])
    assert_holds_the_cells("a.png")


def in_space(space, encode=None):
    encode = encode or colour.models.eotf_inverse_sRGB
    light = colour.RGB_to_RGB(PIXELS / 255, "sRGB", space, "Bradford", apply_cctf_decoding=True)
    return Image.fromarray(np.rint(encode(light.clip(0, 1)) * 255).astype("u1"))


def save_with_chunks(image, **chunks):
    """Spliced in after the header, since older Pillows drop the chunks that they do not know."""
    image.save("a.png")
    plain = Path("a.png").read_bytes()
    header_end = 33
    with open("a.png", "wb") as file:
        file.write(plain[:header_end])
        for kind, data in chunks.items():
            PngImagePlugin.putchunk(file, kind.encode(), data)
        file.write(plain[header_end:])


@pytest.mark.parametrize(
    ("space", "codes", "encode"),
    [
        ("Display P3", (12, 13), lambda light: colour.models.eotf_inverse_sRGB(light)),
        ("ITU-R BT.2020", (9, 14), lambda light: colour.models.oetf_BT709(light)),
        ("ITU-R BT.2020", (9, 4), lambda light: light ** (1 / 2.2)),
    ],
)
def test_a_png_that_names_its_space_in_cicp(space, codes, encode):
    save_with_chunks(in_space(space, encode), cICP=bytes([*codes, 0, 1]))
    assert_holds_the_cells("a.png")


def test_a_png_that_gives_its_primaries_and_gamma():
    adobe = colour.RGB_COLOURSPACES["Adobe RGB (1998)"]
    chrm = struct.pack(">8I", *(round(v * 1e5) for v in (*adobe.whitepoint, *adobe.primaries.ravel())))
    save_with_chunks(in_space(adobe, adobe.cctf_encoding), cHRM=chrm, gAMA=struct.pack(">I", 45471))
    assert_holds_the_cells("a.png")


def test_an_avif_that_names_display_p3():
    pytest.importorskip("PIL._avif")
    in_space("Display P3").save("a.avif", quality=100, subsampling="4:4:4")
    write("a.avif", Path("a.avif").read_bytes().replace(b"colrnclx\0\1", b"colrnclx\0\x0c"))
    assert_holds_the_cells("a.avif", within=2.5)  # its 8-bit YCbCr rounds; read as sRGB it is 4 off


def test_a_camera_jpeg_marked_as_adobe_rgb():
    adobe = colour.RGB_COLOURSPACES["Adobe RGB (1998)"]
    exif = Image.Exif()
    exif[0x8769] = {0xA001: 0xFFFF, 0xA005: {1: "R03"}}
    in_space(adobe, adobe.cctf_encoding).save("a.jpg", quality=98, exif=exif)
    assert_holds_the_cells("a.jpg")


def test_hdr_is_refused_by_name():
    save_with_chunks(Image.fromarray(PIXELS), cICP=bytes([9, 16, 0, 1]))
    with pytest.raises(PaintmixError, match=r"HDR picture \(PQ\)"):
        read_image("a.png", 10**6)


def test_a_png_with_megabytes_of_text():
    save_with_chunks(Image.fromarray(PIXELS), zTXt=b"History\0\0" + zlib.compress(b"edit " * 600_000))
    assert_holds_the_cells("a.png")


def test_transparency_is_laid_on_white_and_marked():
    Image.fromarray(np.array([[(10, 20, 30, 0), (0, 0, 0, 128), (10, 20, 30, 255)]], "u1")).save("a.png")
    picture = read_image("a.png", 100)
    assert picture.pixels.tolist() == [[[255, 255, 255], [127, 127, 127], [10, 20, 30]]]
    assert picture.opaque.tolist() == [[False, False, True]]


def test_running_out_of_memory_is_not_blamed_on_the_file(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    Image.fromarray(PIXELS).save("a.png")
    monkeypatch.setattr(Image.Image, "crop", exhausted)
    with pytest.raises(MemoryError):
        read_image("a.png", 100)


def test_a_pillow_image_is_mixed_in_the_colours_of_its_profile():
    image = in_space("Display P3", lambda light: light ** (1 / 2.2))
    image.info["icc_profile"] = icc_profile("Display P3", 2.2)
    assert delta_e(mix([image]), PIXELS).max() < 1


@pytest.mark.parametrize("name", ["a.jpg", "a.png", "a.tif", "a.webp"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_exif_orientation(name, orientation):
    image = Image.fromarray(PIXELS)
    image.getexif()[274] = {6: 8, 8: 6}.get(orientation, orientation)  # the inverse
    stored = ImageOps.exif_transpose(image)
    exif = Image.Exif()
    exif[274] = orientation
    stored.save(name, exif=exif, **({} if "tif" in name else {"quality": 95, "lossless": True}))
    assert_holds_the_cells(name)


@pytest.mark.parametrize("space", ["Display P3", "Adobe RGB (1998)"])
def test_an_embedded_profile_is_honoured(space):
    light = colour.RGB_to_RGB(PIXELS / 255, "sRGB", space, apply_cctf_decoding=True)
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
