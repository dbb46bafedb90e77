"""GLSL ES 3.00, which is also desktop GLSL 3.30. Every name in it starts with "paintmix", in some case."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from paintmix.core.colorimetry import Array

from .contents import Contents, Number, template

_PRECISION = "#ifdef GL_ES\nprecision highp float;\nprecision highp int;\n#endif\n"
#: Names are cut to this many letters. WebGL allows 1024.
_LONGEST_NAME = 60


def source(contents: Contents) -> str:
    """The whole file, without a #version line, so that it can follow the host's own."""
    notice = "\n".join(f"// {line}".rstrip() for line in contents.notice.replace('"', "").splitlines())
    latents = np.array([paint.latent for paint in contents.paints])
    latents = np.pad(latents, ((0, 0), (0, -latents.shape[1] % 4)))
    numbers = {**contents.numbers, "LATENT_SIZE": latents.shape[1] // 4, "PAINTS": latents}
    declarations = "\n".join(_declaration(f"PAINTMIX_{name}", value) for name, value in numbers.items())
    names = "".join(
        f"const int {name} = {i};\n" for i, name in enumerate(_identifiers(p.names[0] for p in contents.paints))
    )
    formulas = (template(name) for name in ("latent.glsl", "srgb.glsl", f"{contents.form}.glsl", "mixing.glsl"))
    return "\n".join([f"{notice}\n", _PRECISION, f"{declarations}\n", f"// For paintmix_paint.\n{names}", *formulas])


def _identifiers(names: Iterable[str]) -> list[str]:
    """Only a name's ASCII letters and digits enter the code. Where those do not tell it apart, its number does."""
    identifiers: list[str] = []
    for number, name in enumerate(names):
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().upper().replace("'", "")
        words = re.findall("[A-Z0-9]+", letters[:_LONGEST_NAME]) or [str(number)]
        while (identifier := "_".join(["PAINTMIX_PAINT", *words])) in identifiers:
            words.append(str(number))
        identifiers.append(identifier)
    return identifiers


def _declaration(name: str, value: Number) -> str:
    if isinstance(value, bool):
        return f"const bool {name} = {str(value).lower()};"
    if isinstance(value, int):
        return f"const int {name} = {value};"
    if not isinstance(value, np.ndarray):
        return f"const float {name} = {_float(value)};"
    if value.shape == (3,):
        return f"const vec3 {name} = {_call('vec3', value)};"
    if value.shape == (3, 3):
        return f"const mat3 {name} = {_call('mat3', value.T.ravel())};"
    if value.ndim == 1:
        return f"const float {name}[{len(value)}] = {_call('float[]', value)};"
    rows = ",\n".join("  " + ",".join(_call("vec4", four) for four in row.reshape(-1, 4)) for row in value)
    return f"const vec4 {name}[{value.size // 4}] = vec4[](\n{rows});"


def _call(kind: str, values: Sequence[float] | Array) -> str:
    return f"{kind}({','.join(map(_float, values))})"


def _float(value: float) -> str:
    text = f"{value:.6g}"
    return text if "." in text or "e" in text else f"{text}."
