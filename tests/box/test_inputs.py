"""Colours and arrays as other libraries hand them over."""

import numpy as np
import pandas as pd
import pytest
from coloraide.everything import ColorAll
from PIL import Image

from paintmix import PaintmixError, find_recipes, mix, predict_mix

IMAGE = np.random.default_rng(0).integers(256, size=(4, 4, 3), dtype=np.uint8)


@pytest.mark.parametrize(
    "text",
    [
        *("#233e99ff", "#29af", "rgba(35, 62, 153, 1)", "rgb(50% 20% 10% / 100%)", "hsl(220, 60%, 40%)"),
        *("hsl(0.6turn 60% 40%)", "hwb(120 20% 30%)", "lab(32 9 -46)", "lab(60% 20% 10%)", "lch(50 30 120deg)"),
        *("oklab(0.5 0.05 -0.1)", "oklch(62% 0.12 250)"),
    ],
)
def test_css_colours_are_read_as_coloraide_reads_them(text):
    assert mix([text], scale=1) == pytest.approx(ColorAll(text).convert("srgb").coords(), abs=0.002)


@pytest.mark.parametrize("text", ["hsl(220 60% 40% / 0.5)", "rgba(1,2,3,0.9)", "#2348"])
def test_a_colour_that_is_partly_transparent_keeps_its_alpha(text):
    assert 0 < mix([text]).a < 255


def test_a_malformed_css_colour_is_shown_how_to_be_written():
    with pytest.raises(PaintmixError, match=r"write it like oklch\("):
        mix(["oklch(0.5 0.1 20%)"])


def test_opaque_alpha_is_no_obstacle():
    opaque = Image.fromarray(IMAGE).convert("RGBA")
    assert mix([(35, 62, 153, 255)]) == (35, 62, 153)
    assert (mix([opaque]) == IMAGE).all()
    assert (mix([np.asarray(opaque)]) == IMAGE).all()


def test_a_mask_may_have_a_channel_axis():
    mask = np.linspace(0, 1, 16).reshape(4, 4)
    flat = predict_mix(IMAGE, "White", parts=(mask, 1 - mask))
    assert np.array_equal(predict_mix(IMAGE, "White", parts=(mask[..., None], 1 - mask[..., None])), flat)


def test_pandas_frames_and_series_are_arrays():
    frame = pd.DataFrame(IMAGE[0], columns=list("rgb"))
    parts = pd.Series([1, 2, 3, 4])
    expected = predict_mix(IMAGE[0], IMAGE[0, 0], parts=(parts.to_numpy(), 1))
    assert np.array_equal(predict_mix(frame, frame.iloc[0], parts=(parts, 1)), expected)


def test_sixteen_bit_colours_come_back_in_sixteen_bits():
    deep = predict_mix(IMAGE.astype(np.uint16) * 257, "White", scale=65535)
    assert deep.dtype == np.uint16
    assert deep / 257 == pytest.approx(predict_mix(IMAGE, "White"), abs=0.51)
    assert mix([(65535, 257, 0)], scale=65535).hex == "#ff0100"


def test_a_list_of_colours_is_a_palette():
    assert find_recipes("#234b96", ["#234b96", "#ffffff"])[0].parts == {"#234b96": 1}
    assert find_recipes("#234b96", [(35, 75, 150), (255, 255, 255)])[0].parts == {"#234b96": 1}


def test_a_column_of_colours_keeps_the_names_in_its_index():
    pandas = pytest.importorskip("pandas")
    colors = {"Lemon": "#f0dc46", "Cobalt": "#234b96"}
    assert mix(["Lemon", "Cobalt"], palette=pandas.Series(colors)) == mix(["Lemon", "Cobalt"], palette=colors)
