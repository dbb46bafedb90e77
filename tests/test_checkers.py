"""What mypy and pyright make of a program that uses paintmix: the manual's examples pass, and wrong names fail."""

import doctest
import re
import shutil
import subprocess
import sys
import textwrap

import pytest
from helpers import ROOT

import paintmix

#: A colour for colours, and an array for arrays.
INFERRED = """\
from typing import Any, assert_type
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from paintmix import AlphaColor, Color, Glaze, UnitColor, brush, brush_share, from_latent, lerp, load_palette, mix
from paintmix import mix_latents, predict_mix, ramp, to_latent

image = np.zeros((2, 2, 3), np.uint8)
assert_type(predict_mix("#123456", (1, 2, 3), parts=(1, 2)), Color)
assert_type(mix(["Black", load_palette()["White"]], [1, 4], model="pigment").r, int)
assert_type(mix({"Black": 1, "White": 4}), Color)
assert_type(predict_mix("Black", (0.1, 0.2, 0.3), scale=1).r, float)
assert_type(predict_mix(image, "White"), NDArray[Any])
assert_type(mix(["Black", "White"], [np.ones(5), 1]), NDArray[Any])
assert_type(from_latent(mix_latents([to_latent("Sepia"), to_latent({"Sepia": 1})], [1, 2])), Color)
assert_type(from_latent(mix_latents([to_latent(image), to_latent("Sepia")])), NDArray[Any])
assert_type(brush("White", "Sepia", 0.5).hex, str)
assert_type(brush(image, "Sepia", 0.5, model="pigment"), NDArray[Any])
photo = Image.new("RGB", (2, 2))
assert_type(predict_mix(photo, "White"), NDArray[Any])
assert_type(brush(photo, "Sepia", photo.convert("L")), NDArray[Any])
assert_type(predict_mix("Black", "White", alpha=True), AlphaColor)
assert_type(mix(["Black", "White"], alpha=False), Color)
assert_type(brush_share(0.5), float)
assert_type(brush_share(np.ones(3)), NDArray[Any])
assert_type(lerp("Black", (1, 2, 3), 0.3), Color)
assert_type(lerp("Black", (0.1, 0.2, 0.3, 1.0), 0.3, scale=1), UnitColor)
assert_type(lerp("Black", "White", np.ones(3)), NDArray[Any])
assert_type(ramp("Black", "White", 4), list[Color])
assert_type(ramp(np.zeros(3), "White", 4, scale=1), list[UnitColor])
assert_type(from_latent(to_latent("Sepia"), scale=1), UnitColor)
assert_type(load_palette()["White"].name, str | None)
assert_type(load_palette()["White"].rgb, tuple[float, float, float] | None)
"""
WRONG = """\
from paintmix import nonsense
from paintmix.calibration import rubbish
import paintmix
paintmix.predict_mixx("red", "blue")
paintmix.predict_mix("red", "blue").hexx
paintmix.predict_mix("red", "blue", modle="pigment")
"""
CHECKERS = {
    "mypy": ["--follow-imports=silent", "--check-untyped-defs", "--disable-error-code=import-untyped"],
    "pyright": ["--pythonpath", sys.executable],
}


def code_in(page):
    """The code of each Python example on a page."""
    for language, code in re.findall(r"^```(pycon|python)\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S):
        examples = doctest.DocTestParser().get_examples(code)
        yield code if language == "python" else "".join(example.source for example in examples)


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """A folder with paintmix as it is installed, a program for each page, and the two above."""
    folder = tmp_path_factory.mktemp("programs")
    for source, target in (("paintmix", "paintmix"), ("calibration", "paintmix/calibration")):
        shutil.copytree(ROOT / source, folder / target, ignore=shutil.ignore_patterns("__pycache__"))
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        blocks = list(code_in(page))
        if page.name == "reference.md":  # each docstring stands alone, and has the package's names
            apart = (f"def example_{i}() -> None:\n{textwrap.indent(code, '    ')}" for i, code in enumerate(blocks))
            blocks = [
                f"from paintmix import {', '.join(paintmix.__all__)}\nfrom paintmix.gslc import mix_rgb\n",
                *apart,
            ]
        (folder / f"page_{page.stem.replace('-', '_')}.py").write_text("".join(blocks), "utf-8")
    (folder / "inferred.py").write_text(INFERRED)
    (folder / "wrong.py").write_text(WRONG)
    return folder


@pytest.mark.parametrize("checker", CHECKERS)
def test_every_documented_use_passes_and_a_wrong_name_does_not(checker, programs, monkeypatch):
    pytest.importorskip(checker)
    monkeypatch.setenv("PYRIGHT_PYTHON_IGNORE_WARNINGS", "1")  # or it would ask the network for its latest version
    files = [file.name for file in programs.glob("*.py")]
    command = [sys.executable, "-m", checker, *CHECKERS[checker], *files]
    report = subprocess.run(command, cwd=programs, capture_output=True, encoding="utf-8").stdout
    errors = {(file, int(line)) for file, line in re.findall(r"(\w+)\.py:(\d+)\S* (?:- )?error", report)}
    assert errors == {("wrong", line) for line in (1, 2, 4, 5, 6)}, report
