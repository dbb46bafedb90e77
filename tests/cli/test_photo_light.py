"""Nothing absolute is learnt from a colour that is known only in a photo's light. The photo is drawn."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from paintmix import PaintmixError, PaintmixWarning, keep_batches, load_profile
from paintmix.io.photo_colors import color_at

BATCH = "--mixed", "PW6:9 + PB29:1", "--save", "kept.json", "--json"
BESIDE = "--got", "p.png@20,20", "--target-at", "60,20"


@pytest.fixture
def lamplit():
    picture = Image.new("RGB", (80, 40), (135, 140, 150))
    picture.paste((115, 125, 148), (0, 0, 40, 40))
    picture.save("p.png")
    return np.asarray(picture)


@pytest.mark.parametrize("got", [BESIDE, (*BESIDE, "--trust"), BESIDE[:2], ("--got", "just right")])
def test_a_target_from_a_photo_corrects_but_keeps_nothing(command, lamplit, got):
    answer = json.loads(command("correct", "p.png@60,20", *BATCH, *got))
    assert answer["matches"] or answer["corrections"][0]["add"]
    assert answer["saved"] is None
    assert not Path("kept.json").exists()


@pytest.mark.parametrize(("target", "got"), [("#9db4dc", BESIDE), ("p.png@60,20", ("--got", "#89a3d9"))])
def test_a_colour_that_is_truly_known_is_kept(command, lamplit, target, got):
    command("correct", target, *BATCH, *got)
    assert len(load_profile("kept.json").measurements) == 1


def test_the_library_leaves_out_a_photos_colour_and_says_why(lamplit):
    seen = {"PW6": 9, "PB29": 1}, color_at(lamplit, 0.2, 0.5, 0.01)
    with pytest.raises(PaintmixError, match="shifted by the light"):
        keep_batches([seen], trust=True)
    with pytest.warns(PaintmixWarning, match="Of 2 batches, 1 could not"):
        profile = keep_batches([seen, ({"PW6": 6, "PB29": 1}, "#7f9ad4")], trust=True)
    assert [tuple(each.color) for each in profile.measurements] == [(127, 154, 212)]
