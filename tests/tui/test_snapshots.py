"""Each page's text at both sizes. After a wanted change, read the diff that PAINTMIX_SNAPSHOTS=write makes."""

import os
import re
from pathlib import Path

import numpy as np
import pytest
from driving import see, studio, text
from PIL import Image

SNAPSHOTS = Path(__file__).parent / "snapshots"
#: The keys that lead on to each page, and words that show when its work is done.
PAGES = {
    "box": (["1"], "Ultramarine"),
    "mix": (["enter", "escape"], "Next:"),
    "reach": (["1"], " reach: "),
    "pairs": (["v"], "This mix"),
    "plan": (["2", "o", *"p.png", "enter"], "1. "),
    "match": (["3"], "★"),
    "correct": (["x", "w", "down", "enter"], "corrected"),
    "glaze": (["escape", "enter", "5"], "Brush on"),
    "calibrate": (["6"], "mixes to paint"),
    "saved": (["f7"], "Nothing yet"),
}


@pytest.mark.parametrize("size", [(80, 24), (140, 45)])
async def test_every_page_looks_as_it_did(size):
    Image.fromarray(np.repeat(np.uint8([[(150, 180, 220)], [(90, 120, 60)]]), 20, 0).repeat(60, 1)).save("p.png")
    changed = []
    async with studio(size, first_run=True) as pilot:
        for name, (keys, words) in PAGES.items():
            await pilot.press(*keys)
            await see(pilot, words)
            await pilot.pause(0.3)
            # Figures may differ in their last digit from one processor to another.
            screen = "".join(re.sub(r"#\w{6}", "#rrggbb", line).rstrip() + "\n" for line in text(pilot).splitlines())
            file = SNAPSHOTS / f"{name}-{size[0]}x{size[1]}.txt"
            if os.environ.get("PAINTMIX_SNAPSHOTS") == "write":
                file.write_text(screen, "utf-8")
            if screen != file.read_text("utf-8"):
                changed.append(f"{file.name} is now\n{screen}")
    assert not changed, "\n".join(changed)
