"""docs/json.md lists every field that `--json` prints, and no other."""

import json
import re
import shlex

import pytest
from helpers import FIXTURES, ROOT, chart, scan
from PIL import Image

from paintmix.cli.running import COMMANDS

#: For each subcommand, lines that between them fill in every field.
LINES = {
    "mix": ["blue yellow", f"Lemon Cobalt --profile '{FIXTURES / 'profile-v1.json'}'", "Sepia Medium:6 --over white"],
    "recipe": [
        "#3a62c8 #e8e0d8 --palette zorn --total 30ml --count 1",
        "#c88d69 --palette zorn --string 3",
        "#a08040 --palette zorn --over white --count 1",
    ],
    "correct": ["#8fb08a --mixed 'PW6:8 + PY3:3 + PB29:1' --got #74a07c --count 1"],
    "plan": ["small.png --palette zorn --mixes 4 -o plan.svg"],
    "paints": ["artists --search payne"],
    "chart": ["--palette zorn --card -o card.png"],
    "calibrate": ["scan.png --paints Lemon,Scarlet,Cobalt,Viridian,Umber,White"],
    "export": ["-o paintmix.mjs"],
}
#: These objects are keyed by the names of paints.
BY_PAINT = {"parts", "add", "amounts", "needed", "piles.tubes"}
#: These hold one object for each model or size, under its name.
BY_NAME = {"models", "cards"}


def fields_of(value, parent=""):
    """Name each field by its own key, after that of the object or the list that holds it."""
    if isinstance(value, list):
        return {field for item in value for field in fields_of(item, parent)}
    if not isinstance(value, dict):
        return set()
    fields = set()
    for key, inner in value.items():
        field = f"{parent}.{key}" if parent else key
        fields.add(key if key in ("hex", "rgb") else field)
        if not (isinstance(inner, dict) and BY_PAINT & {key, field}):
            fields |= fields_of(list(inner.values()) if key in BY_NAME else inner, key)
    return fields


def documented():
    """Each section's fields. In a row such as `a.b`, `c` the later names have the first one's parent."""
    sections = {}
    for section in (ROOT / "docs/json.md").read_text("utf-8").split("\n## ")[1:]:
        rows = [re.findall(r"`([\w.]+)`", cell) for cell in re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)]
        fields = {"".join(first.rpartition(".")[:2]) + name for first, *rest in rows for name in rest}
        sections[section.partition("\n")[0]] = fields | {row[0] for row in rows}
    return sections


@pytest.mark.parametrize("name", [command.__name__.rpartition(".")[2] for command in COMMANDS])
def test_the_page_lists_what_is_printed(name, command):
    grid, colors = chart()
    scan(grid, colors | {(0, 3): (255, 255, 255)})
    Image.open("scan.png").reduce(12).save("small.png")
    printed = set()
    for line in LINES[name]:
        printed |= fields_of(json.loads(command(name, *shlex.split(line), "--json")))
    shared = documented()["In several commands"]
    parents = {field.rpartition(".")[0] for field in printed}
    assert printed - shared == documented()[name]
    assert {field for field in shared if "." in field and field.partition(".")[0] in parents} <= printed
