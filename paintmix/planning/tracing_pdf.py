"""An outline to trace as a PDF: its sheets, and then how to join them and a key to the numbers.

Lengths are in millimetres, from the top left.
"""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager

from reportlab.lib.units import mm
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas as Document

from .canvas import INCH
from .drawing import heading_of, ink_on
from .fonts import drawable, file_of, system_font
from .layers import WashPlan
from .outline import curves
from .plan import Plan
from .tracing import GRID_COLOR, LINE_COLOR, LINE_WIDTH, MARGIN, OVERLAP, Sheet, Tracing

_DIGITS = "Helvetica"
_TEXT = 3.4
_LEADING = 4.6
_SWATCH = 12.0
#: The margin of the pages of text.
_TEXT_MARGIN = 18.0
#: The longer side of the map of the sheets.
_MAP = 70.0
_MARK_RADIUS = 3.0
_MARK_COLOR = "#d0342c"
#: The length of the bar by which to check a printer's scale, by the canvas's unit.
_BAR = {"cm": 100.0, "in": 4 * INCH}


def tracing_pdf(tracing: Tracing, plan: Plan, title: str) -> bytes:
    """Draw the outline at its true size. The same plan gives the same bytes."""
    file = io.BytesIO()
    pages = _Pages(file, tracing)
    pages.document.setTitle(title)
    for sheet in tracing.sheets:
        pages.draw_sheet(sheet)
    pages.draw_guide(title)
    pages.draw_key(plan)
    pages.document.save()
    return file.getvalue()


class _Pages:
    """A document that is being drawn, and how far down its page the text has come."""

    def __init__(self, file: io.BytesIO, tracing: Tracing) -> None:
        self.document = Document(file, invariant=True, pageCompression=True, lang="en")
        self.document.setCreator("paintmix")
        self.document.setViewerPreference("PrintScaling", "None")
        self._tracing = tracing
        self._system_font = system_font(_TEXT)
        self._font = file_of(self._system_font) or _DIGITS
        if self._font != _DIGITS:
            pdfmetrics.registerFont(TTFont(self._font, self._font))
        self._upright = sorted(tracing.paper)
        self._y = 0.0
        self._define_outline()

    def _define_outline(self) -> None:
        """Draw the whole canvas once, as a form that each sheet shows a part of."""
        document = self.document
        tracing = self._tracing
        width, height, _ = tracing.canvas
        document.beginForm("outline", -1, -1, width + 1, height + 1)
        document.setLineWidth(LINE_WIDTH)
        document.setLineCap(1)
        document.setStrokeColor(GRID_COLOR)
        document.lines(tracing.grid_lines)
        document.setStrokeColor(LINE_COLOR)
        document.rect(0, 0, width, height)
        self._draw_marks()
        document.setStrokeColor(LINE_COLOR)
        document.translate(*tracing.corner)
        document.rect(0, 0, tracing.picture.width, tracing.picture.height)
        for line in tracing.outline.lines:
            segments = (tracing.scale * curves(line)).round(2).reshape(-1, 8).tolist()
            path = document.beginPath()
            path.moveTo(*segments[0][:2])
            for segment in segments:
                path.curveTo(*segment[2:])
            document.drawPath(path)
        document.scale(tracing.scale, -tracing.scale)
        document.setFillColor(LINE_COLOR)
        for number in tracing.numbers:
            document.setFont(_DIGITS, number.size)
            document.drawCentredString(number.x, -number.baseline, number.text)
        document.endForm()

    def _start_page(self, width: float, height: float) -> None:
        self.document.setPageSize((width * mm, height * mm))
        self.document.transform(mm, 0, 0, -mm, 0, height * mm)
        self.document.setLineWidth(LINE_WIDTH)
        self._y = _TEXT_MARGIN

    @contextmanager
    def _moved(self, x: float, y: float) -> Iterator[None]:
        self.document.saveState()
        self.document.translate(x, y)
        yield
        self.document.restoreState()

    def _text(self, x: float, y: float, text: str, size: float = _TEXT, color: str = "black", at: float = 0) -> None:
        """Write a line with its feet at `y`, and the share `at` of its width to the left of `x`."""
        with self._moved(x - at * pdfmetrics.stringWidth(text, self._font, size), y):
            self.document.scale(1, -1)
            self.document.setFont(self._font, size)
            self.document.setFillColor(color)
            self.document.drawString(0, 0, text)

    def _wrapped(self, text: str, left: float, size: float = _TEXT) -> list[str]:
        room = self._upright[0] - _TEXT_MARGIN - left
        return list(simpleSplit(drawable(text, self._system_font), self._font, size, room))

    def _paragraph(self, text: str, left: float = _TEXT_MARGIN, size: float = _TEXT) -> None:
        for line in self._wrapped(text, left, size):
            self._y += _LEADING * size / _TEXT
            self._text(left, self._y - 1, line, size)

    def draw_sheet(self, sheet: Sheet) -> None:
        """Draw one sheet's part of the canvas."""
        document = self.document
        width, height = self._tracing.paper
        self._start_page(width, height)
        with self._moved(MARGIN - sheet.left, MARGIN - sheet.top):
            window = document.beginPath()
            spare = MARGIN - LINE_WIDTH
            window.rect(sheet.left - LINE_WIDTH, sheet.top - LINE_WIDTH, width - 2 * spare, height - 2 * spare)
            document.clipPath(window, stroke=0)
            document.doForm("outline")
        with self._moved(MARGIN, MARGIN):
            document.setStrokeColor(_MARK_COLOR)
            document.setDash(2, 2)
            if sheet.left:
                document.line(0, -MARGIN, 0, height)
            if sheet.top:
                document.line(-MARGIN, 0, width, 0)
        if len(self._tracing.sheets) > 1:
            self._text(MARGIN + 2, MARGIN - 1.5, f"Sheet {sheet.name}", color=_MARK_COLOR)
        document.showPage()

    def _draw_marks(self) -> None:
        self.document.setStrokeColor(_MARK_COLOR)
        for x, y in self._tracing.marks:
            with self._moved(x, y):
                self.document.circle(0, 0, _MARK_RADIUS)
                self.document.lines([(-OVERLAP / 2, 0, OVERLAP / 2, 0), (0, -OVERLAP / 2, 0, OVERLAP / 2)])

    def draw_guide(self, title: str) -> None:
        """Say how to print and join the sheets."""
        tracing = self._tracing
        canvas = tracing.canvas
        bar = _BAR[canvas.unit]
        self._start_page(*self._upright)
        self._paragraph(title, size=1.6 * _TEXT)
        grid = f" The blue squares are {canvas.in_words(tracing.grid)} wide, from the top left." if tracing.grid else ""
        self._paragraph(
            f"The outer frame is {canvas}.{grid} Print at actual size, and not to fit the page. "
            f"This bar is then {canvas.in_words(bar)} long."
        )
        self.document.rect(_TEXT_MARGIN, self._y + 2, bar, 1, stroke=0, fill=1)
        self._y += 6
        if len(tracing.sheets) > 1:
            self._paragraph(
                "Cut each sheet along its dashed red lines. Lay the cut edge over its neighbour so that the red "
                "marks fall on each other, and tape it. Work from the top left, row by row."
            )
            self._draw_map()

    def _draw_map(self) -> None:
        width, height, _ = self._tracing.canvas
        scale = _MAP / max(width, height)
        across, down = (side - 2 * MARGIN for side in self._tracing.paper)
        for sheet in self._tracing.sheets:
            wide = scale * min(across, width - sheet.left)
            high = scale * min(down, height - sheet.top)
            with self._moved(_TEXT_MARGIN + scale * sheet.left, self._y + 2 + scale * sheet.top):
                self.document.setFillColor("white")
                self.document.rect(0, 0, wide, high, fill=1)
                size = min(_TEXT, wide / 2.2, high)
                self._text(wide / 2, high / 2 + size / 3, sheet.name, size, at=0.5)
        self._y += scale * height + 6

    def draw_key(self, plan: Plan) -> None:
        """List the mixes in the order of mixing, each with its steps."""
        if isinstance(plan, WashPlan):
            self._paragraph("A place marked 1+3 gets washes 1 and 3. Lay them in order, and let each one dry.")
        self._paragraph(
            "A region with no number anywhere in it is left bare. A printed swatch is only a rough guide to its colour."
        )
        left = _TEXT_MARGIN + _SWATCH + 4
        for mix in plan.mixing_order:
            recipe = plan.recipes[mix]
            steps = " ".join(recipe.steps)
            height = max(_SWATCH, _LEADING * (1 + len(self._wrapped(steps, left))))
            self._y += 3
            if self._y + height > self._upright[1] - _TEXT_MARGIN:
                self.document.showPage()
                self._start_page(*self._upright)
            top = self._y
            with self._moved(_TEXT_MARGIN, top):
                self.document.setFillColor(recipe.color.hex)
                self.document.rect(0, 0, _SWATCH, _SWATCH, fill=1)
                self._text(_SWATCH / 2, _SWATCH / 2 + 1.7, str(mix + 1), 5, ink_on(recipe.color), at=0.5)
            self._paragraph(heading_of(plan, mix), left)
            self._paragraph(steps, left)
            self._y = top + height
        self.document.showPage()
