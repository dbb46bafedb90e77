"""Whatever is done to a file, only PaintmixError may come out of its reader."""

import contextlib
import io
import json
import struct
import tempfile
import zipfile
from pathlib import Path

import pytest
from helpers import FIXTURES
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from paintmix import PaintmixError, Palette, expected_error, load_palette, load_profile, mix
from paintmix.box.targets import parse_targets
from paintmix.calibration import read_measurements
from paintmix.calibration.chart.layout import chart_paints, read_layout
from paintmix.io.images import read_image
from paintmix.io.recipe_text import parse_recipe
from paintmix.paints.totals import parse_batch
from paintmix.tui.store import Store


def procreate():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as zipped:
        zipped.writestr("Swatches.json", '{"swatches": [{"hue": 0, "saturation": 1, "brightness": 1}]}')
    return data.getvalue()


def jpeg():
    data = io.BytesIO()
    Image.new("RGB", (8, 8), "red").save(data, "JPEG")
    return data.getvalue()


def use_profile(file):
    profile = load_profile(file)
    expected_error(profile.paints.names[:2], profile=profile)
    return [mix(profile.paints.names, model=model, profile=profile) for model in profile.models]


def open_studio(file):
    """The store never raises: it sets a damaged file aside, and says so."""
    store = Store(file.parent)
    if store.notices:
        raise PaintmixError(store.notices[0])
    return store


ASE = b"ASEF\0\1\0\0\0\0\0\1\0\1\0\0\0\x18\0\2\0A\0\0RGB " + struct.pack(">3fH", 1, 0.5, 0, 2)
READERS = {
    "palette.csv": ((FIXTURES / "palette-v1.csv").read_bytes(), load_palette),
    "palette.gpl": (b"GIMP Palette\nName: x\n1 2 3\tInk\n", load_palette),
    "palette.ase": (ASE, load_palette),
    "palette.aco": (b"\0\2\0\1" + struct.pack(">5HI", 0, 1, 2, 3, 0, 2) + b"\0A\0\0", load_palette),
    "palette.json": (
        b'[{"name": "A", "hex": "#123456"}, {"name": "B", "rgb": {"r": 1, "g": 2, "b": 3}}]',
        load_palette,
    ),
    "palette.md": (b"| name | hex |\n|---|---|\n| A | `#123456` |\n", load_palette),
    "amounts.csv": (b"Ochre,White,hex\n1,0,#c08c38\n1,4,#e0c8a0\n0,1,#fff\n", read_measurements),
    "cgats.txt": (
        b"BEGIN_DATA_FORMAT\nSAMPLE_NAME LAB_L LAB_A LAB_B\nEND_DATA_FORMAT\nBEGIN_DATA\nA 50 1 2\nEND_DATA",
        read_measurements,
    ),
    "palette.swatches": (procreate(), load_palette),
    "paints.txt": (b"Blue,#00f\nRed,#f00\n", chart_paints),
    "layout.csv": (b'A,A:2 + B:1\n,"B"\n', lambda file: read_layout(file, Palette())),
    "measurements.csv": ((FIXTURES / "measurements-v1.csv").read_bytes()[:400].rpartition(b"\n")[0], read_measurements),
    "lab.csv": (b"recipe,L,a,b,illuminant\nA,50,1,-2,D50\n", read_measurements),
    "targets.txt": (b"#123456\nsky,1,2,3\nWhite\n", lambda file: parse_targets(file.read_bytes(), None, None, file)),
    "profile.json": ((FIXTURES / "profile-v1.json").read_bytes(), use_profile),
    "spectral.json": ((FIXTURES / "profile-v2.json").read_bytes(), use_profile),
    "studio.json": ((FIXTURES / "studio-v1.json").read_bytes(), open_studio),
    "picture.jpg": (jpeg(), lambda file: read_image(file, 100)),
}
JUNK = st.binary(max_size=4) | st.sampled_from([*(bytes([c]) for c in b'",;:+\n\0#-[{'), b"nan", b"1e999", b"9" * 5000])
VALUES = st.sampled_from([None, True, -1, 0, 1e308, 10**400, float("nan"), "", "x", "\ud800", [], {}, [[]], [0, 0, 0]])
pytestmark = pytest.mark.filterwarnings("ignore::paintmix.PaintmixWarning")


def survives(name, content):
    """Whether the file could still be read. An error must say something."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        try:
            return READERS[name][1](Path(folder, name)) is not None
        except PaintmixError as error:
            assert str(error).strip()
            assert "\x1b" not in str(error)
            return False


@pytest.mark.parametrize("name", READERS)
def test_the_samples_are_sound(name):
    assert survives(name, READERS[name][0])


@pytest.mark.parametrize("name", READERS)
def test_garbage_is_not_sound(name):
    assert not survives(name, b"garbage")


@pytest.mark.parametrize("name", READERS)
@given(
    edits=st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from([0, 1, 1, 5, 10**6]), JUNK), min_size=1, max_size=3)
)
def test_damaged_bytes(name, edits):
    content = READERS[name][0]
    for place, length, junk in edits:
        at = place % (len(content) + 1)
        content = content[:at] + junk + content[at + length :]
    survives(name, content)


@pytest.mark.parametrize("name", ["profile.json", "spectral.json", "studio.json"])
@settings(max_examples=100)
@given(path=st.lists(st.integers(0, 99), min_size=1, max_size=6), value=VALUES)
def test_damaged_fields(name, path, value):
    node = document = json.loads(READERS[name][0])
    for step in path:
        if isinstance(node, dict | list) and node:
            parent = node
            key = (list(node) if isinstance(node, dict) else range(len(node)))[step % len(node)]
            node = parent[key]
    parent[key] = value
    survives(name, json.dumps(document).encode())


@settings(max_examples=150)
@given(st.text('AB1²0.,-e:+"#() ', max_size=14))
def test_damaged_text(text):
    with contextlib.suppress(PaintmixError):
        assert all(parts >= 0 for _, parts in parse_recipe(text, {"A", "B"}))
    with contextlib.suppress(PaintmixError):
        assert all(0 <= level <= 255 for level in mix([text]))
    with contextlib.suppress(PaintmixError):
        assert parse_batch(text).total > 0
