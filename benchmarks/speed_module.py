"""The exported module's size, and its speed in Node."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from paintmix.export import source_for


def rows() -> Iterator[tuple[str, str, str]]:
    text = source_for(".mjs", "pigment", None, None)
    yield "The exported module", "< 100 KB", f"{len(text) / 1e3:.0f} KB"
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "paintmix.mjs")
        module.write_text(text)
        try:
            output = subprocess.check_output(["node", Path(__file__).with_name("pairs.mjs"), module])
        except (OSError, subprocess.CalledProcessError):
            yield "The module in Node", "", "skipped: it needs Node, and `npm install --prefix benchmarks`"
            return
    seconds = json.loads(output)
    for peer in ("Mixbox", "spectral.js"):
        measured = f"{seconds[peer] / seconds['paintmix']:.2f}× ({seconds['paintmix'] * 1e6:.2f} µs)"
        yield f"The module's `lerp` in Node, against {peer}", "≥ 1×", measured
