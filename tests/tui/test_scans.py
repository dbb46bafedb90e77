"""The Scan step, on pictures that need the painter's help or none at all."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from driving import click, see, studio
from helpers import PAINTS, chart, measured, misses, painted_sheet, random_paints, scan
from PIL import Image

from paintmix import Color, load_palette, load_profile
from paintmix.calibration import calibrate
from paintmix.calibration.chart.layout import listed_layout, named_layout, resolve_layout
from paintmix.calibration.chart.planning import informative_layout, save_chart
from paintmix.calibration.chart.sheet_plan import pages_of
from paintmix.calibration.chart.simulating import Scene, render, simulated_mixes
from paintmix.recipes.keeping import keep_in_file


async def open_scan(pilot, names=()):
    await pilot.press("6", *(key for name in names for key in (*name, "enter")), "escape", "]", "enter")
    await pilot.press(*"scan.png", "enter")
    return pilot.app.query_one("ScanStep")


async def test_a_printed_sheet_under_a_lamp_is_read_in_one_run_with_nothing_planned():
    grid, colors = chart()
    save_chart(grid, "chart.png", "a4")
    Image.fromarray((painted_sheet("chart.png", colors)[::2, ::2] * (0.96, 0.85, 0.7)).astype("u1")).save("scan.png")
    async with studio() as pilot:
        step = await open_scan(pilot)
        await see(pilot, "Read 21 cells")
        assert step.measurements[0].recipe == "Lemon"
        assert misses(step.measurements, colors).max() < 4


async def test_a_second_chart_joins_the_profile_as_it_now_is_and_the_old_file_is_kept():
    first = calibrate(measured(*chart("tints")), models="pigment")
    replace(first, measurements=replace(first.measurements, simulated=False)).save("my-paints.json")
    grid, colors = chart()
    save_chart(grid, "chart.png", "a4")
    Image.fromarray(painted_sheet("chart.png", colors)).reduce(2).save("scan.png")
    async with studio() as pilot:
        pilot.app.studio.switch("my-paints.json")
        await open_scan(pilot)
        await see(pilot, "Read 21 cells")
        await pilot.press("]")
        await see(pilot, "typically miss")
        batch = {paint.label: 7 + i for i, paint in enumerate(list(first.paints)[:2])}
        keep_in_file("my-paints.json", Color(0, 0, 0), [(batch, "#c8783c")], None, None, trust=True)
        await pilot.press("s", "enter")
        await see(pilot, "earlier profile is kept")
        await pilot.press("enter")
        await see(pilot, "Now using my-paints")
    assert len(load_profile("my-paints.json").measurements) == len(first.measurements) + 1 + 21
    assert len(load_profile("my-paints.old-2.json").measurements) == len(first.measurements) + 1


async def test_a_second_chart_is_of_mixes_that_the_profile_lacks():
    grid = informative_layout(PAINTS, 18)
    first = calibrate(replace(measured(grid, simulated_mixes(grid, PAINTS)), simulated=False), models="pigment")
    first.save("mine.json")
    async with studio() as pilot:
        pilot.app.studio.switch("mine.json")
        await pilot.press("6", *(key for name in PAINTS.names for key in (*name, "enter")))
        pilot.app.query_one("PlanStep").kind.value = "more"
        await see(pilot, "They add to mine")
        await click(pilot, "Save the chart")
        await pilot.press("enter")
        await see(pilot, "Paint it")
    later = resolve_layout("chart.layout.csv", None)[0]
    assert [len(parts) for parts in later.cells.values()] == [2] * 6
    assert not any(map(first.measured, later.cells.values()))


async def test_a_later_card_joins_its_profile_even_if_most_of_its_paints_are_new():
    grid = named_layout("upper", PAINTS.names[:4])
    first = calibrate(replace(measured(grid, simulated_mixes(grid, PAINTS)), simulated=False), models="pigment")
    first.save("mine.json")
    pure = [((name, 1.0),) for name in PAINTS.names[4:]]
    later = listed_layout([*pure, (("Cobalt", 1.0), ("White", 3.0))], ["Cobalt", *PAINTS.names[4:]])
    save_chart(later, "chart.png", "a4")
    Image.fromarray(painted_sheet("chart.png", simulated_mixes(later, PAINTS))).reduce(3).save("scan.png")
    async with studio() as pilot:
        pilot.app.studio.switch("mine.json")
        await open_scan(pilot)
        await see(pilot, "Read 3 cells")
        await pilot.press("]")
        await see(pilot, "typically miss")
        assert len(pilot.app.query_one("FitStep").profile.measurements) == 13


async def test_the_card_is_chosen_for_the_present_plan():
    Image.fromarray(np.repeat(np.uint8([[(150, 180, 220)], [(90, 110, 170)]]), 20, 0).repeat(60, 1)).save("p.png")
    async with studio() as pilot:
        state = pilot.app.studio
        state.use_tubes(list(load_palette("split-primary")))
        await pilot.press("2", "o", *"p.png", "enter")
        await see(pilot, "White")
        await pilot.press("6")
        tubes = {tube for _, own in state.planner.choice.mixes for tube in own}
        await see(pilot, f"{len(tubes)} pure paints and 3 mixes")
        await click(pilot, "For the painting")
        assert len(tubes) < 8
        await see(pilot, "8 pure paints and 3 mixes")


async def test_a_card_of_pure_swatches_gives_the_paints_their_colours():
    colors = {(0, i): paint.rgb for i, paint in enumerate(list(PAINTS)[:3])}
    Image.fromarray(render((1, 3), colors, Scene(gutter=0.3))[0]).save("scan.png")
    async with studio() as pilot:
        step = await open_scan(pilot, PAINTS.names[:3])
        await see(pilot, "Read 3 cells")
        await pilot.press("right", "enter")
        await see(pilot, "Read 3 cells")
        assert misses(step.measurements, colors).max() < 1
        await pilot.press("]")
        await see(pilot, "Your paints' own colours")


async def test_the_pages_of_a_sheet_are_gathered():
    paints = random_paints(11)
    grid = named_layout("tints", paints.names)
    for file, page in zip(save_chart(grid, "chart.png", "a4"), pages_of(grid, "a4"), strict=True):
        Image.fromarray(painted_sheet(file, simulated_mixes(page, paints.plus(PAINTS)))).reduce(2).save(file)
    Path("chart.png").rename("scan.png")
    async with studio() as pilot:
        await open_scan(pilot)
        await see(pilot, "This sheet has 2 pages")
        await click(pilot, "Open scan")
        await pilot.press("ctrl+u", *"chart-page2.png", "enter")
        await see(pilot, f"Read {len(grid.cells)} cells")


async def test_the_painter_chooses_among_blocks():
    grid, left = chart("upper", random_paints(5))
    right = {cell: color[::-1] for cell, color in left.items()}
    pixels = [render(grid.shape, each, Scene(margin=1))[0] for each in (left, right)]
    Image.fromarray(np.hstack(pixels)).save("scan.png")
    async with studio() as pilot:
        step = await open_scan(pilot, "ABCDE")
        await see(pilot, "Several blocks")
        await pilot.press("down", "enter")
        await see(pilot, "Read 15 cells")
        assert misses(step.measurements, right).max() < 1.5


async def test_loose_swatches_are_pointed_at_and_named():
    grid, colors = chart("full")
    scan(grid, {(2, 2): colors[2, 2], (2, 3): colors[2, 3]}, Scene(gutter=0.05))
    async with studio() as pilot:
        step = await open_scan(pilot, PAINTS.names)
        await see(pilot, "no grid")
        await click(pilot, "Swatches…")
        await pilot.press("up", "left", "left", "enter", *"cobalt", "enter")
        await pilot.press(*["right"] * 4, "enter", *"Cobalt:-1", "enter")
        await pilot.press("ctrl+u", *"Cobalt+Viridian", "enter", "escape")
        await see(pilot, "Read 2 cells")
        assert [swatch.recipe for swatch in step.measurements] == ["Cobalt", "Cobalt:1 + Viridian:1"]
        assert misses(step.measurements, {0: colors[2, 2], 1: colors[2, 3]}).max() < 1.5
