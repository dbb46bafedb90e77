"""W marks white paper in every photo of the studio. The photo is simulated."""

import numpy as np
import pytest
from driving import in_parts, see, studio, text, until
from PIL import Image

from paintmix import Color, load_profile
from paintmix.color.colorimetry import delta_e, from_linear, to_linear
from paintmix.color.origin import is_absolute
from paintmix.tui.correcting import CorrectScreen
from paintmix.tui.tube_editor import TubeEditor

WALL = (169, 184, 176)
#: The paper begins just right of the middle, where the cursor starts.
TO_PAPER = ["right"] * 6
TO_WALL = ["left"] * 6


@pytest.fixture(autouse=True)
def _photo():
    levels = np.full((60, 80, 3), WALL, float)
    levels[:, 43:] = 245
    Image.fromarray(np.rint(from_linear(to_linear(levels) * (0.6, 0.5, 0.38))).astype(np.uint8)).save("p.png")


async def test_match_takes_the_light_out_remembers_the_mark_and_removes_it():
    async with studio() as pilot:
        await pilot.press("f3", "o", *"p.png", "enter")
        await see(pilot, "has its light in it")
        await pilot.press("f5")
        await see(pilot, "has its light")
        await pilot.press("f3", *TO_PAPER, "W")
        await see(pilot, "▣")
        await pilot.press(*TO_WALL)
        await see(pilot, "□")
        target = pilot.app.studio.target.color
        assert is_absolute(target)
        assert delta_e(target, WALL) < 1
        assert "has its light" not in text(pilot)
        pilot.app.studio.place.keep()
    async with studio() as pilot:
        assert delta_e(pilot.app.studio.planner.photo.pixels[5, 5], WALL) < 1
        await pilot.press("k", *TO_PAPER, "W")
        await see(pilot, "The mark is removed")
        await pilot.press(*TO_WALL)
        assert not is_absolute(pilot.app.studio.target.color)
        assert pilot.app.studio.store.state.painting.white is None


async def test_a_plan_and_its_pins_follow_the_mark_through_a_crop():
    async with studio() as pilot:
        planner = pilot.app.studio.planner
        await pilot.press("f2", "o", *"p.png", "enter")
        await until(pilot, lambda: planner.choice)
        await pilot.press("k", *TO_PAPER, "W")
        await until(pilot, lambda: planner.painting.white and planner.choice)
        assert delta_e(planner.brief.pins[0], WALL) < 1
        assert min(delta_e(color, WALL) for color, _ in planner.choice.mixes) < 4
        planner.crop((0, 0, 0.4, 1))
        assert delta_e(planner.photo.pixels[5, 5], WALL) < 1


async def test_a_batch_beside_white_paper_is_kept():
    async with studio() as pilot:
        await pilot.app.push_screen(CorrectScreen(pilot.app.studio, in_parts({"White": 8, "Black": 1}), Color(9, 9, 9)))
        await pilot.press("o", *"p.png", "enter")
        await see(pilot, "press W")
        await pilot.press(*TO_PAPER, "W", *TO_WALL, "s", "enter")
        await until(pilot, lambda: pilot.app.studio.paints.profile)
    (kept,) = load_profile("state/my-paints.json").measurements
    assert delta_e(kept.color, WALL) < 1


async def test_a_tube_beside_white_paper_gets_its_own_colour():
    async with studio() as pilot:
        editor = TubeEditor("A tube", print)
        await pilot.app.push_screen(editor)
        await pilot.press("ctrl+o", *"p.png", "enter")
        await see(pilot, "press W")
        await pilot.press(*TO_PAPER, "W", *TO_WALL)
        await pilot.pause()
        assert delta_e(editor.rgb, WALL) < 1
