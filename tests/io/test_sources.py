"""Every reader takes a path, a stream, bytes, or the thing in memory, and reads each alike."""

import io
import pydoc
import struct
import warnings
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import FIXTURES, PAINTS, chart, scan, write
from PIL import Image

from paintmix import (
    Color,
    PaintmixError,
    calibration,
    find_recipes,
    gslc,
    limits,
    load_palette,
    load_profile,
    mix,
    plan_painting,
    predict_mix,
)
from paintmix.calibration import Measurements, calibrate, read_chart, read_measurements
from paintmix.calibration.chart.layout import read_layout
from paintmix.io.images import read_image
from paintmix.planning.photo import framed

TABLE = "name,hex\nBleu d’été,#6ea0e1\nSand; warm,#d9c08c\n"
TWO = [("Bleu d’été", "#6ea0e1"), ("Sand; warm", "#d9c08c")]


class Trickle:
    """A stream that cannot seek, and gives little at a time, as a socket does."""

    def __init__(self, data):
        self.rest = data

    def read(self, size):
        chunk, self.rest = self.rest[:997], self.rest[997:]
        return chunk


def listed(source, **options):
    return [(paint.name, paint.color and paint.color.hex) for paint in load_palette(source, **options)]


def encoded(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def zipped(name, text):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, text)
    return file.getvalue()


@pytest.mark.parametrize("wrap", [bytes, bytearray, memoryview, io.BytesIO, Trickle])
def test_bytes_in_any_form_read_as_their_file_does(wrap):
    assert listed(wrap(TABLE.encode("utf-16"))) == TWO
    for name, read in (("profile-v3.json", load_profile), ("measurements-v1.csv", read_measurements)):
        text = type(read(FIXTURES / name)).to_json if name.endswith("json") else Measurements.to_csv
        assert text(read(wrap((FIXTURES / name).read_bytes()))) == text(read(FIXTURES / name))


def test_text_is_not_decoded_again_and_its_stream_stays_open():
    stream = io.StringIO("passed over\n" + TABLE)
    stream.readline()
    assert listed(stream, encoding="cp1250") == TWO
    assert not stream.closed
    with pytest.raises(PaintmixError, match=r"the stream: .*seek"):
        load_palette(stream)


def test_a_stream_that_cannot_be_read_is_named():
    write("old.csv", TABLE.encode("cp1252"))
    with open("old.csv", encoding="utf-8") as stream, pytest.raises(PaintmixError, match=r'old\.csv: .*"rb"'):
        load_palette(stream)
    with pytest.raises(PaintmixError, match="closed file"):
        load_palette(stream)


def test_an_endless_stream_stops_at_the_limit():
    class Endless:
        def read(self, size):
            return b"a" * size

    with pytest.raises(PaintmixError, match=f"limit of {limits.FILE_BYTES:,}"):
        load_palette(Endless())


@pytest.mark.parametrize(
    "data",
    [
        struct.pack(">7H", 1, 1, 0, 65535, 0, 0, 0),
        zipped("colorset.xml", '<ColorSet><ColorSetEntry><RGB r="1" g="0" b="0"/></ColorSetEntry></ColorSet>'),
        zipped("Swatches.json", '[{"swatches": [{"hue": 0, "saturation": 1, "brightness": 1}]}]'),
    ],
    ids=["aco", "kpl", "swatches"],
)
def test_swatches_with_no_file_name_are_told_by_their_content(data):
    assert listed(data) == [("#ff0000", "#ff0000")]


FRAME = pd.DataFrame(TWO, columns=["name", "hex"])
FRAMES = {
    "plain": FRAME,
    "filtered": FRAME.set_axis([7, 3]),
    "named index": FRAME.set_index("name"),
    "index and column": FRAME.set_index("name", drop=False),
    "unnamed index": FRAME.set_index("name").rename_axis(None),
    "two indices": FRAME.assign(brand="Ours").set_index(["brand", "name"]),
    "categories": FRAME.astype("category"),
    "no labels": pd.DataFrame(TWO),
    "gaps": FRAME.assign(code=[np.nan, None], pigment=pd.array([pd.NA, pd.NA], "string")).reindex([0, 5, 1]),
    "numbers": FRAME[["name"]].assign(r=[110, 217], g=np.float32([160, 192]), b=pd.array([225, 140], "Int64")),
    "tuples": FRAME[["name"]].assign(color=[Color(110, 160, 225), np.array([217, 192, 140])]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_a_dataframe_is_a_palette(frame):
    assert listed(frame) == TWO


def test_floats_on_0_to_1_are_refused_even_if_all_are_whole():
    with pytest.raises(PaintmixError, match="Multiply them by 255"):
        load_palette(FRAME[["name"]].assign(r=[0.0, 1.0], g=[0.0, 1.0], b=[1.0, 0.0]))


def test_whole_numbers_beside_a_gap_stay_whole():
    assert [paint.code for paint in load_palette(FRAME.assign(code=[599, np.nan]))] == ["599", ""]


@pytest.mark.parametrize("make", [lambda: FRAME, lambda: io.StringIO(TABLE), TABLE.encode])
def test_palette_arguments_take_what_load_palette_does(make):
    assert find_recipes("#d9c08c", make())[0].parts == {"Sand; warm": 1}
    assert mix(["Sand; warm"], palette=make()).hex == "#d9c08c"


def test_a_dataframe_holds_measurements():
    file = FIXTURES / "measurements-v1.csv"
    assert read_measurements(pd.read_csv(file)) == read_measurements(file)
    by_column = pd.DataFrame({"Cobalt": [1, 1], "White": [np.nan, 4], "hex": ["#234b96", "#8fa9d6"]})
    by_dict = pd.DataFrame({"recipe": [{"Cobalt": 1}, {"Cobalt": 1, "White": 4}], "hex": by_column.hex})
    for frame in (by_column, by_dict):
        assert [dict(each.parts) for each in read_measurements(frame)] == [{"Cobalt": 1}, {"Cobalt": 1, "White": 4}]
    with pytest.raises(PaintmixError, match=r"the DataFrame, line 3: .*no colour"):
        read_measurements(by_column.assign(hex=["#234b96", None]))


def test_a_layouts_first_row_is_not_lost_to_a_header():
    file = write("tints.csv", "Cobalt,Cobalt + White\nWhite,\n")
    assert read_layout(pd.read_csv(file, header=None), PAINTS) == read_layout(file, PAINTS)
    with pytest.raises(PaintmixError, match="header=None"):
        read_layout(pd.read_csv(file), PAINTS)


def test_a_chart_in_memory_refits_a_matrix_that_gslc_alone_can_use():
    grid, colors = chart()
    scan(grid, colors)
    on_disk = read_chart("scan.png", PAINTS.names)
    layout = pd.read_csv(io.StringIO(grid.to_csv()), header=None)
    with Image.open("scan.png") as image:
        in_memory = read_chart(np.asarray(image), io.StringIO("\n".join(PAINTS.names)), layout)
        with pytest.raises(PaintmixError, match="greyscale"):
            read_chart(image.convert("L"), 6)
    assert [(each.parts, each.color) for each in in_memory] == [(each.parts, each.color) for each in on_disk]
    profile = calibrate(in_memory, models=["gslc-rgb", "gslc-xyz"])
    assert profile.matrix().is_refitted
    assert profile.matrix().sigma == profile.fit("gslc-rgb").regression.matrix_sigma
    for model, alone in (("gslc-rgb", gslc.mix_rgb), ("gslc-xyz", gslc.mix_xyz)):
        for c1, c2 in np.random.default_rng(0).integers(0, 256, (50, 2, 3)).tolist():
            mixed = alone(c1, c2, profile.matrix(model).theta)
            assert tuple(map(round, mixed)) == predict_mix(c1, c2, profile=profile, model=model)


def test_a_refit_that_is_no_better_gives_the_published_matrix():
    rows = ["recipe,r,g,b"]
    for one in PAINTS:
        for other in PAINTS:
            color = one.rgb if one == other else gslc.mix_rgb(one.rgb, other.rgb)
            rows.append(f"{one.name} + {other.name}," * (one != other) or f"{one.name},")
            rows[-1] += ",".join(map(str, color))
    profile = calibrate(read_measurements(io.StringIO("\n".join(rows))), models="gslc-rgb")
    matrix = profile.matrix()
    assert (matrix.is_refitted, matrix.theta, matrix.sigma) == (False, gslc.THETA_RGB, gslc.SIGMA_RGB)
    assert profile.fit().regression.matrix != gslc.THETA_RGB


def test_a_profile_takes_a_recipes_parts(profile):
    assert profile.measured({"Lemon": 2, "Cobalt": 2}) == profile.measured([("Cobalt", 1), ("Lemon", 1)]) is not None
    assert profile.within_painted({"Lemon": 1, "Cobalt": 1})
    assert not profile.within_painted({"Lemon": 99, "Cobalt": 1})


def test_a_stream_is_read_once_though_a_crop_needs_its_pixels_twice():
    data = encoded(Image.linear_gradient("L").resize((1500, 1000)).convert("RGB"), "JPEG")
    crop = (0, 500, 100, 600)
    picture, _ = framed(Trickle(data), crop, None)
    assert picture.pixels.shape == (100, 100, 3)
    assert np.array_equal(picture.pixels, framed(write("a.jpg", data), crop, None)[0].pixels)


def test_a_picture_whose_file_was_closed_is_refused():
    with Image.open(FIXTURES / "landscape.png") as image:
        pass
    with pytest.raises(PaintmixError, match="closed"):
        plan_painting(image, "zorn")


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "WEBP"])
def test_pillow_does_not_warn_of_a_large_picture_and_its_settings_stay(kind, monkeypatch):
    data = encoded(Image.new("RGB", (120, 90), "teal"), kind)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 9_000)
    with warnings.catch_warnings(action="error"):
        filters = list(warnings.filters)
        assert read_image(data, 10**6).pixels.shape == (90, 120, 3)
        assert (warnings.filters, Image.MAX_IMAGE_PIXELS) == (filters, 9_000)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 5_000)
    with pytest.raises(PaintmixError, match="smaller copy"):
        read_image(data, 10**6)


def test_a_jpeg_past_the_limit_is_read_if_it_can_be_decoded_smaller(monkeypatch):
    photo = Image.new("RGB", (400, 300), "teal")
    monkeypatch.setattr(limits, "IMAGE_PIXELS", 100_000)
    picture = read_image(encoded(photo, "JPEG"), 7_500)
    assert (picture.pixels.shape, picture.scale) == ((75, 100, 3), 4)
    for data in (encoded(photo, "JPEG", progressive=True), encoded(photo, "PNG")):
        with pytest.raises(PaintmixError, match="plenty for a photo"):
            read_image(data, 7_500)


@pytest.mark.parametrize("has_extra", [True, False])
def test_help_lists_the_calibration_calls(has_extra, monkeypatch):
    if not has_extra:
        monkeypatch.setattr(calibration, "_LIBRARIES", ("not_installed",))
        with pytest.raises(PaintmixError, match='"calibration" extra'):
            calibration.read_chart("scan.png")
    shown = pydoc.render_doc(calibration, renderer=pydoc.plaintext)
    for name in ("calibrate", "read_chart", "read_measurements"):
        assert name in dir(calibration)
        assert f"    {name}(" in shown


def test_a_files_text_is_not_taken_for_its_path():
    with pytest.raises(PaintmixError, match="StringIO") as refused:
        load_palette("name,hex\n" + "Sky,#6ea0e1\n" * 500)
    assert len(str(refused.value)) < 250
