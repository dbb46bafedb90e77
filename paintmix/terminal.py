"""Whether a terminal can show a swatch truly. The command and the TUI give the same advice."""

from __future__ import annotations

import os


def color_advice(color_system: str | None) -> str:
    """What is wrong with the colours under this Rich colour system, and the fix; or ""."""
    if os.environ.get("NO_COLOR"):
        return "NO_COLOR is set, so go by the hex values. Unset it to see the colours."
    if color_system != "truecolor":
        return "No truecolor, so swatches are approximate. Fix: export COLORTERM=truecolor"
    return ""
