"""A simulated scan, for trying the whole path without painting."""

from __future__ import annotations

from dataclasses import replace

from paintmix.io.images import Picture
from paintmix.paints.palette import BUILTIN, Palette
from paintmix.profile.measurements import SIMULATED

from .chart.identifying import Stated
from .chart.layout import named_layout
from .chart.measuring import Reading
from .chart.reading import Hints, measure
from .chart.simulating import Scene, render, simulated_mixes
from .progress import Progress

_PAINTS = ("Fuchsia", "Admiral Blue", "Holly Branch", "Lime Tree", "King's Gold", "Flag Red", "Pavement", "White")
_SCENE = Scene(cell=(130, 130), weave=3, spill=0.2, skew=2, table=0.4, table_color=(225, 225, 228))


def read_demo(progress: Progress) -> Reading:
    """Simulate a chart of eight built-in paints and its scan, and read it as any other."""
    progress("Simulating a canvas", 0.0)
    layout = named_layout("ratios", _PAINTS)
    pixels, _ = render(layout.shape, simulated_mixes(layout, BUILTIN), _SCENE)
    reading = measure(Picture(pixels), SIMULATED, Stated("ratios", _PAINTS, Palette()), Hints(), progress)
    return replace(reading, measurements=replace(reading.measurements, simulated=True))
