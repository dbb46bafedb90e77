"""What a terminal can do. The command and the studio give the same advice."""

from __future__ import annotations

import contextlib
import os
import re
import subprocess
from collections.abc import Iterator

_FIRST_TRUECOLOR_APPLE_TERMINAL = 460  # the build that came with macOS Tahoe
#: The programs that set the clipboard on macOS, Wayland, X11 and Windows.
_COPIERS = (("pbcopy",), ("wl-copy",), ("xclip", "-selection", "clipboard"), ("xsel", "-ib"), ("clip.exe",))


def is_apple_terminal() -> bool:
    """Whether this is macOS's own Terminal, which ignores a program's request to set the clipboard."""
    return os.environ.get("TERM_PROGRAM") == "Apple_Terminal"


def copy_on_this_computer(text: str) -> bool:
    """Set the clipboard by the system's own program, and tell whether that worked. Over SSH it would be another's."""
    if "SSH_CONNECTION" in os.environ:
        return False
    for command in _COPIERS:
        with contextlib.suppress(OSError, subprocess.SubprocessError):
            quiet = subprocess.DEVNULL
            subprocess.run(command, input=text.encode(), stdout=quiet, stderr=quiet, timeout=2, check=True)
            return True
    return False


@contextlib.contextmanager
def without_empty_no_color() -> Iterator[None]:
    """Hide an empty NO_COLOR. By its convention that asks for nothing, but Textual would turn grey."""
    is_empty = os.environ.get("NO_COLOR") == ""
    if is_empty:
        del os.environ["NO_COLOR"]
    try:
        yield
    finally:
        if is_empty:
            os.environ["NO_COLOR"] = ""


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
