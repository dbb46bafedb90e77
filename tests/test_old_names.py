"""Modules import, and pickles load, under the names that they were released with.

The fixtures `names-*.json` list the public names that each module of a release defined.
"""

import json
import pickle
import subprocess
import sys
import zipfile
from importlib import import_module
from types import ModuleType

import pytest
from helpers import FIXTURES, ROOT

from paintmix.released import RENAMED

RELEASES = ("0.1", "df402b6", "b2fa0b8")
#: Internal helpers that were deleted, by the released module that had them.
DELETED = {
    "arrays": {"BLOCK"},
    "coats": {"Terms"},
    "colorimetry": {"ADOBE_RGB", "DISPLAY_P3", "from_primaries"},
    "core.colorimetry": {"DISPLAY_P3"},
    "core.models.kubelka_munk": {"film_reflectance"},
    "core.pigments.library": {"thinner_scatter"},
    "files.columns": {"color_columns", "read_colors", "vector"},
    "files.measurements": {"write_measurements"},
    "files.profiles": {"write_profile"},
    "files.recipe_columns": {"RecipeOf"},
    "learning.expected": {"SLOWLY"},
    "learning.forward": {"Laid", "as_mixed"},
    "models.fitted": {"ERRORS", "PIGMENT"},
    "models.pigment": {"latents_of"},
    "planning.order": {"mixing_order", "shortcuts"},
    "planning.recipes": {"Mixer"},
    "search.branch": {"latents_for", "mix_many"},
    "search.gamut": {"gamut_of"},
    "search.reach": {"covering", "wash_thinner"},
    "search.recipes": {"usual_parts"},
    "search.steps": {"Method", "Stage", "find_method", "in_words", "measured_out", "parts_of"},
    "search.stock": {"chosen_from", "stock_of"},
}


def released_names(release):
    modules = json.loads((FIXTURES / f"names-{release}.json").read_text("utf-8"))
    return {module: set(names.split()) - DELETED.get(module, set()) for module, names in modules.items()}


def output_of(code):
    """Run code in a new Python, in which nothing is imported yet."""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_module_has_its_names(release):
    lost = [
        f"{module}.{name}"
        for module, names in released_names(release).items()
        for old in [import_module(f"paintmix.{module}")]
        for name in names
        if not hasattr(old, name) or isinstance(getattr(old, name), ModuleType)
    ]
    assert lost == []


@pytest.mark.parametrize("module", ["color", "mixing", "palette", "prediction", "profile", "models.pigment"])
def test_a_star_imports_the_names_of_the_first_release(module):
    imported = {}
    exec(f"from paintmix.{module} import *", imported)
    assert released_names("0.1")[module] <= set(imported)


def test_every_renamed_name_leads_somewhere():
    for module, name in (new.split(":") for new in RENAMED.values()):
        assert name in vars(import_module(f"paintmix.{module}"))


def test_a_module_taken_from_its_old_package_has_its_old_names():
    from paintmix.inference.fit import MapEstimate
    from paintmix.learning import fit

    assert fit.Fitting is MapEstimate


def test_old_modules_are_attributes_of_their_packages():
    code = "import paintmix as p; print(p.core.color.Color is p.color.Color, p.models.pigment.Pigment.__name__)"
    assert output_of(code) == "True FiveBands"


@pytest.mark.parametrize("module", ["color", "core", "core.color", "errors", "models", "search"])
def test_a_name_that_never_was_is_refused(module):
    assert not hasattr(import_module(f"paintmix.{module}"), "nothing")
    with pytest.raises(ModuleNotFoundError):
        import_module(f"paintmix.{module}.nothing")


def test_an_old_class_is_pickled_under_its_new_name():
    from paintmix.core.color import Color

    assert b"paintmix.color.notation" in pickle.dumps(Color(1, 2, 3))


@pytest.mark.parametrize("release", RELEASES)
def test_a_pickle_loads_from_a_zip_of_the_package(release, tmp_path):
    archive = tmp_path / "app.zip"
    with zipfile.ZipFile(archive, "w") as zipped:
        for file in (ROOT / "paintmix").rglob("*.*"):
            if file.suffix != ".pyc":
                zipped.write(file, file.relative_to(ROOT))
    homes = output_of(f"""
import pickle, sys
sys.path.insert(0, {str(archive)!r})
with open({str(FIXTURES / f"objects-{release}.pickle")!r}, "rb") as file:
    pickle.load(file)
for name, module in sys.modules.items():
    if name.startswith("paintmix") and hasattr(module, "__file__"):
        print(module.__file__)
""").splitlines()
    assert homes
    assert all(home.startswith(str(archive)) for home in homes)


def test_serving_old_names_loads_no_machinery_until_one_is_asked_for():
    code = f"import sys; sys.path.insert(0, {str(ROOT)!r}); import paintmix; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-S", "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"importlib.util", "importlib.machinery", "importlib.abc", "pkgutil"} & set(loaded.split())
