"""The studio remembers where its target came from, and saves over nobody's batches."""

import json
import shutil
from pathlib import Path

import pytest
from driving import in_parts, see, studio
from PIL import Image

from paintmix import Color
from paintmix.color.origin import is_absolute
from paintmix.tui.correcting import CorrectScreen
from paintmix.tui.pages.base import Goto
from paintmix.tui.store import Store

FIXTURES = Path(__file__).parent.parent / "fixtures"


async def test_a_target_from_a_photo_teaches_nothing_tomorrow_either():
    Image.new("RGB", (80, 60), (135, 140, 150)).save("p.png")
    async with studio() as pilot:
        pilot.app.post_message(Goto("match"))
        await pilot.pause()
        await pilot.press("o", *"p.png", "enter")
        await see(pilot, "target #878c96")
        await pilot.press("k", "right")
        pilot.app.studio.place.keep()
    async with studio() as pilot:
        assert not is_absolute(pilot.app.studio.target.color)
        paint = pilot.app.studio.paints.usable[0]
        await pilot.app.push_screen(CorrectScreen(pilot.app.studio, in_parts({paint.label: 1}), Color(90, 90, 90)))
        await pilot.press("/", *"just right", "enter", "s", "enter")
        await see(pilot, "Nothing was kept. A colour that")
        assert not Path("state/my-paints.json").exists()
        await pilot.press("escape", "enter")
        await pilot.press("/", *"#9db4dc", "enter")
        await see(pilot, "target #9db4dc")
        assert is_absolute(pilot.app.studio.target.color)


def test_a_version_3_studio_knows_that_its_target_is_a_photos():
    shutil.copy(FIXTURES / "studio-v3.json", "studio.json")
    target = Store(Path()).state.target
    assert (target.hex, is_absolute(target)) == ("#878c96", False)


@pytest.mark.parametrize("has_photo", [True, False])
def test_an_older_target_is_doubted_if_a_photo_was_open(has_photo):
    older = json.loads((FIXTURES / "studio-b2fa0b8/studio.json").read_text("utf-8"))
    Path("studio.json").write_text(json.dumps(older if has_photo else older | {"painting": None}))
    assert is_absolute(Store(Path()).state.target) != has_photo
