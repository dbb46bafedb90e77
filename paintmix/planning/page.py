"""A plan as one HTML page that needs no network, for a phone, a desktop or paper."""

from __future__ import annotations

import base64
import html
import io
import json
from importlib import resources
from itertools import groupby
from string import Template

import numpy as np
from PIL import Image, ImageFilter

from paintmix.color.colorimetry import Array
from paintmix.io.images import Picture
from paintmix.names import printable
from paintmix.optimize.gamut import Gamut
from paintmix.support.threads import one_blas_thread

from .drawing import borders, numbers, share_in_words, working_labels
from .photo import reduced
from .plan import Plan, Progress
from .previewing import misses
from .regions import value_study
from .tubes import Tubes, tubes_for

#: From the first CIEDE2000 to the second, a place goes from grey to pink.
_FOLLOWED = 4.0
_LOST = 8.0
#: The same for the gain from one more tube.
_NO_GAIN = 0.7
_PLAIN_GAIN = 2.5
_PINK = np.array([225, 20, 130], np.float32)
#: A picture is saved at the first quality that keeps it within this many bytes.
_QUALITIES = (85, 72, 55, 35)
_MOST_BYTES = 130_000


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
    """The page for a plan of this picture, with a study in so many `values`. Give the `tubes` if they are known."""
    report = progress or (lambda step, done: None)
    small = reduced(picture)
    report("Weighing the tubes", 0.0)
    tubes = tubes or tubes_for(plan, small, gamut)
    report("Drawing the page", 0.5)
    labels = working_labels(plan)
    miss = misses(small.pixels, tubes.preview)
    noun, nouns = ("wash", "washes") if plan.in_washes else ("mix", "mixes")
    counted = f"{len(plan.recipes)} {noun if len(plan.recipes) == 1 else nouns}"
    colors = np.array([recipe.color for recipe in plan.recipes], np.uint8)
    lost = (miss > (_FOLLOWED + _LOST) / 2).mean()
    where = (
        f"Pink: where the paints cannot follow ({share_in_words(lost)})." if lost else "The paints follow everywhere."
    )
    views = [
        ("Photo", _photo(small.pixels, "The photo"), "The photo."),
        ("Preview", _photo(tubes.preview, "The preview"), f"As near as your paints come: mean ΔE {tubes.delta_e:.1f}."),
        ("Plan", _flat(colors[labels], "The plan"), f"In {counted}: mean ΔE {plan.delta_e:.1f}."),
        (
            "Misses",
            _photo(_picked_out(small.pixels, miss, _FOLLOWED, _LOST), "Where the paints cannot follow"),
            where,
        ),
        ("Outline", _outline(labels), f"Each region with room for it has the number of its {noun}."),
        ("Values", _flat(value_study(small, values), "The value study"), f"The light and shade, in {values} values."),
    ]
    page = Template(_asset("page.html")).substitute(
        title=_text(title),
        style=_asset("page.css"),
        script=_asset("page.js"),
        shape=f"{labels.shape[1] / labels.shape[0]:.5f}",
        tabs="".join(_tab(name) for name, _, _ in views),
        views="\n".join(_figure(image, caption, name.lower()) for name, image, caption in views),
        noun=noun,
        counted=counted,
        mixes=_mixes(plan, noun),
        tubes=_tubes(tubes, gamut, small.pixels, miss),
        places=_runs(labels),
    )
    report("Drawing the page", 1.0)
    return page


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    return html.escape(printable(text))


def _tab(name: str) -> str:
    checked = " checked" if name == "Plan" else ""
    key = f"show-{name.lower()}"
    return f'<input type="radio" name="view" id="{key}"{checked}><label for="{key}">{name}</label>'


def _figure(image: str, caption: str, kind: str = "") -> str:
    return f'<figure class="{kind}"><div class="frame">{image}</div><figcaption>{_text(caption)}</figcaption></figure>'


def _photo(pixels: Array, description: str) -> str:
    """Made from the pixels alone, so none of the photo's metadata comes along."""
    for quality in _QUALITIES:
        file = io.BytesIO()
        Image.fromarray(pixels).save(file, "JPEG", quality=quality)
        if file.tell() <= _MOST_BYTES:
            break
    return _image(file, "jpeg", description)


def _flat(pixels: Array, description: str) -> str:
    """A picture of a few colours, which are kept exactly."""
    codes, places = np.unique(pixels @ np.array([1 << 16, 1 << 8, 1]), return_inverse=True)
    image = Image.fromarray(places.reshape(pixels.shape[:2]).astype(np.uint8))
    file = io.BytesIO()
    image.putpalette(b"".join(code.to_bytes(3, "big") for code in codes.tolist()))
    image.save(file, "PNG")
    return _image(file, "png", description)


def _image(file: io.BytesIO, kind: str, description: str) -> str:
    return f'<img alt="{description}" src="data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}">'


def _picked_out(pixels: Array, amounts: Array, least: float, most: float) -> Array:
    """The picture in grey, and pink where the amounts are large. Its own colours would hide a missed black."""
    pale = 120 + np.asarray(Image.fromarray(pixels).convert("L"), np.float32)[..., None] / 2
    marks = Image.fromarray((255 * ((amounts - least) / (most - least)).clip(0, 1)).astype(np.uint8))
    weights = np.asarray(marks.filter(ImageFilter.GaussianBlur(1.5)), np.float32)[..., None] / 255
    return np.asarray(pale + weights * (_PINK - pale), np.uint8)


def _outline(labels: Array) -> str:
    """SVG, in tenths of a pixel."""
    height, width = (10 * side for side in labels.shape)
    path = []
    for line in borders(labels):
        points = np.rint(10 * line).astype(int)
        moves = " ".join(map(str, np.diff(points, axis=0).ravel().tolist())).replace(" -", "-")
        path.append(f"M{points[0, 0]} {points[0, 1]}l{moves}")
    texts = "".join(
        f'<text x="{10 * x:.1f}" y="{10 * (y + 0.35 * size):.1f}" font-size="{10 * size:.3g}">{mix}</text>'
        for mix, x, y, size in numbers(labels)
    )
    thin = max(width, height) / 1200
    return (
        f'<svg viewBox="0 0 {width} {height}" role="img" aria-label="The numbered outline">'
        f'<path stroke-width="{thin:.3g}" d="M0 0H{width}V{height}H0Z{"".join(path)}"/>'
        f'<g stroke-width="{2.5 * thin:.3g}">{texts}</g></svg>'
    )


def _runs(labels: Array) -> str:
    """The labels for the script, as runs. Browsers may blur what is read back from a picture, against tracking."""
    flat = labels.ravel()
    starts = np.flatnonzero(np.r_[True, flat[1:] != flat[:-1]])
    runs = {"mixes": flat[starts].tolist(), "lengths": np.diff(starts, append=flat.size).tolist()}
    return json.dumps({"width": labels.shape[1], "height": labels.shape[0], **runs}, separators=(",", ":"))


def _mixes(plan: Plan, noun: str) -> str:
    families = plan.families
    return "\n".join(
        f"<h3>{family}</h3>{''.join(_mix(plan, i, noun) for i in members)}"
        for family, members in groupby(range(len(families)), families.__getitem__)
    )


def _mix(plan: Plan, i: int, noun: str) -> str:
    recipe = plan.recipes[i]
    facts = [f"{share_in_words(plan.shares[i])} of the picture", plan.amounts[i] and f"· make {plan.amounts[i]}"]
    spans = " ".join(f"<span>{_text(fact)}</span>" for fact in facts if fact)
    steps = "".join(f"<li>{_text(step)}</li>" for step in recipe.steps)
    notes = [plan.shortcuts[i], "You have made this one before." if recipe.made else ""]
    return (
        f'<article class="mix"><div class="swatch" style="background:{recipe.color.hex}" title="{recipe.color.hex}">'
        f"</div><div><h4>{noun.title()} {i + 1} {spans}</h4>"
        f"<ol>{steps}</ol>{''.join(f'<p>{_text(note)}</p>' for note in notes if note)}</div></article>"
    )


def _tubes(tubes: Tubes, gamut: Gamut, photo: Array, miss: Array) -> str:
    colors = {paint.label: paint.color.hex for paint in gamut.box.paints if paint.color}
    items = "".join(
        f'<li><span class="swatch" style="background:{colors.get(name, "none")}"></span>'
        f"{_text(name)} <small>{share_in_words(share)}</small></li>"
        for name, share in tubes.needed.items()
    )
    parts = [f'<ul class="tubes">{items}</ul>', *(f"<p>{_text(line)}</p>" for line in tubes.in_words())]
    if tubes.to_buy is not None and tubes.preview_with_it is not None:
        better = tubes.preview_with_it
        now = tubes.preview[::2, ::2]
        then = better[::2, ::2]
        own = photo[::2, ::2]
        before = miss[::2, ::2]
        gain = _picked_out(then, before - misses(own, then), _NO_GAIN, _PLAIN_GAIN)
        figures = [
            _figure(_photo(now, "With your paints"), "With your paints"),
            _figure(_photo(then, "With one more tube"), f"With {tubes.to_buy.label}"),
            _figure(_photo(gain, "Where it gains"), "Pink: where it gains"),
        ]
        parts.append(f'<div class="gain">{"".join(figures)}</div>')
    return "\n".join(parts)
