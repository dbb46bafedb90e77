"""What the studio remembers, in one versioned file in the user's directory.

Every change locks the file, reads it afresh and writes it whole, so two open studios keep each other's work.
"""

from __future__ import annotations

import contextlib
import json
import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import platformdirs

from paintmix import __version__, limits
from paintmix.color.notation import Color, rounded
from paintmix.color.origin import PhotoColor, is_absolute
from paintmix.errors import PaintmixError
from paintmix.gslc import Vector
from paintmix.io.disk import errors_at, read_bytes
from paintmix.io.json_documents import NewerFormatError, check_format, paints_to_json, parse_json, read_paints, to_json
from paintmix.io.saving import locked, move, update
from paintmix.paints.marks import Marks
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint, Palette
from paintmix.paints.pile import Pile
from paintmix.planning.canvas import parse_size
from paintmix.planning.choice import Choice, Made
from paintmix.planning.photo import WHOLE, Area
from paintmix.support.json_field import Field

FORMAT = "paintmix studio"
#: Version 2 adds the box of tubes, and paints' ties to pigments. Version 3 adds where the target came from.
#: Version 4 adds a box's name, medium, kinds and range; the other boxes; and a plan's piles, crop and focus.
VERSION = 4
WHOLE_PHOTO = (0.5, 0.5, 1.0)
_LOG_LENGTH = 100_000
#: How long the screen may wait for another studio's save.
_WAIT_SECONDS = 5


@dataclass(frozen=True)
class SavedRecipe:
    """A named recipe. It keeps its paints' colours, so it outlives a paint or a profile."""

    name: str
    mixture: Mixture[int]
    color: Vector
    model: str


class Pin(NamedTuple):
    """A colour that must have a mix, and where in the photo it was taken, as fractions."""

    color: Color
    x: float
    y: float


@dataclass(frozen=True)
class Painting:
    """The settings of a plan. `source` is where its photo came from, and `digest` the SHA-256 of the studio's copy.

    `choices` are those of the plans last made of the photo, the latest last, by what each was made with. `crop`,
    `focus` and the pins' places are fractions of the whole photo. `few` names the only tubes to use, if any.
    `white` is the place of white paper in the whole photo. The pins' colours are as photographed, whatever that is.
    """

    source: str = ""
    digest: str = ""
    mixes: int = 12
    pins: tuple[Pin, ...] = ()
    total: str = ""
    choices: Mapping[tuple[str, ...], Choice] = field(default_factory=dict, compare=False)
    crop: Area = WHOLE
    focus: Area | None = None
    few: tuple[str, ...] = ()
    #: Whether a box of washes is planned in layers, and then in how many.
    in_layers: bool = True
    washes: int = 6
    white: tuple[float, float] | None = None
    #: The canvas as it was typed, such as "40x50cm", or "".
    size: str = ""


@dataclass(frozen=True)
class Contents:
    """What the painter has said of a box, besides which tubes it holds.

    Attributes:
        medium: The medium that they stated. "" leaves it to the labels, and so does None, until they have been asked.
        kinds: The kinds that they set, by the pot's label.
        range: The imported pots, owned or not, from which they tick their own.
    """

    medium: str | None = None
    kinds: Mapping[str, str] = field(default_factory=dict)
    range: Palette = field(default_factory=Palette)

    def marked(self, paint: Paint) -> Paint:
        """Give a paint the medium and the kind that were stated for it."""
        return paint.marked(medium=self.medium or "", kind=self.kinds.get(paint.label, ""))


@dataclass
class SavedBox:
    """One named box.

    `paints` are those that the painter made. `box` names the library's and the paper's that they own, and is None until
    they have been asked. `shelved` names those they unticked, which stay out though `paints` or a profile has them.
    `unticked` names those that are unticked on the Paints page. `profile` is the path in use, or "".
    """

    box_name: str = "My box"
    paints: Palette = field(default_factory=Palette)
    box: list[str] | None = None
    shelved: list[str] = field(default_factory=list)
    unticked: tuple[str, ...] = ()
    own_only: bool = False
    profile: str = ""
    contents: Contents = field(default_factory=Contents)


@dataclass
class State(SavedBox):
    """Everything that the studio's file holds: the open box, the others, and what all of them share.

    `chart_paints` and `chart_layout` are of the chart being painted. `target` and `batch` are Match's. With `page`,
    `mixture` and `view` they are where the painter left off. `view` is the cursor's x and y on the photo, and the share
    of the photo that the zoom shows.
    """

    other_boxes: tuple[SavedBox, ...] = ()
    recipes: list[SavedRecipe] = field(default_factory=list)
    profiles: list[str] = field(default_factory=list)
    chart_paints: list[str] = field(default_factory=list)
    chart_layout: str = "upper"
    painting: Painting | None = None
    #: The plans of other photos, the latest first.
    earlier: tuple[Painting, ...] = ()
    target: Color | None = None
    batch: str = ""
    page: str = ""
    mixture: Mixture[int] = field(default_factory=Mixture)
    view: Vector = WHOLE_PHOTO

    def open_box(self, name: str) -> None:
        """Put the open box away, and open the other one of this name, if there is one."""
        if wanted := next((box for box in self.other_boxes if box.box_name == name), None):
            closed = SavedBox(**{each.name: getattr(self, each.name) for each in fields(SavedBox)})
            self.other_boxes = (closed, *(box for box in self.other_boxes if box is not wanted))
            vars(self).update(vars(wanted))


class Store:
    """Reads and saves the studio's file.

    `state` is the file as last read. `notices` gathers what the user must be told about it.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or platformdirs.user_data_path("paintmix", appauthor=False)
        self.file = self.folder / "studio.json"
        self.state = State()
        self.notices: list[str] = []
        if os.path.exists(self.file):
            try:
                self._open()
            except PaintmixError as error:
                self.notices.append(f"{error} Nothing will be saved until that is mended.")

    def change(self, edit: Callable[[State], None]) -> None:
        """Apply an edit to what is on disk now. If anything fails, the file stays as it was."""

        def edited(file: Path) -> State:
            with errors_at(file):
                state = self._read_or_set_aside()
            edit(state)
            return state

        with self._using_folder():
            self.state = update(self.file, edited, _text, wait=_WAIT_SECONDS)

    def keep_traceback(self, text: str) -> str:
        """Add to the record of unexpected failures, and say where that is."""
        file = self.folder / "errors.log"

        def extended(log: Path) -> str:
            earlier = log.read_text("utf-8", "replace")[-_LOG_LENGTH:] if log.exists() else ""
            return f"{earlier}{datetime.now():%Y-%m-%d %H:%M:%S} paintmix {__version__}\n{text}\n"

        try:
            with self._using_folder():
                update(file, extended, str, wait=_WAIT_SECONDS)
        except PaintmixError:
            return f"Its details could not be kept in {file}."
        return f"If you report it, please attach {file}."

    @contextlib.contextmanager
    def _using_folder(self) -> Iterator[None]:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            yield
        except OSError as error:
            raise PaintmixError(f"{self.file} cannot be used: {error.strerror or error}.") from None

    def _open(self) -> None:
        """Read the file. Only one that cannot be read is locked, so a read-only folder serves."""
        with self._using_folder():
            try:
                self.state = self._read()
            except PaintmixError:
                with locked(self.file, _WAIT_SECONDS), errors_at(self.file):
                    self.state = self._read_or_set_aside()

    def _read(self) -> State:
        return _state(parse_json(read_bytes(self.file), self.file)) if self.file.exists() else State()

    def _read_or_set_aside(self) -> State:
        try:
            return self._read()
        except NewerFormatError:
            raise
        except PaintmixError as error:
            handle, aside = tempfile.mkstemp(".json", "studio.damaged-", self.folder)
            os.close(handle)
            move(self.file, aside)
            self.notices.append(f"Your saved paints and recipes were damaged, and are set aside as {aside}: {error}")
            return replace(self.state)


def _text(state: State) -> str:
    pots = sum(len(box.paints) + len(box.contents.range) for box in (state, *state.other_boxes))
    limits.check(pots, limits.PALETTE_PAINTS, "paints in all of your boxes and ranges", "Remove a box.")
    text = to_json(_document(state)) + "\n"
    limits.check(len(text.encode(errors="replace")), limits.FILE_BYTES, "bytes", "Remove some recipes.")
    return text


def _document(state: State) -> dict[str, object]:
    recipes = [
        {"name": recipe.name, "color": recipe.color, "model": recipe.model, "paints": _terms(recipe.mixture)}
        for recipe in state.recipes
    ]
    return {
        "format": FORMAT,
        "version": VERSION,
        **_box_document(state),
        "other_boxes": [_box_document(box) for box in state.other_boxes],
        "recipes": recipes,
        "target_origin": "stated" if is_absolute(state.target) else "photo",
        "mixture": _terms(state.mixture),
        "painting": state.painting and _painting_document(state.painting),
        "earlier": [_painting_document(painting) for painting in state.earlier],
    }


def _box_document(box: SavedBox) -> dict[str, object]:
    kinds = [{"name": name, "kind": kind} for name, kind in box.contents.kinds.items()]
    contents = {"medium": box.contents.medium, "kinds": kinds, "range": paints_to_json(box.contents.range)}
    return {**vars(box), "paints": paints_to_json(box.paints), "contents": contents}


def _painting_document(painting: Painting) -> dict[str, object]:
    choices = [{"with": key, **_choice_document(choice)} for key, choice in painting.choices.items()]
    return {**vars(painting), "pins": [pin._asdict() for pin in painting.pins], "choices": choices}


def _choice_document(choice: Choice) -> dict[str, object]:
    return {
        **choice._asdict(),
        "mixes": [{"color": color, "paints": names} for color, names in choice.mixes],
        "piles": [{"parts": list(pile.parts.items()), "mix": pile.mix} for pile in choice.piles],
        "made": [made._asdict() for made in choice.made],
    }


def _terms(mixture: Mixture[int]) -> list[dict[str, object]]:
    return [{"name": paint.name, "color": paint.rgb, "pigment": paint.pigment, "parts": n} for paint, n in mixture]


def _state(root: Field) -> State:
    check_format(root, FORMAT, VERSION)
    state = State(
        **vars(_box(root)),
        other_boxes=tuple(map(_box, others.items())) if (others := root.get("other_boxes")) else (),
        recipes=[_recipe(each) for each in root["recipes"].items()],
        profiles=[each.text() for each in root["profiles"].items()],
        chart_paints=[each.text() for each in root["chart_paints"].items()],
        chart_layout=root["chart_layout"].text(),
    )
    # These are quickly set again, so a fault in one does not cost the painter their paints and recipes.
    with contextlib.suppress(PaintmixError):
        state.painting = _painting(root["painting"])
    with contextlib.suppress(PaintmixError):
        for saved in root["earlier"].items():
            with contextlib.suppress(PaintmixError):
                state.earlier += (_painting(saved),)
    with contextlib.suppress(PaintmixError):
        state.target = _target(root)
    with contextlib.suppress(PaintmixError):
        state.batch = root["batch"].text()
    with contextlib.suppress(PaintmixError):
        state.page = root["page"].text()
        state.mixture = _mixture(root["mixture"])
        state.view = root["view"].vector(0, 1)
    return state


def _box(saved: Field) -> SavedBox:
    """Read a box. Before version 4 there was one, which had no name and no `contents`."""
    box = SavedBox(
        paints=read_paints(saved["paints"]),
        box=list(_texts(names)) if (names := saved.get("box")) else None,
        shelved=list(_texts(shelved)) if (shelved := saved.get("shelved")) else [],
        own_only=saved["own_only"].flag(),
        profile=saved["profile"].text(),
    )
    if name := saved.get("box_name"):
        box.box_name = name.text()
    if contents := saved.get("contents"):
        box.contents = _contents(contents)
    with contextlib.suppress(PaintmixError):
        box.unticked = _texts(saved["unticked"])
    return box


def _contents(saved: Field) -> Contents:
    medium = Marks(medium=stated.text()).checked().medium if (stated := saved.get("medium")) else None
    kinds = {each["name"].text(): Marks(kind=each["kind"].text()).checked().kind for each in saved["kinds"].items()}
    return Contents(medium, kinds, _range(json.dumps(saved["range"].value)))


@lru_cache(16)
def _range(text: str) -> Palette:
    """Read a range from its JSON. Every save reads the file again, and thousands of pots would stall the screen."""
    return read_paints(Field(json.loads(text), "range"))


def _target(root: Field) -> Color:
    """Read the target. Before version 3 its origin was not kept, so it counts as a photo's if a photo was open."""
    color = rounded(root["target"].vector(0, 255))
    origin = root.get("target_origin")
    is_from_photo = origin.text() != "stated" if origin else root.get("painting") is not None
    return PhotoColor(*color) if is_from_photo else color


def _texts(saved: Field) -> tuple[str, ...]:
    return tuple(each.text() for each in saved.items())


def _painting(saved: Field) -> Painting:
    pins = tuple(
        Pin(rounded(pin["color"].vector(0, 255)), pin["x"].number(0, 1), pin["y"].number(0, 1))
        for pin in saved["pins"].items()
    )
    mixes = saved["mixes"].whole(max(1, len(pins)), limits.PLAN_MIXES)
    choices = {}
    with contextlib.suppress(PaintmixError):
        choices = {_key(each["with"]): _choice(each) for each in saved["choices"].items()}
    painting = Painting(saved["source"].text(), saved["digest"].text(), mixes, pins, saved["total"].text(), choices)
    few = _texts(names) if (names := saved.get("few")) else ()
    if washes := saved.get("washes"):
        painting = replace(painting, washes=washes.whole(1, limits.PLAN_WASHES), in_layers=saved["in_layers"].flag())
    else:  # a plan that was begun in separate washes goes on in those
        painting = replace(painting, in_layers=not any("Water" in key for key in choices))
    if white := saved.get("white"):
        x, y = white.numbers(2, 0, 1)
        painting = replace(painting, white=(x, y))
    if (size := saved.get("size")) and size.text():
        parse_size(size.text())
        painting = replace(painting, size=size.text())
    return replace(painting, crop=_area(saved.get("crop")) or WHOLE, focus=_area(saved.get("focus")), few=few)


def _key(saved: Field) -> tuple[str, ...]:
    key = _texts(saved)
    if len(key) < 3 or not key[1].isdecimal():
        saved.fail("a model, a number of mixes, the pins and the paints")
    return key


def _area(saved: Field | None) -> Area | None:
    if saved is None:
        return None
    left, top, right, bottom = saved.numbers(4, 0, 1)
    if right <= left or bottom <= top:
        saved.fail("a left, a top, a right and a bottom")
    return left, top, right, bottom


def _choice(saved: Field) -> Choice:
    mixes = tuple((rounded(mix["color"].vector(0, 255)), _texts(mix["paints"])) for mix in saved["mixes"].items())
    centres = tuple(centre.vector(-200, 200) for centre in saved["centres"].items())
    numbers = tuple(number.whole() for number in saved["numbers"].items(len(centres)))
    if not 0 < len(centres) <= limits.PLAN_MIXES or set(numbers) != set(range(len(mixes))):
        saved.fail("a mix for each centre, and a centre for each mix")
    choice = Choice(centres, saved["accents"].whole(0, len(centres)), numbers, mixes)
    if saved.get("piles") is None:  # before version 4, each mix was made of its own tubes
        return choice
    last = len(mixes) - 1
    piles = tuple(_pile(pile, index) for index, pile in enumerate(saved["piles"].items()))
    if piles and sorted(pile.mix for pile in piles if pile.mix is not None) != list(range(len(mixes))):
        saved.fail("a pile for each mix")
    pins = tuple((rounded(color.vector(0, 255)), mix.whole(0, last)) for color, mix in _pairs(saved["pins"]))
    made = tuple(_made(each, last) for each in saved["made"].items())
    places = stored.text() if (stored := saved.get("places")) else ""
    return choice._replace(piles=piles, pins=pins, made=made, places=places)


def _pile(saved: Field, index: int) -> Pile:
    parts: dict[str | int, int] = {}
    for source, part in _pairs(saved["parts"]):
        parts[source.text() if isinstance(source.value, str) else source.whole(0, index - 1)] = part.whole(1)
    return Pile(parts, mix.whole() if (mix := saved.get("mix")) else None)


def _made(saved: Field, last: int) -> Made:
    tubes = tuple((name.text(), part.whole(1)) for name, part in _pairs(saved["tubes"]))
    return Made(saved["mix"].whole(0, last), tubes, saved["base"].whole())


def _pairs(saved: Field) -> list[list[Field]]:
    return [pair.items(2) for pair in saved.items()]


def _recipe(saved: Field) -> SavedRecipe:
    mixture = _mixture(saved["paints"])
    return SavedRecipe(saved["name"].text(), mixture, saved["color"].vector(0, 255), saved["model"].text())


def _mixture(terms: Field) -> Mixture[int]:
    def paint(term: Field) -> Paint:
        name, pigment = (own.text() if (own := term.get(key)) else None for key in ("name", "pigment"))
        return Paint(name, term["color"].vector(0, 255), "", pigment)

    mixture = Mixture((paint(term), term["parts"].whole()) for term in terms.items())
    if not any(parts for _, parts in mixture):
        terms.fail("a list of paints with some parts")
    return mixture
