"""How many real tubes are known by their labels."""

from __future__ import annotations

import csv
import random
import tempfile
import time
import warnings
from argparse import Namespace
from collections import Counter
from pathlib import Path

from paintmix import Paint, load_palette
from paintmix.pigments.identify import with_library_color
from paintmix.pigments.library import kin_of, read_name, with_code
from paintmix.pigments.spelling import codes_in

from .common import table

_LONG_LIST = 1800


def run(arguments: Namespace) -> None:
    path = arguments.data / "tubes" / "watercolour-labels.csv"
    if not path.is_file():
        print("\nSkipped tubes: the folder of --data holds no tubes/watercolour-labels.csv.")
        return
    with path.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    seconds = _seconds_to_read(rows)  # first, while no tie is cached
    counts: Counter[str] = Counter()
    for row in rows:
        counts.update(dict.fromkeys(_findings(row["name"], row["codes"]), int(row["tubes"])))
    shares = (
        ("Known by name (target 78%)", "named", "all"),
        ("Known by name, with nothing assumed", "sure", "all"),
        ("Known with their codes (target 90%)", "coded", "all"),
        ("Of those known by name: it holds the label's pigments, or their kin, and no other", "same", "named"),
        ("Of those known by name: it holds one of them at least", "shared", "named"),
    )
    table(
        f"{counts['all']} watercolour tubes. The names were chosen while looking at this list, so it is no fair test",
        ["Tubes", "Share"],
        [[title, f"{counts[part] / counts[whole]:.0%}"] for title, part, whole in shares],
    )
    table(
        "Reading a long list: real names and codes, with simulated colours",
        ["List", "Seconds"],
        [[f"{_LONG_LIST} tubes, each with codes and a colour (target 3 s)", f"{seconds:.1f}"]],
    )


def _seconds_to_read(rows: list[dict[str, str]]) -> float:
    """Time `load_palette` on a list of these labels, each with a colour of its own near to its name's."""
    chance = random.Random(0)
    lines = [["name", "pigment", "hex"]]
    for number in range(_LONG_LIST):
        row = rows[number % len(rows)]
        named = read_name(row["name"])[0]
        levels = [min(255, max(0, level + chance.randint(-15, 15))) for level in (named.color if named else [99] * 3)]
        lines.append([f"{row['name']} {1000 + number}", row["codes"], f"#{bytes(levels).hex()}"])
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = Path(folder, "range.csv")
        with path.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(lines)
        start = time.perf_counter()
        load_palette(path)
        return time.perf_counter() - start


def _findings(name: str, codes: str) -> list[str]:
    named, is_guess = read_name(name)
    own = set(named.pigments if named else ())
    options = [set(with_code(code) or filter(None, [kin_of(code)])) for code in codes_in(codes)]
    options = [option for option in options if option]
    findings = {
        "all": True,
        "named": named,
        "sure": named and not is_guess,
        "coded": with_library_color(Paint(name, pigment=codes or None)).rgb,
        "same": options and all(own & option for option in options) and own <= set().union(*options),
        "shared": any(own & option for option in options),
    }
    return [finding for finding, holds in findings.items() if holds]
