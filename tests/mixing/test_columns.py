"""Columns of hex strings, and tables of red, green and blue."""

import numpy as np
import pandas as pd
import pytest

from paintmix import PaintmixError, brush, mix, predict_mix, to_latent

ONE = ["#00357b", "FCD300", "#f0a", " #102030 "]
OTHER = ["#fcd300ff", "rgb(200,30,40)", "#FFFFFF", "0,53,123"]
KINDS = {
    "object": lambda cells: pd.Series(cells, dtype=object),
    "string": lambda cells: pd.Series(cells, dtype="string"),
    "category": lambda cells: pd.Series(cells, dtype="category"),
    "numpy": np.array,
    "numpy of any length": lambda cells: np.array(cells, np.dtypes.StringDType()),
}


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_each_row_mixes_as_it_does_alone(kind):
    one = kind(ONE)
    other = kind(OTHER)
    pairs = list(zip(ONE, OTHER, strict=True))
    parts = pd.Series([1, 2, 3, 0.5])
    assert predict_mix(one, other).tolist() == [list(predict_mix(*pair)) for pair in pairs]
    singly = [mix(pair, [part, 1], model="pigment") for pair, part in zip(pairs, parts, strict=True)]
    assert mix([one, other], [parts, 1], model="pigment") == pytest.approx(np.array(singly), abs=1)
    assert brush(one, other, 0.4) == pytest.approx(np.array([brush(*pair, 0.4) for pair in pairs]), abs=1)
    assert to_latent(one) == pytest.approx(np.array([to_latent(cell) for cell in ONE]), rel=1e-4)


@pytest.mark.parametrize("scale", [None, 1, 65535])
def test_a_column_keeps_its_alpha_and_takes_a_scale(scale):
    cells = ["#00357b80", "#f0a8", "#fcd300", "00357b40"]
    singly = np.array([predict_mix(cell, "#ffffff", scale=scale, alpha=True) for cell in cells])
    assert predict_mix(np.array(cells), "#ffffff", scale=scale) == pytest.approx(singly, abs=(scale or 255) / 255)


def test_a_long_column_and_a_grid_are_read_cell_by_cell():
    pixels = np.random.default_rng(0).integers(256, size=(200, 200, 3), dtype=np.uint8)
    cells = np.array([[f"#{pixel.tobytes().hex()}" for pixel in row] for row in pixels])
    assert np.array_equal(mix([cells.T], model="pigment"), mix([pixels.transpose(1, 0, 2)], model="pigment"))
    cells[199, 7] = "#12345"
    with pytest.raises(PaintmixError, match=r"Cell \[199, 7\]: .*#12345"):
        mix([cells])


def test_an_empty_column_gives_no_rows():
    assert predict_mix(pd.Series([], dtype=object), "#fff").shape == (0, 3)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (None, "missing"),
        (np.nan, "missing"),
        (pd.NA, "missing"),
        ("", "missing"),
        (123456, "not text"),
        ("#00357g", "not a hex colour"),
        ("f0a", "not a colour"),
        ("#00357b0", "not a hex colour"),
        ("#00357bff0", "not a hex colour"),
        ("#00357\u0162", "not a hex colour"),
        ("Ultramarine Blue", "cannot hold names"),
    ],
)
def test_a_bad_cell_is_named_by_its_row(cell, cause):
    column = pd.Series(["#fff", cell], index=[10, 20], name="top", dtype=object)
    with pytest.raises(PaintmixError, match=rf"Row 20 \(at position 1\) of the column .top.: .*{cause}"):
        predict_mix(column, "#000")


@pytest.mark.parametrize("dtype", ["int64", "Int64", "UInt8", "float64", "Float64", object])
def test_a_table_of_levels_mixes_as_an_array_does(dtype):
    levels = np.random.default_rng(1).integers(256, size=(4, 3))
    table = pd.DataFrame(levels, columns=list("rgb")).astype(dtype)
    assert predict_mix(table, "#fcd300") == pytest.approx(predict_mix(levels, "#fcd300"), abs=0.6)
    assert brush(table, "#fcd300", 0.3) == pytest.approx(brush(levels, "#fcd300", 0.3), abs=0.6)


@pytest.mark.parametrize("dtype", ["Int64", "float64"])
@pytest.mark.parametrize("cell", [None, -1])
def test_a_bad_level_or_part_is_named_by_its_row(dtype, cell):
    table = pd.DataFrame({"r": [1, 2], "g": [30, cell], "b": [5, 6]}, dtype=dtype)
    with pytest.raises(PaintmixError, match=r"Row 1 of the column .g."):
        predict_mix(table, "#fff")
    with pytest.raises(PaintmixError, match=r"Row 1 of the column .g."):
        predict_mix("#000", "#fff", parts=(table.g, 1))


def test_a_frames_channels_are_taken_by_their_labels():
    frame = pd.DataFrame({"Unnamed: 0": [7], "B": [200], "green": [10], "R": [5]})
    assert predict_mix(frame, "#ffffff").tolist() == [list(predict_mix((5, 10, 200), "#ffffff"))]
    assert list(predict_mix(frame.iloc[0], "#ffffff")) == list(predict_mix((5, 10, 200), "#ffffff"))
    assert predict_mix(pd.Series({"blue": "#00f", "red": "#f00", "green": "#0f0"}), "#fff", parts=(1, 0))[0, 2] == 255
    for other in (pd.DataFrame({"L*": [50], "a*": [10], "b*": [20]}), frame.drop(columns="B")):
        with pytest.raises(PaintmixError, match="not sRGB"):
            predict_mix(other, "#ffffff")
