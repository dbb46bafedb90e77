"""Driving the studio through Pilot, and reading its screen."""

import asyncio
import contextlib
from pathlib import Path

from paintmix.recipes.steps import Measured, Source
from paintmix.tui.app import PaintmixApp
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio


@contextlib.asynccontextmanager
async def studio(size=(80, 24), profile=None, first_run=False):
    """Unless it is to be a first run, the question about tubes is passed over, which leaves the paper's paints."""
    async with PaintmixApp(Studio(Store(Path("state")), profile_path=profile)).run_test(size=size) as pilot:
        await pilot.pause()
        if not first_run and len(pilot.app.screen_stack) > 1:
            await pilot.press("escape")
        yield pilot


def strips(pilot):
    return pilot.app.screen._compositor.render_strips()


def text(pilot):
    return "\n".join(strip.text for strip in strips(pilot))


def cells_of(pilot, color):
    """How many cells have exactly this background."""
    segments = [segment for strip in strips(pilot) for segment in strip if segment.style and segment.style.bgcolor]
    return sum(segment.cell_length for segment in segments if segment.style.bgcolor.triplet == tuple(color))


async def see(pilot, words):
    """Wait for some words to show."""
    for _ in range(400):
        await pilot.pause()
        if words in text(pilot):
            return
        await asyncio.sleep(0.05)
    raise AssertionError(f"{words!r} never showed:\n{text(pilot)}")


async def click(pilot, words):
    await see(pilot, words)
    y, line = next((y, line) for y, line in enumerate(text(pilot).splitlines()) if words in line)
    await pilot.click(offset=(line.index(words), y))
    await pilot.pause()


def in_parts(parts):
    """A batch of tubes alone, for the screen that corrects it."""
    return Measured(tuple(Source(name, name, part, {name: 1}) for name, part in parts.items()))


async def until(pilot, condition):
    for _ in range(400):
        await pilot.pause(0.05)
        if condition():
            return
    raise AssertionError(f"It never came about:\n{text(pilot)}")
