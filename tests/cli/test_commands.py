import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import AWKWARD, FIXTURES, MODELS, PAINTS, chart, scan, write
from PIL import Image

from paintmix import Palette, __version__, expected_error, load_palette, load_profile, predict_mix
from paintmix.calibration.chart.simulating import Scene
from paintmix.cli import main, mix
from paintmix.io.palettes import write_palette

PROFILE = FIXTURES / "profile-v1.json"
RUN = [sys.executable, "-m", "paintmix.cli"]


def on_a_terminal(*words, **environment):
    ours, theirs = pytest.importorskip("pty", exc_type=ImportError).openpty()
    subprocess.run([*RUN, *words], stdout=theirs, stderr=theirs, env=os.environ | {"TERM": "xterm"} | environment)
    output = os.read(ours, 10_000).decode()
    os.close(theirs)
    os.close(ours)
    return output


def test_mix(command):
    assert command("mix", "Admiral Blue", "#fec339").startswith("#74755a  rgb(116,117,90)  gslc-rgb\n")
    assert command("mix", "Flag Red:2", "255,255,255:8") == command("mix", "Flag Red + White:4")
    assert "zero channel" in command("mix", "Black", "White")
    result = json.loads(command("mix", "Admiral Blue", "#fec339", "--model", "all", "--json"))
    assert (result["rgb"], tuple(each["model"] for each in result["predictions"])) == ([116, 117, 90], MODELS)


def test_mix_with_a_profile_says_how_far_to_trust_it(command, profile):
    painted = command("mix", "Lemon", "Cobalt", "--profile", PROFILE, "--figures")
    assert all(
        text in painted for text in ("measured", str(expected_error(["Lemon", "Cobalt"], profile=profile)), "simulated")
    )
    assert "Beyond" not in painted
    assert "Beyond the ratios" in command("mix", "Lemon:50", "Cobalt", "--profile", PROFILE)
    assert "not in the profile" in command("mix", "Lemon", "#123456", "--profile", PROFILE)


def test_paints_lists_and_converts(command):
    assert "20348   no published colour" in command("paints")
    command("paints", FIXTURES / "palette-v1.csv", "-o", "p.gpl")
    assert load_palette("p.gpl") == PAINTS
    write_palette(Palette(dict.fromkeys(AWKWARD, "#123")), "p.csv")
    assert [paint["name"] for paint in json.loads(command("paints", "p.csv", "--json"))] == AWKWARD
    assert "\\x1b[31mRed" in command("paints", "p.csv")


def test_recipe(command, monkeypatch):
    assert "Out of reach" in command("recipe", "#00ffff")
    assert "Use 30 ml Flag Red" in command("recipe", "Flag Red", "--total", "30ml")
    Image.new("RGB", (9, 9), "#b72c26").save("p.png")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"#233e99\n\n1,96,91\n")))
    listed = write("t.csv", "Name;Hex\nsnow;ffffff\n")
    results = json.loads(command("recipe", "-", "--targets", listed, "--photo", "p.png", "--json"))
    assert [each["recipes"][0]["recipe"] for each in results] == ["Admiral Blue", "Holly Branch", "White", "Flag Red"]


def test_from_chart_to_profile_and_on_to_a_second_chart(command):
    command("chart", "--paints", ",".join(PAINTS.names), "--page", "8x10")
    assert Path("chart.pdf").read_bytes().startswith(b"%PDF")
    assert Path("chart.checklist.txt").read_text().count("[ ]") == 21
    scan(*chart())
    outputs = "-o", "a.json", "--measurements", "m.csv", "--report", "r.html", "--overlay", "o.png"
    printed = command("calibrate", "scan.png", "--layout", "chart.layout.csv", *outputs)
    summary, matrices = printed.split("\n\n")
    assert (summary.count("ΔE"), "Now try" in summary, "±" in matrices, "CIELAB" in printed) == (1, True, True, False)
    assert len(summary.splitlines()) <= 12
    assert Path("r.html").read_text("utf-8").partition("<h2>")[0].count("miss") == 1
    assert "data:image/jpeg" in Path("r.html").read_text("utf-8")
    printed = command("calibrate", "m.csv", "-o", "b.json", "--details")
    assert all(text in printed for text in ("CIELAB L*", "pigment (default)"))
    assert load_profile("b.json").fits == load_profile("a.json").fits
    scan(*chart("ratios"), name="more.png")
    names = write("names.txt", "\n".join(PAINTS.names))
    both = json.loads(command("calibrate", "a.json", "more.png", "--paints", names, "--layout", "ratios", "--json"))
    assert both["models"]["pigment"]["held_out"]["count"] == 45


def test_the_demo_says_that_it_is_simulated(command):
    assert "simulated" in command("calibrate", "--demo", "-o", "demo.json")
    assert load_profile("demo.json").measurements.simulated


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("mix Blak White", 'Did you mean "Black"'),
        ("mix Black:-1 White", "negative"),
        ("mix Black --model", "expected one argument"),
        ("mix Black --profile absent.json", "absent.json: there is no such file"),
        ("recipe #123 --max-paints 9", "1 to 4"),
        ("chart --paints=---3", "no such file"),
        ("chart --paints 33", "2 to 32"),
        ("chart --paints 4 --layout uper", 'Did you mean "upper"'),
        ("calibrate", "--demo"),
        ("calibrate m.csv -o m.csv --force", "also an input"),
        ("calibrate mine.json -o ./mine.json --force", "also an input"),
        ("calibrate m.csv -o mine.json", "--force"),
        ("calibrate m.csv --report mine.json", "--force"),
        ("calibrate m.csv -o a --report a", "another output"),
        ("paints m.csv -o m.csv", "also an input"),
    ],
)
def test_a_mistake_is_one_message_and_loses_nothing(command, words, cause):
    shutil.copy(PROFILE, "mine.json")
    shutil.copy(FIXTURES / "measurements-v1.csv", "m.csv")
    before = {name: Path(name).read_bytes() for name in os.listdir()}
    assert cause in command(*words.split(), status=2)
    assert {name: Path(name).read_bytes() for name in os.listdir()} == before


def test_without_the_extra_it_says_how_to_get_it(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn", None)
    assert 'pip install ".[calibration]"' in command("calibrate", "--demo", status=2)


def test_version_and_help():
    assert subprocess.check_output([*RUN, "--version"], text=True) == f"paintmix {__version__}\n"
    assert "examples:\n  paintmix recipe" in subprocess.check_output([*RUN, "recipe", "--help"], text=True)


def test_swatches_on_a_terminal():
    assert "\x1b[48;2;183;44;38m" in on_a_terminal("mix", "Flag Red")
    assert "COLORTERM=truecolor" in on_a_terminal("mix", "Flag Red", COLORTERM="")
    assert "\x1b" not in on_a_terminal("mix", "Flag Red", NO_COLOR="1")


def test_a_closed_pipe_and_ctrl_c_are_quiet(monkeypatch, capsys):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*RUN, "paints"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(mix, "run", interrupt)
    assert (main(["mix", "Black"]), *capsys.readouterr()) == (130, "", "")


def test_where_the_pigment_model_plainly_disagrees_its_answer_follows_the_published_one(command):
    first, second, *rest = command("mix", "blue", "yellow").splitlines()
    assert first.startswith("#000000")
    assert second.startswith(predict_mix("blue", "yellow", model="pigment").hex)
    assert "--model pigment" in rest[-1]


@pytest.mark.parametrize("words", ["blue yellow --model gslc-rgb", "#f7941e #fec339"])
def test_there_is_no_second_answer_if_a_model_was_named_or_the_two_agree(command, words):
    assert "pigment" not in command("mix", *words.split())


def test_a_note_is_shown_even_when_the_command_then_fails(command):
    palette = write("p.csv", "name,hex\nBleu d’été,#102030".encode("cp1252"))
    command("mix", "Bleu", "--palette", palette, status=2)
    assert "read as cp1252" in command.notes


@pytest.mark.parametrize(
    ("mode", "fill", "target"), [("L", 100, "#646464"), ("I;16", 25700, "#646464"), ("RGBA", (9, 9, 9, 0), "#234b96")]
)
def test_a_photo_to_match_may_be_grey_or_cut_out(command, mode, fill, target):
    photo = Image.new(mode, (20, 20), fill)
    if mode == "RGBA":
        photo.paste(target, (5, 5, 9, 9))
    photo.save("p.png")
    assert [each["target"]["hex"] for each in json.loads(command("recipe", "--photo", "p.png", "--json"))] == [target]


def test_a_doubt_about_a_photo_to_match_is_shown(command):
    Image.new("CMYK", (9, 9), (200, 99, 0, 0)).save("p.jpg")
    command("recipe", "--photo", "p.jpg")
    assert "no colour profile" in command.notes


def test_corners_may_be_negative(command):
    grid, colors = chart()
    scan(grid, colors, Scene(margin=0))
    corners = "-2,-1", "385,-1", "385,385", "-2,385"
    options = "--paints", 6, "--model", "gslc-rgb", "--details"
    assert "-2,-1 385,-1" in command("calibrate", "scan.png", *options, "--corners", *corners)


@pytest.mark.parametrize(
    ("pigment", "cause"),
    [
        ("PY999", "the library lacks"),
        ("PB29", "its colour alone"),
        ("Cobalt Blue", "its colour alone"),
    ],
)
def test_a_tie_that_was_not_made_gives_its_cause(command, pigment, cause):
    assert "not tied" in command("paints", write("p.csv", f"name,hex,pigment\nSun,#f4e83a,{pigment}\n"))
    assert cause in command.notes
