"""What all the pages share: one answer, the command palette, the painter's place, and failed jobs."""

from pathlib import Path

from driving import see, studio, text
from textual.message import Message
from textual.message_pump import MessagePump

from paintmix import mix
from paintmix.paints.mixture import Mixture
from paintmix.pigments.library import library_paint
from paintmix.tui.pages import gamut
from paintmix.tui.pages.base import Page
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio


async def test_tubes_get_one_answer_and_the_papers_models_are_a_key_away():
    async with studio(first_run=True) as pilot:
        await pilot.press("1", "enter")
        await see(pilot, mix(["Ultramarine Blue", "Hansa Yellow Light"]).hex)
        assert "gslc" not in text(pilot)
        await pilot.press("g")
        await see(pilot, mix(["Ultramarine Blue", "Hansa Yellow Light"], model="gslc-xyz").hex)


async def test_it_opens_where_the_painter_left_off():
    async with studio(first_run=True) as pilot:
        await pilot.press("1", "enter", "right", "right", "a", "1", "enter")
        mixture = pilot.app.studio.mixer.mixture
        unticked = pilot.app.studio.paints.unticked
    async with studio() as pilot:
        await see(pilot, "[ ]")
        assert (len(mixture), len(unticked)) == (3, 1)
        assert (pilot.app.studio.mixer.mixture, pilot.app.studio.paints.unticked) == (mixture, unticked)


async def test_an_action_is_found_by_name_and_every_action_has_one():
    async with studio() as pilot:
        await pilot.press("ctrl+p", *"ten parts more")
        await see(pilot, "Ten parts more")
        await pilot.press("enter")
        await see(pilot, " 11 ")
        for page in pilot.app.query(Page):
            named = {key.action for key in (*Page.BINDINGS, *page.BINDINGS) if key.description}
            assert {key.action for key in page.BINDINGS} - named <= {"leave", "cancel"}


async def test_a_failed_job_leaves_its_traceback(monkeypatch):
    monkeypatch.setattr(gamut, "Gamut", lambda *_: 1 / 0)
    async with studio() as pilot:
        await pilot.press("1")
        await see(pilot, "errors.log")
    assert "in <lambda>" in Path("state/errors.log").read_text()


async def test_a_swatch_that_is_as_dark_as_the_background_is_outlined():
    async with studio() as pilot:
        await pilot.press("k", *"#262626", "enter")
        await see(pilot, "▏  ▕ #262626")


def test_every_handler_answers_a_message_that_exists():
    """Textual finds a handler by its name, so one for a renamed widget would never be called."""

    def family(kind):
        return [kind, *(each for child in kind.__subclasses__() for each in family(child))]

    messages = {kind.handler_name for kind in family(Message)[1:]}
    ours = [kind for kind in family(MessagePump) if kind.__module__.startswith("paintmix.")]
    handlers = {name for kind in ours for name in vars(kind) if name.startswith("on_")}
    assert len(handlers) > 10
    assert handlers - messages == set()


async def test_another_pages_action_is_found_and_run_there():
    async with studio() as pilot:
        await pilot.press("ctrl+p", *"amount of paint")
        await see(pilot, "Plan: Set the amount")
        await pilot.press("enter")
        await see(pilot, "How much paint for the whole picture")
        assert pilot.app.page.ID == "plan"


def test_a_loaded_wash_marks_its_paint_and_not_its_water():
    kept = Studio(Store(Path("state")))
    kept.mixer.load(Mixture([(library_paint("Water"), 500), (library_paint("Sepia"), 1)]))
    assert kept.mixer.active == 1
    assert "tick a white, or Water" in kept.use_tubes([library_paint("Sepia"), library_paint("Indigo")])


def test_zooming_a_photo_does_not_answer_which_tubes_are_owned():
    first = Studio(Store(Path("state")))
    first.planner.view.zoom = 2
    first.place.keep()
    assert Studio(Store(Path("state"))).is_first_run
