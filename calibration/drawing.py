"""Matplotlib figures that show users' text as it is, and touch none of the host program's settings."""

from __future__ import annotations

import contextlib
import io
import warnings
from collections.abc import Iterator

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.figure import Figure

# Tried in turn for letters that Matplotlib's own font lacks.
_FALLBACKS = ("Noto Sans CJK", "Noto Sans Thai", "Noto Sans Devanagari", "Arial Unicode", "Microsoft YaHei", "PingFang")


@contextlib.contextmanager
def figure(width: float, height: float) -> Iterator[Figure]:
    """A figure of this size in inches. Call `encoded` before leaving the block."""
    installed = sorted({font.name for font in font_manager.fontManager.ttflist if font.name.startswith(_FALLBACKS)})
    with mpl.rc_context(), warnings.catch_warnings(action="ignore"):
        mpl.rcdefaults()
        mpl.rcParams.update({"text.parse_math": False, "font.family": ["DejaVu Sans", *installed[:6]]})
        yield Figure((width, height))


def encoded(drawn: Figure, kind: str, dpi: int) -> bytes:
    """The figure as "png" or "pdf"."""
    data = io.BytesIO()
    drawn.savefig(data, format=kind, dpi=dpi)
    return data.getvalue()
