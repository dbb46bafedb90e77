"""Which reader a drawing program's palette goes to."""

import pytest
from helpers import write

from paintmix import load_palette
from paintmix.io import swatch_formats


@pytest.mark.parametrize("name", ["p.gpl", "p.txt", "p.aco"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_how_a_file_starts_counts_before_its_name(name, mark):
    palette = load_palette(write(name, f"{mark}GIMP Palette\n110 160 225 Sky\n"))
    assert [(paint.name, paint.color.hex) for paint in palette] == [("Sky", "#6ea0e1")]


def test_a_format_with_no_suffix_leaves_other_files_to_the_tables(monkeypatch):
    own = swatch_formats.SwatchFormat(None, swatch_formats.read_gpl, rb"GIMP Palette")
    monkeypatch.setattr(swatch_formats, "SWATCH_FORMATS", (own,))
    assert load_palette(write("a.txt", "GIMP Palette\n1 2 3 Ink\n")).names == ("Ink",)
    assert load_palette(write("b", "Viridian\nRaw Umber\n")).names == ("Viridian", "Raw Umber")
