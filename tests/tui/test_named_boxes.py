"""A box's medium, its special pots, its range and its names; and several boxes."""

import json
import shutil
import warnings
from pathlib import Path

import pytest
from driving import see, studio, text
from helpers import FIXTURES, write

from paintmix import PaintmixError, load_palette
from paintmix.pigments.library import library_paint
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio

HOBBY = """name,hex
Vallejo Model Color 70.951 White,#f5f5f2
Vallejo Model Color 70.950 Black,#1e1d1f
Citadel Base Mephiston Red,#9a1115
Vallejo Model Color 70.997 Silver,#c0c0c4
"""


def reopened():
    return Studio(Store(Path("state")))


def with_box(listed):
    write("box.csv", listed)
    opened = reopened()
    opened.use_tubes(list(load_palette("box.csv")))
    return opened


async def typed(pilot, words):
    await pilot.press("/")
    pilot.app.focused.value = words
    await pilot.pause()


async def test_the_medium_is_asked_once_and_can_be_changed():
    write("b.txt", "Raw Umber\nUltramarine Blue\n")
    async with studio(first_run=True) as pilot:
        await pilot.press("o", *"b.txt", "enter", "enter")
        await see(pilot, "What is its medium?")
        await pilot.press("up", "up", "enter")
        await see(pilot, "painted in washes")
        assert reopened().paints.water.name == "Water"
        await pilot.press("b", "m", "home", "enter", "enter")
        await see(pilot, "tick a white.")
    assert reopened().paints.water is None


async def test_an_unanswered_medium_is_not_asked_again():
    with_box("Raw Umber\nUltramarine Blue\n")
    async with studio() as pilot:
        await pilot.press("b", "enter")
        await see(pilot, "What is its medium?")
        await pilot.press("escape", "b", "enter")
        await see(pilot, "To mix pale colours")


async def test_the_whole_box_settles_the_medium():
    opened = with_box("Cotman Viridian\nRaw Umber\nUltramarine Blue\n")
    opened.paints.tick_all_but(["Cotman Viridian", "Water"])
    assert opened.paints.box.names == ("Raw Umber", "Ultramarine Blue", "Water")
    assert {paint.marks.medium for paint in opened.paints.box.paints} == {"watercolour"}


async def test_special_pots_are_named_in_a_line_and_stay_out_of_recipes():
    with_box(HOBBY)
    async with studio() as pilot:
        await see(pilot, "metallic")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            await pilot.press("end", "enter", "3")
            await typed(pilot, "silver")
            await see(pilot, "★")
        assert "1 special pot left out: Silver" in text(pilot)
        assert not [each for each in caught if "leave out" in str(each.message)]
        assert not [name for recipe in pilot.app.page.recipes for name in recipe.parts if "Silver" in name]
        assert pilot.app.studio.mixer.mixture.paints[0].label.endswith("Silver")


async def test_a_library_tube_s_kind_is_set_with_a_key():
    async with studio(first_run=True) as pilot:
        await pilot.press("1", "k", "down", "down", "enter")
        await see(pilot, "is now pearl")
        await pilot.press("enter")
    assert [pot.name for pot in reopened().paints.left_out] == ["Hansa Yellow Light"]


async def test_a_long_list_is_a_range_whose_other_pots_are_only_targets():
    write("r.csv", HOBBY + "".join(f"Acme Tone {n},#40{n:02x}80\n" for n in range(200)))
    async with studio(first_run=True) as pilot:
        await pilot.press("o", *"r.csv", "enter")
        await see(pilot, "0 ticked. Your range has 204 pots")
        await pilot.press("a")
        await see(pilot, "204 ticked")
        await pilot.press("a")
        for words in ("white", "70.950", "meph red"):
            await typed(pilot, words)
            await pilot.press("enter")
        await pilot.press("enter")
        await see(pilot, "Your box has 3 paints")
    assert reopened().paints.palette.names == load_palette("r.csv").names[:3]
    async with studio() as pilot:
        await pilot.press("3")
        await typed(pilot, "tone 17")
        await see(pilot, "target #401180")
        await see(pilot, "★")
        assert not [name for recipe in pilot.app.page.recipes for name in recipe.parts if "Acme" in name]


async def test_names_are_short_on_every_page_and_full_in_files():
    with_box(HOBBY)
    async with studio() as pilot:
        for keys, words in [
            (["s", *"Grey", "enter"], "Saved."),
            ("1", "Mephiston Red"),
            ("v", "Mephiston Red"),
            ("5", "Mephiston Red"),
            ("3", "★"),
            ("x", "Correct th"),
            (["escape", "7"], "White:1"),
        ]:
            await pilot.press(*keys)
            await see(pilot, words)
            assert "Vallejo" not in text(pilot)
            assert "Citadel" not in text(pilot)
        await pilot.press("L")
        await see(pilot, "70.951 White:1")
    assert reopened().saved.recipes[0].mixture.paints[0].name == "Vallejo Model Color 70.951 White"


async def test_a_typed_hex_is_the_tube_s_colour():
    async with studio(first_run=True) as pilot:
        await typed(pilot, "Deep Scarlet #C2191F")
        await pilot.press("enter", "enter")
    assert [(paint.name, paint.color.hex) for paint in reopened().paints.palette] == [("Deep Scarlet", "#c2191f")]


async def test_boxes_are_made_renamed_switched_and_removed():
    shutil.copy(FIXTURES / "profile-v4.json", "mine.json")
    with_box(HOBBY).switch("mine.json")
    before = reopened().paints.palette
    async with studio() as pilot:
        pilot.app.studio.paints.tick_all_but(before.names[:1])
        await pilot.press("B", "down", "enter", *"Pans", "enter", "4", "enter")
        await see(pilot, "Box (B): Pans")
        assert "uncalibrated" in text(pilot)
        await pilot.press("B", "end", "up", "enter", *"my box", "enter")
        await see(pilot, "already have a box")
        await pilot.press("ctrl+u", *"Washes", "enter", "B", "home", "enter")
        await see(pilot, "Profile (p): mine")
        paints = pilot.app.studio.paints
        assert (paints.palette, paints.unticked) == (before, set(before.names[:1]))
        await pilot.press("B", "end", "enter", "enter")
        await see(pilot, "Now using the box Washes")
    assert reopened().paints.water
    with pytest.raises(PaintmixError, match="only box"):
        reopened().boxes.remove()


def test_a_studio_keeps_to_its_box_though_another_has_switched():
    first = with_box(HOBBY)
    reopened().boxes.make("Pans")
    first.use_tubes([library_paint("Sepia")])
    state = reopened().store.state
    assert (state.box, [(box.box_name, box.box) for box in state.other_boxes]) == (["Sepia"], [("Pans", None)])


@pytest.mark.parametrize("name", ["studio-v1.json", "studio-v2.json", "studio-v3.json", "studio-b2fa0b8/studio.json"])
def test_an_older_studio_opens_whole_as_the_first_box(name):
    shutil.copy(FIXTURES / name, "studio.json")
    older = json.loads(Path("studio.json").read_text("utf-8"))
    before = Store(Path()).state
    assert (before.box, list(before.paints.names)) == (older.get("box"), [each["name"] for each in older["paints"]])
    boxes = Studio(Store(Path())).boxes
    boxes.make("Other")
    boxes.remove()
    assert Store(Path()).state == before
    assert json.loads(Path("studio.json").read_text("utf-8"))["version"] == 4


def test_a_version_4_studio_opens_whole():
    shutil.copy(FIXTURES / "studio-v4.json", "studio.json")
    opened = Studio(Store(Path()))
    assert (opened.boxes.names, opened.paints.water.name) == (["Miniatures", "Pans"], "Water")
    opened.change_box(lambda: opened.boxes.open("Miniatures"))
    assert ([pot.name for pot in opened.paints.left_out], len(opened.paints.pots)) == (["Dragon Scale"], 3)
