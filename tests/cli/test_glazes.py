"""`--over`, and hiding in `paints`."""

import json
from pathlib import Path

import pytest

from paintmix import glaze


def test_mix_over_a_recipe(command):
    words = "mix", "aureolin", "Medium:4", "--over", "ultramarine + titanium white:4", "--coats", 2
    color = glaze({"aureolin": 1, "Medium": 4}, {"ultramarine": 1, "titanium white": 4}, thickness=2)
    assert command(*words).startswith(color.hex)
    assert "ΔE" not in command(*words)
    assert "ΔE" in command(*words, "--figures")
    coat, alone = (json.loads(command(*each, "--json")) for each in (words, words[:3]))
    assert coat["hex"] == color.hex
    assert coat["expected"]["typical"] > alone["expected"]["typical"]


def test_a_recipe_over_a_ground_can_be_mixed(command):
    words = "recipe", "#5a9a70", "--over", "#6ea0e1", "--palette", "split-primary"
    best = json.loads(command(*words, "--json"))[0]["glazes"][0]
    assert best["steps"][0] in command(*words)
    assert command("mix", best["recipe"], "--coats", best["coats"], *words[2:]).startswith(best["hex"])
    assert "cannot lighten" in command("recipe", "#eeeeee", "--over", "#444444")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("mix red --coats 2", "needs a ground"),
        ("mix red --over blue --coats -1", "not a thickness"),
        ("mix red --over blue --model gslc-rgb", "only the pigment model"),
        ("mix red --over blue:0", "part"),
        ("recipe red --over white --max-parts 3", "--max-parts"),
    ],
)
def test_mistakes(command, words, cause):
    assert cause in command(*words.split(), status=2)


def test_paints_show_hiding_and_washes(command, tmp_path):
    (tmp_path / "box.csv").write_text("name\nViridian\nIndian Red\nWater\n")
    green, red, water = json.loads(command("paints", "box.csv", "--json"))
    assert (green["hiding"]["word"], red["hiding"]["word"], water["hiding"]) == ("transparent", "opaque", None)
    assert command("mix", "Viridian", "Water:20").startswith(green["wash"])
    assert "transparent" in command("paints", "box.csv")
    assert json.loads(command("paints", "split-primary", "--json"))[0]["wash"] is None


def test_a_glaze_is_measured_out_in_the_painters_unit(command):
    said = command("recipe", "#5a9a70", "--over", "#6ea0e1", "--palette", "split-primary", "--total", "12 drops")
    assert " drops Medium" in said


def test_a_box_with_nothing_pale_is_told_of_water(command):
    Path("box.txt").write_text("Indigo\nSepia\nSap Green\n")
    assert "add Water to your box" in command("recipe", "#eef2f7", "--palette", "box.txt")
    assert "Water" not in command("recipe", "#ffffff", "--palette", "split-primary")
