"""Programs written against a release keep working. The fixtures were recorded from that release, and never change."""

import inspect
import json
import pickle
import re
import shutil
from functools import reduce
from importlib import import_module

import pytest
from driving import see, studio
from helpers import FIXTURES

from paintmix import PaintmixError, expected_error, glaze, load_palette, load_profile, mix
from paintmix.calibration.chart.printed import known_layouts
from paintmix.cli import main
from paintmix.export import source_for
from paintmix.models.spectral import Spectral
from paintmix.optics.camera import Camera
from paintmix.optics.upsampling import FIRST_BASIS

RELEASES = [
    json.loads((FIXTURES / f"interface-{name}.json").read_text("utf-8")) for name in ("0.1", "df402b6", "b2fa0b8")
]
FIRST, SECOND, THIRD = RELEASES
#: Left out, these are worked out from the picture. Given their old defaults, they do what they did.
NOW_AUTOMATIC = {("paintmix.calibration:read_chart", name) for name in ("layout", "correct_light")}


def find(path):
    module, _, name = path.partition(":")
    return reduce(getattr, name.split("."), import_module(module))


def recorded(section):
    """Every entry of one section of every release, as cases of a test."""
    return [pytest.param(*entry, id=entry[0]) for release in RELEASES for entry in release[section].items()]


def fields_of(value, prefix=""):
    if isinstance(value, list):
        return {field for each in value for field in fields_of(each, prefix)}
    if isinstance(value, dict):
        return {field for key, each in value.items() for field in (prefix + key, *fields_of(each, f"{prefix}{key}."))}
    return set()


@pytest.mark.parametrize(("path", "released"), recorded("calls"))
def test_every_call_takes_the_arguments_that_it_took(path, released):
    now = inspect.signature(find(path)).parameters
    for position, (name, kind, default) in enumerate(released):
        assert now[name].kind.name == kind
        assert kind == "KEYWORD_ONLY" or list(now)[position] == name
        assert default in (None, "callable", repr(now[name].default)) or (path, name) in NOW_AUTOMATIC
    added = set(now) - {name for name, _, _ in released}
    assert all(now[name].default is not inspect.Parameter.empty for name in added)


@pytest.mark.parametrize(("path", "names"), recorded("attributes"))
def test_every_class_has_the_attributes_that_it_had(path, names):
    assert set(names) <= set(dir(find(path)))


@pytest.mark.parametrize(("name", "flags"), recorded("flags"))
def test_every_flag_is_still_offered(name, flags, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    assert set(flags) <= set(capsys.readouterr().out.replace(",", " ").split())


@pytest.mark.parametrize(("line", "fields"), recorded("json"))
def test_every_json_field_is_still_printed(line, fields, command):
    shutil.copytree(FIXTURES, ".", dirs_exist_ok=True)
    assert set(fields) <= fields_of(json.loads(command(*line.split(), "--json")))


@pytest.mark.parametrize(
    ("release", "file"), [(FIRST, "profile-v1.json"), (SECOND, "profile-v2.json"), (THIRD, "profile-v3.json")]
)
def test_a_stored_profile_predicts_exactly_what_it_did(release, file):
    profile = load_profile(FIXTURES / file)
    for paints, parts, model, levels in release["profile_mixes"]:
        now = mix(paints, parts, model=model, profile=profile, scale=1)
        assert [255 * value for value in now] == pytest.approx(levels, abs=1e-5)


def test_pickled_objects_come_back_and_work(profile):
    old = pickle.loads((FIXTURES / "objects-0.1.pickle").read_bytes())
    assert (old["color"].hex, old["unit"].hex, old["palette"]) == ("#010203", "#112233", load_palette())
    # Not ==, since figures that a model derives differ in their last digit from one Python to another.
    assert old["profile"].to_json() == profile.to_json()
    assert mix(old["recipe"].parts, profile=old["profile"]) == old["recipe"].color
    assert str(old["recipe"].expected).startswith("typical error")


def test_a_paint_still_unpacks_as_name_colour_and_code():
    name, rgb, code = load_palette()["Black"]
    assert (name, rgb, code) == ("Black", (0, 0, 0), "20504")


def test_objects_pickled_by_the_second_release_come_back_and_work(learnt):
    old = pickle.loads((FIXTURES / "objects-df402b6.pickle").read_bytes())
    assert old["profile"].to_json() == learnt.to_json()
    assert old["palette"]["Vermilion"].pigment == "Vermilion"
    assert mix(old["recipe"].parts, profile=old["profile"]) == old["recipe"].color
    assert old["correction"].add == {"Titanium White": 7.7, "Hansa Yellow Light": 0.54}
    assert "Titanium White" in old["correction"].instruction()
    assert old["kept"].to_json() == load_profile(FIXTURES / "profile-v2-kept.json").to_json()


def test_a_model_pickled_by_the_second_release_mixes_by_its_own_table():
    model = Spectral.__new__(Spectral)
    pair = ((30, 20, 90), (255, 255, 255))
    model.__setstate__({"camera": Camera(), "noise": 0.0, "colors": {}, "latents": {}, "_is_plain": True})
    assert model.mix_two(*pair, 0.3, 0.7) == Spectral(basis=FIRST_BASIS).mix_two(*pair, 0.3, 0.7)


def test_a_stored_profile_glazes_exactly_as_it_did():
    profile = load_profile(FIXTURES / "profile-v3.json")
    for coat, ground, thickness, color in THIRD["profile_glazes"]:
        assert glaze(coat, ground, thickness=thickness, profile=profile).hex == color


def test_colours_and_profiles_pickled_by_the_third_release_come_back_and_work():
    old = pickle.loads((FIXTURES / "objects-b2fa0b8.pickle").read_bytes())
    stored = load_profile(FIXTURES / "profile-v3.json")
    assert (old["color"].hex, old["alpha"].a, old["unit"].hex) == ("#010203", 192, "#1a3399")
    assert old["palette"].names == load_palette("split-primary").names
    assert (old["tube"].code, old["tube"].pigment) == ("599", "Sap Green")
    assert [color.hex for color in old["ramp"]] == ["#241481", "#4c67cd", "#9db7ee", "#f6f7f3"]
    assert isinstance(old["error"], PaintmixError)
    assert old["profile"].to_json() == stored.to_json()
    assert old["measurements"].to_csv() == stored.measurements.to_csv()
    assert mix(["Lemon", "Cobalt"], profile=old["profile"]) == mix(["Lemon", "Cobalt"], profile=stored)
    old["chart"].save("chart.json")
    assert load_profile("chart.json").fit("gslc-rgb").regression == old["chart"].fit("gslc-rgb").regression
    assert expected_error(["Titanium White", "Ultramarine Blue"], profile=old["kept"]).calibrated


def test_advice_pickled_by_the_third_release_comes_back_and_works():
    old = pickle.loads((FIXTURES / "objects-b2fa0b8.pickle").read_bytes())
    recipe = old["recipe"]
    assert recipe.parts == {"Titanium White": 160, "Burnt Umber": 4, "Cadmium Yellow Medium": 1}
    assert recipe.steps[1] == "In a clean place, start with 28 ml Titanium White."
    assert "Cadmium Yellow Medium may need" in recipe.advice
    assert recipe.amounts.keys() == recipe.parts.keys()
    assert "Cobalt Blue Deep would bring it in" in old["short"].advice
    assert "deeper or paler" in old["expected"].in_words
    assert (old["glaze"].coats, old["glaze"].steps[-1]) == (1, "Brush on one even coat.")
    assert old["correction"].instruction().startswith("Add 7.9 ml Titanium White.")
    assert "0.51 g Hansa Yellow Light" in old["correction"].instruction("g")
    plan = old["plan"]
    assert plan.amounts == ("1.8 ml", "11 ml", "13 ml", "4 ml")
    assert tuple(plan.picture[0, 0]) == plan.recipes[plan.labels[0, 0]].color
    assert len(plan.families) == len(plan.shortcuts) == 4
    assert plan.recipes[0].color.hex in plan._repr_html_()


async def test_the_third_releases_studio_opens_with_its_painting():
    shutil.copytree(FIXTURES / "studio-b2fa0b8", "state")
    async with studio(size=(140, 45)) as pilot:
        await see(pilot, "#5e773e")
        await pilot.press("2")
        await see(pilot, "26 ml")
        plan = pilot.app.page.plan
        assert [set(recipe.parts) for recipe in plan.recipes] == [
            {"Titanium White", "Cadmium Yellow Medium", "Burnt Umber"},
            {"Titanium White", "Quinacridone Rose", "Phthalo Blue Green Shade"},
            {"Hansa Yellow Light", "Ultramarine Blue", "Burnt Umber"},
            {"Hansa Yellow Light", "Quinacridone Rose", "Ultramarine Blue"},
        ]
        await pilot.press("k")
        await see(pilot, "Unpinned")


def test_a_sheet_remembered_by_the_third_release_is_still_known(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_data_path", lambda *names, **options: FIXTURES / "studio-b2fa0b8")
    (layout,) = known_layouts(tmp_path / "photo.jpg", "BE46AB378AAB5B33".__eq__)
    assert layout.paints == ("Lemon", "Cobalt", "White", "Scarlet")


@pytest.mark.parametrize("release", [SECOND, THIRD])
def test_every_exported_name_is_still_exported(release):
    module, shader = (source_for(suffix, None, None, None) for suffix in (".mjs", ".glsl"))
    assert set(release["exports"]["mjs"]) <= set(re.findall(r"export (?:function|const) (\w+)", module))
    assert set(release["exports"]["glsl"]) <= set(re.findall(r"\w+", shader))


@pytest.mark.parametrize("release", [SECOND, THIRD])
def test_every_pigment_is_still_in_the_library(release):
    assert set(release["pigments"]) <= set(load_palette("artists").names)
