"""The Plan page, from a photo to Match, and on the next day."""

import json
from pathlib import Path

import pytest
from driving import cells_of, see, studio, text, until
from PIL import Image, PngImagePlugin

from paintmix import keep_batches
from paintmix.pigments.library import library_paint
from paintmix.tui.reference import open_reference
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio

COPY = Path("state/studio.photo.png")


def save_photo():
    photo = Image.new("RGB", (120, 80), "#6f8f4a")
    notes = PngImagePlugin.PngInfo()
    photo.paste("#b72c26", (0, 0, 30, 80))
    photo.paste("#00ffff", (90, 0, 120, 80))
    notes.add_text("Author", "Secret Name")
    photo.save("p.png", pnginfo=notes)


async def planned(pilot):
    save_photo()
    await pilot.press("2", "o", *"p.png", "enter")
    await see(pilot, "Plan: ")
    return pilot.app.page


async def test_a_place_shows_its_mix_which_goes_on_to_match():
    async with studio() as pilot:
        page = await planned(pilot)
        assert all(
            words in "".join(text(pilot).splitlines()[:2]) for words in ("2 Plan", "(p): uncalibrated", "? Help")
        )
        await pilot.click("PlanView", offset=(2, 9))
        red = int(page.plan.labels[40, 5])
        await see(pilot, f"Mix {red + 1} · 25%")
        recipe = page.plan.recipes[red]
        whole = cells_of(pilot, recipe.color)
        await pilot.press("plus", "plus")
        assert cells_of(pilot, recipe.color) > 1.5 * whole
        await pilot.press(*["ctrl+right"] * 4)
        assert cells_of(pilot, recipe.color) < whole
        await pilot.press("enter")
        await see(pilot, f"your mix {recipe.color.hex}")
        match = pilot.app.page
        assert (match.recipes[match.list.cursor].parts, match.photo.view.zoom) == (recipe.parts, 2)
        await pilot.press("x")
        assert type(pilot.app.screen).__name__ == "CorrectScreen"


async def test_views_tubes_the_web_page_and_a_new_box():
    async with studio() as pilot:
        page = await planned(pilot)
        for key, words in (("v", "cannot follow"), ("v", "Values"), ("]", "this mix goes"), ("t", "The plan uses")):
            await pilot.press(key)
            await see(pilot, words)
        await pilot.press("t", "w", "enter")
        await see(pilot, "Wrote p-plan.html")
        assert "<html" in Path("p-plan.html").read_text(encoding="utf-8")
        page.say(page.studio.use_tubes([library_paint(name) for name in ["Titanium White", "Burnt Umber"]]))
        await see(pilot, "Your box has 2")
        await until(pilot, lambda: page.plan)
        assert {name for recipe in page.plan.recipes for name in recipe.parts} <= {"Titanium White", "Burnt Umber"}


async def test_the_plan_and_the_target_outlast_the_photos_file():
    async with studio() as pilot:
        page = await planned(pilot)
        await pilot.press("plus", "plus", "shift+down", "k", "less_than_sign", "a", *"60ml", "enter")
        await see(pilot, "30 ml")
        before = page.plan
        await pilot.press("enter")
        await see(pilot, "your mix")
        target = page.studio.target.color
    Path("p.png").unlink()
    assert b"Secret" not in COPY.read_bytes()
    async with studio() as pilot:
        await pilot.press("2")
        await see(pilot, "30 ml")
        page = pilot.app.page
        assert [each.steps for each in page.plan.recipes] == [each.steps for each in before.recipes]
        assert (page.studio.target.color, page.studio.target.batch, page.studio.planner.painting.mixes) == (
            target,
            "30 ml",
            12,
        )
        await see(pilot, "×2")
        await pilot.press("k")
        await see(pilot, "Unpinned")


@pytest.mark.parametrize("harm", [Path.unlink, lambda copy: copy.write_bytes(copy.read_bytes()[:60])])
def test_a_lost_copy_is_a_notice(harm):
    save_photo()
    Studio(Store(Path("state"))).planner.use_photo(open_reference("p.png"))
    harm(COPY)
    again = Studio(Store(Path("state")))
    assert again.planner.photo is None
    assert "last photo could not be opened" in again.notices[0]


def test_bad_settings_cost_nothing_else():
    Studio(Store(Path("state"))).use_tubes([library_paint(name) for name in ["Titanium White", "Burnt Umber"]])
    file = Path("state/studio.json")
    file.write_text(json.dumps(json.loads(file.read_text()) | {"painting": {"pins": 3}, "target": "x", "batch": 1}))
    state = Store(Path("state")).state
    assert (len(state.box), state.painting, state.target, state.batch) == (2, None, None, "")


async def test_a_kept_batch_is_offered_and_leaves_the_other_mixes_as_they_were():
    async with studio() as pilot:
        page = await planned(pilot)
        kept = pilot.app.studio
        before = page.plan
        at = page.list.cursor
        await pilot.press("enter")
        own = {"Holly Branch": 3, "King's Gold": 2, "White": 1}
        profile = keep_batches([(own, before.recipes[at].color)], kept.paints.usable, trust=True)
        profile.save("kept.json")
        kept.paints.adopt(profile, "kept.json")
    assert Studio(Store(Path("state"))).planner.choice == before.choice
    async with studio() as pilot:
        await pilot.press("2")
        await see(pilot, "Plan: ")
        page = pilot.app.page
        assert (page.plan.choice.mixes, page.plan.recipes[at].parts) == (before.choice.mixes, own)
        await see(pilot, "✓")
        page.action_mixes(-10)
        await see(pilot, "Plan: 2 mixes")
        page.action_mixes(10)
        await see(pilot, "of 12")
        assert page.plan.choice.mixes == before.choice.mixes
