"""`Note`: something to tell the painter, as a code and its values. All of a note's words are in this module.

Code decides by a note's `code`, and calls `str` on it last.
"""

from __future__ import annotations

from collections.abc import Iterable


class Note:
    """A `code` of WORDS, and the `values` for its gaps. A value may be another note, or a list of things to name.

    >>> str(Note("make extra", children=[Note("numbered", number=2), Note("numbered", number=5)]))
    'Make extra, since it goes into mix 2 and mix 5.'
    """

    __slots__ = ("code", "values")

    def __init__(self, code: str, **values: object) -> None:
        self.code = code
        self.values = values

    def __str__(self) -> str:
        values = {key: listed(value) if isinstance(value, list) else value for key, value in self.values.items()}
        return WORDS[self.code].format_map(values)

    def __repr__(self) -> str:
        return f"Note({self.code!r}, **{self.values!r})"


def listed(things: Iterable[object]) -> str:
    """Join things as in "a, b and c"."""
    *others, last = map(str, things)
    return f"{', '.join(others)} and {last}" if others else last


def in_words(notes: Iterable[Note]) -> tuple[str, ...]:
    """Put each note into words."""
    return tuple(map(str, notes))


_UNDO = 'If it is paint, write "none" in its pigment column'

#: What was assumed of a tube's label. Each is a clause that follows the tube's name.
_LABELS = {
    "read as": "was read as {name}",
    "number left out": "was read without its number {number}",
    "codes overrule name": "mixes as {pigment}, as its codes say, and not as {named}",
    "codes contradict name": "is named as {named}, but its codes make {pigment}, which looks quite unlike it",
    "name belies pigment": "is not taken for {pigment}, whose colour does not suit its name",
    "tint by name": "is taken for a pale tint of its pigments",
    "effect paint": "is a {effect} paint, which no plain pigment looks like, so only its own colour will do",
    "usual paint": "is taken for the usual one, {name}",
    "colour overrules pigment": "mixes by its colour alone, which is not that of {pigment}",
    "unknown code, by name": "holds {unknown}, which the library lacks, so it goes by its name",
    "unknown code, by kin": "holds {unknown}, which the library lacks, so its nearest kin, {kin}, stands in",
    "unknown code, left out": "holds {unknown}, which the library lacks, so it is left out",
    "medium by name": "is taken for a clear medium",
    "medium by colour": f"is taken for a clear medium, which thins paint and does not whiten it. {_UNDO}",
    "thinner over paper": f"is taken for a thinner over paper of that colour. {_UNDO}",
    "not a thinner": 'is taken for a paint of that colour. If it only thins, write "{thinner}" in its pigment column',
}

#: The steps of mixing, correcting and glazing, and the phrases in them.
_STEPS = {
    "some": "{amount} {paint}",
    "some of": "{amount} of {paint}",
    "premix": "premix {letter}",
    "numbered": "mix {number}",
    "base": "the base",
    "shadow": "shadow {number}",
    "highlight": "highlight {number}",
    "it": "it",
    "pile": "{name} = {things}",
    "last pile": "{things}",
    "make premix": "Make {name}: mix {things} into {bulk}.",
    "make extra": "Make extra, since it goes into {children}.",
    "as thick as": "It should be as strong as {strength}. Go by a dab on a scrap, once that is dry.",
    "too thick": "It is as thick as {strength}, so keep it for accents. For a large dark, thin it and lay it twice.",
    "bead": "a bead of {paint} {width} mm wide",
    "in beads": "For a teaspoon of water, that is {beads}.",
    "wash": "wash {number}",
    "in parts": "In parts, that is {ratio}.",
    "no step": "No tube of yours makes an even step from the base here, so this is the base itself.",
    "need about": "You need about {amount} of {name}.",
    "left over": "About {amount} of {name} will be left over.",
    "from a mix": "Make it from another mix: {things}.",
    "some set aside": "{amount} of what you set aside",
    "leave bare": "Leave the ground bare.",
    "use as it is": "Use {thing} as it is.",
    "take": "Take {thing}.",
    "start": "Start with {thing}.",
    "start afresh": "In a clean place, start with {thing}.",
    "mix in": "Mix in {thing}.",
    "add": "Add {thing}.",
    "add slowly": "Add {thing}, little by little.",
    "add a touch": "Add more {paint} from the tip of a brush: about {share} of what went in.",
    "lay it again": "If it is already on the paper, let it dry and lay the same wash again instead.",
    "enlarged": "That makes {amount}, which keeps the proportions that matched.",
    "keep share": "Go on with {share} of the batch.",
    "set aside": "Set {amount} of the batch aside.",
    "set aside of that": "Set {amount} of that aside.",
    "one coat": "Brush on one even coat.",
    "coats": "Brush on {coats} even coats, and let each one dry.",
}

#: What is sure of a mix, a correction or a glaze, and what is not.
_ADVICE = {
    "pot": "{name} ({kind})",
    "more": "{count} more",
    "left out": "Recipes leave out {pots}. To use such a pot, require it, or set its kind to paint.",
    "special target": "{name} is a {kind} pot. A mix of ordinary paint can have its colour, but will not look like it.",
    "made": "You have made this mix, and it matched.",
    "can make it": "These paints can make it.",
    "should come close": "These paints should come close.",
    "may miss hue": "These paints may miss its hue.",
    "amounts right": "The amounts should be right.",
    "tubes differ": "Tubes differ, so test a dab.",
    "trace": "{paint} is only a trace and its amount is a guess, so {remedy}.",
    "amount in doubt": "{paint} may need {range}, so {remedy}.",
    "go slowly": "add it little by little",
    "test a dab": "test a dab",
    "close": "This one is close, but not the same.",
    "plainly off": "This one is plainly off.",
    "another colour": "This one is another colour.",
    "out of reach": "Out of reach. {shortfall}",
    "falls short": "Close, but not the same. {shortfall}",
    "no tube helps": "It is {way} for these paints, and no one tube of the library would help much.",
    "tube brings it in": "It is {way} for these paints. {tube} would bring it in.",
    "tube brings it closer": "It is {way} for these paints. {tube} would bring it closer.",
    "or water": "{advice} If they are watercolours, say so, or add Water to your box.",
    "matches": "It already matches. Add nothing.",
    "nothing helps": "None of these paints would bring it closer.",
    "batch too small": "The batch is too small to correct by an amount that can be measured. Mix more of it first.",
    "unseen paint": "This brings in a paint that no batch has shown yet, so the amount is less sure.",
    "no glaze needed": "The ground is already that colour, and needs no glaze.",
    "glaze close": "This glaze should come close. {caution}",
    "glaze near": "This glaze comes near, but will not match. {caution}",
    "glaze caution": "Much depends on how thickly you brush, so try it on a scrap, and start thin.",
    "no wash": "No glaze gets there: {why}. Lift the first wash, or leave the paper bare there.",
    "no glaze": "No glaze gets there: {why}. It needs an opaque mix, or a lighter ground under the glaze.",
    "cannot lighten": "it is lighter than the ground, and a clear glaze cannot lighten so far",
    "hides first": "these paints hide the ground before they make it so dark",
    "cannot filter": "a glaze only takes light away, and these paints cannot filter that colour out of this ground",
}

#: The light in a photo, and the white paper that tells it.
_LIGHT = {
    "light in it": "A photo's colour has its light in it, so the real thing may differ. {remedy}",
    "mark white by option": "Photograph it beside white paper, and give the paper's place as --white-at X,Y.",
    "mark white by key": "Point at white paper in the photo and press W.",
    "point again": "Now that white is marked, point at your colour.",
    "mark white on match": "On Match, point at white paper in it and press W.",
    "white marked": "White is marked □.",
    "target in other light": "The target still has its photo's light in it, so mark it here too, with t.",
    "how to unmark": "The light is taken out. W on the mark removes it.",
    "white removed": "The mark is removed, so the photo's light is in its colours again.",
    "no paper": "The picture is transparent there. Point at white paper.",
    "paper burnt out": "The paper is burnt out. Take the photo darker, so that the paper looks light grey.",
    "paper too dark": "That is too dark for white paper ({color}). Point at the paper, or use more light.",
    "paper not white": "That is not white paper: no usual lamp makes it {color}. Point at the paper.",
    "paper outshone": "Much of the photo is lighter than that paper. Check that it is white, and not in shadow.",
    "uneven light": "The light is uneven across the paper, so trust only colours that lie close to it.",
    "strong cast": "Under such a lamp, vivid colours may still be off. Daylight is surer.",
    "lighter than paper": "The photo is lighter at {what} than at the paper. Lay both in the same light.",
}

#: An outline to trace.
_TRACING = {
    "outline": "The outline is {size}.",
    "in the middle": "It lies in the middle of your {canvas} canvas, so crop the photo to fill that.",
    "tiled": "Print it at actual size. It takes {sheets}, and then comes a key to the numbers.",
    "no key": "The plan's page, or the same outline as a PDF, says what each number is.",
}

WORDS = _LABELS | _STEPS | _ADVICE | _LIGHT | _TRACING
