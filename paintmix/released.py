"""Modules and names as they were released, so that old programs and pickles go on loading.

An old module is a stand-in that looks each name up in its new home. No file stands for it, so this works from a zip and
in a frozen program too. Nothing in the project imports by an old name.
"""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from importlib.machinery import ModuleSpec
    from types import ModuleType

#: Each released module that has moved, and where it is now. One that kept its name follows its package.
MOVED = {
    "arrays": "mixing.arrays",
    "coats": "mixing.coats",
    "color": "color.notation",
    "colorimetry": "color.colorimetry",
    "core": "support",
    "core.blending": "models.blending",
    "core.color": "color.notation",
    "core.colorimetry": "color.colorimetry",
    "core.css_functions": "color.css_functions",
    "core.css_names": "color.css_names",
    "core.errors": "errors",
    "core.field": "support.json_field",
    "core.limits": "limits",
    "core.models": "models",
    "core.models.camera": "optics.camera",
    "core.models.guess": "optics.upsampling",
    "core.models.guess_arrays": "optics.upsampling_arrays",
    "core.models.kubelka_munk": "optics.kubelka_munk",
    "core.models.proportions": "pigments.proportions",
    "core.models.ties": "pigments.identify",
    "core.names": "names",
    "core.palette": "paints.palette",
    "core.pigments": "pigments",
    "css": "color.css_names",
    "files": "io",
    "files.amounts": "paints.amounts",
    "files.notation": "io.recipe_text",
    "ingredients": "box.ingredients",
    "latents": "mixing.latents",
    "learning": "inference",
    "learning.belief": "inference.posterior",
    "learning.directions": "color.perception",
    "learning.plausible": "inference.plausibility",
    "learning.profiles": "inference.training",
    "learning.stated": "inference.uncertainty",
    "measurements": "profile.measurements",
    "mixing": "mixing.predict",
    "models.pigment": "models.five_bands",
    "notation": "io.recipe_text",
    "painter": "profile",
    "painter.profile_files": "profile.storage",
    "palette": "paints.palette",
    "prediction": "inference.prediction",
    "profile": "profile.profile",
    "search": "recipes",
    "search.atlas": "optimize.atlas",
    "search.batch": "paints.totals",
    "search.branch": "optimize.branch_and_bound",
    "search.cells": "optimize.cells",
    "search.descent": "optimize.least_squares",
    "search.distance": "optimize.delta_e_bounds",
    "search.finder": "recipes.search",
    "search.gamut": "optimize.gamut",
    "search.goals": "optimize.goals",
    "search.photo": "io.photo_colors",
    "search.reach": "recipes.buying",
    "search.recipes": "recipes.finding",
    "search.stock": "box.box",
    "search.targets": "box.targets",
    "search.words": "recipes.feedback",
    "terminal": "tui.terminal",
    "text_pairs": "mixing.text_pairs",
}

#: Released modules whose names now belong to packages.
_REUSED = ("color", "mixing", "profile")

#: Each released name that has changed, or has left its module, as the module that had it would be named now.
RENAMED = {
    "models.five_bands:Constants": "models.five_bands_constants:Constants",
    "models.five_bands:Pigment": "models.five_bands:FiveBands",
}


def home_of(module: str) -> str | None:
    """Give today's name for a released module, or None if it has not moved. Both are without "paintmix."."""
    package, _, own = module.rpartition(".")
    if module in MOVED:
        return MOVED[module]
    return f"{MOVED[package]}.{own}" if package in MOVED and package not in _REUSED else None


def old_names(module: str) -> Callable[[str], object]:
    """Make the `__getattr__` of a released module."""
    old = module.removeprefix("paintmix.")

    def look_up(name: str) -> object:
        from importlib import import_module

        if name.startswith("__"):
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        if f"{old}.{name}" in MOVED:
            return import_module(f"{module}.{name}")
        key = f"{home_of(old)}:{name}"
        home, _, new_name = RENAMED.get(key, key).partition(":")
        return getattr(import_module(f"paintmix.{home}"), new_name)

    return look_up


class _OldModules:
    """The finder and loader of the stand-ins. It is asked last, and answers only for paintmix."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        home = home_of(old) if package == "paintmix" else None
        if home is None:
            return None
        from importlib.machinery import ModuleSpec
        from importlib.util import find_spec

        found = find_spec(f"paintmix.{home}")
        if found is None:
            return None
        return ModuleSpec(name, self, is_package=found.submodule_search_locations is not None)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = old_names(module.__name__)


def install() -> None:
    """Let the released names be imported."""
    sys.meta_path.append(_OldModules())
