"""Options that several subcommands share."""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING

from paintmix.errors import PaintmixError
from paintmix.paints.marks import MEDIA
from paintmix.paints.palette import BUILTIN, Palette

if TYPE_CHECKING:
    from paintmix.profile.profile import Profile

LAYOUTS = (
    "upper (the default), lower, full, ratios, first-column, tints, shades, washes, values, ladders, table, pure "
    "or a file"
)


def add_paints(parser: ArgumentParser) -> None:
    """`--palette` and `--profile`."""
    parser.add_argument(
        "--palette", metavar="FILE", help="your paints: a file, or a ready palette such as split-primary"
    )
    parser.add_argument("--profile", metavar="FILE", help="your calibration, from `paintmix calibrate`")


def add_box(parser: ArgumentParser) -> None:
    """`add_paints`, with `--medium` and `--own`."""
    add_paints(parser)
    parser.add_argument("--medium", metavar="NAME", help=f"of the palette, whatever its labels say: {', '.join(MEDIA)}")
    parser.add_argument(
        "--own",
        action="append",
        metavar="NAMES|FILE",
        help="of a maker's range, the pots that you have, with commas between them; may repeat",
    )


def add_force(parser: ArgumentParser) -> None:
    """`--force`."""
    parser.add_argument("--force", "--overwrite", action="store_true", help="allow an existing profile to be replaced")


def palette_of(arguments: Namespace) -> Palette | None:
    """The `--palette`, if one was given, in its `--medium`. With that flag alone, it is the profile's paints."""
    medium = getattr(arguments, "medium", None)
    if arguments.palette is None and medium is None:
        return None
    from paintmix.calibration.instrument import Converter
    from paintmix.io.palettes import read_palette
    from paintmix.pigments.marks import mark_in_cell

    if arguments.palette is None:
        profile = profile_of(arguments)
        palette = BUILTIN if profile is None else profile.paints
    else:
        palette = read_palette(arguments.palette, arguments.encoding, Converter(getattr(arguments, "white", None)))
    return palette if medium is None else palette.in_medium(mark_in_cell("medium", medium) or medium)


def owned(arguments: Namespace, palette: Palette | None) -> Palette | None:
    """The pots of the palette that `--own` names, or without that flag all of them."""
    if not arguments.own:
        return palette
    if palette is None:
        raise PaintmixError("--own picks pots from a range. Give the range with --palette.")
    from paintmix.box.owning import pots_named
    from paintmix.io.disk import errors_at
    from paintmix.io.palettes import read_palette

    names: list[str] = []
    for text in arguments.own:
        if os.path.isfile(text):
            names += read_palette(text, arguments.encoding, names_suffice=True).names
        else:
            names += [text] if text in palette else text.split(",")
    with errors_at("--own"):
        return pots_named(names, palette)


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
