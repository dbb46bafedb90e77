"""The steps of the Calibrate page."""

from __future__ import annotations

import re

from ...jobs import Jobs
from ...studio import Studio
from ..base import Panel

# The library's advice names the command's flags. These are the same controls here.
_WORDS = {
    r"Or give the corners of.*": "Or place the four corners yourself, and press enter.",
    r"Use --correct-light": "Tick Correct light",
    r"Add one, or give its colour in a palette.*": (
        "Add it to your own paints with n on the Mix page, or switch to the profile that this card adds to. Fit again."
    ),
    r", or give the ground's own colour with --paper": "",
    r"Loose swatches are read in the studio, one by one\.": "For loose swatches, press Swatches….",
    r" (--block N reads another|If the light was poor, give .*--paper)\.": "",
    r"Say which paints are on the chart.*": "Name the paints in the Chart step, and say there what you painted.",
    r"or give it with --layout": "or open it with Layout…",
    r"--(paints|layout)": r"the \1",
}


def in_studio_words(message: str) -> str:
    """A message from the calibration library, without its flags."""
    for pattern, words in _WORDS.items():
        message = re.sub(pattern, words, message)
    return message


class Step(Panel):
    """One step of the Calibrate page."""

    TITLE = ""

    def __init__(self, studio: Studio, id: str, jobs: Jobs) -> None:
        super().__init__(studio, id)
        self.jobs = jobs

    def begin(self) -> None:
        """The user has turned to this step."""

    def sync(self) -> None:
        """Show how things stand."""

    def enter(self) -> None:
        """Put the focus where the work starts."""
        self.rest()

    def rest(self) -> None:
        """Put the focus out of any text box, so that the single keys work."""
        self.query("Button").first().focus()
