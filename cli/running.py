"""Parsing a command line, running its subcommand, and reporting notes and errors."""

from __future__ import annotations

import argparse
import contextlib
import errno
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from paintmix import PaintmixError, PaintmixWarning, __version__

from . import calibrate, chart, correct, export, mix, paints, plan, recipe
from .output import complain

COMMANDS = (mix, paints, recipe, correct, plan, chart, calibrate, export)
_NEGATIVE_POINT = re.compile(r"-[\d.]+,-?[\d.]+")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PaintmixError(f"{message}. See `{self.prog} --help`.")


def run_and_report(words: Sequence[str]) -> int:
    """Run a command line, print its notes and its error, and give its status."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PaintmixWarning)
        status, problem = _run(words)
    # A note, such as of a guessed code page, may be what explains the error.
    notes = dict.fromkeys(str(each.message) for each in caught if issubclass(each.category, PaintmixWarning))
    for note in notes:
        complain(f"note: {note}")
    if problem:
        complain(f"error: {problem}")
    return status


def _run(words: Sequence[str]) -> tuple[int, str]:
    """The status, and what went wrong."""
    if sys.stdout is None:
        return 2, "standard output is closed, so there is nowhere to print the result."
    try:
        parser = _parser()
        # argparse takes "-9,-1" for an option unless it starts with something else.
        arguments = parser.parse_args([f" {word}" if _NEGATIVE_POINT.fullmatch(word) else word for word in words])
        if "run" in arguments:
            arguments.run(arguments)
        else:
            parser.print_help()
        sys.stdout.flush()
    except PaintmixError as error:
        return 2, str(error)
    except KeyboardInterrupt:
        return 130, ""
    except MemoryError:
        return 2, "there is not enough memory. Close other programs, or give a smaller input."
    except OSError as error:
        with contextlib.suppress(OSError):  # Python flushes once more at exit, and would complain again
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        is_closed_pipe = isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)
        return (141, "") if is_closed_pipe else (2, f"{error.strerror or error}.")
    return 0, ""


def _parser() -> argparse.ArgumentParser:
    def examples(lines: Sequence[str]) -> str:
        return "examples:\n" + "\n".join(f"  {line}" for line in lines)

    parser = _Parser(
        prog="paintmix",
        description="Predict the colour of mixed paint. For the full-screen studio, run paintmix-tui.",
        epilog=examples([command.EXAMPLES[0] for command in COMMANDS]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"paintmix {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in COMMANDS:
        own = commands.add_parser(
            command.__name__.rpartition(".")[2],
            help=command.HELP,
            description=command.HELP,
            epilog=examples(command.EXAMPLES),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        command.configure(own)
        own.add_argument("--encoding", metavar="NAME", help="of text files, such as cp1250, if it is inferred wrongly")
        own.add_argument("--json", action="store_true", help="print the result as JSON")
        own.set_defaults(run=command.run)
    return parser
