"""`paintmix correct`: words, doubtful readings, and keeping."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from paintmix import load_palette, load_profile, mix

TINT = "correct", "#9db4dc", "--mixed", "PW6:9 + PB29:1"


def photo(dab, target):
    picture = Image.new("RGB", (80, 40), target)
    picture.paste(dab, (0, 0, 40, 40))
    picture.save("p.png")
    return "--got", "p.png@20,20", "--target-at", "60,20"


def test_too_dark_is_answered_with_white(command):
    answer = json.loads(command(*TINT, "--got", "too dark", "--json"))
    assert (answer["got"]["words"], answer["got"]["hex"]) == ("too dark", None)
    assert "Titanium White" in answer["corrections"][0]["add"]
    assert "Your batch is too dark." in command(*TINT, "--got", "too dark")


@pytest.mark.parametrize("amount", [("PW6:18 + PB29:3", "--total", "21 drops"), ("PW6:18 drops + PB29:3 drops",)])
def test_drops_are_whole(command, amount):
    answer = json.loads(command("correct", "#9db4dc", "--mixed", *amount, "--got", "#7f9ad4", "--json"))
    added = answer["corrections"][0]["add"]
    assert answer["unit"] == "drops"
    assert added
    assert all(drops == int(drops) for drops in added.values())


@pytest.mark.parametrize(
    ("dab", "target", "fault"),
    [
        ("#d0e0ff", "#b0c0e0", "too bright at the dab"),
        ("#b0c0e0", "#fffefa", "too bright at the target"),
        ("#040406", "#8090b0", "too dark at the dab"),
        ("#202430", "#14181e", "too dark at the target"),
    ],
)
def test_a_photo_that_cannot_tell_is_refused_unless_trusted(command, dab, target, fault):
    assert fault in command(*TINT, *photo(dab, target), status=2)
    command(*TINT, *photo(dab, target), "--trust")
    assert fault in command.notes


def test_a_dark_paint_in_a_sound_photo_is_read(command):
    assert "already matches" in command("correct", "#201d1c", "--mixed", "PBk9", *photo("#1c1a1a", "#1c1a1a"))


def test_an_impossible_reading_is_kept_only_on_trust(command):
    words = *TINT, "--got", "#d07018", "--save", "p.json", "--json"
    answer = json.loads(command(*words))
    assert answer["question"]
    assert (answer["saved"], Path("p.json").exists()) == (None, False)
    assert "--trust" in command.notes
    command(*words, "--trust")
    assert len(load_profile("p.json").measurements) == 1


def test_batches_that_cannot_be_kept_still_get_advice(command):
    assert "Add" in command(*TINT, "--got", "too light", "--save", "p.json")
    assert "nothing was kept" in command.notes
    pure = "correct", "#c07868", "--mixed", "PR101", "--got", mix(["PR101"]).hex, "--palette", "split-primary"
    assert "Titanium White" in command(*pure, "--save", "q.json")
    assert Path("q.json").exists() != ("nothing was kept" in command.notes)


def test_of_batches_in_words_only_the_one_that_matched_is_kept(command):
    command(*TINT, "--got", "too dark", "--mixed", "PW6:12 + PB29:1", "--got", "just right", "--save", "p.json")
    (kept,) = load_profile("p.json").measurements
    assert (dict(kept.parts)["Titanium White"], tuple(kept.color)) == (12, (0x9D, 0xB4, 0xDC))


def test_saves_at_once_lose_no_batch_and_no_paint(command):
    def batch(white):
        got = mix(["PW6", "PB29"], [white, 1]).hex
        return "correct", "#9db4dc", "--mixed", f"PW6:{white} + PB29:1", "--got", got, "--save", "p.json"

    command(*batch(2), "--palette", "split-primary")
    runs = [
        subprocess.Popen([sys.executable, "-m", "paintmix.cli", *batch(white), "--profile", "p.json"])
        for white in (4, 8, 16)
    ]
    assert [run.wait() for run in runs] == [0, 0, 0]
    profile = load_profile("p.json")
    assert sorted(dict(each.parts)["Titanium White"] for each in profile.measurements) == [2, 4, 8, 16]
    assert set(profile.paints.names) == set(load_palette("split-primary").names)


def test_words_about_a_batch_that_cannot_be_near_its_target_are_questioned(command):
    said = ("--mixed", "PW6:2 + PG7:1", "--got", "a little too dark")
    assert "can hardly have made" in command("correct", "#e8b090", *said)
    assert "can hardly" not in command("correct", "#30a090", *said)


def test_a_clear_place_in_a_picture_is_not_taken_for_white(command):
    Image.new("RGBA", (9, 9)).save("clear.png")
    assert "transparent" in command("correct", "clear.png@2,2", "--mixed", "PW6 + PY3", "--got", "too dark", status=2)
