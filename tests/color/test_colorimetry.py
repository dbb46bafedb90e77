import subprocess
import sys

import numpy as np
import pytest
from without_colour import colour

from paintmix import gslc
from paintmix.color import colorimetry

RGB = np.random.default_rng(0).integers(256, size=(2, 2000, 3))


def test_conversions_match_colour_science():
    xyz = colour.sRGB_to_XYZ(RGB[0] / 255)
    assert np.array([gslc.to_xyz(color) for color in RGB[0].tolist()]) == pytest.approx(xyz, abs=1e-9)
    assert colorimetry.to_lab(RGB[0]) == pytest.approx(colour.XYZ_to_Lab(xyz), abs=1e-6)
    assert colorimetry.from_lab(colorimetry.to_lab(RGB[0])) == pytest.approx(RGB[0], abs=1e-4)


def test_ciede2000_matches_colour_science():
    assert colorimetry.delta_e(*RGB) == pytest.approx(colour.delta_E(*colorimetry.to_lab(RGB)), abs=1e-7)


def test_display_p3_matches_colour_science():
    assert colour.matrix_RGB_to_RGB("Display P3", "sRGB") == pytest.approx(np.array(colorimetry.FROM_P3), abs=3e-4)


def test_colour_science_leaves_the_hosts_print_options_alone():
    pytest.importorskip("colour")
    code = (
        "import numpy; before = numpy.get_printoptions();"
        "from paintmix.calibration.colour_library import spectral_weights; spectral_weights([400, 700]);"
        "print(numpy.get_printoptions() == before)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "True"
