from pathlib import Path

import pytest
from driving import cells_of, click, see, studio, text

from paintmix import glaze, mix
from paintmix.mixing.coats import hiding
from paintmix.pigments.library import library_paint

WASHES = ["Cobalt Blue", "Yellow Ochre", "Quinacridone Rose", "Water"]
OILS = ["Phthalo Blue Green Shade", "Cadmium Yellow Medium", "Quinacridone Rose", "Titanium White"]


async def use(pilot, box, page):
    pilot.app.studio.use_tubes([library_paint(name) for name in box])
    await pilot.press(*page)
    await pilot.pause()


def pigment(parts):
    return mix(parts, model="pigment")


def in_mixer(pilot):
    return {paint.label: parts for paint, parts in pilot.app.studio.mixer.mixture}


async def test_a_box_with_water_is_listed_and_mixed_as_washes():
    async with studio() as pilot:
        await use(pilot, WASHES, "4")
        assert cells_of(pilot, pigment({"Quinacridone Rose": 1, "Water": 50}))
        assert not cells_of(pilot, pigment({"Quinacridone Rose": 1, "Titanium White": 4}))
        assert in_mixer(pilot) == {"Cobalt Blue": 1, "Yellow Ochre": 1, "Water": 60}
        assert cells_of(pilot, pigment({"Cobalt Blue": 4, "Yellow Ochre": 1, "Water": 150}))
        await pilot.press("enter", "down", "enter", "enter")
        assert in_mixer(pilot)["Water"] == 60


async def test_on_water_the_ramp_and_the_arrows_change_the_depth():
    async with studio() as pilot:
        await use(pilot, WASHES, "4")
        await pilot.press("[", "right")
        assert in_mixer(pilot)["Water"] == 100
        await see(pilot, "1:200")
        assert cells_of(pilot, pigment({"Cobalt Blue": 1, "Yellow Ochre": 1, "Water": 400}))


async def test_the_chart_of_a_box_with_water_is_of_washes():
    async with studio() as pilot:
        await use(pilot, WASHES, "1v")
        assert "4 Water" not in text(pilot)
        balanced = pilot.app.page.mixture().named()
        assert balanced["Cobalt Blue"] != balanced["Yellow Ochre"]
        assert cells_of(pilot, pigment(balanced)) > 20
        await see(pilot, f"{balanced['Cobalt Blue']} × Cobalt Blue")
        await pilot.press("minus")
        assert cells_of(pilot, pigment({"Quinacridone Rose": 1, "Water": 50})) > 20
        await pilot.press("enter")
        assert in_mixer(pilot)["Water"] == 50 * sum(in_mixer(pilot)[name] for name in ("Cobalt Blue", "Yellow Ochre"))


async def test_the_glazed_chart_lays_columns_over_rows():
    async with studio() as pilot:
        await use(pilot, OILS, "1v")
        await pilot.press("g", "c")
        color = glaze({OILS[1]: 1, "Medium": 10}, OILS[0])
        assert pilot.app.clipboard == color.hex != glaze({OILS[0]: 1, "Medium": 10}, OILS[1]).hex
        await pilot.press("enter")
        await see(pilot, f"over the chart's {OILS[0]}")
        assert cells_of(pilot, color) > 40


@pytest.mark.parametrize("size", [(80, 24), (140, 45)])
async def test_coats_are_shown_beside_the_bare_ground_with_each_paints_hiding(size):
    async with studio(size) as pilot:
        await use(pilot, OILS, "5")
        assert all(words in text(pilot).splitlines()[0] for words in ("1 Paints", "7 Saved", "? Help"))
        await pilot.press("right", "k", *"#d9b38c", "enter")
        await see(pilot, "over #d9b38c")
        coat = {OILS[0]: 1, OILS[1]: 1, "Medium": 30}
        for color in [(217, 179, 140), *(glaze(coat, "#d9b38c", thickness=count) for count in (1, 2, 4))]:
            assert cells_of(pilot, color) > 40
        hides = hiding(library_paint("Quinacridone Rose"), None)
        assert cells_of(pilot, hides.over_black)
        assert any("Quinacridone" in line and hides.word in line for line in text(pilot).splitlines())
        assert "less sure than mixes" in text(pilot)


async def test_a_dried_wash_stays_as_the_ground_of_another():
    async with studio() as pilot:
        await use(pilot, WASHES, "5")
        await pilot.press("c")
        first = pilot.app.clipboard
        await pilot.press("d", "4", "down", "down", "enter", "5", "c")
        await see(pilot, f"over dried {first}")
        assert pilot.app.clipboard == glaze(in_mixer(pilot), first).hex != first


async def test_a_saved_glaze_has_its_own_colour_and_names_its_ground():
    async with studio() as pilot:
        await use(pilot, WASHES, "5")
        await pilot.press("down", "s", "enter")
        saved = pilot.app.studio.store.state.recipes[0]
        assert saved.name.startswith("1 coat over black gives #")
        assert saved.color == pigment({paint.label: parts for paint, parts in saved.mixture})


async def test_the_glaze_for_a_target_is_found_and_tried_or_there_is_none():
    async with studio() as pilot:
        await use(pilot, OILS, "5")
        wanted = glaze({"Quinacridone Rose": 1, "Medium": 20}, "#ffffff")
        await pilot.press("/", *wanted.hex, "enter")
        await see(pilot, "glazed, ΔE")
        found = pilot.app.page.found
        await pilot.press("enter", "c")
        assert pilot.app.clipboard == found.color.hex
        assert found.delta_e < 2
        assert "Quinacridone Rose" in in_mixer(pilot)
        await pilot.press("down")
        await see(pilot, "No glaze gets there")


async def test_the_printed_chart_can_have_a_black_bar():
    async with studio() as pilot:
        await use(pilot, OILS, "6")
        await click(pilot, "Black bar")
        await click(pilot, "Save the chart")
        await pilot.press("enter")
        await see(pilot, "Saved ")
        layout = Path(pilot.app.studio.store.state.chart_layout).read_text(encoding="utf-8")
        assert layout.count("on the black bar") == len(OILS)


@pytest.mark.parametrize("box", [["Water"], ["Cobalt Blue", "Water"]])
async def test_the_smallest_boxes_with_water_can_be_charted_and_glazed(box):
    async with studio() as pilot:
        await use(pilot, box, "1v")
        await pilot.press("g", "enter")
        await see(pilot, "bare ground")
        assert cells_of(pilot, pilot.app.page.color()) > 20
