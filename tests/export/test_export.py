"""The exported mixer gives what Python gives."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import AWKWARD, FIXTURES, MODELS, ROOT
from running import PAIRS, SHARES, in_browser, in_node, in_shader, needs_browser, needs_node

from paintmix import PaintmixError, Palette, load_profile, mix
from paintmix.export import source_for
from paintmix.io.palettes import write_palette

FORMS = [*((model, None) for model in MODELS), ("gslc-xyz", 2), ("pigment", 1), ("pigment", 2)]


@pytest.fixture(params=FORMS, ids=str)
def exported(request, command):
    """Both files are written. Gives the options with which Python should agree."""
    model, version = request.param
    file = version and FIXTURES / f"profile-v{version}.json"
    for name in ("p.mjs", "p.glsl"):
        command("export", "-o", name, "--model", model, *(["--profile", str(file)] if file else []))
    return {"model": model, "profile": file and load_profile(file)}


def expected(options, second=None):
    return np.array(
        [mix([a, second or b], [1 - t, t], **options) for (a, b), t in zip(PAIRS.tolist(), SHARES, strict=True)]
    )


@needs_node
def test_the_module_mixes_colours_within_one_level(exported):
    mixed = in_node(
        "data[0].map((pair, i) => p.mix(pair, [1 - data[1][i], data[1][i]]))", [PAIRS.tolist(), SHARES.tolist()]
    )
    assert abs(mixed - expected(exported)).max() <= 1


@needs_node
def test_the_module_mixes_every_paint_by_name(exported):
    recipes = [([name, " ultramarine  BLUE", "PW6", name], [30, 1, 2, 5]) for name in in_node("p.paints")]
    mixed = in_node("data.map(([colors, parts]) => p.mix(colors, parts))", recipes)
    assert len(recipes) > 70
    assert abs(np.array(mixed) - [mix(*recipe, **exported) for recipe in recipes]).max() <= 1


@needs_node
def test_the_module_takes_names_as_painters_spell_them_and_its_own_colours(command):
    command("export", "-o", "p.mjs")
    recipes = [[name, "Titanium White"] for name in ("Indigo", "paynes gray", "Indian Red")]
    assert abs(in_node("data.map((names) => p.mix(names))", recipes) - np.array([*map(mix, recipes)])).max() <= 1
    assert in_node("p.lerp(p.fromLatent(p.toLatent('#010101')), '#fff', 0)") == [1, 1, 1]


@needs_node
def test_a_canvas_kept_in_the_latent_does_not_drift(exported):
    colors = PAIRS[5:45, 0].tolist()
    canvas = "data.map(p.toLatent).reduce((canvas, dab, i) => p.mixLatents([canvas, dab], [i, 1]))"
    assert in_node(f"p.fromLatent({canvas})", colors) == pytest.approx(mix(colors, **exported), abs=0.6)


@needs_browser
def test_the_shader_mixes_colours_and_paints_within_two_levels(exported):
    constant = "WHITE" if exported["profile"] else "ULTRAMARINE_BLUE"
    named = f"paintmix_mix_latents(paintmix_to_latent(a), paintmix_paint(PAINTMIX_PAINT_{constant}), t)"
    mixed = in_shader(f"x % 2 == 0 ? paintmix(a, b, t) : paintmix_from_latent({named})")
    assert abs(mixed - expected(exported))[::2].max() <= 2
    assert abs(mixed - expected(exported, constant.replace("_", " ")))[1::2].max() <= 2


@pytest.fixture
def off_its_optics(command):
    """An exported profile whose Cobalt, painted pure, is far from the colour that its K and S give."""
    stored = json.loads((FIXTURES / "profile-v2.json").read_text())
    next(paint for paint in stored["paints"] if paint["name"] == "Cobalt")["color"] = [70, 50, 110]
    Path("off.json").write_text(json.dumps(stored))
    for name in ("p.mjs", "p.glsl"):
        command("export", "-o", name, "--profile", "off.json")
    return {"model": "pigment", "profile": load_profile("off.json")}


@needs_browser
def test_in_the_shader_a_pure_paints_own_colour_fades_as_it_is_diluted(off_its_optics):
    latent = "paintmix_mix_latents(paintmix_to_latent(a), paintmix_paint(PAINTMIX_PAINT_COBALT), t)"
    assert abs(in_shader(f"paintmix_from_latent({latent})") - expected(off_its_optics, "Cobalt")).max() <= 2


@needs_node
def test_in_the_module_a_paint_mixed_with_itself_keeps_its_colour(off_its_optics):
    assert in_node("p.mix(['Cobalt', 'Cobalt'])") == [70, 50, 110]


@pytest.mark.skipif(not shutil.which("glslangValidator"), reason="glslang is not installed")
@pytest.mark.parametrize("version", ["330 core", "300 es"])
def test_the_shader_compiles_for_the_desktop_too(exported, version):
    main = "out vec4 color; void main() { color = vec4(paintmix(gl_FragCoord.xyz, vec3(1.), .5), 1.); }"
    Path("p.frag").write_text(f"#version {version}\n{Path('p.glsl').read_text()}\n{main}")
    compiled = subprocess.run(["glslangValidator", "p.frag"], capture_output=True, text=True, check=False)
    assert compiled.returncode == 0, compiled.stdout


def test_each_file_is_small_and_carries_the_licence_and_the_credits(exported):
    for text in (Path("p.mjs").read_text("ascii"), Path("p.glsl").read_text("ascii")):
        assert len(text) < 100_000
        assert all(
            line.replace('"', "") in text.replace('"', "") for line in (ROOT / "LICENSE").read_text().splitlines()
        )
        assert "Iwanicki" in text


@needs_node
def test_names_stay_text(command):
    names = [*AWKWARD, "*/ throw 1 /*", "</script>", "__proto__", "a\\", "A"]
    palette = Palette({name: (i * 15, 80, 200) for i, name in enumerate(names)})
    write_palette(palette, "odd.csv")
    for file in ("p.mjs", "p.glsl"):
        command("export", "-o", file, "--palette", "odd.csv")
    assert in_node("data.map((name) => p.mix([name]))", palette.names) == [list(paint.color) for paint in palette]
    assert "</script" not in Path("p.mjs").read_text()
    constants = [line.split()[2] for line in Path("p.glsl").read_text().splitlines() if "int PAINTMIX_PAINT_" in line]
    assert len(set(constants)) == len(constants) > len(names)
    assert all(name.isidentifier() and name.isascii() and "__" not in name for name in constants)


@needs_node
@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("['nope']", "not a paint"),
        ("[[0, 0, 256]]", "0 to 255"),
        ("['PW6'], [1, 2]", "one part"),
        ("['PW6'], [-1]", "zero"),
    ],
)
def test_the_module_names_bad_input(command, call, cause):
    command("export", "-o", "p.mjs")
    assert cause in in_node(f"(() => {{ try {{ p.mix({call}) }} catch (error) {{ return error.message }} }})()")


def test_an_unknown_kind_of_file_is_refused():
    with pytest.raises(PaintmixError, match=r"\.mjs or \.glsl"):
        source_for(".txt", None, None, None)


@needs_browser
def test_the_example_page_paints_blue_over_yellow_as_green(command):
    shutil.copy(ROOT / "examples/paint.html", ".")
    command("export", "-o", "paintmix.glsl")
    red, green, blue, _ = in_browser("""
        const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), {src: "paint.html"}));
        while (!frame.contentDocument?.body?.dataset.ready) await new Promise((go) => setTimeout(go, 50));
        const [canvas, menu] = ["canvas", "select"].map((tag) => frame.contentDocument.querySelector(tag));
        const box = canvas.getBoundingClientRect(), at = {buttons: 1, clientX: box.x + 60, clientY: box.y + 60};
        for (const [name, dabs] of [["hansa yellow light", 40], ["phthalo blue green shade", 2]]) {
            menu.value = [...menu.options].find((option) => option.text === name).value;
            for (let i = 0; i < dabs; i++) canvas.dispatchEvent(new PointerEvent("pointerdown", at));
        }
        const gl = canvas.getContext("webgl2"), pixel = new Uint8Array(4);
        gl.readPixels(60, canvas.height - 60, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
        return [...pixel];
    """)
    assert green > max(red, blue) + 25
