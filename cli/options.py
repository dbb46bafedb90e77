"""Options that several subcommands share."""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING

from paintmix.errors import PaintmixError
from paintmix.paints.palette import Palette

if TYPE_CHECKING:
    from paintmix.profile.profile import Profile

LAYOUTS = (
    "upper (the default), lower, full, ratios, first-column, tints, shades, washes, values, ladders, table or a file"
)


def add_paints(parser: ArgumentParser) -> None:
    """`--palette` and `--profile`."""
    parser.add_argument(
        "--palette", metavar="FILE", help="your paints: a file, or a ready palette such as split-primary"
    )
    parser.add_argument("--profile", metavar="FILE", help="your calibration, from `paintmix calibrate`")


def add_force(parser: ArgumentParser) -> None:
    """`--force`."""
    parser.add_argument("--force", "--overwrite", action="store_true", help="allow an existing profile to be replaced")


def palette_of(arguments: Namespace) -> Palette | None:
    """The `--palette`, if one was given."""
    if arguments.palette is None:
        return None
    from paintmix.calibration.instrument import Converter
    from paintmix.io.palettes import read_palette

    return read_palette(arguments.palette, arguments.encoding, Converter(getattr(arguments, "white", None)))


def profile_of(arguments: Namespace) -> Profile | None:
    """The `--profile`, if one was given."""
    if arguments.profile is None:
        return None
    from paintmix.profile.storage import load_profile

    return load_profile(arguments.profile)


def listed_paints(text: str | None) -> int | list[str] | str | None:
    """What `--paints` means: a count, a file, or names with commas between them."""
    if text is None or os.path.isfile(text):
        return text
    if re.fullmatch(r"\s*-?\d{1,9}\s*", text):
        return int(text)
    return text.split(",") if "," in text else text


def check_files(outputs: Iterable[os.PathLike[str] | str | None], inputs: Iterable[str | None], force: bool) -> None:
    """Before any work: no output may replace an input, nor a profile unless that was asked for."""
    from paintmix.io.disk import check_outputs
    from paintmix.profile.storage import is_profile

    wanted = [output for output in outputs if output is not None]
    check_outputs(wanted, [path for path in inputs if path and os.path.exists(os.path.expanduser(path))])
    for output in wanted:
        if not force and is_profile(output):
            raise PaintmixError(f"{output} is an existing profile. Choose another name, or add --force to replace it.")


def save(path: str, content: str | bytes) -> None:
    """Write an output. A different file of that name is set aside, with a note."""
    from paintmix.io.disk import as_path
    from paintmix.io.saving import write_keeping

    write_keeping({as_path(path): content})
