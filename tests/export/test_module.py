"""The module's pairs, brushes, images, latents and types."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import FIXTURES
from running import PAIRS, SHARES, in_node, needs_node

from paintmix import load_profile, mix
from paintmix.mixing.latents import brush, brush_share, ramp, to_latent

pytestmark = needs_node
PROFILE = FIXTURES / "profile-v2.json"
IMAGE = "((bytes) => ({data: Uint8ClampedArray.from(bytes), width: bytes.length / 4, height: 1}))"


@pytest.fixture
def module(command):
    command("export", "-o", "p.mjs")


def test_pairs_brushes_short_hex_and_blends_agree_with_python(module):
    cases = [(a, b, t) for (a, b), t in zip(PAIRS.tolist(), SHARES.tolist(), strict=True)]
    cases += [("#037", "#FEC339", 0.4), ("Payne's Grey", "Water", 0.9), ([10.5, 200.25, 3], "sap green", 0.3)]
    plain, soft = in_node("[p.lerp, p.brush].map((f) => data.map((given) => f(...given)))", cases)
    assert abs(np.array(plain) - [mix([a, b], [1 - t, t], model="pigment") for a, b, t in cases]).max() <= 1
    assert abs(np.array(soft) - [brush(*case) for case in cases]).max() <= 1


@pytest.mark.parametrize("options", [{}, {"model": "gslc-rgb"}, {"profile": PROFILE}], ids=str)
def test_a_ramp_is_pythons(command, options):
    command("export", "-o", "p.mjs", *(f"--{name}={value}" for name, value in options.items()))
    options = {"profile": load_profile(PROFILE)} if "profile" in options else options
    cases = [(a, b, 9) for a, b in PAIRS[:25].tolist()]
    cases += [("PB29", "Titanium White", 300), ("#000", "#fff", 2), ([0, 53, 123, 40], "#fcd300", 5)]
    for case, colors in zip(cases, in_node("data.map((given) => p.ramp(...given))", cases), strict=True):
        assert abs(np.array(colors) - ramp(*case, **options)).max() <= 1


def test_a_pixel_mixes_by_its_alpha_as_in_python_and_in_an_image(module):
    pixels = np.random.default_rng(4).integers(256, size=(40, 3, 4))
    pixels[:4, :, 3] = [[0], [255], [1], [128]]
    pixels[4:8, 0, 3] = [0, 0, 255, 255]
    calls = f"""data.map((bytes) => {{
        const all = Uint8ClampedArray.from(bytes.flat()), [a, b, c] = [0, 4, 8].map((i) => all.subarray(i, i + 4));
        const images = [p.lerpImage({IMAGE}(a), b, 0.3), p.lerpImage(a, {IMAGE}(b), 0.3),
            p.brushImage({IMAGE}(a), b, 0.6)];
        return [p.lerp(a, b, 0.3), p.lerp("#037", [...b], 0.3), p.mix([a, b, c], [1, 2, 3]), p.brush(a, b, 0.6),
            p.brush("#037", b, 0.6), ...images.map((image) => [...image.data]), p.fromLatent(p.toLatent(a))];
    }})"""
    options = {"model": "pigment", "alpha": True}
    for (a, b, c), results in zip(pixels.tolist(), in_node(calls, pixels.tolist()), strict=True):
        pair = mix([a, b], [7, 3], **options)
        wanted = [pair, mix(["#037", b], [7, 3], **options), mix([a, b, c], [1, 2, 3], **options), brush(a, b, 0.6)]
        wanted += [brush("#037", b, 0.6), pair, pair, brush(a, b, 0.6), a[:3]]
        for result, color in zip(results, wanted, strict=True):
            assert result == pytest.approx(list(color), abs=1)


def test_images_mix_by_their_alpha(module):
    rng = np.random.default_rng(3)
    a, b = images = rng.integers(256, size=(2, 60, 4))
    a[:5, 3] = 0
    b[3:8, 3] = 0
    mask = np.append(rng.integers(256, size=58), [0, 255])
    given = f"{IMAGE}(data[0]), {IMAGE}(data[1]), Uint8Array.from(data[2])"
    mixed = np.reshape(
        in_node(f"[...p.lerpImage({given}).data]", [*images.reshape(2, -1).tolist(), mask.tolist()]), (-1, 4)
    )
    parts = np.array([(255 - mask) * a[:, 3], mask * b[:, 3]]).T / 255
    assert abs(mixed[:, 3] - parts.sum(axis=1)).max() <= 0.5
    for i in parts.any(axis=1).nonzero()[0]:
        assert abs(mixed[i, :3] - mix(images[:, i, :3].tolist(), parts[i].tolist(), model="pigment")).max() <= 1


def test_a_paint_is_brushed_over_an_image_in_place(module):
    mask = [0, 0.1, 0.5, 0.8, 1]
    call = (
        f"((image) => (p.brushImage(image, 'PB29', data, image), [...image.data]))({IMAGE}({[250, 200, 30, 255] * 5}))"
    )
    wanted = [(*brush((250, 200, 30), "PB29", t), 255) for t in mask]
    assert abs(np.reshape(in_node(call, mask), (-1, 4)) - wanted).max() <= 1


def test_an_image_in_another_colour_space_is_refused_and_left_as_it_was(module):
    image = f"{{...{IMAGE}([200, 80, 60, 255]), colorSpace: 'display-p3'}}"
    body = "try { p.brushImage(im, 'PB29', 1, im) } catch (e) { return [e.message, [...im.data]] }"
    call = f"((im) => {{ {body} }})({image})"
    message, pixel = in_node(call, [])
    assert ("display-p3" in message, pixel) == (True, [200, 80, 60, 255])


def test_a_brush_lays_alpha_as_python_does(module):
    under, stamp = images = np.random.default_rng(5).integers(256, size=(2, 40, 4), dtype=np.uint8)
    under[:5, 3] = 0
    stamp[3:8, 3] = 0
    call = f"[[...p.brushImage({IMAGE}(data[0]), {IMAGE}(data[1]), 0.7).data], p.brushShare(0.2)]"
    brushed, share = in_node(call, images.reshape(2, -1).tolist())
    assert abs(np.reshape(brushed, (-1, 4)) - brush(under, stamp, 0.7)).max() <= 1
    assert share == pytest.approx(brush_share(0.2))


def test_a_profiles_latents_are_pythons_and_200_dabs_do_not_drift(command):
    command("export", "-o", "p.mjs", "--profile", str(PROFILE))
    profile = load_profile(PROFILE)
    dabs = "Array(200).fill(p.toLatent('Cobalt'))"
    dabs += ".reduce((canvas, dab) => p.mixLatents([canvas, dab], [0.98, 0.02]), p.toLatent('White'))"
    latent, color = in_node(f"[p.toLatent('Cobalt'), p.fromLatent({dabs})]")
    assert latent == pytest.approx(to_latent("Cobalt", profile=profile), rel=1e-4)
    assert color == pytest.approx(mix(["White", "Cobalt"], [0.98**200, 1 - 0.98**200], profile=profile), abs=0.6)


def test_bad_input_is_explained(module):
    causes = {
        "p.lerp([0.1, 0.5, 1], '#fff', 0.5)": "Multiply by 255",
        "p.lerp(['1', 2, 3], '#fff', 0.5)": "not a colour",
        "p.lerp('#000', '#fff')": "from 0 to 1",
        "p.brush('#000', '#fff', 2)": "from 0 to 1",
        "p.lerp([9, 9, 9, 0.5], '#fff', 0.5)": "alpha of 0.5",
        "p.mix([[9, 9, 9, 256], '#fff', '#000'])": "not a colour",
        "p.lerp(new Uint8ClampedArray(400), '#fff', 0.5)": "400 values",
        "p.ramp('#000', '#fff', 1)": "from 2 to",
        "p.fromLatent([1])": "A latent has",
        "p.fromLatent(new Float32Array(p.LATENT_SIZE))": "Begin a canvas",
        "p.lerpImage('#000', '#fff', 0.5)": "at least one ImageData",
        f"p.lerpImage({IMAGE}([1, 2, 3, 4]), '#fff', [0, 1])": "each of the 1 pixels",
        f"p.lerpImage({IMAGE}([1, 2, 3, 4]), {IMAGE}(Array(8).fill(0)), 0.5)": "differ in size",
    }
    calls = ", ".join(f"() => {call}" for call in causes)
    messages = in_node(f"[{calls}].map((call) => {{ try {{ call() }} catch (error) {{ return error.message }} }})")
    for cause, message in zip(causes.values(), messages, strict=True):
        assert cause in message


def test_every_export_is_declared(module):
    types = Path("p.d.mts").read_text()
    assert all(
        f"export function {name}(" in types or f"export const {name}:" in types for name in in_node("Object.keys(p)")
    )


@pytest.mark.skipif(not shutil.which("tsc"), reason="TypeScript is not installed")
def test_a_strict_typescript_program_compiles(module):
    Path("use.mts").write_text("""
        import { brushImage, fromLatent, lerp, mix, mixLatents, ramp, toLatent } from "./p.mjs";
        declare const context: CanvasRenderingContext2D;
        const color: [number, number, number] = lerp("#037", mix(["PW6", [1, 2, 3]], [1, 2]), 0.5);
        context.putImageData(brushImage(context.getImageData(0, 0, 1, 1), color, new Float32Array(1)), 0, 0);
        fromLatent(mixLatents([toLatent(color)]));
        const { data } = context.getImageData(0, 0, 1, 1);
        const [, , , alpha] = lerp(data.subarray(0, 4), ramp("#037", color, 3)[1], 0.5);
        const pixel: [number, number, number, number] = lerp([1, 2, 3, alpha ?? 255], color, 0.5);
        // @ts-expect-error
        lerp(1, 2, "half");
    """)
    flags = ["--strict", "--noEmit", "--module", "nodenext"]
    done = subprocess.run(["tsc", *flags, "use.mts"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
