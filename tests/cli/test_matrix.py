"""Each subcommand, across its kinds of input, whose paints it is given, and text or JSON."""

import io
import json
import shlex
import shutil
import sys
from pathlib import Path

import pytest
from helpers import FIXTURES, PAINTS, chart, scan, supply_inputs, write
from PIL import Image

from paintmix import Palette, correct_mix, find_recipes, load_palette, load_profile, mix
from paintmix.calibration.chart.layout import named_layout, read_layout
from paintmix.cli.running import COMMANDS
from paintmix.color.colorimetry import delta_e

PALETTE = Palette({"Ochre": "#c08c38", "Teal": "#1e6e78", "White": "#fafafa"})
SOURCES = {"none": (), "palette": ("palette",), "profile": ("profile",), "both": ("palette", "profile")}


@pytest.fixture(params=SOURCES)
def source(request, profile):
    """The command's flags, the same as the library's arguments, and the paints that they make known."""
    write("palette", "name,hex\n" + "".join(f"{paint.name},{paint.color.hex}\n" for paint in PALETTE))
    shutil.copy(FIXTURES / "profile-v1.json", "profile")
    given = SOURCES[request.param]
    known = {
        "none": load_palette(),
        "palette": PALETTE,
        "profile": profile.paints,
        "both": profile.paints.plus(PALETTE),
    }
    options = {name: {"palette": PALETTE, "profile": profile}[name] for name in given}
    return [word for name in given for word in (f"--{name}", name)], options, known[request.param]


@pytest.fixture(params=[[], ["--json"]], ids=["text", "json"])
def form(request):
    return request.param


def with_forms(*kinds):
    """For the slow subcommands: each kind of input in one of the two forms, by turns."""
    cases = [(kind, ["--json"] * (i % 2)) for i, kind in enumerate(kinds)]
    return pytest.mark.parametrize(("kind", "form"), cases, ids=kinds)


@pytest.mark.parametrize("other", ["name", "#234b96", "35,75,150", "hsl(220 60% 40%)"])
def test_mix_prints_what_the_library_gives(command, source, form, other):
    flags, options, known = source
    other = known.names[1] if other == "name" else other
    printed = command("mix", "White:3", other, *flags, *form)
    assert (json.loads(printed)["hex"] if form else printed[:7]) == mix(["White", other], [3, 1], **options).hex


@pytest.mark.parametrize("kind", ["hex", "numbers", "name", "stdin", "list", "labelled", "table", "photo"])
def test_recipe_prints_what_the_library_finds(command, source, form, kind, monkeypatch):
    flags, options, known = source
    Image.new("RGB", (9, 9), "#8fb08a").save("p.png")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"#8fb08a\n")))
    files = {"list": "#8fb08a\n", "labelled": "sage,#8fb08a\n", "table": "r,g,b\n143,176,138\n"}
    words = {"hex": ["#8fb08a"], "numbers": ["143,176,138"], "name": [known.names[1]], "stdin": ["-"]}
    words |= {"photo": ["--photo", "p.png"]} | {key: ["--targets", write(key, text)] for key, text in files.items()}
    recipes = find_recipes(
        known[1].rgb if kind == "name" else "#8fb08a", max_parts="auto", max_paints="auto", **options
    )
    best = next(recipe for recipe in recipes if recipe.recommended)
    printed = command("recipe", *words[kind], *flags, *form)
    if form:
        assert json.loads(printed)[0]["recipes"][0]["parts"] == recipes[0].parts
    else:
        assert printed.splitlines()[1].startswith(f"{best.color.hex}  ΔE {best.delta_e:4.1f}  {best.summary[0]}")


@pytest.mark.parametrize("output", [[], ["-o", "out.csv"]], ids=["listed", "written"])
def test_paints_gives_every_known_paint(command, source, form, output):
    flags, _, known = source
    printed = command("paints", *output, *flags, *form)
    if output:
        assert [paint.color for paint in load_palette("out.csv")] == [paint.color for paint in known]
    if form:
        assert [(each["name"], each["rgb"]) for each in json.loads(printed)] == [
            (paint.name, paint.color and list(paint.color)) for paint in known
        ]
    elif not output:
        assert all(line.startswith(name) for line, name in zip(printed.splitlines(), known.names, strict=True))


@with_forms("count", "names", "file", "layout", "known")
def test_chart_lays_out_the_paints_that_were_asked_for(command, source, form, kind):
    flags, _, known = source
    named_layout("upper", "AB").save("l.csv")
    words = {"count": ["--paints", 2], "names": ["--paints", "A,B"], "file": ["--paints", write("n.txt", "A\nB\n")]}
    words |= {"layout": ["--layout", "l.csv"], "known": []}
    if kind == "known" and not flags:
        assert "Say which paints" in command("chart", *form, status=2)
        return
    names = {"count": ["Paint 1", "Paint 2"], "known": known.names}.get(kind, "AB")
    printed = command("chart", *words[kind], *flags, *form)
    mixes = len(names) * (len(names) - 1) // 2
    assert read_layout("chart.layout.csv", Palette()).grid == named_layout("upper", names).grid
    assert json.loads(printed)["mixes"] == mixes if form else f"and {mixes} mixes" in printed


@with_forms("scan", "table", "profile")
def test_calibrate_learns_the_paints_that_it_was_shown(command, source, form, kind):
    flags, options, _ = source
    scan(*chart())
    words = {"table": [FIXTURES / "measurements-v1.csv"], "profile": [FIXTURES / "profile-v1.json"]}
    words["scan"] = ["scan.png", "--paints", ",".join(PAINTS.names)]
    printed = command("calibrate", *words[kind], "--model", "gslc-rgb", "-o", "new.json", *flags, *form)
    made = load_profile("new.json")
    assert delta_e([made.paints[name].rgb for name in PAINTS.names], [paint.rgb for paint in PAINTS]).max() < 1
    error = made.fit().held_out
    assert error.count == (30 if kind != "scan" else 45 if "profile" in options else 15)
    assert (
        json.loads(printed)["models"]["gslc-rgb"]["held_out"]["mean"] == error.mean
        if form
        else f"{error.mean:.1f}" in printed
    )


@with_forms("typed", "photo", "readings")
def test_correct_prints_what_the_library_finds(command, source, form, kind):
    flags, options, known = source
    batch = {"White": 4, known.names[1]: 1}
    Image.new("RGB", (9, 9), "#90a0a8").save("p.png")
    got = {"typed": "#90a0a8", "photo": "p.png@4,4", "readings": write("r.csv", "hex\n#000000\n#90a0a8\n")}[kind]
    best = correct_mix("#c0c8c8", [(batch, "#90a0a8")], **options)[0]
    printed = command("correct", "#c0c8c8", "--mixed", f"White:4 + {known.names[1]}", "--got", got, *flags, *form)
    assert json.loads(printed)["corrections"][0]["add"] == best.add if form else best.instruction() in printed


#: What each example of `--help` must print, by a word that only it has.
ANSWERS = {
    "--coats 2": "2 coats",
    "#5a9a70": "Brush on",
    "outline.pdf": "sheets, and then comes a key",
    "--string": "highlight 2",
    "wall.jpg@": "  target",
    "garden.png": "Wrote garden.png",
    "mixes.csv": " ml ",
    "plan garden.jpg": "Wrote plan.html",
    "titanium:4": "pigment",
    "--search phthalo": "Phthalo Blue Red Shade",
    "paints artists": "Quinacridone Rose",
    "#a3bd86": "Add ",
    "#7fa393": " ml ",
    "dab.jpg": "Wrote the profile: a.json",
    "Blue:2": "#586369  rgb(88,99,105)  gslc-rgb",
    "--model all": "gslc-xyz",
    "Lemon:3": "#64895d",
    "paints --profile": "Viridian",
    "mine.gpl": "Wrote mine.gpl",
    '"#6b8e23"': "#6b8e23  target",
    "30ml": " ml",
    "olive": "King's Gold",
    "harbour": "% of the photo",
    "targets.txt": "target: sky",
    "Ultramarine,White": "4 pure paints and 3 mixes",
    "portrait.jpg": "chosen for portrait.jpg",
    "--swatches 36": "6 pure paints and 36 mixes",
    "--layout ratios": "6 paints and 30 mixes",
    "scan.png --layout chart": "on 15 mixes",
    "photo.jpg": "on 15 mixes",
    "readings.csv": "on 1 mix of",
    "both.json": "on 45 mixes",
    "--demo": "simulated",
    "sheet.jpg": "on 15 mixes",
    "paintmix export": " KB.",
}


@pytest.mark.parametrize("line", [line for each in COMMANDS for line in each.EXAMPLES])
def test_every_example_in_the_help_gives_its_answer(command, line, monkeypatch):
    write("paints.txt", "\n".join(PAINTS.names))
    write("readings.csv", "recipe,L*,a*,b*\nBlue,32,9,-46\nWhite,96,0,1\nBlue + White,52,0,-37\n")
    shutil.copy(FIXTURES / "palette-v1.csv", "mine.csv")
    for name in ("chart", "second"):
        chart()[0].save(f"{name}.layout.csv")
    if "both.json" in line:
        shutil.copy(FIXTURES / "profile-v1.json", "mine.json")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"sky,#a9c4e0\n")))
    words = shlex.split(line.partition(" < ")[0])[1:]
    supply_inputs(words)
    assert next(answer for word, answer in ANSWERS.items() if word in line) in command(*words)
    assert "-o" not in words or Path(words[words.index("-o") + 1]).stat().st_size
