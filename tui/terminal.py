"""What a terminal can do. The command and the studio give the same advice."""

from __future__ import annotations

import os
import re

_FIRST_TRUECOLOR_APPLE_TERMINAL = 460  # the build that came with macOS Tahoe


def is_apple_terminal() -> bool:
    """Whether this is macOS's own Terminal, which ignores a program's request to set the clipboard."""
    return os.environ.get("TERM_PROGRAM") == "Apple_Terminal"


def color_advice(color_system: str | None) -> str:
    """What is wrong with the colours under this Rich colour system, and the fix; or ""."""
    if os.environ.get("NO_COLOR"):
        return "NO_COLOR is set, so go by the hex values. Unset it to see the colours."
    build = re.match(r"\d{1,6}", os.environ.get("TERM_PROGRAM_VERSION", ""))
    if is_apple_terminal() and int(build[0] if build else 0) < _FIRST_TRUECOLOR_APPLE_TERMINAL:
        if color_system == "truecolor":
            return "This Terminal has no truecolor, and garbles it. Fix: unset COLORTERM, or use iTerm2"
        return "This Terminal has no truecolor, so swatches are approximate. Fix: use iTerm2"
    if color_system != "truecolor":
        return "No truecolor, so swatches are approximate. Fix: export COLORTERM=truecolor"
    return ""
