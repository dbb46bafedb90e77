import os
import sys
import threading
from pathlib import Path

import pytest
from driving import cells_of, click, see, studio, text
from helpers import FIXTURES, PAINTS, write

from paintmix import PaintmixError, expected_error, mix, predict_mix
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio


@pytest.mark.parametrize("size", [(80, 24), (160, 50)])
async def test_picking_two_paints_shows_their_mix_by_every_model(size):
    async with studio(size) as pilot:
        await pilot.press("/", *"flag", "enter", "end", "enter", "right", "c")
        color = predict_mix("Flag Red", "White", parts=(2, 1), model="pigment")
        await see(pilot, f"to copy {color.hex}")
        assert pilot.app.clipboard == color.hex
        assert cells_of(pilot, color) > 120
        for model in ("gslc-rgb", "gslc-xyz"):
            other = predict_mix("Flag Red", "White", parts=(2, 1), model=model)
            assert other.hex in text(pilot)
            assert "{},{},{}".format(*other) in text(pilot)


async def test_the_mouse_picks_paints_parts_and_ratios():
    async with studio() as pilot:
        for words in ("Black", "White", "+"):
            await click(pilot, words)
        await see(pilot, predict_mix("Black", "White", parts=(2, 1), model="pigment").hex)
        assert "gslc-rgb fails on a zero channel" in text(pilot)
        await click(pilot, "1:9")
        await see(pilot, "90%")


async def test_two_to_six_paints():
    async with studio() as pilot:
        await pilot.press(*"aaaaa")
        await see(pilot, "up to 6 paints")
        assert mix(["Admiral Blue", "King's Gold", "Fuchsia"], [1, 1, 4], model="pigment").hex in text(pilot)
        await pilot.press(*"xxxxx")
        await see(pilot, "needs two paints")


async def test_a_swatch_keeps_its_colour_under_the_cursor_and_behind_a_dialog():
    async with studio() as pilot:
        assert cells_of(pilot, (251, 93, 177)) == 2
        await pilot.press("s")
        await see(pilot, "Name this recipe")
        assert cells_of(pilot, (251, 93, 177)) == 2


async def test_the_picker_by_text_slider_field_and_mouse():
    async with studio() as pilot:
        await pilot.press("k", *"nope", "enter")
        await see(pilot, "not a known paint or colour")
        await pilot.press("ctrl+u", *"255,0,0", "shift+tab", "right")
        await see(pilot, "#ff0001")
        await pilot.click("ColorDialog HueField", offset=(0, 0))
        await pilot.press(*["right"] * 12, "enter")
        await see(pilot, predict_mix("#ffff00", "King's Gold", model="pigment").hex)


async def test_a_cell_of_the_chart_loads_its_pair():
    async with studio() as pilot:
        await pilot.press("1", "v", "down", "right", "enter")
        await see(pilot, "1:9")
        assert [paint.name for paint, _ in pilot.app.studio.mixer.mixture] == ["Purple Pansy", "Admiral Blue"]


async def test_own_paints_are_added_edited_and_removed_across_restarts():
    async with studio() as pilot:
        await pilot.press("n", *"[b]<i>", "tab", "tab", *"#654321", "enter")
        await see(pilot, "Saved [b]<i>.")
    async with studio() as pilot:
        await pilot.press("e", *"Ink", "tab", "tab", *"#123456", "enter")
        await see(pilot, "Ink *")
    async with studio() as pilot:
        assert pilot.app.studio.store.state.paints["Ink"].color.hex == "#123456"
        await pilot.press("d", "enter")
    assert len(Store(Path("state")).state.paints) == 0


async def test_a_paint_with_no_colour_asks_for_one():
    async with studio() as pilot:
        await click(pilot, "Tropical Blue")
        await see(pilot, "no published colour")
        await pilot.press("enter")
        await see(pilot, "needs its codes or its colour")
        await pilot.press(*"#1a9fc0", "enter")
    assert Store(Path("state")).state.paints.names == ("Tropical Blue",)


async def test_a_damaged_file_is_set_aside_and_reported():
    Path("state").mkdir()
    write("state/studio.json", "{broken")
    async with studio() as pilot:
        await see(pilot, "damaged")
    assert [file.read_text() for file in Path("state").glob("*damaged*")] == ["{broken"]


def test_a_newer_file_is_left_as_it_is():
    newer = write("studio.json", '{"format": "paintmix studio", "version": 99}').read_text()
    with pytest.raises(PaintmixError, match="newer paintmix"):
        Studio(Store(Path())).save_paints([PAINTS[0]])
    assert Path("studio.json").read_text() == newer


def test_two_studios_keep_each_others_work():
    one = Studio(Store(Path()))
    other = Studio(Store(Path()))
    one.save_paints([PAINTS[0]])
    other.save_paints([PAINTS[1]])
    one.paints.remove_paint(PAINTS[2])
    assert Store(Path()).state.paints.names == PAINTS.names[:2]


def test_a_studio_waits_while_another_is_saving():
    one = Store(Path())
    other = Studio(Store(Path()))
    rival = threading.Thread(target=other.save_paints, args=([PAINTS[1]],))

    def slow_edit(state):
        rival.start()
        rival.join(0.3)  # without the lock it would finish here, and then be overwritten
        state.paints = state.paints.plus([PAINTS[0]])

    one.change(slow_edit)
    rival.join()
    assert Store(Path()).state.paints.names == PAINTS.names[:2]


async def test_a_terminal_that_cannot_copy_is_not_said_to(monkeypatch):
    monkeypatch.setenv("TERM_PROGRAM", "Apple_Terminal")
    monkeypatch.setenv("PATH", "")
    async with studio() as pilot:
        await pilot.press("c")
        await see(pilot, "cannot copy")
        assert "Copied" not in text(pilot)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for the clipboard is a shell script")
async def test_it_says_copied_only_when_the_system_took_the_text(monkeypatch):
    Path("wl-copy").write_text("#!/bin/sh\n/bin/cat > clipboard\n")
    Path("wl-copy").chmod(0o755)
    monkeypatch.setenv("PATH", str(Path.cwd()))
    monkeypatch.delenv("SSH_CONNECTION")
    async with studio() as pilot:
        await pilot.press("c")
        await see(pilot, "Copied #48695f")
    assert Path("clipboard").read_text() == "#48695f"


async def test_an_empty_no_color_asks_for_nothing(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "")
    async with studio() as pilot:
        assert not pilot.app.no_color
    assert os.environ["NO_COLOR"] == ""


async def test_the_profile_switch_is_remembered(profile):
    write("mine.json", (FIXTURES / "profile-v1.json").read_bytes())
    async with studio() as pilot:
        await pilot.press("p", "down", "enter")
        await see(pilot, "Which profile?")
        await pilot.press(*"mi", "enter")
        await see(pilot, "measured")
    async with studio() as pilot:
        assert profile.measured([("Lemon", 1), ("Scarlet", 1)]).hex in text(pilot)
        await pilot.press("i")
        await see(pilot, expected_error(["Lemon", "Scarlet"], profile=profile).brief)


@pytest.mark.parametrize("page", ["4", "11"])
async def test_the_error_is_in_words_and_its_figures_are_a_key_away(page):
    async with studio() as pilot:
        await pilot.press(*page)
        await see(pilot, "This mix ")
        assert "ΔE" not in text(pilot)
        await pilot.press("i")
        await see(pilot, "9 in 10 within")
        await pilot.press("i")
        assert "ΔE" not in text(pilot)


@pytest.mark.parametrize(
    ("name", "value", "fix"), [("NO_COLOR", "1", "Unset it"), ("COLORTERM", "", "COLORTERM=truecolor")]
)
async def test_without_true_colour_it_gives_the_fix_and_the_hex(monkeypatch, name, value, fix):
    monkeypatch.setenv(name, value)
    async with studio() as pilot:
        assert fix in text(pilot)
        assert "#74755a" in text(pilot)


@pytest.mark.parametrize("size", [(80, 24), (20, 6)])
async def test_every_page_has_help_and_survives_a_tiny_terminal(size):
    async with studio(size) as pilot:
        for number, page in enumerate(("Paints", "Plan", "Match", "Mix", "Glaze", "Calibrate", "Saved"), 1):
            await pilot.press(f"f{number}", "escape", "?")
            await see(pilot, f"Help: {page}")
            await pilot.press("escape")
