"""Matplotlib figures that show users' text as it is, and touch none of the host program's settings."""

from __future__ import annotations

import contextlib
import io
import threading
from collections.abc import Iterator, Sequence

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

# Tried in turn for letters that Matplotlib's own font lacks.
_FALLBACKS = (
    *("Noto Sans CJK", "Noto Sans Thai", "Noto Sans Devanagari", "Arial Unicode"),
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "PingFang", "Hiragino Sans"),
)
_ONE_AT_A_TIME = threading.RLock()  # Matplotlib's settings belong to the whole process


def _families() -> list[str]:
    installed = sorted({font.name for font in font_manager.fontManager.ttflist})
    found = (next((name for name in installed if name.startswith(start)), None) for start in _FALLBACKS)
    return ["DejaVu Sans", *filter(None, found)]


def can_print(text: str) -> bool:
    """Whether the installed fonts have every letter, so that none would print as an empty box."""
    fonts = [
        font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[name]))) for name in _families()
    ]
    return all(any(font.get_char_index(ord(letter)) for font in fonts) for letter in text)


@contextlib.contextmanager
def figure(width: float, height: float) -> Iterator[Figure]:
    """A figure of this size in inches. Call `as_png` or `as_pdf` before leaving the block."""
    with _ONE_AT_A_TIME, mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update({"text.parse_math": False, "font.family": _families()})
        yield Figure((width, height))


def as_png(drawn: Figure, dpi: int) -> bytes:
    """A figure as a picture."""
    data = io.BytesIO()
    drawn.savefig(data, format="png", dpi=dpi, pil_kwargs={"compress_level": 3})
    return data.getvalue()


def as_pdf(pages: Sequence[Figure]) -> bytes:
    """Figures as one document. It holds no date, so the same figures give the same bytes."""
    data = io.BytesIO()
    with PdfPages(data, metadata={"CreationDate": None}) as document:
        for page in pages:
            document.savefig(page)
    return data.getvalue()
