"""Each photo keeps its plan."""

from dataclasses import replace

from PIL import Image

from paintmix import Color
from paintmix.tui.reference import open_reference
from paintmix.tui.store import Pin, Store
from paintmix.tui.studio import Studio


def test_pins_come_back_with_their_photo_after_a_restart(tmp_path):
    for name in ("red", "blue"):
        Image.new("RGB", (40, 30), name).save(tmp_path / f"{name}.png")
    pins = (Pin(Color(255, 0, 0), 0.25, 0.5),)
    studio = Studio(Store(tmp_path))
    studio.planner.use_photo(open_reference(str(tmp_path / "red.png")))
    studio.planner.plan_with(replace(studio.planner.painting, pins=pins))
    studio.planner.use_photo(open_reference(str(tmp_path / "blue.png")))
    assert studio.planner.painting.pins == ()
    studio = Studio(Store(tmp_path))
    studio.planner.use_photo(open_reference(str(tmp_path / "red.png")))
    assert studio.planner.painting.pins == pins
