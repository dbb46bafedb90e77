"""Reading each paint's medium, kind and opacity from a palette's columns."""

from __future__ import annotations

from paintmix.errors import quote_values
from paintmix.paints.marks import UNMARKED, Marks
from paintmix.pigments.marks import mark_in_cell, marks_in_label

from .color_table import ColorTable
from .disk import warn
from .rows import Row

#: The headings that can mean nothing but a mark, as `heading_key` spells them, each with that mark.
_PLAIN = {
    **dict.fromkeys(("medium", "media", "paintmedium", "mediumtype", "binder", "vehicle"), "medium"),
    **dict.fromkeys(("kind", "paintkind", "kindofpaint", "effect", "effects", "specialeffect"), "kind"),
    **dict.fromkeys(
        ("opacity", "transparency", "opacityrating", "transparencyrating", "opacitytransparency"), "opacity"
    ),
    "transparencyopacity": "opacity",
}
#: The headings under which a cell may be any mark, or something else, such as "Base" or "Matte".
_LOOSE = ("type", "painttype", "typeofpaint", "producttype", "finish", "category", "coverage")
#: The headings of a maker's line, whose name may tell a medium or a kind.
_LINES = ("range", "line", "productline", "set", "collection")
_GAPS = ("", "-", "–", "—", "?", "none", "no", "n/a", "unknown")


class MarkColumns:
    """The columns of a palette that may hold marks. Where two give the same mark, the plainer heading counts."""

    def __init__(self, table: ColorTable) -> None:
        self._table = table
        keys = table.columns.keys
        self.at = [i for heading in (*_PLAIN, *_LOOSE, *_LINES) for i, key in enumerate(keys) if key == heading]

    @property
    def qualifiers(self) -> list[int]:
        """The columns that may tell two tubes of one name apart."""
        return [i for i in self.at if _PLAIN.get(self._table.columns.keys[i]) != "opacity"]

    def marks(self, row: Row) -> Marks:
        """Read the marks that a row states."""
        marks = UNMARKED
        for i in self.at:
            marks = marks.over(_marks_under(self._table.columns.keys[i], row.cell(i)))
        return marks

    def note_unread(self) -> None:
        """Name the values that are no mark, in one note for each column that can hold nothing else."""
        columns = self._table.columns
        for i in self.at:
            key = columns.keys[i]
            cells = dict.fromkeys(row.cell(i) for row in self._table.rows)
            unread = [cell for cell in cells if cell.lower() not in _GAPS and not any(_marks_under(key, cell))]
            if unread and key in _PLAIN:
                warn(
                    self._table.file,
                    f"no {_PLAIN[key]} is known as {quote_values(unread)}, so those paints' labels were read instead.",
                )


def _marks_under(heading: str, cell: str) -> Marks:
    """Read a cell as whichever marks its heading allows."""
    cell = cell.rstrip(". ")
    medium = mark_in_cell("medium", cell)
    opacity = mark_in_cell("opacity", cell)
    if heading in _LINES:
        return Marks(medium, _kind_of_line(cell))
    if heading in _LOOSE:
        return Marks(medium, _kind_of_line(cell) or marks_in_label(cell).kind, opacity)
    if _PLAIN[heading] == "kind":
        return Marks(medium, mark_in_cell("kind", cell))
    return Marks(medium) if _PLAIN[heading] == "medium" else Marks(opacity=opacity)


def _kind_of_line(name: str) -> str:
    """Read the kind in what may be a line's name. Mission Gold is no metal, and a Standard line may still hold one."""
    kind = marks_in_label(f"{name} range").kind if " " in name else mark_in_cell("kind", name)
    return "" if kind == "paint" and name.lower() != kind else kind
