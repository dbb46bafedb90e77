"""Simulated paints and charts for the tests."""

import shutil
from itertools import pairwise
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from paintmix import Palette
from paintmix.calibration import Measurement, Measurements
from paintmix.calibration.chart.layout import named_layout, resolve_layout
from paintmix.calibration.chart.planning import save_chart
from paintmix.calibration.chart.simulating import Scene, render, simulated_mixes
from paintmix.color.colorimetry import delta_e
from paintmix.models import get_model
from paintmix.pigments.library import library_paint

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "tests" / "fixtures"
MODELS = ("gslc-rgb", "gslc-xyz", "pigment")
PAINTS = Palette({
    "Lemon": "#f0dc46", "Scarlet": "#c83732", "Cobalt": "#234b96",
    "Viridian": "#1e5a46", "Umber": "#553c28", "White": "#f5f5f3",
})  # fmt: skip
AWKWARD = [
    "[bold]",
    "<script>",
    "=1+1",
    "\x1b[31mRed",
    "PB15:3",
    "Black + Blue",
    "101",
    'Say "hi"',
    "Bleu d’été",
    "群青",
]


def write(name, content):
    path = Path(name)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def chart(layout="upper", paints=PAINTS):
    """A layout, and a colour for each of its cells."""
    grid = named_layout(layout, paints.names)
    return grid, simulated_mixes(grid, paints)


def scan(grid, colors, scene=Scene(), turns=0, name="scan.png"):  # noqa: B008
    """Save a picture of a chart. Gives its corners before any turn."""
    pixels, corners = render(grid.shape, colors, scene)
    Image.fromarray(np.rot90(pixels, turns)).save(name, compress_level=1)
    return corners


def measured(grid, colors):
    swatches = [Measurement(parts, tuple(map(float, colors[cell])), (2, 2, 2)) for cell, parts in grid.cells.items()]
    return Measurements(tuple(swatches), simulated=True)


def misses(measurements, colors):
    return delta_e([swatch.color for swatch in measurements], np.array(list(colors.values()), float))


def supply_inputs(words):
    """Do the painter's part: paint and scan the chart, or bring the profile, that a command reads."""
    options = dict(pairwise(words))
    if "--profile" in options and not Path(options["--profile"]).exists():
        shutil.copy(FIXTURES / "profile-v1.json", options["--profile"])
    for flag, word in pairwise(words):
        word = word.partition("@")[0]
        if word == "sheet.jpg":
            grid, colors = chart()
            save_chart(grid, "sheet.png", "a4")
            Image.fromarray(painted_sheet("sheet.png", colors)).reduce(2).save(word)
        elif word == "dab.jpg":
            Image.new("RGB", (400, 200), "#8fb08a").save(word)
        elif word == "wall.jpg":
            wall = Image.new("RGB", (1600, 1200), "#878974")
            wall.paste("#c8bea0", (900, 400, 1300, 900))
            wall.save(word)
        elif word.endswith((".png", ".jpg")) and flag not in ("-o", "--overlay"):
            grid, _ = resolve_layout(options.get("--layout", "upper"), PAINTS.names)
            scan(grid, simulated_mixes(grid, PAINTS), name=word)


def true_paints(strengths):
    """Simulated tubes: the latent of each of these library paints, with its load of pigment multiplied."""
    model = get_model("pigment")
    return {name: np.array(model.encode_paint(library_paint(name))) * load for name, load in strengths.items()}


def swatches_of(truth, recipes):
    """The colours that `true_paints` give in these recipes."""

    def color(recipe):
        latent = sum(truth[name] * part for name, part in recipe.items()) / sum(recipe.values())
        latent[16:22] = 0
        return get_model("pigment").decode(latent.tolist(), 0.5)

    return Measurements(tuple(Measurement(tuple(recipe.items()), color(recipe)) for recipe in recipes))


def random_paints(count):
    return Palette({f"P{i}": c for i, c in enumerate(np.random.default_rng(0).integers(20, 225, (count, 3)).tolist())})


def painted_sheet(file, colors):
    """A printed sheet with its boxes filled in reading order."""
    pixels = np.array(Image.open(file).convert("RGB"))
    regions = cv2.connectedComponentsWithStats((pixels.min(axis=2) > 250).astype("u1"), connectivity=4)[2][1:]
    size = pixels.shape[0] * pixels.shape[1]
    boxes = [box for box in regions.tolist() if size / 1500 < box[4] < size / 17 and box[4] > 0.97 * box[2] * box[3]]
    for (x, y, width, height, _), color in zip(sorted(boxes, key=lambda b: (b[1], b[0])), colors.values(), strict=True):
        pixels[y : y + height, x : x + width] = color
    return pixels
