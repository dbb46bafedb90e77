"""paintmix inside another program: from a zip, with RGBA, and with text in a loop."""

import random
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from helpers import ROOT

from paintmix import PaintmixError, correct_mix, mix, predict_mix
from paintmix.models import MODELS
from paintmix.optics.upsampling import FIRST_BASIS
from paintmix.pigments.library import all_blends, all_pigments, kin_of

BLUE = (20, 60, 170)
GOLD = (250, 200, 40)
MIXES = """[
    mix(["#143caa", "#fac828"], model="pigment"), mix(["Sap Green", "PB29", "Water"]),
    mix(["blanc de titane", "PR108"]),
    FIRST_BASIS.table.starts, kin_of("PY1"),
]"""


def test_the_runtime_mixes_from_a_zip_with_no_other_package(tmp_path):
    with zipfile.ZipFile(tmp_path / "app.pyz", "w") as app:
        for path in (ROOT / "paintmix").rglob("*"):
            if "__pycache__" not in path.parts:
                app.write(path, path.relative_to(ROOT))
        app.writestr(
            "__main__.py",
            "from paintmix import mix\nfrom paintmix.optics.upsampling import FIRST_BASIS\n"
            f"from paintmix.pigments.library import kin_of\nprint({MIXES})",
        )
    printed = subprocess.check_output([sys.executable, "-IS", "app.pyz"], cwd=tmp_path, text=True)
    assert printed.strip() == str(eval(MIXES, {"mix": mix, "FIRST_BASIS": FIRST_BASIS, "kin_of": kin_of}))


def test_what_needs_numpy_says_so_where_there_is_none():
    run = subprocess.run([sys.executable, "-Sc", "from paintmix import preview"], cwd=ROOT, capture_output=True)
    assert b"paintmix.preview needs numpy" in run.stderr


def test_the_package_runs_as_a_module(tmp_path):
    words = [sys.executable, "-m", "paintmix", "mix", "#143caa", "#fac828"]
    assert predict_mix(BLUE, GOLD).hex in subprocess.check_output(words, cwd=tmp_path, text=True)


@pytest.mark.parametrize("model", [None, *MODELS])
def test_pairs_of_text_mix_as_the_general_path_does(model):
    chance = random.Random(4)
    kinds = [
        [pigment.name for pigment in (*all_pigments(), *all_blends())],
        [f"#{chance.getrandbits(24):06x}" for _ in range(50)],
        ["Water", "indigo", "Admiral Blue", "King's Gold", "#037", "rgb(0,9,200)", "#000000", "PB29", "red"],
    ]
    for _ in range(400):
        pair = [chance.choice(chance.choice(kinds)) for _ in range(2)]
        parts = chance.choice([None, (1, 1), [1, 3], (0.3, 0.7), (0, 1)])
        general = mix(iter(pair), parts, model=model)
        assert mix(pair, parts, model=model) == predict_mix(*pair, parts=parts, model=model) == general


@pytest.mark.parametrize("model", [None, *MODELS])
def test_any_number_of_plain_colours_mix_as_the_general_path_does_in_any_order(model):
    chance = random.Random(5)
    kinds = [
        [tuple(chance.randbytes(3)) for _ in range(200)],
        [f"#{chance.getrandbits(24):06x}" for _ in range(50)],
        [pigment.name for pigment in all_pigments()],
        ["Water", "indigo", "Admiral Blue", "#037", [0, 0, 255], (255, 255, 255), (1.5, 2, 30)],
    ]
    for _ in range(400):
        among = kinds[: chance.randint(1, 4)]
        colors = [chance.choice(chance.choice(among)) for _ in range(chance.randint(1, 4))]
        parts = [1, *(chance.choice([0, 1, 3, chance.random()]) for _ in colors[1:])]
        general = mix(iter(colors), parts, model=model)
        assert mix(colors, parts, model=model) == mix(colors[::-1], parts[::-1], model=model) == general


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize(
    ("color", "part"),
    [((256, 0, 0), 1), ((0, -1, 0), 1), ((0, 0, True), 1), (BLUE, -1), (BLUE, True), (BLUE, np.nan), (BLUE, np.inf)],
)
def test_plain_colours_and_parts_are_still_checked(color, part, count):
    with pytest.raises(PaintmixError):
        mix([color, GOLD, GOLD][:count], [part, 2, 2][:count])


@pytest.mark.parametrize("text", ["#12 456", "#12345g", "#12345 ", "#+12345", "no such paint"])
def test_bad_text_is_still_explained(text):
    with pytest.raises(PaintmixError):
        predict_mix(text, "#fac828")


@pytest.mark.parametrize("blue", [(*BLUE, 51), "#143caa33", "rgba(20, 60, 170, 0.2)", "rgb(20 60 170 / 20%)"])
def test_alpha_weights_the_parts_and_is_their_mean(blue):
    mixed = predict_mix(blue, GOLD, parts=(3, 1), model="pigment")
    assert mixed == (*predict_mix(BLUE, GOLD, parts=(3, 5), model="pigment"), 102)
    assert mixed.hex.endswith("66")


def test_four_channels_come_when_asked_for_or_needed():
    opaque = predict_mix(BLUE, GOLD)
    assert predict_mix((*BLUE, 255), GOLD) == opaque
    assert predict_mix(BLUE, GOLD, alpha=True) == mix(["#143caa", "#fac828"], alpha=True) == (*opaque, 255)
    assert predict_mix((*BLUE, 0), (*GOLD, 0)) == (*opaque, 0)
    assert predict_mix((0, 0, 1, 0), (1, 1, 0, 1), scale=1) == (1, 1, 0, 0.5)


def test_a_translucent_colour_mixes_into_an_image():
    mixed = predict_mix(np.full((2, 2, 3), GOLD, np.uint8), (*BLUE, 51))
    assert mixed.dtype == np.uint8
    assert np.abs(mixed - np.array(predict_mix(GOLD, (*BLUE, 51)))).max() <= 1


@pytest.mark.parametrize("alpha", [0.5, 256, -1])
def test_a_doubtful_alpha_is_refused(alpha):
    with pytest.raises(PaintmixError, match="alpha"):
        predict_mix((*BLUE, alpha), GOLD)


def test_rounding_in_float32_is_not_out_of_range():
    over = np.float32(1.0000001)
    assert predict_mix((over, 0, 0.5), (0, 1, 1), scale=1) == predict_mix((1, 0, 0.5), (0, 1, 1), scale=1)
    with pytest.raises(PaintmixError, match="out of range"):
        predict_mix((1.001, 0, 0.5), (0, 1, 1), scale=1)


@pytest.mark.parametrize(("target", "seen"), [((0.2, 0.4, 0.1), GOLD), (GOLD, (0.2, 0.4, 0.1))])
def test_a_call_with_no_scale_is_not_told_to_pass_one(target, seen):
    with pytest.raises(PaintmixError, match="Multiply 0-1 values by 255"):
        correct_mix(target, [({"Yellow Ochre": 1}, seen)])
