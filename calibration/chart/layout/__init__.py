"""Which recipe is in which cell of a chart. This needs none of the scientific libraries."""

from .files import chart_files, read_layout
from .grid import PAGES, Cell, Layout, listed_layout
from .ladders import DEEP_TO_PALE
from .resolving import KINDS, NAMED, PaintsLike, chart_paints, is_named, named_layout, resolve_layout

__all__ = [
    "DEEP_TO_PALE",
    "KINDS",
    "NAMED",
    "PAGES",
    "Cell",
    "Layout",
    "PaintsLike",
    "chart_files",
    "chart_paints",
    "is_named",
    "listed_layout",
    "named_layout",
    "read_layout",
    "resolve_layout",
]
