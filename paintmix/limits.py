"""Sizes past which paintmix refuses a job before spending memory on it."""

from __future__ import annotations

import operator

from paintmix.errors import PaintmixError, quote_value

IMAGE_PIXELS = 175_000_000
JPEG_PIXELS = 250_000_000
IMAGE_BYTES = 1_200_000_000
FILE_BYTES = 20_000_000
UNPACKED_BYTES = 100_000_000
TABLE_ROWS = 50_000
TABLE_COLUMNS = 1_000
TABLE_CELLS = 5_000_000
JSON_DEPTH = 20
JSON_VALUES = 200_000
NAME_LENGTH = 200
PALETTE_PAINTS = 10_000
CHART_PAINTS = 32
CHART_SIDE = 40
CHART_SWATCHES = 500
PROFILE_PAINTS = 100
MEASUREMENTS = 10_000
STATED_PAINTS = 200
RECIPE_TERMS = 40
RECIPE_PAINTS = 4
RECIPE_PARTS = 1_000
RECIPE_COUNT = 100
STRING_STEPS = 11
PLAN_MIXES = 60
PLAN_WASHES = 10
PLAN_PAINTS = 150
CANVAS_CENTIMETRES = 300
COATS = 1_000
RAMP_STEPS = 65_536
BATCHES = 200
CORRECTION_PAINTS = 100
PHOTO_COLORS = 32
TARGETS = 10_000
SEARCH_SETS = 5_000_000


def check(amount: int, limit: int, what: str, way_out: str) -> None:
    """Refuse an `amount` of `what` (a plural, such as "rows") that is past `limit`."""
    if amount > limit:
        raise PaintmixError(f"{amount:,} {what} is past the limit of {limit:,}. {way_out}")


def whole_number(value: object, name: str, most: int, besides: str = "", least: int = 1) -> int:
    """An argument that must be from `least` to `most`. `besides` says what else it may be."""
    try:
        number = least - 1 if isinstance(value, bool) else operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        number = least - 1
    if not least <= number <= most:
        raise PaintmixError(
            f"{name} is {quote_value(value)}, and it must be a whole number from {least} to {most:,}{besides}."
        )
    return number
