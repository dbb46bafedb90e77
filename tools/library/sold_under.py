"""Write sold_under.txt: the Colour Index codes that each known name is sold under, from a list of real tubes."""

from __future__ import annotations

import argparse
import csv
from collections.abc import Sequence
from pathlib import Path

from paintmix.pigments.library import read_name
from paintmix.pigments.spelling import codes_in, words_of

_ABOUT = """\
# The codes that each name is sold under. Written by `python -m tools.library.sold_under`, from the watercolour labels
# that Ron Hockman gathered (github.com/rhockman/pigment_database, MIT, copyright 2025 Ron Hockman).
"""


def main(words: Sequence[str] | None = None) -> None:
    """Write sold_under.txt. A label that is surely a library paint's counts for that paint, and a guess for itself."""
    parser = argparse.ArgumentParser("python -m tools.library.sold_under", description=__doc__)
    parser.add_argument("labels", type=Path, help="a CSV file with the columns name and codes")
    parser.add_argument("output", type=Path, help="the folder to write to: paintmix/pigments")
    arguments = parser.parse_args(words)
    sold: dict[str, set[str]] = {}
    with arguments.labels.open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream):
            named, is_guess = read_name(row["name"])
            codes = {code.partition(":")[0] for code in codes_in(row["codes"])}
            if named and codes:
                name = " ".join(sorted(words_of(row["name"] if is_guess else named.name)))
                sold.setdefault(name, set()).update(codes)
    lines = [f"{name} = {', '.join(sorted(codes))}\n" for name, codes in sorted(sold.items())]
    (arguments.output / "sold_under.txt").write_text(_ABOUT + "".join(lines), "utf-8")


if __name__ == "__main__":
    main()
