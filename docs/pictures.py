"""Draw the manual's pictures again: `make pictures`, with `ARGS="--data FOLDER"` to put real swatches by the ramps."""

from __future__ import annotations

import argparse
import asyncio
import contextlib
import io
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import sklearn.datasets
from matplotlib import cbook, font_manager
from PIL import Image, ImageDraw, ImageFont
from rich.cells import cell_len
from textual.pilot import Pilot

from paintmix import load_palette, mix, plan_painting
from paintmix.calibration import read_measurements
from paintmix.calibration.chart.overlay import draw_overlay
from paintmix.calibration.chart.planning import informative_layout
from paintmix.calibration.chart.sheet import draw_sheet
from paintmix.calibration.demo import read_demo
from paintmix.calibration.drawing import as_png, figure
from paintmix.calibration.progress import silent
from paintmix.export import source_for
from paintmix.io.recipe_text import NamedAmounts
from paintmix.planning.drawing import ink_on
from paintmix.tui.app import PaintmixApp
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio

HERE = Path(__file__).resolve().parent
LANDSCAPE = Path(sklearn.datasets.__file__).parent / "images/china.jpg"
PORTRAIT = str(cbook.get_sample_data("grace_hopper.jpg", asfileobj=False))
WHITE = "Titanium White"
LEMON = "Hansa Yellow Light"
MID = "Cadmium Yellow Medium"
ULTRAMARINE = "Ultramarine Blue"
PHTHALO = "Phthalo Blue Green Shade"
ROSE = "Quinacridone Magenta"
#: Each pair, and perhaps an openly licensed set with real swatches of it, and what that set calls the two paints.
PAIRS: list[tuple[str, ...]] = [
    (ULTRAMARINE, LEMON),
    (ULTRAMARINE, MID, "liquitex-acrylic", ULTRAMARINE, "Cadmium Yellow Medium Hue"),
    (PHTHALO, "Hansa Yellow Medium", "liquitex-acrylic", "Phthalocyanine Blue", "Primary Yellow"),
    ("Cobalt Blue", "Cadmium Lemon"),
    ("Cerulean Blue", MID),
    ("Prussian Blue", MID),
    ("Ivory Black", LEMON),
    ("Cadmium Red Medium", MID, "liquitex-acrylic", "Cadmium Red Medium Hue", "Cadmium Yellow Medium Hue"),
    ("Cadmium Red Medium", ULTRAMARINE, "liquitex-acrylic", "Cadmium Red Medium Hue", ULTRAMARINE),
    ("Quinacridone Rose", ULTRAMARINE),
    ("Burnt Umber", ULTRAMARINE, "liquitex-acrylic", "Burnt Umber", ULTRAMARINE),
    ("Alizarin Crimson", "Phthalo Green Blue Shade"),
    (ULTRAMARINE, WHITE, "liquitex-acrylic", ULTRAMARINE, WHITE),
    (PHTHALO, WHITE, "liquitex-acrylic", "Phthalocyanine Blue", WHITE),
    ("Phthalo Green Blue Shade", WHITE, "kimera-acrylic", "green", "white"),
    (ROSE, WHITE, "kimera-acrylic", "magenta", "white"),
    ("Dioxazine Violet", WHITE, "kimera-acrylic", "violet", "white"),
    ("Cadmium Red Medium", WHITE, "liquitex-acrylic", "Cadmium Red Medium Hue", WHITE),
    ("Burnt Umber", WHITE, "liquitex-acrylic", "Burnt Umber", WHITE),
    ("Mars Black", WHITE, "liquitex-acrylic", "Mars Black", WHITE),
    (ULTRAMARINE, "Water"),
]
_ODDS = 4.2  # a ramp runs from e to this power to one, to the reverse
_CELL = (9, 18)
_SCREEN = (110, 32)
#: The part of a cell that each block character fills: left, top, right and bottom.
_BLOCKS = {"▀": (0, 0, 8, 8), "▄": (0, 9, 8, 17), "█": (0, 0, 8, 17), "▏": (0, 0, 0, 17), "▕": (8, 0, 8, 17)}
_STROKES = """<body style="margin: 0"><iframe src="paint.html" width="760" height="440" style="border: 0"></iframe>
<script type="module">
const frame = document.querySelector("iframe");
while (!frame.contentDocument?.body?.dataset.ready) await new Promise((go) => setTimeout(go, 50));
const [canvas, menu] = ["canvas", "select"].map((tag) => frame.contentDocument.querySelector(tag));
function stroke(name, times, ...ends) {
  menu.value = [...menu.options].find((option) => option.text === name).value;
  const at = (type, [clientX, clientY]) => canvas.dispatchEvent(new PointerEvent(type, {buttons: 1, clientX, clientY}));
  for (let i = 0; i < times; i++) at("pointerdown", ends[0]), at("pointermove", ends[1]);
}
["hansa yellow light", "cadmium yellow medium", "quinacridone rose"].forEach(
  (name, i) => stroke(name, [8, 6, 1][i], [70, 135 + 100 * i], [680, 125 + 100 * i]));
["ultramarine blue", "phthalo blue green shade", "cerulean blue", "cadmium red light"].forEach(
  (name, i) => stroke(name, [2, 1, 4, 1][i], [170 + 140 * i, 90], [150 + 140 * i, 385]));
</script>"""


def ramps(data: Path | None) -> None:
    """A ramp for each pair, between its two pure paints, with a dot for each real swatch."""
    odds = np.linspace(-_ODDS, _ODDS, 200)
    with figure(9, 0.36 * len(PAIRS) + 0.35) as drawn:
        margin = 0.3 / drawn.get_figheight()
        axes = drawn.add_axes((0.23, margin, 0.55, 1 - margin), xlim=(-5, 5), ylim=(len(PAIRS) - 0.5, -0.5))
        for row, (first, second, *real) in enumerate(PAIRS):
            parts = [1, 0, *np.ones(len(odds))], [0, 1, *np.exp(odds)]
            colors = np.asarray(mix([first, second], [np.array(each) for each in parts]))
            for strip, left, right in ((colors[:1], -5, -4.3), (colors[2:], -_ODDS, _ODDS), (colors[1:2], 4.3, 5)):
                axes.imshow(strip[None], extent=(left, right, row + 0.44, row - 0.44), aspect="auto")
            axes.text(-5.1, row, first, ha="right", va="center", size=9)
            axes.text(5.1, row, second, va="center", size=9)
            for swatch in read_measurements(data / "mixtures" / f"{real[0]}.csv") if real and data else ():
                if (place := _place(swatch.parts, real[1:])) is not None:
                    axes.scatter(place, row, 170, np.array([swatch.color]) / 255, edgecolors="white", linewidths=0.8)
        ticks = {"27:1": 1 / 27, "9:1": 1 / 9, "3:1": 1 / 3, "1:1": 1, "1:3": 3, "1:9": 9, "1:27": 27}
        axes.set(xticks=np.log(list(ticks.values())), xticklabels=list(ticks), yticks=[], frame_on=False)
        (HERE / "ramps.png").write_bytes(as_png(drawn, 100))


def _place(parts: NamedAmounts, names: Sequence[str]) -> float | None:
    amounts = dict(parts)
    return float(np.log(amounts[names[1]] / amounts[names[0]])) if set(amounts) == set(names) else None


def screen_image(pilot: Pilot[None]) -> Image.Image:
    """The studio's screen, drawn cell by cell."""
    (width, height) = _CELL
    size = pilot.app.size
    font = ImageFont.truetype(font_manager.findfont("DejaVu Sans Mono"), 15)
    image = Image.new("RGB", (size.width * width, size.height * height))
    draw = ImageDraw.Draw(image)
    for row, strip in enumerate(pilot.app.screen._compositor.render_strips()):
        left = 0
        top = row * height
        for text, style, _ in strip:
            ground = style.bgcolor.get_truecolor() if style and style.bgcolor else (38, 38, 38)
            ink = style.color.get_truecolor() if style and style.color else (224, 224, 224)
            for letter in text:
                draw.rectangle((left, top, left + width * cell_len(letter), top + height), tuple(ground))
                if letter in _BLOCKS:
                    draw.rectangle(np.add(_BLOCKS[letter], (left, top) * 2).tolist(), tuple(ink))
                else:
                    draw.text((left, top), letter, tuple(ink), font)
                left += width * cell_len(letter)
    return image


async def screens(folder: Path) -> None:
    """A painter's first hour in the studio."""
    steps = {
        "tubes": ["1"],
        "mix": ["enter", "4"],
        "studio": ["2", "o", *shutil.copy(LANDSCAPE, "lake.jpg"), "enter"],
        "match": ["3", "/", *"8fb08a", "enter"],
        "correct": ["x", "/", *"74a07c", "enter"],
    }
    async with PaintmixApp(Studio(Store(folder))).run_test(size=_SCREEN) as pilot:
        for name, keys in steps.items():
            await pilot.press(*keys)
            await pilot.pause(8)
            screen_image(pilot).save(HERE / f"{name}.png", optimize=True)


def photo_to_plan() -> None:
    """A photo, its plan, and its palette: a column for each string, with what goes into each pile."""
    plan = plan_painting(LANDSCAPE, "split-primary")
    strings = plan.strings
    down = max(len(string.mixes) for string in strings)
    below = 0.72 * down
    height = 4.05 + below
    with figure(12, height) as drawn:
        for left, picture in ((0, Image.open(LANDSCAPE)), (0.505, plan.picture)):
            place = (left, 1 - 3.96 / height, 0.495, 3.96 / height)
            drawn.add_axes(place, xticks=[], yticks=[], frame_on=False).imshow(picture)
        axes = drawn.add_axes((0, 0, 1, below / height), xlim=(0, len(strings)), ylim=(down, 0))
        axes.set_axis_off()
        for column, string in enumerate(strings):
            for row, number in enumerate(string.mixes):
                recipe = plan.recipes[number]
                x = column + 0.02 * len(strings)
                axes.scatter(x, row + 0.5, 1000, recipe.color.hex, edgecolors="grey", linewidths=0.5)
                axes.text(x, row + 0.5, str(number + 1), color=ink_on(recipe.color), ha="center", va="center", size=12)
                words = "\nthen ".join(recipe.summary).replace(" + ", "\n+ ").replace("premix ", "")
                axes.text(x + 0.023 * len(strings), row + 0.5, words, va="center", size=7.2)
        Image.open(io.BytesIO(as_png(drawn, 100))).convert("RGB").save(HERE / "photo-to-plan.jpg", quality=88)


def easel_page(folder: Path) -> None:
    """The page that `paintmix plan` writes."""
    options = ["--palette", "split-primary", "--total", "60ml", "-o", str(folder / "plan.html")]
    subprocess.run([Path(sys.executable).with_name("paintmix"), "plan", PORTRAIT, *options], check=True)
    _browsed(folder, "plan.html", "1200,930").convert("RGB").save(HERE / "plan.jpg", quality=85)


def chart() -> None:
    """The printed sheet, beside what the reader makes of a simulated one."""
    sheet = Image.open(io.BytesIO(draw_sheet(informative_layout(load_palette("split-primary"), 3), "a4", "png")[0]))
    pictures = [picture.convert("RGB") for picture in (sheet, draw_overlay(read_demo(silent)))]
    pictures = [picture.resize((picture.width * 640 // picture.height, 640), reducing_gap=2) for picture in pictures]
    Image.fromarray(np.hstack(pictures)).save(HERE / "chart.jpg", quality=85)


def example_page(folder: Path) -> None:
    """The example page after a few strokes."""
    shutil.copy(HERE.parent / "examples/paint.html", folder)
    (folder / "paintmix.glsl").write_text(source_for(".glsl", None, None, None))
    (folder / "index.html").write_text(_STROKES)
    _browsed(folder, "index.html", "760,580").crop((0, 0, 752, 430)).save(HERE / "paint.png", optimize=True)


def _browsed(folder: Path, page: str, window: str) -> Image.Image:
    flags = ["--headless", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--virtual-time-budget=60000"]
    flags += ["--disable-background-networking", "--hide-scrollbars", f"--window-size={window}"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        flags += [f"--user-data-dir={folder / 'browser'}", f"--screenshot={folder / 'page.png'}"]
        address = f"http://127.0.0.1:{server.server_port}/{page}"
        subprocess.run(["chromium", *flags, address], check=True, capture_output=True)
        server.shutdown()
    return Image.open(folder / "page.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="holds mixtures/")
    ramps(parser.parse_args().data)
    photo_to_plan()
    os.environ["COLORTERM"] = "truecolor"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        asyncio.run(screens(Path(folder)))
        easel_page(Path(folder))
        example_page(Path(folder))
    chart()


if __name__ == "__main__":
    main()
