"""Correcting a batch in the studio, and losing none."""

import contextlib
import os
from pathlib import Path

import pytest
from driving import in_parts, see, studio, text
from PIL import Image

from paintmix import load_palette, load_profile, mix
from paintmix.io.saving import locked
from paintmix.tui.correcting import CorrectScreen
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio

TINT = {"Titanium White": 6, "Ultramarine Blue": 1}
COLOR = mix(list(TINT), list(TINT.values()))
KEPT = Path("state/my-paints.json")


@contextlib.asynccontextmanager
async def correcting(parts=TINT):
    Studio(Store(Path("state"))).use_tubes(load_palette("split-primary"))
    async with studio() as pilot:
        pilot.app.studio.target.color = mix(list(TINT), [14, 1])
        await pilot.app.push_screen(CorrectScreen(pilot.app.studio, in_parts(parts), COLOR))
        await see(pilot, "How did it come out?")
        yield pilot


async def test_a_long_recipe_shows_whole():
    names = load_palette("split-primary").names
    async with correcting(dict.fromkeys(names, 12.5)) as pilot:
        assert text(pilot).count(":12.5") == len(names)


@pytest.mark.parametrize("keys", [("w", "enter"), ("/", *"a little too dark", "enter")])
async def test_a_batch_is_corrected_in_words(keys):
    async with correcting() as pilot:
        await pilot.press(*keys)
        await see(pilot, "corrected")
        assert "Your batch 1 is " in text(pilot)


@pytest.mark.parametrize("key", ["escape", "q", "ctrl+c", "ctrl+q"])
async def test_no_key_drops_a_batch_unasked(key):
    async with correcting() as pilot:
        await pilot.press("enter", key)
        await see(pilot, "forget these batches?")
        await pilot.press("escape")
        assert isinstance(pilot.app.screen, CorrectScreen)
        await pilot.press(key, "enter")
        assert pilot.app._exit if key != "escape" else len(pilot.app.screen_stack) == 1


@pytest.mark.parametrize("key", ["escape", "q", "ctrl+q"])
async def test_a_slow_save_shows_at_once_and_no_key_drops_it(key):
    async with correcting() as pilot:
        with locked(KEPT):
            await pilot.press("enter", "s", "enter", key)
            assert "Keeping your batches" in text(pilot)
            assert not pilot.app._exit
        while not pilot.app.studio.paints.profile:
            await pilot.pause(0.05)
        assert pilot.app._exit == (key != "escape")
    assert len(load_profile(KEPT).measurements) == 1


async def test_the_box_is_whole_tomorrow_in_any_folder_and_holds_what_the_command_kept(command):
    state = Path("state").absolute()
    box = set(load_palette("split-primary").names)
    async with correcting() as pilot:
        pilot.app.studio.paints.tick_all_but(box - set(TINT))
        command("correct", "#9db4dc", "--mixed", "PW6:3 + PB29", "--got", mix(list(TINT), [3, 1]).hex, "--save", KEPT)
        await pilot.press("enter", "s", "enter")
        while not pilot.app.studio.paints.profile:
            await pilot.pause(0.05)
        assert set(pilot.app.studio.paints.palette.names) == box
    os.mkdir("elsewhere")
    os.chdir("elsewhere")
    for tomorrow in (Studio(Store(state)), Studio(Store(state), load_palette("split-primary"))):
        assert (len(tomorrow.paints.profile.measurements), set(tomorrow.paints.palette.names)) == (2, box)
    assert Studio(Store(state), load_palette("zorn")).paints.profile is None


async def test_an_impossible_reading_is_kept_only_if_the_painter_insists():
    async with correcting() as pilot:
        await pilot.press("/", *"d07018", "enter", "s", "enter")
        await see(pilot, "Keep it anyway")
        await pilot.press("escape")
        assert not KEPT.exists()
        await pilot.press("s", "enter")
        await see(pilot, "Keep it anyway")
        await pilot.press("enter")
        while not pilot.app.studio.paints.profile:
            await pilot.pause(0.05)
    assert len(load_profile(KEPT).measurements) == 1


async def test_a_clipped_photo_gives_no_reading():
    picture = Image.new("RGB", (80, 60), "#a0b0d0")
    picture.paste("#ffffff", (50, 0, 80, 60))
    picture.save("p.png")
    async with correcting() as pilot:
        await pilot.press("o", *"p.png", "enter")
        await see(pilot, "Point at the target")
        await pilot.press("t", "shift+right", "shift+right")
        await see(pilot, "too bright at the dab")
        assert pilot.app.screen.outcome is None
        await pilot.press("t")
        await see(pilot, "too bright at the target")
