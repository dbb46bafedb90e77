"""`PHOTO@X,Y` wherever a colour goes, and `--white-at`. The photos are simulated."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from paintmix import load_profile
from paintmix.color.colorimetry import delta_e, from_linear, to_linear

WALL = (169, 184, 176)
DAB = (150, 170, 172)
WHITE = "--white-at", "70,20"
QUICK = "--palette", "zorn", "--count", "1"
BATCH = "--mixed", "PW6:20 + PBk9:1 + PB29:1", "--save", "kept.json", "--json"


@pytest.fixture(autouse=True)
def _photos():
    for name, color, lamp in [("wall.png", WALL, (0.6, 0.5, 0.38)), ("my + dab.png", DAB, (0.6, 0.7, 0.85))]:
        levels = np.full((40, 80, 3), color, float)
        levels[:, 60:] = 245
        Image.fromarray(np.rint(from_linear(to_linear(levels) * lamp)).astype(np.uint8)).save(name)
    Path("targets.txt").write_text("hall, wall.png@20,20\nwall.png@30,20\n")
    Path("table.csv").write_text('name,color\nhall,"wall.png@20,20"\n')


@pytest.mark.parametrize(
    ("words", "path"),
    [
        (["recipe", "wall.png@20,20", *QUICK], [0, "target"]),
        (["recipe", "wall.png@20,20", "--string", "3", *QUICK], [0, "target"]),
        (["recipe", "--targets", "targets.txt", *QUICK], [0, "target"]),
        (["recipe", "--targets", "table.csv", *QUICK], [0, "target"]),
        (["recipe", "--photo", "wall.png", "--colors", "1", *QUICK], [0, "target"]),
        (["mix", "White:2 + wall.png@20,20:3"], ["paints", 1]),
        (["mix", "3 parts wall.png@20,20 + 1 part White"], ["paints", 0]),
        (["mix", "PB29", "--over", "wall.png@20,20"], ["over"]),
        (["correct", "wall.png@20,20", "--mixed", "PW6:9 + PB29", "--got", "too dark"], ["target"]),
    ],
)
def test_a_place_in_a_photo_is_a_colour_and_white_paper_takes_its_light_out(command, words, path):
    def read(*more):
        found = json.loads(command(*words, "--json", *more))
        for key in path:
            found = found[key]
        return found["rgb"]

    assert delta_e(read(*WHITE), WALL) < 1
    assert not command.notes
    assert delta_e(read(), WALL) > 10
    assert "--white-at X,Y" in command.notes


def test_a_glaze_is_found_over_a_place_in_a_photo(command):
    assert "needs no glaze" in command("recipe", "#a9b8b0", "--over", "wall.png@20,20", *WHITE, *QUICK)


def test_a_batch_is_learnt_from_with_white_marked_in_each_photo(command):
    whites = "--white-at", "my + dab.png@70,20", "--white-at", "./wall.png@70,20"
    command("correct", "wall.png@20,20", "--got", "my + dab.png@20,20", *whites, *BATCH, "--trust")
    (kept,) = load_profile("kept.json").measurements
    assert delta_e(kept.color, DAB) < 1


@pytest.mark.parametrize(
    ("words", "error"),
    [
        (["mix", "red", *WHITE], "no colour is from a photo"),
        (["recipe", "red", *WHITE], "no colour is from a photo"),
        (["correct", "red", "--got", "too dark", *BATCH, *WHITE], "no colour is from a photo"),
        (["mix", "wall.png@2,2", "my + dab.png@2,2", *WHITE], "could be in"),
        (["mix", "wall.png@2,2", *WHITE, *WHITE], "one --white-at for each"),
        (["mix", "wall.png@2,2", "--white-at", "other.png@2,2"], "no colour is from that photo"),
        (["mix", "wall.png@2,2", "--white-at", "left"], "is not a place"),
        (["mix", "wall.png@2,2", "--white-at", "80,2"], "80 by 40"),
        (["mix", "wall.png@2,2,2"], "is not a place"),
        (["mix", "wall.png"], "say where"),
        (["recipe", "wall.png"], "say where"),
        (["mix", "red + gone.jpg@2,2"], "gone.jpg: "),
    ],
)
def test_what_is_unclear_is_refused(command, words, error):
    assert error in command(*words, status=2)
