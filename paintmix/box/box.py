"""`Box`: the paints at hand, with the model and the profile that mix them."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from paintmix.color.colorimetry import Array
from paintmix.color.notation import Color, from_unscaled, rounded
from paintmix.color.perception import is_white
from paintmix.errors import PaintmixError, PaintmixWarning, quote_value
from paintmix.gslc import Vector
from paintmix.models import paint_model
from paintmix.models.base import Model
from paintmix.models.blending import mix_paints
from paintmix.notes import Note
from paintmix.paints.marks import ORDINARY_KINDS, WASH_MEDIA
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint, Palette, PaletteLike
from paintmix.pigments.identify import is_thinner, is_water
from paintmix.pigments.kinds import kind_of, medium_of_box
from paintmix.pigments.library import WATER, find_pigment
from paintmix.pigments.short_names import called, short_names, with_words
from paintmix.profile.profile import Profile
from paintmix.support.arguments import listed_names

from .ingredients import as_palette, mixture_of, named_paint, one_rgb, own_paints

#: The most pots that a note names.
_MOST_NAMED = 6


@dataclass(frozen=True)
class Box:
    """A public call's `palette`, `profile` and `model`, resolved once.

    Attributes:
        palette: The paints that may be mixed. Some may have no colour.
        known: The paints that a name may mean, or None for the built-in ones and the CSS colours.
        model: The mixing model, as fitted in `profile` if there is one.
        whole: The box that this one was chosen from, which settles the medium and the short names.
    """

    palette: Palette
    known: Palette | None
    model: Model
    profile: Profile | None = None
    whole: Box | None = None

    @classmethod
    def of(cls, palette: PaletteLike | None, profile: Profile | None = None, model: str | None = None) -> Box:
        """Resolve a caller's arguments.

        The paints are by default the profile's, or else the built-in ones. The model is by default the profile's, or
        else "pigment". Where the palette and the profile share a name, the profile's paint is meant. A box of
        watercolours or inks is given Water.
        """
        chosen = paint_model(model, profile)
        known = own_paints(None, profile)
        stock = BUILTIN if known is None else known
        if isinstance(palette, list | tuple) and all(isinstance(name, str) for name in palette):
            names = [str(name) for name in palette]
            stock = Palette(
                name if name not in stock and from_unscaled(name) else named_paint(name, known) for name in names
            )
        elif palette is not None:
            given = as_palette(palette)
            known = own_paints(given, profile) or given
            stock = Palette(known[name] for name in given.names)
        box = cls(stock, known, chosen, profile)
        if box.medium in WASH_MEDIA and not any(map(is_water, box.paints)):
            return cls(stock.plus([named_paint(WATER.name, known)]), known, chosen, profile)
        return box

    @cached_property
    def paints(self) -> tuple[Paint, ...]:
        """Those that have a colour. Arrays of weights and of positions follow this order."""
        return tuple(paint for paint in self.palette if paint.rgb is not None)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The labels of `paints`."""
        return tuple(paint.label for paint in self.paints)

    @cached_property
    def latents(self) -> Array:
        """The latents of `paints`, `(size, paints)`."""
        return self.model.latents_of(self.paints)

    @cached_property
    def medium(self) -> str:
        """The medium that was stated, or that the labels say; or ""."""
        if self.whole:
            return self.whole.medium
        return medium_of_box([paint for paint in self.paints if kind_of(paint) == "paint"], self.has_white)

    @cached_property
    def short_names(self) -> dict[str, str]:
        """What to call each paint in steps and lists, by its label."""
        return short_names(self.palette.names) | (self.whole.short_names if self.whole else {})

    @cached_property
    def special(self) -> tuple[Paint, ...]:
        """The metallics, shades and other pots that stay out of recipes unless they are required."""
        return tuple(paint for paint in self.paints if kind_of(paint) not in ORDINARY_KINDS)

    @cached_property
    def wash_thinner(self) -> Paint | None:
        """The thinner of a box that is painted in washes: its Water, or its Medium if it has no white.

        A box that is stated to be of a medium with body, such as oil, has none.
        """
        if self.medium not in WASH_MEDIA and any(paint.marks.medium for paint in self.paints):
            return None
        thinners = [paint for paint in self.paints if is_thinner(paint) and paint not in self.special]
        candidates = [paint for paint in thinners if is_water(paint)] or ([] if self.has_white else thinners)
        return candidates[-1] if candidates else None

    @cached_property
    def has_white(self) -> bool:
        """Whether it holds white paint."""
        return any(map(_is_white_paint, self.paints))

    def rgb(self, color: object) -> Vector:
        """Look up one colour in any form, which may be the name of a known paint."""
        return one_rgb(color, self.known)

    def mixture(self, terms: Iterable[tuple[object, float]]) -> Mixture:
        """Look up colours in any form, each with its amount."""
        return mixture_of(terms, self.known)

    def color(self, mixture: Mixture) -> Color:
        """Predict the colour of a mixture, exactly as `mix` does."""
        return rounded(mix_paints(self.model, mixture.paints, mixture.amounts))

    def colors(self, weights: Array) -> Array:
        """Predict the unrounded colours `(n, 3)` of mixes whose `weights` `(n, paints)` each sum to 1."""
        return self.model.mix_weights(self.latents, weights)

    def holding(self, paints: Iterable[Paint]) -> Box:
        """Make a box of other paints, with the same model and the same names known."""
        return replace(self, palette=Palette(paints), whole=self.whole or self)

    def choosing(self, require: Iterable[str] | str = (), exclude: Iterable[str] | str = ()) -> tuple[Box, list[Paint]]:
        """Give the box without the excluded paints and the special ones, and the required ones."""
        needed = self._named(require, "require")
        banned = self._named(exclude, "exclude")
        for paint in needed:
            paint.known_rgb()
            if paint in banned:
                raise PaintmixError(f"{quote_value(paint.name)} is both required and excluded. Choose one.")
        box = self.holding(paint for paint in self.paints if paint not in banned).ordinary(needed)
        if not box.paints:
            raise PaintmixError("There are no paints left to mix. Exclude fewer, or give a palette with colours.")
        return box, [paint for paint in box.paints if paint in needed]

    def ordinary(self, wanted: Collection[Paint] = ()) -> Box:
        """Leave out the special pots that are not wanted, and warn of that once."""
        left_out = {paint for paint in self.special if paint not in wanted}
        if not left_out:
            return self
        note = self.left_out_note([paint for paint in self.special if paint in left_out])
        if len(left_out) == len(self.paints):
            raise PaintmixError(f"There is no ordinary paint to mix. {note}")
        warnings.warn(PaintmixWarning(str(note)), stacklevel=2)
        return self.holding(paint for paint in self.paints if paint not in left_out)

    def left_out_note(self, pots: Sequence[Paint]) -> Note:
        """Say which special pots are left out."""
        named = [Note("pot", name=self.short_names[pot.label], kind=kind_of(pot)) for pot in pots[:_MOST_NAMED]]
        more = [Note("more", count=len(pots) - _MOST_NAMED)] if len(pots) > _MOST_NAMED else []
        return Note("left out", pots=named + more)

    def covering(self, wanted: Collection[Paint] = ()) -> Box:
        """Keep one way of making pale colours, and whatever is wanted: water in washes, and otherwise white."""
        if self.wash_thinner is None:
            return self.holding(paint for paint in self.paints if paint in wanted or not is_thinner(paint))
        if self.medium not in WASH_MEDIA:
            return self
        return self.holding(paint for paint in self.paints if paint in wanted or not _is_white_paint(paint))

    def _named(self, names: Iterable[str] | str, argument: str) -> set[Paint]:
        return {self._in_palette(name) for name in listed_names(names, argument)}

    def _in_palette(self, name: str) -> Paint:
        """Find a paint by its label, by its short name, by its pigment's, or by words that only it has."""
        if name not in self.palette and len(found := with_words(name, self.palette)) == 1:
            return found[0]
        is_other = name not in self.palette and (find_pigment(name) or called(name, self.palette))
        return self.palette[named_paint(name, self.palette).label if is_other else name]


def _is_white_paint(paint: Paint) -> bool:
    return is_white(paint.known_rgb()) and kind_of(paint) == "paint"
