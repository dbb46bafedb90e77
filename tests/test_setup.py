"""Setting up on any Python: the Makefile's environment, and life without colour-science."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, write
from without_colour import colour

from paintmix.calibration.fitting.study import _in_spaces

needs_make = pytest.mark.skipif(sys.platform == "win32" or not shutil.which("make"), reason="needs make and a shell")


@pytest.fixture
def make():
    """Runs make on a copy of the project's set-up files."""
    shutil.copytree(ROOT / ".ci", ".ci")
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, name)

    def run(target, python=sys.executable):
        words = ["make", "--no-print-directory", target, f"PYTHON={python}"]
        return subprocess.run(words, capture_output=True, text=True)

    return run


@needs_make
@pytest.mark.parametrize(("python", "cause"), [(sys.executable, sys.version.split()[0]), ("no-python", "no-python")])
def test_an_unfit_python_gets_one_line_and_leaves_nothing(make, python, cause):
    write("pyproject.toml", 'requires-python = ">=3.99"')
    result = make("run", python)
    (line,) = (result.stdout + result.stderr).splitlines()
    assert result.returncode and cause in line
    assert not Path(".venv").exists()


@needs_make
def test_a_half_made_environment_is_rebuilt_and_a_whole_one_is_kept(make):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", ".venv"], check=True)
    assert make(".venv/pyvenv.cfg").returncode == 0
    assert Path(".venv/bin/pip").exists()
    Path(".venv/mine").touch()
    assert make(".venv/pyvenv.cfg").returncode == 0
    assert Path(".venv/mine").exists()


def test_without_colour_science_only_an_instruments_readings_are_refused():
    write("hex.csv", "recipe,hex\nTeal,#1e6e78\n")
    write("lab.csv", "D65\nrecipe,L*,a*,b*\nTeal,42,-20,-12\n")
    code = (
        "import sys; sys.modules['colour'] = None;"
        "from paintmix.calibration import calibrate, read_measurements;"
        "print(len(read_measurements('hex.csv'))); read_measurements('lab.csv')"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout == "1\n"
    last = result.stderr.splitlines()[-1]
    assert "PaintmixError" in last and "colour-science is not installed" in last


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_the_studys_colour_spaces_match_colour_science():
    rgb = np.vstack([np.random.default_rng(1).uniform(0, 255, (200, 3)), [[0, 0, 0], [90, 90, 90], [255, 0, 0]]])
    spaces = _in_spaces(rgb)
    assert spaces["CMYK"] == pytest.approx(np.nan_to_num(colour.CMY_to_CMYK(colour.RGB_to_CMY(rgb / 255))))
    assert spaces["HSV"] == pytest.approx(colour.RGB_to_HSV(rgb / 255) * (2 * np.pi, 1, 1))
    assert spaces["CIELAB"] == pytest.approx(colour.XYZ_to_Lab(spaces["CIEXYZ"]), abs=1e-6)
