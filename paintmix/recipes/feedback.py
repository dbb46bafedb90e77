"""A batch's colour in a painter's words, such as "a little too dark and too green"."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from paintmix import limits
from paintmix.color.colorimetry import Array, from_lab, lab_delta_e, to_lab
from paintmix.color.notation import Color, rounded
from paintmix.color.perception import HUES
from paintmix.errors import PaintmixError, quote_value

_PLAIN = ("dark", "light", "dull", "vivid", "warm", "cool", "red", "orange", "yellow", "green", "blue", "purple")
#: The faults to offer in a menu.
FAULTS = tuple(f"too {quality}" for quality in _PLAIN)

#: What a quality does to lightness and to chroma.
_TONES = {
    **dict.fromkeys(("dark", "deep", "black"), (-1.0, 0.0)),
    **dict.fromkeys(("light", "white"), (1.0, 0.0)),
    **dict.fromkeys(("dull", "grey", "gray", "muddy", "muted", "drab"), (0.0, -1.0)),
    **dict.fromkeys(("vivid", "saturated", "intense"), (0.0, 1.0)),
    **dict.fromkeys(("pale", "weak", "chalky"), (1.0, -0.5)),
    "strong": (-1.0, 1.0),
    "bright": (0.5, 1.0),
}
#: These name a fault even without a "too".
_NO_COLORS = ("chalky", "muddy", "dull", "drab", "muted")
#: The CIELAB hue angle that a quality leans to.
_HUES = {
    **HUES,
    "green": 160,  # as a fault, it is the opposite of red
    "pink": 0,
    "warm": 55,
    "brown": 60,
    "turquoise": 200,
    "cool": 245,
    "cold": 245,
    "purple": HUES["violet"],
}
#: A hue is leant to by moving toward a colour of that hue with this much more chroma than the target.
_MORE_CHROMA = 30.0
#: How far off a batch is taken to be, in CIEDE2000, when it is "a little too" something.
_LITTLE = 2.5
#: The same for "too".
_PLAINLY = 4.5
#: The same for "much too".
_MUCH = 10.0
#: The least that a fault is taken to be, since it was seen.
_JUST_SEEN = 1.3
#: A step shrinks by this each time that its fault turns into the opposite one (Kesten's rule, 1958).
_AFTER_OVERSHOOT = 0.5
#: It grows by this while the fault stays.
_AFTER_FALLING_SHORT = 1.25
#: The most that it may grow.
_MOST_SCALE = 2.0

#: The variance of a miss in any direction, beside that along the line on which its recipe is least sure.
_OFF_THE_LINE = 0.25

_RIGHT = re.compile(r"(?:just |about |looks )?right|(?:a )?match(?:es|ed)?|(?:the )?same|spot on|perfect")
_SUBJECT = re.compile(r"^(?:(?:it['’]?s|it|is|looks|came out|still|now) )+")
_FAULT = re.compile(
    r"(?:(?P<little>a (?:little bit|little|bit|touch|tad|shade)|slightly) |(?P<much>much|far|way|a lot) )?"
    r"(?:(?:too )?(?P<excess>\w+)|not (?:(?P<quite>quite) |(?P<nearly>nearly) )?(?P<lack>\w+) enough)"
)
_BETWEEN = re.compile(r"[,;&+]|\b(?:and|but)\b")
_BEFORE_NEXT = re.compile(
    r"\b((?:(?:a (?:little bit|little|bit|touch|tad|shade|lot)|slightly|much|far|way) )?too|not)\b"
)


class _Fault(NamedTuple):
    quality: str
    size: float  # negative where there is too little of the quality


def is_words(text: object) -> bool:
    """Whether this is meant as words about a batch, understood or not, and so is no colour, paint or file."""
    if not isinstance(text, str) or not re.fullmatch(r"(?:[^\W\d_]|[\s,;&+'’!-])+\.?\s*", text):
        return False
    plain = _plain(text)
    return bool(
        _RIGHT.fullmatch(plain)
        or plain in _NO_COLORS
        or re.search(r"\b(?:too|enough|slightly)\b|^a (?:little|bit) ", plain)
    )


def says_right(text: str) -> bool:
    """Whether these words say that the batch matches."""
    return bool(_RIGHT.fullmatch(_plain(text)))


def share_unsaid(text: str) -> float:
    """Of the two dimensions of colour that one fault leaves open, give the share that these words leave open too."""
    return max(0, 3 - len(_faults(text))) / 2


def color_meant(
    text: str, target: Sequence[float], earlier: Iterable[object] = (), extremes: Sequence[Color] = ()
) -> Color:
    """The colour of a batch of which this is said, when `target` is wanted.

    `earlier` is what was given for each batch before it. Words among those set how large a step is meant.
    `extremes` are the colours between which the batch's recipe may fall. A fault is likeliest to lie along that line,
    so a blue wash that is too dark is taken to be too blue as well.
    """
    lab = to_lab(np.array(target, float))
    history = [_offset(_faults(each), lab) for each in earlier if isinstance(each, str) and is_words(each)]
    faults = []
    for fault in _faults(text):
        size = max(_JUST_SEEN, abs(fault.size) * _scale(_offset([fault], lab), history))
        faults.append(_Fault(fault.quality, math.copysign(size, fault.size)))
    offset = _offset(faults, lab)
    if offset.any() and len(set(extremes)) == 2:
        offset = _likeliest(offset, np.diff(to_lab(np.array(extremes)), axis=0)[0])
    return rounded(from_lab(lab + offset).clip(0, 255).tolist())


def _likeliest(said: Array, line: Array) -> Array:
    """The mean of a Gaussian miss that lies mostly along `line`, given that it goes as far as was `said` that way."""
    covariance = np.outer(line, line) / (line @ line) + _OFF_THE_LINE * np.eye(3)
    return np.asarray(covariance @ said * (said @ said) / (said @ covariance @ said))


def _plain(text: str) -> str:
    return _SUBJECT.sub("", " ".join(text.lower().split()).strip(".! "))


def _faults(text: str) -> list[_Fault]:
    if says_right(text):
        return []
    clauses = [clause for clause in map(_plain, _BETWEEN.split(_BEFORE_NEXT.sub(r",\1", _plain(text) + " "))) if clause]
    clauses = [clause for clause in clauses if _plain(clause + " x") != "x"] or [text]
    limits.check(len(clauses), len(FAULTS), "faults of one batch", "Name the plainest two or three.")
    faults: dict[str, _Fault] = {}
    size = _PLAINLY
    for clause in clauses:
        match = _FAULT.fullmatch(clause)
        quality = (match["excess"] or match["lack"]) if match else ""
        if not match or (quality not in _TONES and quality not in _HUES):
            raise PaintmixError(
                f"{quote_value(clause)} is not understood. Say that the batch is too {', '.join(_PLAIN[:-1])} or "
                f'{_PLAIN[-1]}, as in "a little too dark", "much too warm and too dull" or "not blue enough". '
                'If it matches, say "right".'
            )
        if clause != quality:  # in "much too dark and green", both are much
            size = (
                _LITTLE
                if match["little"] or match["quite"]
                else _MUCH
                if match["much"] or match["nearly"]
                else _PLAINLY
            )
        faults[quality] = _Fault(quality, -size if match["lack"] else size)
    _check_agreement(list(faults.values()), text)
    return list(faults.values())


def _check_agreement(faults: Sequence[_Fault], text: str) -> None:
    """Opposite faults are those that point opposite ways from a grey, where chroma has an axis of its own."""
    ways = []
    for quality, size in faults:
        angle = math.radians(_HUES.get(quality, 0))
        way = np.array((*_TONES[quality], 0, 0) if quality in _TONES else (0, 0, math.cos(angle), math.sin(angle)))
        ways.append(np.sign(size) * way / np.linalg.norm(way))
    if (np.array(ways) @ np.array(ways).T).min() < -0.95:
        raise PaintmixError(f"{quote_value(text)} names opposite faults. Say which way the batch is off.")


def _offset(faults: Iterable[_Fault], lab: Array) -> Array:
    """From the target to the batch, in CIELAB. Each fault goes as far as its size in CIEDE2000."""
    total = np.zeros(3)
    for quality, size in faults:
        step = _direction(quality, lab) * size
        for _ in range(3):
            step *= abs(size) / float(lab_delta_e(lab, lab + step))
        chroma = math.hypot(*lab[1:])
        if quality in _TONES and step[1:] @ lab[1:] < -(chroma**2):  # nothing is duller than grey
            step[1:] = -lab[1:]
        total += step
    return total


def _direction(quality: str, lab: Array) -> Array:
    chroma = math.hypot(*lab[1:])
    if quality in _TONES:
        lighter, stronger = _TONES[quality]
        hue = math.atan2(lab[2], lab[1])
        way = np.array([lighter, stronger * math.cos(hue), stronger * math.sin(hue)])
    else:
        hue = math.radians(_HUES[quality])
        way = np.array([0, *((chroma + _MORE_CHROMA) * np.array([math.cos(hue), math.sin(hue)]) - lab[1:])])
    return np.asarray(way / np.linalg.norm(way))


def _scale(offset: Array, history: Sequence[Array]) -> float:
    """By how much to scale a fault, from the side of the target that each earlier batch was on."""
    along = [(float(each @ offset), 0.5 * np.linalg.norm(each) * np.linalg.norm(offset)) for each in history]
    sides = [product > 0 for product, least in along if abs(product) > least]
    scale = 1.0
    for before, after in zip(sides, [*sides[1:], True], strict=False):
        scale = min(_MOST_SCALE, scale * (_AFTER_FALLING_SHORT if before == after else _AFTER_OVERSHOOT))
    return scale
