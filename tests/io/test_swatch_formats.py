"""Which reader a drawing program's palette goes to."""

import pytest
from helpers import write

from paintmix import load_palette


@pytest.mark.parametrize("name", ["p.gpl", "p.txt", "p.aco"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_how_a_file_starts_counts_before_its_name(name, mark):
    palette = load_palette(write(name, f"{mark}GIMP Palette\n110 160 225 Sky\n"))
    assert [(paint.name, paint.color.hex) for paint in palette] == [("Sky", "#6ea0e1")]
