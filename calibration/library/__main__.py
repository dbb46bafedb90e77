"""Write the pigment library and the table for bare colours, from the open sets of spectra.

    python -m paintmix.calibration.library SPECTRA_FOLDER paintmix/core/pigments

Only the four sets that may be shipped are read.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from paintmix.files.json_documents import to_json

from . import bands
from .guess_table import LEVELS, build_table
from .pigments import build_pigments, describe, significant
from .population import simulate
from .sources import Sources

_ABOUT = "Written by `python -m paintmix.calibration.library`. CREDITS.txt names the people who measured the spectra."


def main(spectra: Path, output: Path) -> None:
    with threadpool_limits(1):
        pigments = build_pigments(Sources(spectra))
        population = simulate([entry.name for entry in pigments], np.array(list(pigments.values())))
        reflectance, scatter = build_table(population)
    table = {
        "levels": LEVELS,
        "starts": bands.STARTS,
        "to_light": bands.to_light().tolist(),
        "averaging": bands.averaging().round(4).tolist(),
        "reflectance": reflectance.round(5).tolist(),
        "scatter": [significant(node) for node in scatter],
    }
    described = [describe(entry, optics) for entry, optics in pigments.items()]
    (output / "pigments.json").write_text(to_json({"about": _ABOUT, "pigments": described}) + "\n", "utf-8")
    (output / "guess.json").write_text(to_json({"about": _ABOUT, "table": table}) + "\n", "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
