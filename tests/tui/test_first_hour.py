"""From ticking one's tubes to a corrected batch."""

from pathlib import Path

from driving import cells_of, see, studio, text
from PIL import Image

from paintmix import load_palette, load_profile, mix


async def test_long_recipes_and_the_keys_show_whole_at_80_columns():
    async with studio(first_run=True) as pilot:
        await pilot.press("1", "enter", "3")
        await see(pilot, "★ ΔE")
        assert "…" not in "".join(text(pilot).splitlines()[2:-2])
        await see(pilot, "c Copy")
        recipes = pilot.app.query_one("#recipes")
        listed = " ".join(recipes.render_line(y).text for y in range(recipes.size.height))
        others = recipes.rows[recipes.cursor].details
        assert len(others) >= 2
        assert all(piece in listed for piece in others)


async def test_the_first_run_asks_for_tubes_and_every_page_then_uses_them():
    async with studio(first_run=True) as pilot:
        await see(pilot, "Which tubes do you own?")
        await pilot.press("/", *"pb29", "enter", *"titan wh", "enter", "enter")
        await see(pilot, "Your box has 2 paints")
        assert mix(["PB29", "PW6"]).hex in text(pilot)
        assert cells_of(pilot, mix(["PB29", "PW6"], [1, 4]))
    async with studio(first_run=True) as pilot:
        for page in "346":
            await pilot.press(page)
            await see(pilot, "Titanium White")
            assert "Admiral" not in text(pilot)


async def test_a_ready_box_can_be_taken_and_changed_later():
    async with studio(first_run=True) as pilot:
        await pilot.press("2", "enter")
        await see(pilot, "Your box has 4 paints")
        assert pilot.app.studio.paints.palette == load_palette("zorn")
        await pilot.press("b", "5", "enter")
        await see(pilot, "Admiral Blue")


async def test_an_empty_box_is_not_accepted():
    async with studio(first_run=True) as pilot:
        await pilot.press("enter")
        await see(pilot, "Tick some tubes")


async def test_a_tie_of_ones_own_paint_is_shown_and_can_be_undone():
    async with studio() as pilot:
        await pilot.press("k", "escape", "n", *"Cobalt Blue", "enter")
        await see(pilot, "It mixes as Cobalt Blue")
        await pilot.press("t")
        await see(pilot, "by its colour alone")
        assert pilot.app.studio.store.state.paints["Cobalt Blue"].pigment == ""


async def test_a_batch_is_corrected_and_kept_in_a_profile():
    async with studio(first_run=True) as pilot:
        await pilot.press("1", "enter", "3", "/", *"8fb08a", "enter")
        await see(pilot, "target #8fb08a")
        await see(pilot, "★ ΔE")
        await pilot.press("x", "/", *"6f9a80", "enter")
        await see(pilot, "corrected")
        await pilot.press("enter")
        await see(pilot, "batch 2")
        await pilot.press("/", *"8fb08a", "enter")
        await see(pilot, "already matches")
        await pilot.press("s", "enter")
        await see(pilot, "Now using my-paints")
    assert len(load_profile("state/my-paints.json").measurements) == 2


async def test_the_dab_is_read_against_the_target_in_one_photo():
    Image.new("RGB", (80, 60), "#80602c").save("p.png")
    async with studio(first_run=True) as pilot:
        await pilot.press("1", "enter", "3")
        await see(pilot, "★ ΔE")
        await pilot.press("x", "o", *"p.png", "enter")
        await see(pilot, "Point at the target")
        await pilot.press("t", "right")
        await see(pilot, "already matches")
    assert not Path("state/my-paints.json").exists()
