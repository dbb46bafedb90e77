"""The second basis's table for bare colours: the first's, with its dark greyish blues taught to keep their hue.

The first takes such a colour for a glossy phthalo, so that its washes turn teal. Tubes of that colour are indigos and
Payne's greys. Run as `python -m tools.library.indigos FOLDER`.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from paintmix.color.colorimetry import Array, from_linear, lab_difference, to_lab, to_linear
from paintmix.io.json_documents import to_json
from paintmix.optics.kubelka_munk import ks_to_reflectance, reflectance_to_ks
from paintmix.optics.upsampling import BANDS, FIRST_BASIS
from paintmix.optics.upsampling_arrays import corners, node_optics
from paintmix.pigments.library import titanium_white
from paintmix.support.data import data_text

from .pigments import significant

#: Model-labelled: the hue of CIELAB, in degrees, that these colours' tints keep. Their lightness stays as it was.
_INDIGOS = {(31, 42, 68): 264, (42, 53, 80): 264, (32, 40, 56): 260, (44, 54, 72): 262, (38, 50, 76): 264}
#: Dark blues that are more violet than those, whose tints must stay as they are: phthalos and an ultramarine.
_HELD = ((51, 41, 73), (52, 42, 70), (39, 55, 61), (26, 8, 61), (0, 59, 140), (40, 40, 40))
#: The parts of white in each tint.
_WHITES = np.array([1.0, 4.0, 16.0])
#: σ of the change in a node's log S, against a CIEDE2000 of 1.
_MOVE = 0.25
#: The share of its chroma that an indigo's tint keeps.
_GREYER = 0.85


def taught_scatter() -> Array:
    """S for every node. Only the nodes around the indigos move."""
    table = FIRST_BASIS.table
    (reflectance, scatter) = node_optics(np.dtype(np.float64), FIRST_BASIS)
    nodes, weights = corners(to_linear(np.array([*_INDIGOS, *_HELD], float)), np.array(table.axis))
    side = len(table.axis)
    free = [node for node in np.unique(nodes[: len(_INDIGOS)]).tolist() if node % (side * side + side + 1)]  # no greys
    ratios = reflectance_to_ks(np.einsum("nc,ncb->nb", weights, reflectance[nodes]))
    white = titanium_white()

    def moved(logs: Array) -> Array:
        changed = scatter.copy()
        changed[free] *= np.exp(logs.reshape(-1, BANDS))
        return changed

    def tints(logs: Array) -> Array:
        own = np.einsum("nc,ncb->nb", weights, moved(logs)[nodes])
        parts = _WHITES[:, None, None]
        bands = ks_to_reflectance((own * ratios + parts * white.absorb) / (own + parts * white.scatter))
        return to_lab(from_linear(bands @ np.array(table.to_light).T))

    start = np.zeros(len(free) * BANDS)
    wanted = tints(start)
    hues = np.radians(list(_INDIGOS.values()))
    own = wanted[:, : len(_INDIGOS), 1:]
    own[:] = _GREYER * np.linalg.norm(own, axis=2, keepdims=True) * np.stack([np.cos(hues), np.sin(hues)], axis=1)
    found = least_squares(lambda logs: np.append(lab_difference(wanted, tints(logs)), logs / _MOVE), start)
    return moved(found.x)


def main(folder: str) -> None:
    """Write guess-2.json."""
    document = json.loads(data_text("paintmix.optics", FIRST_BASIS.file))
    document["table"]["scatter"] = [significant(node) for node in taught_scatter()]
    Path(folder, "guess-2.json").write_text(to_json(document) + "\n", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
