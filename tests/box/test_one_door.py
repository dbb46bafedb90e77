"""Every call reads an image, and a colour on 0-1, in the same way."""

import numpy as np
import pytest
from PIL import ExifTags, Image

from paintmix import (
    Paint,
    PaintmixError,
    Palette,
    brush,
    find_recipes,
    from_latent,
    glaze,
    mix,
    plan_painting,
    preview,
    to_latent,
)
from paintmix.calibration import Measurement, Measurements, calibrate
from paintmix.io.images import read_reference

UPRIGHT = np.array([[(30, 30, 30)] * 4 + [(220, 220, 220)] * 2] * 2 + [[(120, 120, 120)] * 6] * 2, np.uint8)
READERS = {
    "mix": lambda image: mix([image], model="pigment"),
    "mix on 0-1": lambda image: 255 * mix([image], model="pigment", scale=1),
    "brush": lambda image: brush(image, "Viridian", 0.0),
    "latents": lambda image: from_latent(to_latent(image)),
    "glaze": lambda image: glaze("Viridian", image, thickness=0),
    "plan": lambda image: plan_painting(image, {"Black": "#101010", "White": "#f0f0f0"}).picture,
}


def turned(orientation, mode):
    Image.fromarray(np.rot90(UPRIGHT, {3: 2, 6: 1}[orientation])).convert(mode, palette=Image.Palette.ADAPTIVE).save(
        "turned.png", exif=exif_with(orientation)
    )
    return Image.open("turned.png")


def exif_with(orientation):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    return exif


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(("orientation", "mode"), [(3, "RGB"), (6, "RGBA"), (6, "LA"), (3, "P")])
def test_every_call_sees_an_image_upright_in_any_mode(reader, orientation, mode):
    assert abs(READERS[reader](turned(orientation, mode))[..., :3] - UPRIGHT.astype(float)).max() < 8


def test_a_preview_and_a_mask_lie_on_the_image_that_they_came_from():
    image = turned(6, "RGB")
    assert np.array_equal(brush(image, preview(image, "zorn"), 1.0), preview(image, "zorn"))
    assert np.array_equal(brush(image, "Viridian", image.convert("L")), brush(UPRIGHT, "Viridian", UPRIGHT[..., 0]))


@pytest.mark.parametrize("samples", [np.float32(0.6), np.float32(153), np.int32(153), np.int32(153 * 257)])
def test_a_picture_of_floats_or_wide_numbers_keeps_its_grey(samples):
    Image.fromarray(np.full((3, 3), samples)).save("grey.tif")
    assert read_reference("grey.tif").pixels[0, 0].tolist() == [153] * 3
    assert mix([Image.open("grey.tif")], model="pigment")[0, 0].tolist() == [153] * 3


@pytest.mark.parametrize(("odd", "cause"), [(np.nan, "finite"), (-0.2, "finite"), (3.5, "HDR")])
def test_floats_on_no_known_scale_are_refused(odd, cause):
    Image.fromarray(np.array([[0.4, 0.5, odd]], np.float32)).save("odd.tif")
    with pytest.raises(PaintmixError, match=cause):
        read_reference("odd.tif")


@pytest.mark.parametrize(
    "call",
    [
        lambda: mix(["a", "b"], palette={"a": (0.2, 0.3, 0.7), "b": (1.0, 0.9, 0.1)}, scale=1),
        lambda: mix(["a", "b"], palette={"a": (0, 0, 1), "b": (1, 1, 0)}, scale=1),
        lambda: mix([Paint("a", (0.2, 0.3, 0.7)), "#ffffff"]),
        lambda: find_recipes("#808080", Palette([Paint("a", (0.2, 0.3, 0.7)), Paint("b", (1.0, 0.9, 0.1))])),
        lambda: Palette({"a": (0.2, 0.3, 0.7), "b": "#ffffff"}),
        lambda: calibrate(Measurements((Measurement({"a": 1}, (0.2, 0.3, 0.7)), Measurement({"b": 1}, "#ffffff")))),
        lambda: calibrate(Measurements((Measurement({"a": 1}, (0, 0, 1)), Measurement({"b": 1}, (1, 1, 0))))),
    ],
)
def test_colours_on_0_to_1_are_never_taken_for_black(call):
    with pytest.raises(PaintmixError, match="Multiply"):
        call()


def test_one_paint_may_be_nearly_black():
    assert mix(["a"], palette=[Paint("a", (1.0, 1.0, 0.5)), Paint("b", (200, 9, 9))]) == (1, 1, 0)


def test_a_measurement_takes_a_dict_and_hex_and_names_nan():
    swatches = [Measurement({"a": 1}, "#204080"), Measurement({"b": 1}, "#f0e040")]
    profile = calibrate(Measurements((*swatches, Measurement({"a": 1, "b": 2}, "#609050"))), models="pigment")
    assert profile.measured([("a", 1), ("b", 2)]).hex == "#609050"
    with pytest.raises(PaintmixError, match=r"measurement 3.*nan"):
        calibrate(Measurements((*swatches, Measurement({"a": 1, "b": 2}, (90, np.nan, 80)))))


def test_a_number_in_a_name_is_not_dropped():
    with pytest.raises(PaintmixError, match="holds the number 8"):
        mix(["PW6 8", "Viridian"])
