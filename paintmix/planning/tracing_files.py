"""An outline to trace, as a file."""

from __future__ import annotations

from html import escape

from paintmix.names import printable

from .outline import PRECISION, svg_path
from .plan import Plan
from .tracing import GRID_COLOR, LINE_COLOR, LINE_WIDTH, Tracing


def tracing_file(tracing: Tracing, plan: Plan, title: str, kind: str) -> str | bytes:
    """Give what to save as a file of this `kind`, which is ".svg" or ".pdf"."""
    if kind == ".svg":
        return tracing_svg(tracing, title)
    from .tracing_pdf import tracing_pdf  # ReportLab is slow to import

    return tracing_pdf(tracing, plan, title)


def tracing_svg(tracing: Tracing, title: str) -> str:
    """Write the outline as one SVG of the canvas's size. The grid, the lines and the numbers are each a group."""
    width, height, _ = tracing.canvas
    left, top = tracing.corner
    outline = tracing.outline
    unit = tracing.scale / PRECISION
    placed = f'transform="translate({left:.3f} {top:.3f}) scale({unit:.7g})"'
    grid = "".join(f"M{x:.2f} {y:.2f}L{to_x:.2f} {to_y:.2f}" for x, y, to_x, to_y in tracing.grid_lines)
    numbers = "\n".join(
        f'<text x="{PRECISION * each.x:.0f}" y="{PRECISION * each.baseline:.0f}" '
        f'font-size="{PRECISION * each.size:.1f}">{each.text}</text>'
        for each in tracing.numbers
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm" viewBox="0 0 {width:g} {height:g}">
<title>{escape(printable(title))}</title>
<rect width="{width:g}" height="{height:g}" fill="white"/>
<g id="grid" fill="none" stroke="{GRID_COLOR}" stroke-width="{LINE_WIDTH}"><path d="{grid}"/></g>
<g id="lines" {placed} fill="none" stroke="{LINE_COLOR}" stroke-width="{LINE_WIDTH / unit:.3g}" stroke-linecap="round">
<rect width="{PRECISION * outline.width}" height="{PRECISION * outline.height}"/>
<path d="{svg_path(outline.lines)}"/>
</g>
<g id="numbers" {placed} fill="{LINE_COLOR}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">
{numbers}
</g>
</svg>
"""
