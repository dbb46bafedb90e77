"""How many real tubes are known by their labels."""

from __future__ import annotations

import csv
from argparse import Namespace
from collections import Counter

from paintmix import Paint
from paintmix.pigments.identify import with_library_color
from paintmix.pigments.library import kin_of, read_name, with_code
from paintmix.pigments.spelling import codes_in

from .common import table


def run(arguments: Namespace) -> None:
    path = arguments.data / "tubes" / "watercolour-labels.csv"
    if not path.is_file():
        print("\nSkipped tubes: the folder of --data holds no tubes/watercolour-labels.csv.")
        return
    counts: Counter[str] = Counter()
    with path.open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            counts.update(dict.fromkeys(_findings(row["name"], row["codes"]), int(row["tubes"])))
    shares = (
        ("Known by name (target 78%)", "named", "all"),
        ("Known by name, with nothing assumed", "sure", "all"),
        ("Known with their codes (target 85%)", "coded", "all"),
        ("Of those known by name: it holds the label's pigments, or their kin, and no other", "same", "named"),
        ("Of those known by name: it holds one of them at least", "shared", "named"),
    )
    table(
        f"{counts['all']} watercolour tubes. The names were chosen while looking at this list, so it is no fair test",
        ["Tubes", "Share"],
        [[title, f"{counts[part] / counts[whole]:.0%}"] for title, part, whole in shares],
    )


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
