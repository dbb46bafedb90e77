"""GLSL ES 3.00, which is also desktop GLSL 3.30. Every name in it starts with "paintmix", in some case."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from string import Template

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.mixing.latents import EASING

from .contents import Contents, Number, template

_PRECISION = "#ifdef GL_ES\nprecision highp float;\nprecision highp int;\n#endif\n"
#: Names are cut to this many letters. WebGL allows 1024.
_LONGEST_NAME = 60
#: Chromium refuses an array of over 64 KB.
_PAINTS_PER_ARRAY = 256


def source(contents: Contents) -> str:
    """The whole file, without a #version line, so that it can follow the host's own."""
    notice = "\n".join(f"// {line}".rstrip() for line in contents.notice.replace('"', "").splitlines())
    latents = np.array([paint.latent for paint in contents.paints])
    own, shares = np.hsplit(latents, [latents.shape[1] - contents.fitted])
    paints = np.pad(own, ((0, 0), (0, 4 - own.shape[1] % 4)))
    paints[:, -1] = shares @ np.arange(1, shares.shape[1] + 1)
    numbers = dict(contents.numbers)
    nodes = np.asarray(numbers.pop("NODES", np.empty((0, 4))))
    numbers |= {
        "EASING": EASING,
        "OWN_SIZE": paints.shape[1] // 4,
        "LATENT_SIZE": paints.shape[1] // 4 + math.ceil(shares.shape[1] / 4),
    }
    declarations = "\n".join(_declaration(f"PAINTMIX_{name}", value) for name, value in numbers.items())
    names = "".join(
        f"const int {name} = {i};\n" for i, name in enumerate(_identifiers(p.names[0] for p in contents.paints))
    )
    formulas = (template(name) for name in ("latent.glsl", "srgb.glsl", f"{contents.form}.glsl", "mixing.glsl"))
    parts = [f"{notice}\n", _PRECISION, f"{declarations}\n", _table(nodes, paints), f"// For paintmix_paint.\n{names}"]
    return "\n".join([*parts, *formulas])


def _table(nodes: Array, paints: Array) -> str:
    """The nodes and then the paints, as constants, whose text is also what a host uploads as a texture."""
    arrays = [_declaration("PAINTMIX_NODES", nodes)] if nodes.size else []
    readers = ["vec4 paintmix_node(int i) { return PAINTMIX_NODES[i]; }"] if nodes.size else []
    readers.append("vec4 paintmix_paint_values(int i) {")
    size = paints.shape[1] // 4
    for start in range(0, len(paints), _PAINTS_PER_ARRAY):
        name = f"PAINTMIX_PAINTS{f'_{start}' if start else ''}"
        some = paints[start : start + _PAINTS_PER_ARRAY]
        arrays.append(_declaration(name, some))
        end = start + len(some)
        condition = f"if (i < {size * end}) " if end < len(paints) else ""
        readers.append(f"  {condition}return {name}[i - {size * start}];")
    return Template(template("table.glsl")).substitute(
        first_paint=nodes.size // 4, arrays="\n".join(arrays), readers="\n".join([*readers, "}"])
    )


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
