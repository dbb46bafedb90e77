"""The exported shader against Mixbox's, in headless Chromium under SwiftShader."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from paintmix.export import source_for

_MIXBOX = Path(__file__).with_name("node_modules") / "mixbox" / "mixbox.js"
_FLAGS = (
    "--headless --use-angle=swiftshader --enable-unsafe-swiftshader --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --dump-dom"
)


def rows() -> Iterator[tuple[str, str, str]]:
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None or not _MIXBOX.exists():
        yield "The shader", "", "skipped: it needs Chromium, and `npm install --prefix benchmarks`"
        return
    mixer = f"const MIXER = {json.dumps(source_for('.glsl', 'pigment', None, None))};"
    scripts = (_MIXBOX.read_text("utf-8"), mixer, Path(__file__).with_name("shaders.js").read_text("utf-8"))
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "page.html")
        page.write_text("<meta charset=utf-8>" + "".join(f"<script>{text}</script>" for text in scripts), "utf-8")
        command = [browser, *_FLAGS.split(), *as_root, f"--user-data-dir={folder}/browser", page.as_uri()]
        dom = subprocess.run(command, capture_output=True, timeout=300, check=True).stdout.decode()
    times = json.loads(re.findall("<title>(.*?)</title>", dom)[-1])
    for form, title, target in (
        ("texture", "The shader with its table in a texture, against Mixbox's: a pixel, and compiling", "≤ 6×, ≤ 4×"),
        ("constants", "The same, with no set-up", ""),
    ):
        compiling, drawing = (ours / peer for ours, peer in zip(times[form], times["mixbox"], strict=True))
        yield title, target, f"{drawing:.1f}× and {compiling:.1f}×"
