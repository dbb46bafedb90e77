"""Drawing a plan: the places of its mixes, and all of it as one sheet."""

from __future__ import annotations

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps

from paintmix.color.colorimetry import Array, to_lab
from paintmix.color.notation import Color
from paintmix.released import old_names

from .fonts import Font, drawable, system_font
from .layers import WashPlan
from .morphology import BARE
from .outline import PAGE_SHAPE, Outline, outline_of, working_labels
from .photo import stretched
from .plan import Plan

#: In pixels: the sheet's width (A4 at 300 dpi), its margin, its text, and a swatch.
_WIDTH = 2480
_MARGIN = 100
_TEXT = 36
_SWATCH = 130

_DARK_GROUND = (160, 160, 160)
_LIGHT_GROUND = (232, 232, 232)

__getattr__ = old_names(__name__)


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


def plan_sheet(plan: Plan, title: str) -> bytes:
    """A PNG of the plan's picture, its numbered outline, and its mixes."""
    labels = working_labels(plan)
    inner = _WIDTH - 2 * _MARGIN
    font = system_font(_TEXT)
    scale = min(inner / labels.shape[1], inner / PAGE_SHAPE / labels.shape[0])
    size = max(1, round(labels.shape[1] * scale)), max(1, round(labels.shape[0] * scale))
    painted = Image.fromarray(stretched(plan.picture, labels.shape)).resize(size, Image.Resampling.BILINEAR)
    blocks = [painted, _outline(outline_of(labels, plan.stacks), size), _palette(plan, inner, font)]
    if isinstance(plan, WashPlan):
        blocks += [_words("Reserve the whites.", inner, font), _side_by_side([whites(plan)], size)]
    for i in plan.mixing_order:
        blocks.append(_mix(plan, i, inner, font))
        if isinstance(plan, WashPlan):
            blocks.append(_side_by_side([where(plan, i), plan.stage(i + 1)], size))
    top = _MARGIN + 3 * _TEXT
    gap = _TEXT
    sheet = Image.new("RGB", (_WIDTH, top + sum(block.height + gap for block in blocks) + _MARGIN), "white")
    ImageDraw.Draw(sheet).text((_MARGIN, _MARGIN), drawable(title, font), "black", system_font(1.6 * _TEXT))
    for block in blocks:
        sheet.paste(block, ((_WIDTH - block.width) // 2, top))
        top += block.height + gap
    file = io.BytesIO()
    sheet.save(file, "PNG", compress_level=3, dpi=(300, 300))
    return file.getvalue()


def _outline(outline: Outline, size: tuple[int, int]) -> Image.Image:
    image = Image.new("L", size, 255)
    scale = np.divide(size, (outline.width, outline.height))
    draw = ImageDraw.Draw(image)
    for line in outline.lines:
        draw.line((line * scale).ravel().tolist(), 120, 2)
    draw.rectangle((0, 0, size[0] - 1, size[1] - 1), outline=120, width=2)
    heights = [max(1, round(number.size * scale.max())) for number in outline.numbers]
    fonts = {height: ImageFont.load_default(height) for height in set(heights)}
    for number, height in zip(outline.numbers, heights, strict=True):
        draw.text((number.x * scale[0], number.y * scale[1]), number.text, 0, fonts[height], anchor="mm")
    return image


def heading_of(plan: Plan, mix: int) -> str:
    """Such as "Mix 3, 12%, 5 ml"."""
    name = f"{'Wash' if plan.in_washes else 'Mix'} {mix + 1}"
    return ", ".join(filter(None, [name, share_in_words(plan.shares[mix]), plan.amounts[mix]]))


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
    texts = [heading_of(plan, i), " ".join(recipe.steps)]
    lines = [line for text in texts if text for line in _wrapped(drawable(text, font), font, width - left)]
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
