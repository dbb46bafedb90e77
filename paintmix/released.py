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
    "files.columns": "io.headings",
    "files.fields": "io.json_documents",
    "files.foreign": "io.table",
    "files.measurements": "profile.measurement_tables",
    "files.notation": "io.recipe_text",
    "files.paint_lists": "io.json_documents",
    "files.profiles": "profile.storage",
    "files.targets": "box.targets",
    "ingredients": "box.ingredients",
    "latents": "mixing.latents",
    "learning": "inference",
    "learning.belief": "inference.posterior",
    "learning.directions": "color.perception",
    "learning.misses": "inference.forward",
    "learning.plausible": "inference.plausibility",
    "learning.profiles": "inference.training",
    "learning.spread": "inference.posterior",
    "learning.stated": "inference.uncertainty",
    "learning.swatches": "inference.observations",
    "measurements": "profile.measurements",
    "mixing": "mixing.predict",
    "models.fitted": "models.five_bands_constants",
    "models.pigment": "models.five_bands",
    "notation": "io.recipe_text",
    "painter": "profile",
    "painter.profile_files": "profile.storage",
    "palette": "paints.palette",
    "planning.order": "planning.strings",
    "planning.recipes": "planning.following",
    "prediction": "inference.prediction",
    "profile": "profile.profile",
    "search": "recipes",
    "search.atlas": "optimize.atlas",
    "search.batch": "paints.totals",
    "search.branch": "optimize.branch_and_bound",
    "search.cells": "optimize.cells",
    "search.dab": "io.photo_colors",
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
    "text_pairs": "mixing.plain",
}

#: Released modules whose names now belong to packages.
_REUSED = ("color", "mixing", "profile")

#: Released modules that are where they were, but have lost a name. `import paintmix` loads each of them.
_KEPT = ("errors", "models", "names")

#: Each released name that has changed, or has left its module, as the module that had it would be named now.
RENAMED = {
    "box.box:whole_number": "limits:whole_number",
    "box.ingredients:is_array": "color.notation:is_array",
    "color.colorimetry:from_even": "color.colorimetry:from_uniform",
    "color.colorimetry:to_even": "color.colorimetry:to_uniform",
    "color.notation:AMBIGUOUS_HINT": "released:AMBIGUOUS_HINT",
    "color.notation:UNSCALED_HINT": "released:UNSCALED_HINT",
    "errors:shown": "errors:quote_value",
    "inference.batches:Experience": "inference.batches:BatchPosterior",
    "inference.expected:CLOSE": "color.perception:CLOSE",
    "inference.expected:SAME": "color.perception:SAME",
    "inference.fit:Fit": "inference.fit:MapEstimate",
    "inference.fit:Fitting": "inference.fit:MapEstimate",
    "inference.forward:Slopes": "inference.forward:OutputJacobians",
    "inference.forward:miss": "inference.forward:residual",
    "inference.forward:miss_and_slope": "inference.forward:residual_and_jacobian",
    "inference.forward:pulls": "inference.forward:ks_jacobian",
    "inference.forward:ratios": "inference.forward:mixture_ks",
    "inference.forward:slopes": "inference.forward:output_jacobians",
    "inference.observations:Swatches": "inference.observations:Observations",
    "inference.posterior:Belief": "inference.posterior:Posterior",
    "inference.posterior:Widening": "inference.posterior:Inflation",
    "inference.posterior:covariance": "inference.posterior:residual_covariance",
    "inference.posterior:miss_covariance": "inference.posterior:residual_covariance",
    "inference.posterior:widening_from": "inference.posterior:inflation_from",
    "inference.prediction:Expected": "inference.expected:Expected",
    "inference.prediction:Mixture": "paints.mixture:Mixture",
    "inference.prediction:expected": "inference.uncertainty:expected",
    "inference.priors:is_white": "color.perception:is_white",
    "inference.training:belief_of": "inference.training:posterior_of",
    "inference.uncertainty:Parted": "inference.uncertainty:AmountSplit",
    "inference.uncertainty:parted_by_amounts": "inference.uncertainty:split_by_amounts",
    "io.color_table:Reading": "io.color_table:ColorRead",
    "io.disk:located": "io.disk:errors_at",
    "io.disk:write_atomic": "io.saving:write_atomic",
    "io.headings:Instrument": "io.color_table:Instrument",
    "io.headings:UNKNOWN": "io.color_table:UNKNOWN",
    "io.headings:number": "io.rows:number",
    "io.json_documents:Field": "support.json_field:Field",
    "io.recipe_text:Parts": "io.recipe_text:NamedAmounts",
    "io.swatch_formats:Entry": "io.swatch_formats:NamedColor",
    "io.table:IsHeader": "io.rows:IsHeader",
    "io.table:Row": "io.rows:Row",
    "io.table:Table": "io.rows:Table",
    "mixing.coats:Coat": "paints.mixture:MixtureLike",
    "mixing.coats:Ground": "models.layers:Ground",
    "mixing.plain:mix_texts": "mixing.plain:mix_two",
    "mixing.predict:checked_part": "color.notation:checked_part",
    "mixing.predict:mix_paints": "models.blending:mix_paints",
    "models.five_bands:Constants": "models.five_bands_constants:Constants",
    "models.five_bands:Pigment": "models.five_bands:FiveBands",
    "models.five_bands:RANGES": "models.five_bands_constants:RANGES",
    "models.five_bands_arrays:bands_of": "models.five_bands_arrays:band_reflectance",
    "models.spectral_arrays:bands_of": "models.spectral_arrays:band_reflectance",
    "models.spectral_arrays:levels_of": "models.spectral_arrays:ks_to_levels",
    "models:Pigment": "models.five_bands:FiveBands",
    "names:plain": "names:printable",
    "optics.kubelka_munk:coat_ratio": "optics.kubelka_munk:layer_ks",
    "optics.kubelka_munk:light_of": "optics.kubelka_munk:ks_to_reflectance",
    "optics.kubelka_munk:ratio_of": "optics.kubelka_munk:reflectance_to_ks",
    "optics.kubelka_munk:reflectance_of": "optics.kubelka_munk:ks_to_internal_reflectance",
    "optics.upsampling:Table": "optics.upsampling:Grid",
    "optimize.branch_and_bound:Search": "optimize.branch_and_bound:BranchAndBound",
    "optimize.least_squares:Descent": "optimize.least_squares:LeastSquares",
    "paints.palette:Mixture": "paints.mixture:Mixture",
    "paints.palette:as_palette": "box.ingredients:as_palette",
    "pigments.identify:tie_of": "pigments.identify:identify_pigment",
    "pigments.library:Parts": "pigments.library:Composition",
    "pigments.library:is_library_paint": "pigments.identify:is_library_paint",
    "planning.drawing:Number": "planning.outline:Number",
    "planning.drawing:borders": "planning.outline:borders",
    "planning.drawing:numbers": "planning.outline:numbers",
    "planning.regions:middles": "planning.morphology:middles",
    "planning.regions:outline": "planning.morphology:edges_of",
    "profile.measurement_tables:PALETTE": "profile.measurements:PALETTE",
    "profile.measurement_tables:SIMULATED": "profile.measurements:SIMULATED",
    "profile.storage:FORMAT": "profile.profile:FORMAT",
    "profile.storage:VERSION": "profile.profile:VERSION",
    "profile.storage:paints_to_json": "io.json_documents:paints_to_json",
    "profile.storage:read_paints": "io.json_documents:read_paints",
    "recipes.correcting:Batch": "recipes.keeping:Batch",
    "recipes.correcting:MATCH": "color.perception:MATCH",
    "recipes.correcting:keep_batches": "recipes.keeping:keep_batches",
    "recipes.finding:NEARLY": "recipes.search:NEARLY",
    "recipes.finding:REACH": "color.perception:REACH",
    "recipes.finding:Recipe": "recipes.search:Recipe",
    "recipes.search:Finder": "recipes.search:RecipeSearch",
    "recipes.search:REACH": "color.perception:REACH",
    "recipes.steps:SAME": "color.perception:SAME",
    "recipes.steps:grains_in": "recipes.method:grains_in",
    "recipes.steps:is_direct": "recipes.method:is_direct",
}

#: Released advice for a colour whose numbers all lie within 0-1, in a call that takes a `scale`.
AMBIGUOUS_HINT = "Pass scale=1 if these are 0-1 values, or scale=255 if the colour really is almost black."
#: The same advice in a call that takes none.
UNSCALED_HINT = "Multiply 0-1 values by 255, or give whole numbers if the colour really is almost black."


def home_of(module: str) -> str | None:
    """Give today's name for a released module, or None if it has not moved. Both are without "paintmix."."""
    package, _, own = module.rpartition(".")
    if module in MOVED:
        return MOVED[module]
    return f"{MOVED[package]}.{own}" if package in MOVED and package not in _REUSED else None


def _load(module: str) -> ModuleType:
    from importlib import import_module

    return import_module(f"paintmix.{module}")


def _spec_of_home(module: str) -> ModuleSpec | None:
    """Find the module that stands today for a released one, if there is one."""
    from importlib.util import find_spec

    home = home_of(module)
    return None if home is None else find_spec(f"paintmix.{home}")


def _public_names(home: str) -> list[str]:
    """List what `import *` takes from a released module that is now `home`."""
    present = [name for name in vars(_load(home)) if not name.startswith("_")]
    former = [key.removeprefix(f"{home}:") for key in RENAMED if key.startswith(f"{home}:")]
    return sorted({*present, *former})


def old_names(module: str) -> Callable[[str], object]:
    """Make the `__getattr__` of a released module."""
    old = module.removeprefix("paintmix.")
    home = home_of(old) or old

    def look_up(name: str) -> object:
        if name == "__all__" and home != old:
            return _public_names(home)
        if f"{home}:{name}" in RENAMED:
            new_home, _, new_name = RENAMED[f"{home}:{name}"].partition(":")
            return getattr(_load(new_home), new_name)
        if not name.startswith("__"):
            if "__path__" in vars(sys.modules[module]) and _spec_of_home(f"{old}.{name}"):
                return _load(f"{old}.{name}")
            if home != old:
                return getattr(_load(home), name)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return look_up


class _OldModules:
    """The finder and loader of the stand-ins. It is asked last, and answers only for paintmix."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        found = _spec_of_home(old) if package == "paintmix" else None
        if found is None:
            return None
        from importlib.machinery import ModuleSpec

        return ModuleSpec(name, self, is_package=found.submodule_search_locations is not None)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = old_names(module.__name__)


def install() -> None:
    """Let the released names be imported."""
    sys.meta_path.append(_OldModules())
    for name in _KEPT:
        module = sys.modules[f"paintmix.{name}"]
        vars(module)["__getattr__"] = old_names(module.__name__)
