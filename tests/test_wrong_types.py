"""Whatever a program passes to a public call, it gets an answer or a PaintmixError."""

import contextlib
import inspect
import io
import warnings
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
from helpers import FIXTURES
from PIL import Image

import paintmix as pm
from paintmix import PaintmixError
from paintmix.calibration import Measurement, Measurements, calibrate, read_chart, read_measurements

#: No argument takes these.
NEVER = [object(), [object()], {1: object()}, np.array([[object()]]), float("nan")]
#: Some arguments take these.
SOMETIMES = [
    None, True, 0, -1, 2.5, 10**400, "", "x\0", b"", b"x", [], [None], [256], [[1, 2], [3]], [b"x"], ("a", 1, 2),
    [("a", 1, 2)], [({}, None)], {}, {1: 2}, {"Cobalt": None}, {3}, (0.1, 0.2, 0.3), [(0.1, 0.2, 0.3)],
    {(0.1, 0.2, 0.3): 1}, np.array(0), np.zeros(0), np.array([1, 2]), np.array(["a", "b"]), np.full((2, 2, 3), 0.5),
    pd.DataFrame({"a": [1, 2]}), pd.Series([1, 2]), io.BytesIO(), Image.new("1", (1, 1)), 2j,
]  # fmt: skip

TWO = {"Cobalt": "#234b96", "White": "#f5f5f3"}
TINT = {"Cobalt": 1, "White": 4}
PHOTO = np.full((2, 2, 3), (140, 170, 210), np.uint8)
PURE = tuple(Measurement({name: 1}, color) for name, color in TWO.items())
TRIED = [(TINT, "#8fa9d6")]


class Accepted(Exception):
    """Stops a long call before its search, by which time it has checked its arguments."""


def stop(*report):
    raise Accepted


def fitted_swatch(**fields):
    return calibrate(Measurements((*PURE, Measurement(**fields))), progress=stop)


def fitted_swatches(**fields):
    return calibrate(Measurements(**fields), progress=stop)


fitted_swatch.__signature__ = inspect.signature(Measurement)
fitted_swatches.__signature__ = inspect.signature(Measurements)


@cache
def calls():
    """Each call, with good arguments."""
    profile = pm.load_profile(FIXTURES / "profile-v1.json")
    washes = pm.plan_washes(PHOTO, TWO, washes=1)
    correction = pm.correct_mix("#a8bdee", TRIED, TWO)[0]
    swatches = Measurements(PURE)
    return {
        "load_palette": (pm.load_palette, {"path": b"name,hex\nSky,#6ea0e1"}),
        "load_profile": (pm.load_profile, {}),
        "glaze": (pm.glaze, {"coat": "Sepia", "over": "#fff"}),
        "expected_error": (pm.expected_error, {"colors": ["#234b96", "#fff"]}),
        "find_recipes": (pm.find_recipes, {"target": "#8fa9d6", "palette": TWO, "progress": stop}),
        "find_glazes": (pm.find_glazes, {"target": "#fff", "over": "#fff", "palette": TWO}),
        "value_string": (pm.value_string, {"color": "#8fa9d6", "palette": TWO, "steps": 3}),
        "correct_mix": (pm.correct_mix, {"target": "#8fa9d6", "tried": TRIED, "palette": TWO}),
        "keep_batches": (pm.keep_batches, {"tried": TRIED, "palette": TWO}),
        "preview": (pm.preview, {"image": PHOTO, "palette": TWO}),
        "plan_painting": (pm.plan_painting, {"image": PHOTO, "palette": TWO, "progress": stop}),
        "plan_washes": (pm.plan_washes, {"image": PHOTO, "palette": TWO, "progress": stop}),
        "read_chart": (read_chart, {"path": PHOTO.repeat(8, 0).repeat(8, 1), "paints": 3}),
        "read_measurements": (read_measurements, {"path": b"recipe,hex\nSky,#6ea0e1"}),
        "calibrate": (calibrate, {"measurements": swatches, "models": "pigment", "progress": stop}),
        "Measurement": (fitted_swatch, {"parts": TINT, "color": "#8fa9d6"}),
        "Measurement.label": (lambda parts, color: Measurement(parts, color).label, {"parts": TINT, "color": "#fff"}),
        "Measurements": (fitted_swatches, {"swatches": (*PURE, Measurement(*TRIED[0]))}),
        "Measurements.+": (swatches.__add__, {}),
        "Measurements.label_of": (swatches.label_of, {}),
        "Measurements.save": (swatches.save, {}),
        "Profile.fit": (profile.fit, {}),
        "Profile.matrix": (profile.matrix, {}),
        "Profile.measured": (profile.measured, {}),
        "Profile.within_painted": (profile.within_painted, {}),
        "Profile.has_seen": (profile.has_seen, {}),
        "Profile.mixed_together": (profile.mixed_together, {}),
        "Profile.save": (profile.save, {"path": "saved.json"}),
        "Plan.places_of": (washes.places_of, {}),
        "WashPlan.stage": (washes.stage, {}),
        "Correction.instruction": (correction.instruction, {}),
    }


def outcome(call, arguments):
    try:
        call(**arguments)
    except PaintmixError as error:
        is_dead_end = "scale=1" in str(error) and "scale" not in inspect.signature(call).parameters
        return "told to pass a scale" if is_dead_end else "refused"
    except Accepted:
        pass
    except Exception as error:
        return repr(error)
    return "taken"


def test_every_public_call_is_in_the_table():
    public = [getattr(package, name) for package in (pm, pm.calibration) for name in package.__all__]
    functions = filter(inspect.isfunction, public)
    assert {call.__name__ for call in functions if not call.__module__.startswith("paintmix.mixing.")} <= {*calls()}


def test_a_wrong_type_is_a_paintmix_error(monkeypatch):
    table = calls()
    monkeypatch.setattr("paintmix.planning.previewing.Gamut", lambda box: SimpleNamespace(box=box))
    for search in ("previewing.in_paint", "plan.reduced", "layers.reduced"):
        monkeypatch.setattr(f"paintmix.planning.{search}", stop)
    monkeypatch.setattr("paintmix.calibration.chart.reading.find_sheet", lambda pixels: None)
    monkeypatch.setattr("paintmix.calibration.chart.reading._find", stop)
    monkeypatch.setattr("paintmix.calibration.chart.reading.threadpool_limits", contextlib.nullcontext)
    faults = [f"{name}: {fault}" for name, (call, good) in table.items() for fault in faults_of(call, good)]
    assert not faults, "\n".join(faults)


def faults_of(call, good):
    faults = []
    for argument in inspect.signature(call).parameters:
        for values, allowed in ((NEVER, ["refused"]), (SOMETIMES, ["refused", "taken"])):
            for value in values:
                with warnings.catch_warnings(action="ignore", category=pm.PaintmixWarning):
                    if (result := outcome(call, good | {argument: value})) not in allowed:
                        faults.append(f"{argument}={value!r:.30}: {result:.90}")
    return faults
