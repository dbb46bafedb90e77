"""How a chart's colours differ from its paints' true ones: by gloss, by the light, and by the camera's rendering."""

from __future__ import annotations

from collections.abc import Sequence
from math import exp
from operator import mul

from paintmix.gslc import Matrix, Vector, apply, clip, from_linear, inverse, to_linear

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .kubelka_munk import Values

#: Each setting, and the most that it may be either side of 0. All at 0 is a true camera.
LIMITS = {
    "flare": 0.15,  # reflectance that gloss and stray light add to every colour
    "exposure": 1.0,  # log of the gain
    "warmth": 0.5,  # log of red's gain over blue's, halved
    "tint": 0.5,  # log of green's gain
    "saturation": 0.7,  # log of the factor on each channel's distance from grey
    # How much of one channel is taken for another.
    **dict.fromkeys(("red_green", "red_blue", "green_red", "green_blue", "blue_red", "blue_green"), 0.2),
    "narrowness": 1.5,  # how far each channel sees its own part of the spectrum alone; see `sensitivity`
    "lift": 0.45,  # of the middle of the tone curve
    "contrast": 0.45,  # of that curve
    "bend": 0.7,  # log of the power on K/S, which shapes how a tint fades; 0 in Kubelka and Munk's theory
}
#: The luminance of linear red, green and blue (ITU-R BT.709).
_LUMINANCE = (0.2126, 0.7152, 0.0722)
#: Iterations of Newton's method that invert the tone curve.
NEWTON_STEPS = 8


class Camera:
    """A camera's response: a colour matrix, veiling flare and a tone curve, from `settings` in the order of `LIMITS`.

    Seen light is `matrix` times true light, plus `flare`. Its sRGB levels then pass through `tone`.
    """

    def __init__(self, settings: Sequence[float] = (0.0,) * len(LIMITS)) -> None:
        self.settings = tuple(settings)
        self.flare, exposure, warmth, tint, saturation, *leaks = self.settings[:-4]
        self.narrowness, self.lift, self.contrast, log_bend = self.settings[-4:]
        self.bend = exp(log_bend)
        self.gain = (1 - self.flare) * exp(exposure)
        rows = []
        for channel, balance in enumerate((warmth, tint, -warmth)):
            row = [(1 - exp(saturation)) * share for share in _LUMINANCE]
            row[channel] += exp(saturation)
            for other, leak in zip((i for i in range(3) if i != channel), leaks[2 * channel :], strict=False):
                row[other] += leak
                row[channel] -= leak
            gain = self.gain * exp(balance)
            rows.append((gain * row[0], gain * row[1], gain * row[2]))
        self.matrix: Matrix = (rows[0], rows[1], rows[2])

    def sensitivity(self, true_weights: Sequence[Sequence[float]]) -> list[list[float]]:
        """Compute the camera's spectral sensitivities `(3, BANDS)` from those of true sRGB, of the same shape.

        True sRGB gives some bands a negative weight, so that a vivid paint drives a channel below zero. A camera that
        fits such colours into its range acts as if it had less of those lobes, and saw only each channel's peak.
        """
        rows = []
        for row in true_weights:
            peak = [max(0.0, weight) ** 3 for weight in row]
            rows.append(
                [weight + self.narrowness * (own / sum(peak) - weight) for weight, own in zip(row, peak, strict=True)]
            )
        return [[sum(map(mul, mixing, band)) for band in zip(*rows, strict=True)] for mixing in self.matrix]

    @property
    def is_true(self) -> bool:
        """Whether it changes nothing."""
        return not any(self.settings)

    def tone(self, levels: Values, clipped: Values) -> Values:
        """Apply the tone curve to sRGB levels. `clipped` is `levels` within 0-255, beyond which it is straight."""
        value = clipped / 255
        return levels + clipped * (1 - value) * (self.lift + self.contrast * (2 * value - 1))

    def true_color(self, seen: Sequence[float]) -> Vector:
        """Invert the camera: find the sRGB colour, clipped, that it sees as about `seen`. Narrowness is not undone."""
        if self.is_true:
            return seen[0], seen[1], seen[2]
        levels = clip(*seen)
        for _ in range(NEWTON_STEPS):
            levels = clip(
                *(
                    level - (self.tone(level, level) - want) / self.slope(level)
                    for level, want in zip(levels, seen, strict=True)
                )
            )
        r, g, b = apply(inverse(self.matrix), *(to_linear(level) - self.flare for level in levels))
        return from_linear(r), from_linear(g), from_linear(b)

    def slope(self, clipped: Values) -> Values:
        """Differentiate `tone` at these levels, 0-255."""
        value = clipped / 255
        return 1 + self.lift * (1 - 2 * value) + self.contrast * (6 * value * (1 - value) - 1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Camera) and self.settings == other.settings

    def __hash__(self) -> int:
        return hash(self.settings)
