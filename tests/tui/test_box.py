"""No dead ends in naming one's tubes."""

from pathlib import Path

import pytest
from driving import cells_of, see, studio, text
from helpers import write
from PIL import Image
from textual.events import Key, Paste

from paintmix import PaintmixError, keep_batches, load_palette, mix
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.identify import identify_pigment
from paintmix.pigments.library import library_paint, read_name
from paintmix.pigments.search import ranked
from paintmix.tui.labels import shop_tubes, tube_meant
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio

pytestmark = pytest.mark.filterwarnings("ignore::paintmix.PaintmixWarning")


def reopened():
    return Studio(Store(Path("state")))


def test_a_typed_label_gets_the_name_that_a_file_gives_it():
    labels = ["Daniel Smith Quinacridone Rose PV19", "Daniel Smith Sap Green PO48 PG7 PY150"]
    Path("box.txt").write_text("\n".join(labels))
    assert tuple(tube_meant(label, Palette(), []).label for label in labels) == load_palette("box.txt").names


async def enter(pilot, label):
    pilot.app.screen.search.focus()
    pilot.app.screen.search.value = label
    await pilot.pause()
    await pilot.press("enter")


async def test_labels_tick_the_best_match_by_name_and_never_untick():
    async with studio(first_run=True) as pilot:
        for label, said in [
            ("burnt sienna", "Ticked Burnt Sienna"),
            ("ultra", "Ticked Ultramarine Blue"),
            ("ultramarine", "Ultramarine Blue is already ticked"),
            ("Acme Storm (PB15, PBk7)", "Ticked Acme Storm."),
            ("Acme Storm PB15, PBk7", "already ticked"),
        ]:
            await enter(pilot, label)
            await see(pilot, said)
        await pilot.press("enter")
        await see(pilot, "Your box has 3 paints")
    tomorrow = reopened()
    assert tomorrow.store.state.box == ["Burnt Sienna", "Ultramarine Blue"]
    assert len(identify_pigment(tomorrow.paints.palette["Acme Storm"]).parts) == 2


async def test_labels_typed_without_a_pause_stay_apart_and_keep_their_names():
    async with studio(first_run=True) as pilot:
        await pilot.press("/")
        for character in "Cadmium Red Hue\rviridian\r":
            pilot.app.post_message(Key("enter" if character == "\r" else character, character))
        await see(pilot, "2 ticked")
        assert pilot.app.screen.ticked == ["Cadmium Red Hue", "Viridian"]


async def test_an_unknown_name_is_added_by_its_codes_or_from_a_photo():
    Image.new("RGB", (80, 60), "#80602c").save("p.png")
    async with studio(first_run=True) as pilot:
        await enter(pilot, "Zebedee")
        await see(pilot, "is new to paintmix")
        await pilot.press(*"pb29")
        await see(pilot, "It mixes as Ultramarine Blue")
        assert cells_of(pilot, mix(["PB29", "PW6"], [1, 4])) > 50
        await pilot.press("enter")
        await enter(pilot, "Quux")
        await pilot.press("enter")
        await see(pilot, "needs its codes or its colour")
        await pilot.press("ctrl+o", *"p.png", "enter")
        await see(pilot, "Point at the paint")
        await pilot.press("right", "enter")
        await see(pilot, "Ticked Quux")
        await pilot.press("enter")
    paints = reopened().paints.palette
    assert (paints.names, paints["Quux"].color.hex) == (("Zebedee", "Quux"), "#80602c")


@pytest.mark.parametrize("keys", [(), ("/",)])
async def test_a_pasted_list_loads_what_is_known_and_offers_the_rest(keys):
    async with studio(first_run=True) as pilot:
        await pilot.press(*keys)
        pilot.app.post_message(Paste("Raw Umber\rQuux\rZebedee\rXyzzy\rPlugh\rTitanium White\r"))
        await see(pilot, "(1 of 4)")
        await pilot.press("escape")
        await see(pilot, "(2 of 4)")
        await pilot.press("tab", *"#336699", "enter")
        await see(pilot, "(3 of 4)")
        await pilot.press("ctrl+r", "enter")
        await see(pilot, "Your box has 3 paints")
    assert set(reopened().paints.palette.names) == {"Raw Umber", "Zebedee", "Titanium White"}


@pytest.mark.parametrize(("before", "after"), [(("b", "o"), ("enter",)), (("p", "end", "enter"), ())])
async def test_an_import_is_the_box_and_destroys_nothing(before, after):
    reopened().save_paints([Paint("Mud", (90, 70, 50)), Paint("Moss", (60, 90, 40))])
    write("b.csv", "name,hex,code\nMud,#403020,A7\nSky,#80b0e0,B2\n")
    async with studio() as pilot:
        await pilot.press(*before, *"b.csv", "enter", *after)
        await see(pilot, "Your box has 2 paints")
        await pilot.press("escape", "b")
        await see(pilot, "[ ] Moss")
        assert "[✓] Sky" in text(pilot)
    tomorrow = reopened()
    assert [(paint.name, paint.code) for paint in tomorrow.paints.palette] == [("Mud", "A7"), ("Sky", "B2")]
    assert tomorrow.store.state.paints["Mud (earlier 1)"].rgb == (90, 70, 50)


async def test_an_unticked_tube_goes_though_the_profile_holds_it():
    box = load_palette("zorn")
    tint = {"Titanium White": 4, "Vermilion": 1}
    keep_batches([(tint, mix(list(tint), [5, 1]))], box).save("kept.json")
    reopened().use_tubes([library_paint(name) for name in box.names])
    reopened().switch("kept.json")
    for count in (3, 4):
        async with studio() as pilot:
            await pilot.press("b", *["down"] * (3 * (count == 4)), "space", "enter")
            await see(pilot, f"Your box has {count} paints")
        assert (len(reopened().paints.palette), len(reopened().paints.profile.paints)) == (count, 4)
    assert not reopened().store.state.paints


async def test_a_new_paint_never_takes_the_last_one_s_colour():
    async with studio() as pilot:
        await pilot.press("n", *"Viridian", "ctrl+u", *"Quux", "enter")
        await see(pilot, "needs its codes or its colour")
        await pilot.press("escape", "n", *"Viridian", "enter")
        await see(pilot, "Saved Viridian")
    assert [paint.rgb for paint in reopened().store.state.paints] == [load_palette("artists")["Viridian"].rgb]


async def test_the_search_key_is_never_part_of_a_name():
    async with studio(first_run=True) as pilot:
        await pilot.press("/", *"PW6", "enter", "/", *"Lemon Yellow", "enter")
        await see(pilot, " Lemon Yellow")
        assert "/Lemon" not in text(pilot)


def test_a_whole_name_is_read_as_in_a_list_and_never_as_the_start_of_another():
    tubes = shop_tubes()
    for name in ("Light Red", "Permanent Blue", "Phthalo Yellow Green", "Transparent Yellow"):
        assert identify_pigment(tube_meant(name, tubes, ranked(name, tubes))) is read_name(name)[0]
    with pytest.raises(PaintmixError, match='Did you mean "Venetian Red"'):
        mix(["Light Red"])
