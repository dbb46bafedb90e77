import threading
from pathlib import Path

from driving import click, see, studio, text
from helpers import FIXTURES, PAINTS, chart, scan
from PIL import Image

from paintmix import calibration, find_recipes, load_profile


async def test_match_save_export_and_load():
    best = next(recipe for recipe in find_recipes("#a05a3c") if recipe.recommended)
    async with studio() as pilot:
        await pilot.press("3", "/", *"a05a3c", "enter")
        await see(pilot, best.color.hex)
        await pilot.press("s", *"=Rust", "enter", "enter")
        await see(pilot, "1:9")
        assert {paint.name: parts for paint, parts in pilot.app.studio.mixer.mixture} == best.parts
    async with studio() as pilot:
        await pilot.press("7", "x", "enter")
        await see(pilot, "Exported")
        await pilot.press("x", "enter")
        await see(pilot, "Replace recipes.csv?")
    assert Path("recipes.csv").read_text().splitlines()[1] == f"'=Rust,{best},{best.color.hex},pigment"


async def test_a_point_on_a_photo_is_the_target_and_the_gamut_marks_it():
    photo = Image.new("RGB", (80, 60), "#00ffff")
    photo.paste("#b72c26", (0, 0, 20, 60))
    photo.save("p.png")
    async with studio() as pilot:
        await pilot.press("3", "o", *"p.png", "enter")
        await see(pilot, "Out of reach")
        await pilot.click("Photo", offset=(1, 8))
        await see(pilot, "Flag Red  ")
        await pilot.press("1")
        await see(pilot, "#b72c26 is within reach")
        assert text(pilot).count("✚") == 2
        await pilot.press("x")
        await see(pilot, "#b72c26 is out of reach")


async def test_from_naming_the_paints_to_using_the_profile():
    grid, colors = chart()
    del colors[0, 2]
    scan(grid, colors)
    async with studio() as pilot:
        await pilot.press("6", *(key for name in PAINTS.names for key in (*name, "enter")))
        await see(pilot, "6 pure paints and 3 mixes")
        pilot.app.query_one("PlanStep").kind.value = "upper"
        await click(pilot, "Save the chart")
        await pilot.press("enter")
        await see(pilot, "Paint it")
    assert Path("chart.pdf").exists()
    async with studio() as pilot:
        await pilot.press("6", "]", "enter", *"scan.png", "enter")
        await see(pilot, "row 1, col 3: unpainted")
        await pilot.press("right")
        await see(pilot, "Corner 1")
        await pilot.press("enter")
        await see(pilot, "Read 21 cells")
        await pilot.press("]")
        await see(pilot, "Painted, then predicted")
        await pilot.press("enter", "enter")
        await see(pilot, "Now using my-paints")
        assert "Viridian" in text(pilot)
    assert load_profile("my-paints.json").paints.names == PAINTS.names


async def test_a_fit_can_be_cancelled(monkeypatch):
    stopped = threading.Event()

    def endless(measurements, palette, progress):
        try:
            while not stopped.wait(0.05):
                progress("Fitting for ever", 0.5)
        finally:
            stopped.set()

    monkeypatch.setitem(vars(calibration), "calibrate", endless)
    Path("m.csv").write_bytes((FIXTURES / "measurements-v1.csv").read_bytes())
    async with studio() as pilot:
        await pilot.press("6", "escape", "]", "enter", *"m.csv", "enter")
        await see(pilot, "Read 36 cells")
        await pilot.press("]")
        await see(pilot, "Fitting for ever")
        await pilot.press("escape")
        await see(pilot, "Cancelled")
        assert stopped.wait(30)
