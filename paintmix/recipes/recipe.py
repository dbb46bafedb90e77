"""`Recipe`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from paintmix.box.box import Box
from paintmix.color.colorimetry import delta_e
from paintmix.color.notation import Color
from paintmix.color.perception import REACH, SAME
from paintmix.inference.expected import Expected
from paintmix.inference.prediction import predict
from paintmix.io.recipe_text import format_recipe
from paintmix.notes import Note, in_words
from paintmix.paints.mixture import Mixture
from paintmix.paints.pile import Pile
from paintmix.support.notebook import swatch

from .buying import Shortfall
from .steps import Instructions, Measured

#: Stands in for a recipe's error until the recipe is known to be wanted.
_UNSTATED = Expected(0.0, 0.0, False)


@dataclass(frozen=True)
class Recipe:
    """Which paints make a colour, and how to mix them. `find_recipes`, `value_string` and the plans give these.

    Attributes:
        parts: The whole parts of each tube in all, by its name, as `mix` takes them.
        color: The colour that `mix` gives for them. For a mix that was `made`, it is how that came out.
        delta_e: That colour's CIEDE2000 from the target.
        model: The name of the model that predicted it.
        expected: How far real paint may be from the prediction. This comes on top of `delta_e`.
        out_of_reach: Whether even the closest recipe is plainly another colour. If the search was given both its
            limits, this speaks of those. If either was "auto", it speaks of the paints.
        recommended: Whether this is the one to mix: a mix that was `made`, or else the one of least cost.
        steps: How to mix it, in sentences.
        made: Whether the profile shows that the painter has mixed it, and that it matched.
        shortfall: How the paints fall short of the target, if a limit was "auto" and they do. Print it for a sentence.
        makes: How many parts the steps end with.
        enlarged_to: What the steps make, if the mix was `made` and the amount asked for is too little to measure it.
        piles: How it is mixed by hand: any premixes, and last the mix itself.
        summary: The steps in brief, with one line for each pile.
        measured: The amounts that the last pile's steps measure out.
        strength: For a wash, "tea", "coffee", "milk", "cream" or "butter". It is otherwise empty.

    Example:
        >>> recipe = find_recipes("#8fb08a", "split-primary")[0]
        >>> mix(recipe.parts) == recipe.color
        True
    """

    parts: dict[str, int]
    color: Color
    delta_e: float
    model: str
    expected: Expected
    out_of_reach: bool
    recommended: bool = False
    steps: tuple[str, ...] = ()
    made: bool = False
    shortfall: Shortfall | None = None
    makes: int = 0
    enlarged_to: str = ""
    #: The paints that the steps add little by little.
    _gradual: tuple[str, ...] = field(default=(), repr=False, compare=False)
    #: What the steps call each paint of `parts`.
    _names: tuple[str, ...] = field(default=(), repr=False, compare=False)
    piles: tuple[Pile, ...] = field(default=(), repr=False)
    summary: tuple[str, ...] = field(default=(), repr=False)
    measured: Measured = field(default=Measured(), repr=False, compare=False)
    #: For a wash: "tea", "coffee", "milk", "cream" or "butter".
    strength: str = field(default="", repr=False, compare=False)

    @classmethod
    def of(cls, parts: Mapping[str, int], box: Box, target: Sequence[float]) -> Recipe:
        """Predict whole parts of a box's paints. The recipe has no steps yet, and its error is not stated."""
        ordered = dict(sorted(parts.items(), key=lambda term: -term[1]))
        color = box.color(Mixture((box.palette[name], part) for name, part in ordered.items()))
        names = tuple(box.short_names[name] for name in ordered)
        return cls(ordered, color, float(delta_e(color, target)), box.model.name, _UNSTATED, False, _names=names)

    def mixed_as(self, piles: Sequence[Pile], instructions: Instructions) -> Recipe:
        """Give this recipe the steps of the last of these piles."""
        return replace(
            self,
            piles=tuple(piles),
            steps=in_words(instructions.steps),
            summary=in_words(instructions.summary),
            makes=piles[-1].total,
            measured=instructions.measured,
            strength=instructions.strength,
            _gradual=instructions.gradual,
        )

    def with_expected(self, box: Box) -> Recipe:
        """State its error, which takes some time."""
        mixture = Mixture((box.palette[name], part) for name, part in self.parts.items())
        return replace(self, expected=predict(mixture, box.model.name, box.profile).expected)

    @property
    def short_names(self) -> dict[str, str]:
        """What the steps call each paint, by its label in `parts`."""
        return dict(zip(self.parts, self._names or self.parts, strict=False))

    def __str__(self) -> str:
        return format_recipe(self.parts.items())

    def _repr_html_(self) -> str:
        is_limited = self.out_of_reach and self.shortfall is None
        hint = 'With max_paints="auto" and max_parts="auto" it may come closer.' if is_limited else ""
        return swatch(
            self.color.hex,
            "; ".join(self.summary) or str(self),
            " ".join(self.steps),
            f"ΔE {self.delta_e:.1f}. {self.advice}",
            hint,
        )

    @property
    def amounts(self) -> dict[str, str]:
        """Each paint's parts in all, as text. `summary` has the amounts to measure."""
        return {name: str(part) for name, part in self.parts.items()}

    @property
    def advice(self) -> str:
        """What is sure of this recipe and what is not, in a line."""
        if self.made:
            return str(Note("made"))
        if self.delta_e <= SAME:
            doubted = self.expected.doubted_paint
            return self.expected.advice_for(self.short_names.get(doubted, doubted), doubted in self._gradual)
        if self.shortfall is not None:
            return str(Note("out of reach" if self.out_of_reach else "falls short", shortfall=self.shortfall))
        if self.delta_e <= REACH:
            return str(Note("close"))
        return str(Note("plainly off" if self.delta_e <= 2 * REACH else "another colour"))
