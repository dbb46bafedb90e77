"""`PHOTO@X,Y` as a colour, and `--white-at`: the one reader that every subcommand uses."""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from paintmix import limits
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError, quote_value
from paintmix.io.disk import errors_at, warn
from paintmix.notes import Note

if TYPE_CHECKING:
    from paintmix.io.images import Picture
    from paintmix.io.paper_light import Place
    from paintmix.io.photograph import Photograph

_POINT = re.compile(r"\s*(\d{1,6}(?:\.\d*)?)\s*,\s*(\d{1,6}(?:\.\d*)?)(?![.,]?\d)")
#: A file's name may begin after any of these in recipe text.
_NAME_START = re.compile(r'^|(?<=[\s+",;(])')
_LONGEST_PATH = 1_000


class Spot(NamedTuple):
    """A photo's path and a point in it, both as they were typed."""

    photo: str
    point: str


def add_white_at(parser: ArgumentParser) -> None:
    """`--white-at`."""
    parser.add_argument(
        "--white-at",
        action="append",
        default=[],
        metavar="X,Y",
        help="where white paper lies in the photo; with several photos, PHOTO@X,Y for each",
    )


class Photos:
    """The photos of one command, each with the white paper that `--white-at` marks in it.

    Args:
        white_at: The values of `--white-at`. One that names no photo is of the only photo that no other names.
        known: The names of paints, which are never read as photos.
        texts: The arguments that may hold spots, so that a doubt about `--white-at` is raised before any is read.
        whole: The photos that are used whole.
    """

    def __init__(
        self,
        white_at: Sequence[str],
        known: Container[str] | None = None,
        texts: Iterable[str | None] = (),
        whole: Iterable[str | None] = (),
    ) -> None:
        self._known = known or ()
        self._whites: dict[str, Spot] = {}
        self._unnamed: str | None = None
        self._unnamed_is_of: str | None = None
        self._used: set[str] = set()
        self._last: tuple[str, Photograph] | None = None
        for text in white_at:
            self._add_white(text)
        spots = [spot for text in filter(None, texts) for spot, _ in self._spots_in(text)]
        for photo in (*(spot.photo for spot in spots), *filter(None, whole)):
            self._white_in(photo)

    def spot(self, text: str) -> Spot | None:
        """Read text that is all one `PHOTO@X,Y`, or give None if it is something else."""
        if text in self._known:
            return None
        if os.path.isfile(text):
            from paintmix.io.images import is_picture

            if is_picture(text):
                raise PaintmixError(f"say where the colour is in {quote_value(text)}, as in {text}@120,340.")
            return None
        photo, _, point = text.rpartition("@")
        return Spot(photo, point) if photo and _is_photo(photo) else None

    def color(self, text: str) -> Color | None:
        """The colour of `PHOTO@X,Y`, with a note of whatever is in doubt; or None for any other text."""
        spot = self.spot(text)
        return None if spot is None else self._color_at(spot)

    def in_recipe(self, text: str) -> str:
        """Put a hex colour in the place of each `PHOTO@X,Y` in recipe text."""
        spots = list(self._spots_in(text))
        if not spots and (faulty := self.spot(text)):
            raise _no_place(faulty)
        for spot, span in reversed(spots):
            text = text[: span.start] + self._color_at(spot).hex + text[span.stop :]
        return text

    def locate(self, spot: Spot) -> tuple[Photograph, Place]:
        """Open a spot's photo, and check its point."""
        photograph = self._open(spot.photo)
        return photograph, _place(photograph.picture, spot)

    def whole(self, photo: str) -> Picture:
        """All of a photo, in neutral light if white is marked in it."""
        photograph = self._open(photo)
        if photograph.light is None:
            _note_light(photo)
        return photograph.neutral()

    def in_neutral_light(self, photo: str, picture: Picture) -> Picture:
        """Take the light out of a photo that has been read whole, at any scale. With no white marked, it stays."""
        return self._marked(photo, picture).neutral()

    def _marked(self, photo: str, picture: Picture) -> Photograph:
        """Mark a photo's white paper, and note any doubt about it."""
        from paintmix.io.photograph import Photograph

        white = self._white_in(photo)
        if white is None:
            return Photograph(picture)
        with errors_at("--white-at"):
            place = _place(picture, white)
            with errors_at(f"{photo}@{white.point}"):
                photograph = Photograph(picture).with_white(place)
        for doubt in photograph.doubts:
            warn(photo, str(doubt))
        return photograph

    def check_used(self) -> None:
        """Once every colour is read, refuse a `--white-at` that was of none of their photos."""
        if self._unnamed is not None and self._unnamed_is_of is None:
            lack = "each photo has one already" if self._used else "no colour is from a photo"
            raise PaintmixError(
                f"--white-at {self._unnamed} marks white paper in a photo, but {lack}. "
                "Give a colour as PHOTO@X,Y, or leave it out."
            )
        for key, white in self._whites.items():
            if key not in self._used:
                raise PaintmixError(f"--white-at names {quote_value(white.photo)}, but no colour is from that photo.")

    def _add_white(self, text: str) -> None:
        photo, _, point = text.rpartition("@")
        if not _POINT.fullmatch(point.rstrip()):
            raise PaintmixError(f"--white-at {quote_value(text)} is not a place. Give X,Y in pixels, or PHOTO@X,Y.")
        if _key(photo) in self._whites if photo else self._unnamed is not None:
            raise PaintmixError("give one --white-at for each photo, and name the photo, as in wall.jpg@120,340.")
        if photo:
            self._whites[_key(photo)] = Spot(photo, point)
        else:
            self._unnamed = point

    def _white_in(self, photo: str) -> Spot | None:
        key = _key(photo)
        self._used.add(key)
        limits.check(len(self._used), limits.TARGETS, "photos", "Split the list.")
        if key not in self._whites and self._unnamed is not None:
            if self._unnamed_is_of is not None:
                raise PaintmixError(
                    f"--white-at {self._unnamed} could be in {quote_value(self._unnamed_is_of)} or in "
                    f"{quote_value(photo)}. Give one for each photo with paper in it, as --white-at PHOTO@X,Y."
                )
            self._unnamed_is_of = photo
            self._whites[key] = Spot(photo, self._unnamed)
        return self._whites.get(key)

    def _open(self, photo: str) -> Photograph:
        from paintmix.io.images import read_reference

        if self._last is None or self._last[0] != _key(photo):
            photograph = self._marked(photo, read_reference(photo))
            for note in photograph.picture.notes:
                warn(photo, note)
            self._last = _key(photo), photograph
        return self._last[1]

    def _color_at(self, spot: Spot) -> Color:
        photograph, place = self.locate(spot)
        if photograph.light is None:
            _note_light(spot.photo)
        elif fault := photograph.fault_at(place, what=spot.point.strip()):
            warn(spot.photo, fault)
        return photograph.color_at(place)

    def _spots_in(self, text: str) -> Iterator[tuple[Spot, range]]:
        """Each spot in recipe text, and where it stands. Its photo is the longest run before the @ that is a file."""
        if text in self._known:
            return
        done = 0
        for at in (sign.start() for sign in re.finditer("@", text)):
            point = _POINT.match(text, at + 1)
            if point is None:
                continue
            done = max(done, at - _LONGEST_PATH)
            before = text[done:at]
            names = [before[start.start() :] for start in _NAME_START.finditer(before)]
            photo = next(filter(_is_file, names), before.rpartition("+")[2].lstrip(' "'))
            if _is_photo(photo):
                yield Spot(photo, point[0]), range(at - len(photo), point.end())
                done = point.end()


def _note_light(photo: str) -> None:
    warn(photo, str(Note("light in it", remedy=Note("mark white by option"))))


def _place(picture: Picture, spot: Spot) -> Place:
    from paintmix.io.photo_colors import place_of_pixel

    match = _POINT.fullmatch(spot.point.rstrip())
    if not match:
        raise _no_place(spot)
    with errors_at(spot.photo):
        return place_of_pixel(picture, float(match[1]), float(match[2]))


def _no_place(spot: Spot) -> PaintmixError:
    return PaintmixError(f"{quote_value(spot.point)} is not a place in {spot.photo}. Give X,Y in its pixels.")


def _key(photo: str) -> str:
    return os.path.realpath(os.path.expanduser(photo))


def _is_file(name: str) -> bool:
    return os.path.isfile(os.path.expanduser(name))


def _is_photo(name: str) -> bool:
    return _is_file(name) or _is_named_as_picture(name)


def _is_named_as_picture(name: str) -> bool:
    if "." not in name:
        return False
    from paintmix.io.images import SUFFIXES

    return name.lower().endswith(SUFFIXES)
