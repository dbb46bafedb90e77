"""An ES module."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

import numpy as np

from paintmix import gslc, limits
from paintmix.mixing.latents import EASING

from .contents import Contents, ExportedPaint, Number, template


def source(contents: Contents) -> str:
    """The whole file."""
    notice = "\n".join(f" * {line}".rstrip() for line in contents.notice.splitlines())
    size = len(contents.paints[0].latent) - contents.fitted
    own: dict[str, Number] = {
        "MODEL_SIZE": size,
        "FITTED": contents.fitted,
        "EASING": EASING,
        "RAMP_STEPS": limits.RAMP_STEPS,
        "SRGB_TO_XYZ": np.array(gslc.M65),
    }
    numbers = "\n".join(f"const {name} = {_literal(value)};" for name, value in (contents.numbers | own).items())
    paints = "".join(_paint(paint, size) for paint in (*contents.paints, *contents.blends))
    formulas = map(_code, ("srgb.js", f"{contents.form}.js", "mixing.js", "images.js", "ramp.js"))
    return "\n".join([f"/*!\n{notice}\n */\n", f"{numbers}\n", f"const PAINTS = [\n{paints}];\n", *formulas])


def _code(name: str) -> str:
    """A template without the comments on its workings, to leave room for paints. Those on its exports stay."""
    return re.sub(r"^ *//.*\n", "", template(name), flags=re.MULTILINE)


def _paint(paint: ExportedPaint, size: int) -> str:
    """Its names, its model's latent without the zeros that end it, and its place if it is a fitted paint."""
    latent = _list(np.trim_zeros(np.array(paint.latent[:size]), "b"))
    place = "".join(f",{i}" for i, share in enumerate(paint.latent[size:]) if share)
    return f"[{_strings(paint.names)},{latent}{place}],\n"


def _literal(value: Number) -> str:
    if not isinstance(value, np.ndarray):
        return json.dumps(value)
    return _list(value) if value.ndim == 1 else "[\n" + "".join(f"{_list(row)},\n" for row in value) + "]"


def _list(values: Iterable[float]) -> str:
    return "[" + ",".join(re.sub(r"^(-?)0\.", r"\1.", f"{value:.5g}") for value in values) + "]"


def _strings(names: tuple[str, ...]) -> str:
    """In ASCII, and with no "<", so that the module is safe within a page's script tag too."""
    return json.dumps(names, separators=(",", ":")).replace("<", "\\u003c")
