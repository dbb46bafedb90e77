"""Whether a terminal can show a swatch truly. The command and the TUI give the same advice."""

from __future__ import annotations

import os


def color_advice(color_system: str | None) -> str:
    """What is wrong with the colours under this Rich colour system, and the fix; or ""."""
    if os.environ.get("NO_COLOR"):
        return "NO_COLOR is set, so swatches show as hex only. Unset it to see them."
    if color_system != "truecolor":
        return "No truecolor, so swatches are approximate. Fix: export COLORTERM=truecolor"
    return ""
