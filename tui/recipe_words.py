"""A mixture as the studio writes it."""

from __future__ import annotations

from paintmix.io.recipe_text import format_recipe
from paintmix.paints.mixture import Mixture


def describe(mixture: Mixture) -> str:
    """Write a mixture as recipe text."""
    return format_recipe((paint.label, parts) for paint, parts in mixture if parts)


def describe_terms(mixture: Mixture[int]) -> tuple[str, ...]:
    """Write a mixture as recipe text in one piece for each paint, so that a list can break it between them."""
    terms = [f"{paint.label}:{parts}" for paint, parts in mixture if parts]
    return (describe(mixture),) if len(terms) < 2 else (terms[0], *(f"+ {term}" for term in terms[1:]))
