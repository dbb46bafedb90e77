"""Our own printed sheet: its corner markers, and the code that says what is on it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np
import zxingcpp

from paintmix.color.colorimetry import Array

from .. import sheet_plan as plan
from ..geometry import SQUARE, affine, project
from ..layout import PAGES, Layout
from ..sheet_code import SheetCode, read_code
from .ripples import flattened

#: Markers are sought in a picture with this long side, in pixels, and again in the larger one if only some show.
_SIDES = (1600, 3200)
#: The QR code is rectified at these sizes in turn, in pixels to a mm.
_DENSITIES = (10, 7)
#: How much of the sheet around the QR code is rectified with it, in mm.
_AROUND_CODE = 5.0
#: The markers' corners lie within this of where a layout puts them, in mm, even on curled paper.
_MARKER_SLACK = 2.5
#: No chart has more pages than this.
_MOST_PAGES = 100


@dataclass(frozen=True)
class Sheet:
    """The `markers` that were seen have their corners in pixels, and their `tags`, by their places."""

    edition: int
    page: str
    markers: dict[int, Array]
    tags: dict[int, int]
    code: SheetCode | None

    def corners(self, layout: Layout) -> Array | None:
        """Of the grid, in pixels. None if too few markers show, or they are not where that layout would put them."""
        if len(self.markers) < 3:
            return None
        sheet = plan.plan_sheet(layout, self.page, self.edition)
        seen = np.concatenate(list(self.markers.values()))
        printed = np.concatenate(sheet.markers[list(self.markers)])
        matrix = cv2.findHomography(printed, seen)[0]
        if matrix is None or abs(project(np.linalg.inv(matrix), seen) - printed).max() > _MARKER_SLACK:
            return None
        return project(matrix, sheet.origin + SQUARE * sheet.cell * layout.shape[::-1])

    def index_in(self, fingerprint: str, pages: int = _MOST_PAGES) -> int | None:
        """Which page this is, counted from 0, of the layout with that fingerprint. None if the tags do not say."""
        tags = [plan.tags_of(fingerprint, index) for index in range(pages)]
        fitting = [i for i, own in enumerate(tags) if all(own[place] == tag for place, tag in self.tags.items())]
        return fitting[0] if fitting else None


def find_sheet(pixels: Array) -> Sheet | None:
    """None if the picture shows none of our markers."""
    grey = cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY)
    found: dict[plan.Marker, Array] = {}
    for side in _SIDES:
        found |= _markers(grey, side)
        if len(found) in (0, 4):
            break
    if not found:
        return None
    edition, page = Counter((marker.edition, marker.page) for marker in found).most_common(1)[0][0]
    own = [marker for marker in found if (marker.edition, marker.page) == (edition, page)]
    markers = {marker.place: found[marker] for marker in own}
    code = next(filter(None, map(_code_in, _code_views(grey, page, edition, markers))), None)
    # One marker alone may be a chance pattern of dark cells.
    if code is None and len(markers) == 1:
        return None
    return Sheet(edition, page, markers, {marker.place: marker.tag for marker in own}, code)


def _markers(grey: Array, side: int) -> dict[plan.Marker, Array]:
    scale = max(1.0, max(grey.shape) / side)
    size = np.maximum(8, np.rint(np.array(grey.shape[::-1]) / scale)).astype(int)
    settings = cv2.aruco.DetectorParameters()
    settings.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_SUBPIX
    detector = cv2.aruco.ArucoDetector(plan.marker_set(), settings)
    corners, numbers, _ = detector.detectMarkers(cv2.resize(grey, size.tolist(), interpolation=cv2.INTER_AREA))
    if numbers is None:
        return {}
    return {
        plan.MARKERS[number]: (points.reshape(4, 2) + 0.5) * grey.shape[::-1] / size
        for number, points in zip(np.ravel(numbers).tolist(), corners, strict=True)
        if number in plan.MARKERS
    }


def _code_views(grey: Array, page: str, edition: int, markers: dict[int, Array]) -> Iterator[Array]:
    """The code seen square on, as it lies and then flattened; and last the whole picture."""
    matrix = _from_page(page, markers)
    for density in _DENSITIES if matrix is not None else ():
        side = round((plan.CODE[edition] + 2 * _AROUND_CODE) * density)
        view = matrix @ affine(1 / density, plan.code_corner(page, edition) - _AROUND_CODE)
        flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        square = cv2.warpPerspective(grey, view, (side, side), flags=flags, borderMode=cv2.BORDER_REPLICATE)
        sharpened = cv2.addWeighted(square, 2.5, cv2.GaussianBlur(square, (0, 0), density / 2.5), -1.5, 0)
        yield from (square, sharpened)
        yield from (flattened(each, round(_AROUND_CODE * density)) for each in (square, sharpened))
    yield grey


def _from_page(page: str, markers: dict[int, Array]) -> Array | None:
    """The homography from mm to pixels. How far down the lower markers lie is not yet known, so each way is tried."""
    upper = plan.top_markers(page)
    seen = np.concatenate(list(markers.values()))
    best = None
    least = np.inf
    for down in np.arange(plan.LEGEND_TOP, PAGES[page][1]):
        printed = np.concatenate(np.concatenate([upper, upper[::-1] + np.array([0, down])])[list(markers)])
        matrix = cv2.findHomography(printed, seen)[0]
        if matrix is not None and (misfit := ((project(matrix, printed) - seen) ** 2).sum()) < least:
            best = matrix
            least = misfit
    return best


def _code_in(view: Array) -> SheetCode | None:
    found = zxingcpp.read_barcodes(view, zxingcpp.BarcodeFormat.QRCode)  # type: ignore[arg-type, unused-ignore]
    return next(filter(None, (read_code(barcode.text) for barcode in found)), None)
