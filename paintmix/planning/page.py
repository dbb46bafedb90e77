"""A plan as one HTML page that needs no network, for a phone, a desktop or paper.

This module prepares the data and the pictures. All the markup is in the template, page.html.
"""

from __future__ import annotations

import base64
import io
from collections.abc import Sequence
from dataclasses import replace
from importlib import resources
from typing import NamedTuple

import jinja2
import numpy as np
from PIL import Image, ImageFilter

from paintmix.color.colorimetry import Array
from paintmix.io.images import Picture
from paintmix.names import printable
from paintmix.optimize.gamut import Gamut
from paintmix.support.threads import one_blas_thread

from .drawing import ink_on, share_in_words, where, whites
from .layers import WashPlan
from .morphology import BARE
from .outline import PRECISION, outline_of, svg_path, working_labels
from .photo import reduced, stretched
from .plan import Plan, Progress
from .previewing import misses
from .regions import value_study
from .tubes import Tubes, tubes_for

#: The paints cannot follow where they miss by more than this CIEDE2000.
_LOST = 6.0
#: One more tube gains where it brings a place closer by more than this CIEDE2000.
_GAINED = 1.5
#: The radius in pixels over which such differences are averaged, so that a photo's grain is not marked.
_GRAIN = 1.5
_PINK = (225, 20, 130)
#: The JPEG qualities, in the order in which they are tried.
_QUALITIES = (85, 72, 55, 35)
#: A picture is saved at the first quality that keeps it within this many bytes.
_MOST_BYTES = 130_000


class _Outline(NamedTuple):
    """The numbered outline, in its SVG's units. Each number is its mix, its baseline's x and y, and its size."""

    width: int
    height: int
    path: str
    numbers: list[tuple[str, float, float, float]]


class _Stages(NamedTuple):
    """Pictures of the whites to reserve and their share, and of each wash's places and the sheet after it."""

    whites: str
    white_share: float
    where: list[str]
    after: list[str]


class _Gain(NamedTuple):
    """Pictures of what one more tube would do, as data URLs."""

    before: str
    after: str
    where: str


@one_blas_thread()
def plan_page(
    picture: Picture,
    plan: Plan,
    gamut: Gamut,
    title: str,
    progress: Progress | None = None,
    *,
    values: int = 4,
    tubes: Tubes | None = None,
) -> str:
    """Render the page for a plan of this picture, with a study in so many `values`. Give the `tubes` if known."""
    report = progress or (lambda step, done: None)
    small = reduced(picture)
    report("Weighing the tubes", 0.0)
    tubes = tubes or tubes_for(plan, small, gamut)
    report("Drawing the page", 0.5)
    labels = working_labels(plan)
    miss = misses(small.pixels, tubes.preview)
    lost_picture, lost_share = _lost(small.pixels, miss)
    page = _template().render(
        title=title,
        style=_asset("page.css"),
        scripts=[_asset("zoom.js"), _asset("page.js")],
        plan=plan,
        tubes=tubes,
        tube_colors={paint.label: paint.color.hex for paint in gamut.box.paints if paint.color},
        values=values,
        lost=_LOST,
        lost_share=lost_share,
        pictures={
            "photo": _jpeg_url(small.pixels),
            "preview": _jpeg_url(tubes.preview),
            "plan": _png_url(stretched(plan.picture, labels.shape)),
            "misses": lost_picture,
            "values": _png_url(value_study(small, values)),
        },
        outline=_outline(labels, plan.stacks),
        stages=_stages(plan, labels.shape) if isinstance(plan, WashPlan) else None,
        gain=_gain(tubes, small.pixels, miss),
        places=_runs(labels) | {"stacks": plan.stacks, "colors": [list(recipe.color) for recipe in plan.recipes]},
    )
    report("Drawing the page", 1.0)
    return page


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["share"] = share_in_words
    environment.filters["ink"] = ink_on
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.from_string(_asset("page.html"))


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _jpeg_url(pixels: Array) -> str:
    """Encode a photo from its pixels alone, so that none of its metadata comes along."""
    for quality in _QUALITIES:
        file = io.BytesIO()
        Image.fromarray(pixels).save(file, "JPEG", quality=quality)
        if file.tell() <= _MOST_BYTES:
            break
    return _data_url(file, "image/jpeg")


def _png_url(pixels: Array) -> str:
    """Encode a picture of a few colours, which are kept exactly."""
    packed = pixels @ np.array([1 << 16, 1 << 8, 1], np.int32)
    codes = np.unique(packed[np.diff(packed, prepend=-1) != 0])
    image = Image.fromarray(np.searchsorted(codes, packed).astype(np.uint8))
    file = io.BytesIO()
    image.putpalette(b"".join(code.to_bytes(3, "big") for code in codes.tolist()))
    image.save(file, "PNG")
    return _data_url(file, "image/png")


def _data_url(file: io.BytesIO, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(file.getvalue()).decode()}"


def _above(differences: Array, threshold: float) -> Array:
    """Mark where the differences, averaged over the grain, are above a threshold."""
    level = 64  # the threshold's own, in the 8 bits that Pillow blurs
    levels = Image.fromarray(np.rint(differences * (level / threshold)).clip(0, 255).astype(np.uint8))
    return np.asarray(levels.filter(ImageFilter.GaussianBlur(_GRAIN))) > level


def _picked_out(pixels: Array, marked: Array) -> Array:
    """Draw the picture in grey, and pink where it is marked. Its own colours would hide a missed black."""
    pale = 120 + np.asarray(Image.fromarray(pixels).convert("L")) // 2
    return np.where(marked[..., None], np.array(_PINK, np.uint8), pale[..., None])


def _lost(photo: Array, miss: Array) -> tuple[str, float]:
    """Draw where the paints cannot follow, and give the share of the picture that this marks."""
    is_lost = _above(miss, _LOST)
    return _jpeg_url(_picked_out(photo, is_lost)), float(is_lost.mean())


def _stages(plan: WashPlan, shape: tuple[int, ...]) -> _Stages:
    small = replace(plan, labels=stretched(plan.labels, shape))
    numbers = range(len(plan.washes))
    return _Stages(
        _png_url(whites(small)),
        float((small.labels == BARE).mean()),
        [_png_url(where(small, number)) for number in numbers],
        [_png_url(small.stage(number + 1)) for number in numbers],
    )


def _outline(labels: Array, stacks: Sequence[Sequence[int]]) -> _Outline:
    """Trace the borders of the regions, and place their numbers."""
    outline = outline_of(labels, stacks)
    placed = [
        (number.text, PRECISION * number.x, PRECISION * number.baseline, PRECISION * number.size)
        for number in outline.numbers
    ]
    return _Outline(PRECISION * outline.width, PRECISION * outline.height, svg_path(outline.lines), placed)


def _runs(labels: Array) -> dict[str, int | list[int]]:
    """Run-length encode the labels for the script, since browsers may blur what is read back from a picture."""
    flat = labels.ravel()
    starts = np.flatnonzero(np.r_[True, flat[1:] != flat[:-1]])
    return {
        "width": labels.shape[1],
        "height": labels.shape[0],
        "mixes": flat[starts].tolist(),
        "lengths": np.diff(starts, append=flat.size).tolist(),
    }


def _gain(tubes: Tubes, photo: Array, miss: Array) -> _Gain | None:
    """Draw, at half size, what the tube to buy would gain. `miss` is each pixel's CIEDE2000 without it."""
    if tubes.to_buy is None or tubes.preview_with_it is None:
        return None
    half = np.s_[::2, ::2]
    after = tubes.preview_with_it[half]
    gain = miss[half] - misses(photo[half], after)
    marked = _picked_out(after, _above(gain, _GAINED))
    return _Gain(_jpeg_url(tubes.preview[half]), _jpeg_url(after), _jpeg_url(marked))
