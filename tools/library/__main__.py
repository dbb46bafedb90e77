"""Write the pigment library, and if asked the table for bare colours, from the four sets of spectra that may ship."""

from __future__ import annotations

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from paintmix.io.json_documents import to_json

from . import bands
from .catalogue import Entry
from .guess_table import LEVELS, build_table
from .pigments import build_pigments, describe, significant
from .population import simulate
from .sources import Optics, Sources

_ABOUT = "Written by `python -m tools.library`. CREDITS.txt names the people who measured the spectra."


def main(words: Sequence[str] | None = None) -> None:
    """Write pigments.json, and with --table a table for bare colours."""
    parser = argparse.ArgumentParser("python -m tools.library", description=__doc__)
    parser.add_argument("spectra", type=Path, help="the folder of measured spectra")
    parser.add_argument("output", type=Path, help="the folder to write to: paintmix/pigments")
    parser.add_argument("--table", action="store_true", help="write new-table.json too, for a new basis")
    arguments = parser.parse_args(words)
    with threadpool_limits(1):
        pigments = build_pigments(Sources(arguments.spectra))
        described = [describe(entry, optics) for entry, optics in pigments.items()]
        _write(arguments.output / "pigments.json", {"pigments": described})
        if arguments.table:
            _write(arguments.output / "new-table.json", {"table": _table(pigments)})


def _table(pigments: Mapping[Entry, Optics]) -> dict[str, object]:
    population = simulate([entry.name for entry in pigments], np.array(list(pigments.values())))
    reflectance, scatter = build_table(population)
    return {
        "levels": LEVELS,
        "starts": bands.STARTS,
        "to_light": bands.to_light().tolist(),
        "averaging": bands.averaging().round(4).tolist(),
        "reflectance": reflectance.round(5).tolist(),
        "scatter": [significant(node) for node in scatter],
    }


def _write(file: Path, fields: Mapping[str, object]) -> None:
    file.write_text(to_json({"about": _ABOUT, **fields}) + "\n", "utf-8")


if __name__ == "__main__":
    main()
