"""Painters' own photos. These tests are skipped where the photos are not at hand."""

import numpy as np
import pytest

from paintmix import PaintmixError
from paintmix.calibration import calibrate, read_chart
from paintmix.color.colorimetry import delta_e

CORNERS = {
    "tint-ladder": "63,52 2617,38 2565,1958 63,1947",
    "sketchbook-on-desk": "133,46 520,46 527,309 127,314",
    "uneven-columns": "105,279 2472,198 2467,1827 93,1827",
    "value-ladders": "14,192 398,187 407,582 18,577",
    "tints-and-shades": "14,79 2992,95 2992,2141 27,2141",
    "two-paint-ladders": "66,44 1100,40 1144,583 79,583",
}


def differences(*readings):
    return delta_e(*([swatch.color for swatch in reading] for reading in readings))


@pytest.mark.parametrize("name", CORNERS)
def test_a_photo_reads_unaided_as_it_does_by_its_corners(real_data, name):
    photo = real_data / f"charts/{name}.jpg"
    layout = real_data / f"charts/{name}.layout.csv"
    stated = {"layout": layout} if layout.exists() else {"paints": 6, "layout": "lower"}
    assert (
        differences(read_chart(photo, **stated), read_chart(photo, corners=CORNERS[name].split(), **stated)).max() < 3
    )


@pytest.mark.parametrize("damage", ["shadow", "warm-lamp", "tilted-on-desk"])
def test_simulated_damage_is_undone(real_data, damage):
    clean, damaged = (
        read_chart(real_data / f"charts/{name}.jpg", layout=real_data / "charts/tint-ladder.layout.csv")
        for name in ("tint-ladder", f"simulated-{damage}")
    )
    assert np.quantile(differences(clean, damaged), 0.9) < 3


def test_a_chart_with_no_white_cell_is_fitted(real_data):
    read = read_chart(real_data / "charts/tint-ladder.jpg", layout=real_data / "charts/tint-ladder.layout.csv")
    fit = calibrate(read).fit()
    assert (fit.model.name, fit.held_out.count) == ("pigment", 56)


@pytest.mark.parametrize(("name", "paints"), [("recipe-sheet", 8), ("recipe-sheet", 3), ("black-card", 6)])
def test_a_photo_without_a_grid_is_refused(real_data, name, paints):
    with pytest.raises(PaintmixError, match=r"no grid.*--corners"):
        read_chart(real_data / f"charts/no-grid-{name}.jpg", paints)


def test_tints_are_suggested_only_where_the_colours_show_them(real_data):
    with pytest.raises(PaintmixError, match=r'looks like 8 paints in the "tints:8"'):
        read_chart(real_data / "charts/tint-ladder.jpg", 8)
    with pytest.raises(PaintmixError, match="no grid was found that fits"):
        read_chart(real_data / "charts/two-paint-ladders.jpg", 8)


def test_stripes_that_fit_only_upside_down_are_refused(real_data):
    with pytest.raises(PaintmixError, match=r"Cadmium Yellow. looks blue"):
        read_chart(real_data / "charts/crossing-stripes.jpg", layout=real_data / "charts/crossing-stripes.layout.csv")
