"""Drawing a plan: its outline as smooth lines, the numbers in its regions, and all of it as one sheet."""

from __future__ import annotations

import io
import math
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps

from paintmix.color.colorimetry import Array, to_lab
from paintmix.color.notation import Color
from paintmix.names import printable

from .layers import WashPlan
from .photo import WORKING_PIXELS, stretched
from .plan import Plan
from .regions import BARE, middles

#: The height of a region's number, as shares of the picture's width on paper. On A4 that is 6 to 11 points.
_SMALLEST_NUMBER = 0.0115
_LARGEST_NUMBER = 0.02
#: A page's width over its height, within its margins.
_PAGE_SHAPE = 0.76
#: In pixels: the sheet's width (A4 at 300 dpi), its margin, its text, and a swatch.
_WIDTH = 2480
_MARGIN = 100
_TEXT = 36
_SWATCH = 130
#: Pillow's own font has little beyond ASCII, so the system's are tried first.
_FONTS = ("DejaVuSans.ttf", "Arial Unicode.ttf", "arial.ttf", "LiberationSans-Regular.ttf")

_DARK_GROUND = (160, 160, 160)
_LIGHT_GROUND = (232, 232, 232)

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont


class Number(NamedTuple):
    """A region's number, where it stands, and its height. All are in pixels of the labels."""

    text: str
    x: float
    y: float
    size: float


def working_labels(plan: Plan) -> Array:
    """A plan's labels, at no more than the size that they were worked out at."""
    factor = min(1, math.sqrt(WORKING_PIXELS / plan.labels.size))
    return stretched(plan.labels, tuple(max(1, round(side * factor)) for side in plan.labels.shape))


def share_in_words(share: float) -> str:
    """Such as "12%"."""
    return f"{share:.0%}" if share >= 0.0095 else "under 1%"


def where(plan: Plan, mix: int) -> Array:
    """Draw a mix's places in its colour, on a grey that it shows against."""
    color = plan.recipes[mix].color
    ground = _DARK_GROUND if ink_on(color) == "black" else _LIGHT_GROUND
    return np.asarray(np.array([ground, color], np.uint8)[plan.places_of(mix).astype(np.uint8)])


def whites(plan: Plan) -> Array:
    """Draw the places that are left bare in white, on grey."""
    return np.asarray(np.array([_DARK_GROUND, (255, 255, 255)], np.uint8)[(plan.labels == BARE).astype(np.uint8)])


def ink_on(color: Color) -> str:
    """Choose black or white for text on a colour."""
    return "black" if to_lab(color)[0] > 55 else "white"


def borders(labels: Array) -> list[Array]:
    """The lines between regions, each `(n, 2)` of x and y. They run between pixels, from junction to junction."""
    stride = labels.shape[1] + 1
    onward = defaultdict[int, list[int]](list)
    below = np.argwhere(labels[1:] != labels[:-1])
    beside = np.argwhere(labels[:, 1:] != labels[:, :-1])
    for corners, step in ((below @ [stride, 1] + stride, 1), (beside @ [stride, 1] + 1, stride)):
        for corner in corners.tolist():
            onward[corner].append(corner + step)
            onward[corner + step].append(corner)
    ends = {corner for corner, others in onward.items() if len(others) != 2}
    lines = []
    for start in (*sorted(ends), *onward):  # what is left after the junctions is closed loops
        while onward[start]:
            line = [start]
            while len(line) == 1 or (line[-1] != start and line[-1] not in ends):
                line.append(onward[line[-1]].pop())
                onward[line[-1]].remove(line[-2])
            lines.append(_smoothed(np.array(np.divmod(line, stride)[::-1], float).T))
    return lines


def _smoothed(points: Array) -> Array:
    """Without the pixels' stairs. The ends stay, so that lines still meet."""
    for _ in range(3):
        points[1:-1] = (points[:-2] + 2 * points[1:-1] + points[2:]) / 4
    return np.vstack([points[:-1:2], points[-1:]])


def numbers(labels: Array, stacks: Sequence[Sequence[int]]) -> list[Number]:
    """A number for each region, as large as its room allows. One that would lie on a roomier region's is left out."""
    height, width = labels.shape
    across = max(width, height * _PAGE_SHAPE)
    placed = list[Number]()
    boxes = np.empty((0, 4))
    for label, x, y, room in sorted(middles(labels), key=lambda middle: -middle[3]):
        size = min(max(1.3 * room, _SMALLEST_NUMBER * across), _LARGEST_NUMBER * across)
        text = "+".join(str(mix + 1) for mix in stacks[label])
        if len(stacks[label]) > 1 and 2 * room < size:  # a sliver where two washes' edges cross
            continue
        half = np.array([0.3 * len(text), 0.42]) * size
        at = np.clip([x + 0.5, y + 0.5], half, np.array([width, height]) - half)
        if not (abs(boxes[:, :2] - at) < boxes[:, 2:] + half).all(axis=1).any():
            boxes = np.vstack([boxes, [*at, *half]])
            placed.append(Number(text, float(at[0]), float(at[1]), size))
    return placed


def plan_sheet(plan: Plan, title: str) -> bytes:
    """A PNG of the plan's picture, its numbered outline, and its mixes."""
    labels = working_labels(plan)
    inner = _WIDTH - 2 * _MARGIN
    font = _font(_TEXT)
    scale = min(inner / labels.shape[1], inner / _PAGE_SHAPE / labels.shape[0])
    size = max(1, round(labels.shape[1] * scale)), max(1, round(labels.shape[0] * scale))
    painted = Image.fromarray(stretched(plan.picture, labels.shape)).resize(size, Image.Resampling.BILINEAR)
    blocks = [painted, _outline(labels, plan.stacks, size), _palette(plan, inner, font)]
    if isinstance(plan, WashPlan):
        blocks += [_words("Reserve the whites.", inner, font), _side_by_side([whites(plan)], size)]
    for i in plan.mixing_order:
        blocks.append(_mix(plan, i, inner, font))
        if isinstance(plan, WashPlan):
            blocks.append(_side_by_side([where(plan, i), plan.stage(i + 1)], size))
    top = _MARGIN + 3 * _TEXT
    gap = _TEXT
    sheet = Image.new("RGB", (_WIDTH, top + sum(block.height + gap for block in blocks) + _MARGIN), "white")
    ImageDraw.Draw(sheet).text((_MARGIN, _MARGIN), _drawable(title, font), "black", _font(1.6 * _TEXT))
    for block in blocks:
        sheet.paste(block, ((_WIDTH - block.width) // 2, top))
        top += block.height + gap
    file = io.BytesIO()
    sheet.save(file, "PNG", compress_level=3, dpi=(300, 300))
    return file.getvalue()


def _outline(labels: Array, stacks: Sequence[Sequence[int]], size: tuple[int, int]) -> Image.Image:
    image = Image.new("L", size, 255)
    scale = np.divide(size, labels.shape[::-1])
    draw = ImageDraw.Draw(image)
    placed = numbers(labels, stacks)
    for line in borders(labels):
        draw.line((line * scale).ravel().tolist(), 120, 2)
    draw.rectangle((0, 0, size[0] - 1, size[1] - 1), outline=120, width=2)
    heights = [max(1, round(number.size * scale.max())) for number in placed]
    fonts = {height: ImageFont.load_default(height) for height in set(heights)}
    for number, height in zip(placed, heights, strict=True):
        at = number.x * scale[0], number.y * scale[1]
        draw.text(at, number.text, 0, fonts[height], anchor="mm", stroke_width=2, stroke_fill=255)
    return image


def _side_by_side(pictures: Sequence[Array], whole: tuple[int, int]) -> Image.Image:
    size = max(1, whole[0] * 2 // 5), max(1, whole[1] * 2 // 5)
    image = Image.new("RGB", (len(pictures) * (size[0] + _TEXT), size[1] + 2), "white")
    for i, pixels in enumerate(pictures):
        framed = ImageOps.expand(Image.fromarray(pixels).resize(size, Image.Resampling.BILINEAR), 1, "grey")
        image.paste(framed, (i * (size[0] + _TEXT), 0))
    return image


def _words(text: str, width: int, font: Font) -> Image.Image:
    image = Image.new("RGB", (width, 2 * _TEXT), "white")
    ImageDraw.Draw(image).text((0, _TEXT // 2), text, "black", font)
    return image


def _palette(plan: Plan, width: int, font: Font) -> Image.Image:
    """Draw the strings, each from light to dark."""
    places = {}
    x = y = 0
    for string in plan.strings:
        for mix in string.mixes:
            room = _SWATCH * (len(string.mixes) if mix == string.mixes[0] else 1)
            if x and x + room > width:
                x = 0
                y += _SWATCH + _TEXT
            places[mix] = x, y
            x += _SWATCH
        x += _SWATCH // 2
    image = Image.new("RGB", (width, y + _SWATCH + 1), "white")
    draw = ImageDraw.Draw(image)
    for mix, (x, y) in places.items():
        color = plan.recipes[mix].color
        draw.ellipse((x, y, x + _SWATCH, y + _SWATCH), color.hex, "grey")
        draw.text((x + _SWATCH / 2, y + _SWATCH / 2), str(mix + 1), ink_on(color), font, anchor="mm")
    return image


def _mix(plan: Plan, i: int, width: int, font: Font) -> Image.Image:
    recipe = plan.recipes[i]
    left = _SWATCH + _TEXT
    leading = round(1.35 * _TEXT)
    facts = [f"{'Wash' if plan.in_washes else 'Mix'} {i + 1}", share_in_words(plan.shares[i]), plan.amounts[i]]
    texts = [", ".join(filter(None, facts)), " ".join(recipe.steps)]
    lines = [line for text in texts if text for line in _wrapped(_drawable(text, font), font, width - left)]
    image = Image.new("RGB", (width, max(_SWATCH + 1, leading * len(lines))), "white")
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, _SWATCH, _SWATCH), recipe.color.hex, "grey")
    for row, line in enumerate(lines):
        draw.text((left, row * leading), line, "black", font)
    return image


def _wrapped(text: str, font: Font, width: int) -> list[str]:
    lines = [""]
    for word in text.split():
        if lines[-1] and font.getlength(lines[-1] + word) > width:
            lines.append("")
        lines[-1] += f"{word} "
    return lines


def _font(size: float) -> Font:
    for name in _FONTS:
        try:
            return ImageFont.truetype(name, size)
        except OSError:
            continue
    return ImageFont.load_default(size)


def _drawable(text: str, font: Font) -> str:
    """For Pillow's own font, fractions are spelt out and accents dropped."""
    if isinstance(getattr(font, "path", None), str):
        return printable(text)
    spaced = "".join(f" {letter}" if letter in "⅛¼⅜½⅝¾⅞" else letter for letter in printable(text))
    letters = unicodedata.normalize("NFKD", spaced).replace("\N{FRACTION SLASH}", "/")
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
