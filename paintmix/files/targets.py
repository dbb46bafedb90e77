"""Lists of colours to match."""

from __future__ import annotations

from .. import limits
from ..errors import PaintmixError
from ..ingredients import one_color
from ..palette import Paint, Palette
from .columns import Columns, color_columns, read_colors
from .disk import located
from .table import parse_table


def parse_targets(data: bytes, paints: Palette | None, encoding: str | None, source: object) -> list[Paint]:
    """One colour on each line, perhaps after a label; or a table with a header. A target's name is its label."""
    table = parse_table(data, lambda cells: Columns(cells).has_color, encoding, source)
    limits.check(len(table.rows), limits.TARGETS, "targets", "Split the list.")
    targets = []
    if table.header is None:
        for row in table.rows:
            with located(f"line {row.line}"):
                text = ",".join(filter(None, row.cells)).replace(";", ",").strip(", ")
                targets += [_labelled(text, paints)] if text else []
        return targets
    columns = color_columns(table, "name")
    for row, color in zip(table.rows, read_colors(table, columns, None), strict=True):
        if color is None:
            raise PaintmixError(f"line {row.line}: there is no colour. Fill it in or drop the row.")
        targets.append(Paint(row.cell(columns.label()) or None, color))
    return targets


def _labelled(text: str, paints: Palette | None) -> Paint:
    """A colour, or a label and then a colour. The colour may hold commas too."""
    label, *rest = text.split(",")
    if (
        len(rest) in (1, 3)
        and not label.lower().startswith(("rgb", "("))
        and not label.replace(".", "").isdigit()
        and text not in (paints or ())
    ):
        return Paint(label, one_color(",".join(rest), paints).rgb)
    return one_color(text, paints)
