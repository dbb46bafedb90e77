"""Laying out a plan's palette in the studio: what matters, what is made, and a colour's string."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from driving import see, studio, text, until
from PIL import Image

from paintmix import load_palette, mix
from paintmix.tui.store import Store

SKIN = mix(["Yellow Ochre", "Vermilion", "Titanium White"], [3, 1, np.repeat([2, 6, 24], 30)])


async def planned(pilot, box="zorn"):
    """Three values of skin, above a grey."""
    pilot.app.studio.use_tubes(list(load_palette(box)))
    pixels = np.tile(SKIN, (60, 1, 1))
    pixels[45:] = (90, 92, 96)
    Image.fromarray(pixels).save("p.png")
    await pilot.press("2", "o", *"p.png", "enter")
    await see(pilot, "Plan: ")
    return pilot.app.page


async def replanned(pilot, *keys):
    page = pilot.app.page
    before = page.plan
    await pilot.press(*keys)
    await until(pilot, lambda: page.plan is not None and page.plan is not before)
    return page.plan


async def test_a_corrected_pile_is_kept_with_its_number_and_those_made_from_it_follow():
    async with studio() as pilot:
        page = await planned(pilot)
        before = page.plan
        string = max(before.strings, key=lambda string: len(string.mixes))
        mother = string.mother
        child = next(mix for mix in string.mixes if mix != mother)
        page.list.choose(mother)
        await pilot.press("x", "slash", *"too dark", "enter")
        await see(pilot, "Add ")
        await pilot.press("enter", "slash", *"just right", "enter")
        await see(pilot, "in the plan.")
        after = await replanned(pilot, "s")
        assert after.recipes[mother].made
        for number in (mother, child):
            assert after.recipes[number].parts != before.recipes[number].parts
            assert after.recipes[number].color == before.recipes[number].color
        assert after.recipes[child].summary == before.recipes[child].summary
    async with studio() as pilot:
        await see(pilot, "Plan: ")
        assert pilot.app.page.plan.recipes[mother].parts == after.recipes[mother].parts
        planner = pilot.app.studio.planner
        planner.plan_with(replace(planner.painting, mixes=2, few=("Titanium White", "Ivory Black")))
        fewer = await replanned(pilot)
        assert fewer.recipes[mother].parts == after.recipes[mother].parts


async def test_a_crop_and_a_focus_are_marked_by_two_corners_and_remembered():
    async with studio() as pilot:
        await planned(pilot)
        plan = await replanned(pilot, "C", "shift+up", *["shift+left"] * 4, "C")
        assert plan.labels.shape < (25, 50)
        assert all(recipe.color.r > 150 for recipe in plan.recipes)
        await replanned(pilot, "F", "shift+up", "shift+right", "F")
        assert "┌" in text(pilot)
        painting = Store(Path("state")).state.painting
        assert painting.crop[0] < painting.focus[0] < painting.focus[2] <= painting.crop[2] < 0.6
        assert (await replanned(pilot, "C", "C")).labels.shape == (60, 90)


async def test_one_key_plans_with_the_few_tubes_that_nearly_do():
    async with studio() as pilot:
        page = await planned(pilot)
        page.studio.use_tubes(list(load_palette("split-primary").plus(load_palette("zorn"))))
        await until(pilot, lambda: page.plan and len(page.studio.planner.painting.choices) == 2)
        plan = await replanned(pilot, "T")
        assert {tube for recipe in plan.recipes for tube in recipe.parts} <= set(page.studio.planner.painting.few)
        assert len(page.studio.planner.box.paints) <= 5


async def test_match_gives_a_recipes_shadows_and_highlights():
    async with studio(size=(140, 45)) as pilot:
        pilot.app.studio.use_tubes(list(load_palette("zorn")))
        await pilot.press("3", "slash", *"#c88d69", "enter")
        page = pilot.app.page
        await until(pilot, lambda: page.recipes and not page.searches.busy)
        base = page.recipes[page.list.cursor]
        await pilot.press("v")
        await see(pilot, "highlight 2")
        assert page.recipes[2].parts == base.parts
        assert [recipe.color.g for recipe in page.recipes] == sorted(recipe.color.g for recipe in page.recipes)
        await pilot.press("v")
        assert page.recipes[page.list.cursor] is base


async def test_a_box_of_washes_is_planned_in_layers_with_every_stage():
    async with studio() as pilot:
        page = await planned(pilot, "watercolour")
        assert "here: " in text(pilot)
        for key, words in (("v", "whites to reserve"), ("]", "Where this"), ("v", "when this wash is dry")):
            await pilot.press(key)
            await see(pilot, words)
        assert np.array_equal(page.canvas.picture, page.plan.stage(page.list.cursor + 1))
        assert page.list.cursor == 0
        labels = page.plan.labels
        await pilot.press("d", "]")
        assert (page.list.cursor, page.plan.washes[0].made, page.plan.labels is labels) == (1, True, True)
        (stored,) = Store(Path("state")).state.painting.choices.values()
        assert stored.places == page.plan.choice.places != ""
        planner = page.studio.planner
        planner.forget_unmade()
        assert (planner.start.earlier.made, planner.start.keep) == (stored.made, frozenset())
        await replanned(pilot, "k")
        assert planner.brief.mixes == 7
        assert not hasattr(await replanned(pilot, "l"), "masks")


async def test_an_outline_is_written_at_the_size_of_the_canvas():
    async with studio() as pilot:
        await planned(pilot)
        await pilot.press("S", *"9x6", "enter")
        await see(pilot, "not a size")
        await replanned(pilot, *"in", "enter")
        await pilot.press("w", "end", "ctrl+u", *"o.svg", "enter")
        await see(pilot, "With a grid")
        await pilot.press("down", "enter")
        await see(pilot, "Wrote")
        assert 'width="228.6mm"' in Path("o.svg").read_text("utf-8")
        assert "M25.40 0.00L25.40 152.40" in Path("o.svg").read_text("utf-8")
        assert Store(Path("state")).state.painting.size == "9x6in"
