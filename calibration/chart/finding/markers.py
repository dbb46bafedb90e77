"""Our own printed sheet: its corner markers, and the code that says what is on it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.core.colorimetry import Array

from .. import sheet_plan as plan
from ..geometry import SQUARE, affine, between, project
from ..layout import PAGES, Layout
from ..sheet_code import SheetCode, read_code

#: Markers are sought in a picture with this long side, in pixels, and again in the larger one if only some show.
_SIDES = (1600, 3200)
#: The code is straightened at these sizes in turn, in pixels to a mm, with this much of the sheet around it, in mm.
_DENSITIES, _AROUND_CODE = (10, 7, 14), 4.0
#: The markers' corners lie within this of where a layout puts them, in mm, even on curled paper.
_MARKER_SLACK = 2.0


@dataclass(frozen=True)
class Sheet:
    """`markers` has the corners in pixels of those that were seen, by their place clockwise from the top left."""

    page: str
    markers: dict[int, Array]
    code: SheetCode | None

    def corners(self, layout: Layout) -> Array | None:
        """Of the grid, in pixels. None if too few markers show, or they are not where that layout would put them."""
        if len(self.markers) < 3:
            return None
        sheet, seen = plan.plan_sheet(layout, self.page), np.concatenate(list(self.markers.values()))
        printed = np.concatenate(sheet.markers[list(self.markers)])
        matrix = cv2.findHomography(printed, seen)[0]
        if matrix is None or abs(project(np.linalg.inv(matrix), seen) - printed).max() > _MARKER_SLACK:
            return None
        return project(matrix, sheet.origin + SQUARE * sheet.cell * layout.shape[::-1])


def find_sheet(pixels: Array) -> Sheet | None:
    """None if the picture shows none of our markers."""
    grey = cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    found: dict[int, Array] = {}
    for side in _SIDES:
        found |= _markers(grey, side)
        if len(found) in (0, 4):
            break
    page = max(PAGES, key=lambda page: len(found.keys() & plan.marker_numbers(page)))
    markers = {place: found[number] for place, number in enumerate(plan.marker_numbers(page)) if number in found}
    if not markers:
        return None
    detectors = cv2.QRCodeDetectorAruco(), cv2.QRCodeDetector()
    codes = (read_code(_decoded(detector, view)) for view in _code_views(grey, page, markers) for detector in detectors)
    code = next(filter(None, codes), None)
    # One marker alone may be a chance pattern of dark cells.
    return Sheet(page, markers, code) if code or len(markers) > 1 else None


def _markers(grey: Array, side: int) -> dict[int, Array]:
    scale = max(1.0, max(grey.shape) / side)
    size = np.maximum(8, np.rint(np.array(grey.shape[::-1]) / scale)).astype(int)
    settings = cv2.aruco.DetectorParameters()
    settings.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_SUBPIX
    detector = cv2.aruco.ArucoDetector(plan.marker_set(), settings)
    corners, numbers, _ = detector.detectMarkers(cv2.resize(grey, size.tolist(), interpolation=cv2.INTER_AREA))
    if numbers is None:
        return {}
    ours = {number for page in PAGES for number in plan.marker_numbers(page)}
    found = zip(np.ravel(numbers).tolist(), corners, strict=True)
    return {n: (points.reshape(4, 2) + 0.5) * grey.shape[::-1] / size for n, points in found if n in ours}


def _code_views(grey: Array, page: str, markers: dict[int, Array]) -> Iterator[Array]:
    """The code seen square on, going by the marker beside it, or else by the other upper one."""
    upper = [place for place in (1, 0) if place in markers]
    if not upper:
        return
    printed, seen = np.concatenate(plan.top_markers(page)[upper]), np.concatenate([markers[place] for place in upper])
    matrix = cv2.findHomography(printed, seen)[0] if len(upper) == 2 else between(printed, seen)
    for density in _DENSITIES if matrix is not None else ():
        side = round((plan.CODE + 2 * _AROUND_CODE) * density)
        view = matrix @ affine(1 / density, plan.code_corner(page) - _AROUND_CODE)
        square = cv2.warpPerspective(grey, view, (side, side), flags=cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP)
        square = cv2.copyMakeBorder(
            square, *[side // 8] * 4, cv2.BORDER_CONSTANT, value=float(np.quantile(square, 0.9))
        )
        yield square
        yield cv2.addWeighted(square, 2.5, cv2.GaussianBlur(square, (0, 0), density / 2.5), -1.5, 0)  # sharpened


def _decoded(detector: cv2.GraphicalCodeDetector, view: Array) -> str:
    try:
        return str(detector.detectAndDecode(view)[0])
    except (cv2.error, UnicodeDecodeError):  # it raises both for some damaged codes
        return ""
