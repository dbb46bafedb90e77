"""Stored data keeps opening, and no save can lose any."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import FIXTURES, PAINTS, write

from paintmix import PaintmixError, Palette, glaze, load_palette, load_profile, predict_mix
from paintmix.calibration import read_measurements
from paintmix.calibration.chart.layout import named_layout, read_layout
from paintmix.tui.store import Store


def test_version_1_of_every_format_opens_whole(profile, tmp_path):
    assert profile.paints.names == PAINTS.names
    assert (len(profile.measurements), len(profile.study), profile.measurements.simulated) == (36, 44, True)
    assert predict_mix("Cobalt", "Lemon", parts=(1, 3), profile=profile).hex == "#64895d"
    assert read_measurements(FIXTURES / "measurements-v1.csv").swatches == profile.measurements.swatches
    assert load_palette(FIXTURES / "palette-v1.csv") == PAINTS
    shutil.copy(FIXTURES / "studio-v1.json", "studio.json")
    state = Store(tmp_path).state
    assert (state.paints, state.chart_paints, state.chart_layout) == (PAINTS, ["Lemon", "White"], "ratios")
    assert [(r.name, r.mixture) for r in state.recipes] == [
        ("Leaf", ((PAINTS["Lemon"], 3), ((None, (0, 0, 255), ""), 1)))
    ]


def test_a_profile_comes_back_unchanged_and_is_replaced_only_when_asked(profile):
    write("p.json", "precious")
    with pytest.raises(PaintmixError, match="overwrite=True"):
        profile.save("p.json")
    assert Path("p.json").read_text() == "precious"
    profile.save("p.json", overwrite=True)
    assert load_profile("p.json") == profile


def test_a_profile_loads_without_the_calibration_libraries():
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['numpy', 'scipy', 'sklearn', 'colour'])); import paintmix;"
        f"print(paintmix.mix(['Lemon'], profile=paintmix.load_profile({str(FIXTURES / 'profile-v1.json')!r})).r)"
    )
    assert int(subprocess.check_output([sys.executable, "-c", code])) == pytest.approx(240, abs=1)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda p: p.update(version=99), "newer paintmix"),
        (lambda p: p.pop("paints"), "field paints is missing"),
        (lambda p: p["models"]["gslc-rgb"]["matrix"].pop(), r"models.gslc-rgb.matrix .* list of 3"),
        (lambda p: p["models"]["pigment"]["constants"].update(floor=float("nan")), "constants.floor is nan"),
        (lambda p: p["paints"][1].update(color=[1, 2, 999]), r"paints\[1\].color\[2\]"),
        (lambda p: p.update(notes=json.loads("[" * 50 + "]" * 50)), "nesting"),
    ],
)
def test_an_edited_profile_names_the_field(edit, cause):
    document = json.loads((FIXTURES / "profile-v1.json").read_text("utf-8"))
    edit(document)
    with pytest.raises(PaintmixError, match=cause):
        load_profile(write("p.json", json.dumps(document)))


def test_a_version_1_layout_opens_whole():
    layout = read_layout(FIXTURES / "layout-v1.csv", Palette())
    assert layout.grid == named_layout("ratios", ["Lemon", "PB15:3", "White"]).grid


def test_a_version_1_profile_is_saved_as_version_1(profile):
    profile.save("p.json")
    assert json.loads(Path("p.json").read_text("utf-8")) == json.loads(
        (FIXTURES / "profile-v1.json").read_text("utf-8")
    )


def test_a_version_2_profile_opens_whole_and_predicts_what_it_did(learnt):
    assert (learnt.paints["Viridian"].pigment, learnt.paints["Umber"].pigment) == ("Viridian", "")
    last = learnt.measurements[-1]
    assert (last.doubt, last.by_eye, last.unclipped, len(last.spectrum)) == (9, True, (-3, 90, 150), 31)
    assert predict_mix("Cobalt", "Lemon", parts=(1, 3), profile=learnt).hex == "#62865d"
    assert predict_mix("#7f3fbf", "White", profile=learnt).hex == "#9b6ed0"


def test_a_version_2_profile_comes_back_unchanged(learnt):
    learnt.save("p.json")
    assert Path("p.json").read_bytes() == (FIXTURES / "profile-v2.json").read_bytes()


def test_a_version_3_profile_opens_whole_predicts_what_it_did_and_comes_back_unchanged():
    profile = load_profile(FIXTURES / "profile-v3.json")
    assert [(s.over, s.coats) for s in profile.measurements if s.over] == [((30, 30, 30), 1), ((30, 30, 30), 2.5)]
    assert profile.fit().model.thins(profile.paints["Water"])
    assert predict_mix("Cobalt", "Water", parts=(1, 5), profile=profile).hex == "#4793e4"
    assert glaze("Lemon", "Cobalt", profile=profile).hex == "#859038"
    profile.save("p.json")
    assert Path("p.json").read_bytes() == (FIXTURES / "profile-v3.json").read_bytes()


def test_a_version_2_studio_opens_whole(tmp_path):
    shutil.copy(FIXTURES / "studio-v2.json", "studio.json")
    state = Store(tmp_path).state
    assert (state.box, state.paints["Viridian"].pigment) == (["Ultramarine Blue", "Water"], "")
    assert [paint.pigment for paint, _ in state.recipes[0].mixture] == ["Ultramarine Blue", "Water"]


def test_a_version_1_studio_keeps_everything_when_it_is_saved_again(tmp_path):
    shutil.copy(FIXTURES / "studio-v1.json", "studio.json")
    before = Store(tmp_path).state
    Store(tmp_path).change(lambda state: None)
    assert Store(tmp_path).state == before
