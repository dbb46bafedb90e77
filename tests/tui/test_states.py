"""The states announce their changes, and only the page that shows a state is redrawn."""

from pathlib import Path

from driving import see, studio

from paintmix.color.notation import Color
from paintmix.color.origin import PhotoColor, is_absolute
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.tui.pages.match import MatchPage
from paintmix.tui.recipe_words import describe, describe_terms
from paintmix.tui.store import Store
from paintmix.tui.studio import Studio


async def test_a_page_is_redrawn_once_for_its_states_and_never_for_words(monkeypatch):
    async with studio() as pilot:
        pilot.app.page.say("First words")  # the status line appears, which resizes the page
        await see(pilot, "First words")
        await pilot.pause()
        drawn = []
        monkeypatch.setattr(pilot.app.page, "sync", lambda: drawn.append("mix"))
        pilot.app.page.say("Only words")
        pilot.app.studio.target.color = Color(1, 2, 3)
        await see(pilot, "Only words")
        assert drawn == []
        assert not pilot.app.query_one(MatchPage).searches.busy
        pilot.app.studio.mixer.add(Paint("Ink", (9, 9, 9)))
        pilot.app.studio.mixer.set_parts(7)
        await pilot.pause()
        assert drawn == ["mix"]


async def test_match_searches_again_when_the_ticks_change():
    async with studio() as pilot:
        await pilot.press("3")
        await see(pilot, "★")
        paints = pilot.app.studio.paints
        paints.tick_all_but(paints.palette.names)
        await see(pilot, "No paints are ticked")


def test_the_box_holds_the_ticked_paints_and_the_model():
    paints = Studio(Store(Path("state"))).paints
    first, *rest = paints.usable
    paints.tick_all_but([first.label])
    paints.use_model("gslc-rgb")
    assert list(paints.box.paints) == rest
    assert paints.box.model.name == "gslc-rgb"


def test_reading_a_state_announces_nothing():
    opened = Studio(Store(Path("state")))
    heard = []
    opened.target.subscribe(opened.mixer, lambda: heard.append("target"))
    assert (opened.target.max_paints, opened.target.offered, heard) == (0, None, [])


def test_an_equal_target_keeps_its_origin():
    target = Studio(Store(Path("state"))).target
    target.color = PhotoColor(*target.color)
    assert not is_absolute(target.color)


def test_a_recipe_breaks_between_its_paints_and_not_within_a_name():
    mixture = Mixture([(Paint("Black + Blue", (9, 9, 40)), 2), (Paint("White", (255, 255, 255)), 1)])
    assert describe_terms(mixture) == ("Black + Blue:2", "+ White:1")
    assert " ".join(describe_terms(mixture)) == describe(mixture)
