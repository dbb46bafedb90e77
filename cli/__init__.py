"""The `paintmix` command. Each subcommand is a module with `HELP`, `EXAMPLES`, `configure` and `run`."""

from __future__ import annotations

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from paintmix import PaintmixError, PaintmixWarning, __version__
from paintmix.names import plain

from . import calibrate, chart, mix, paints, recipe

_COMMANDS = (mix, paints, recipe, chart, calibrate)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PaintmixError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. The status is 2 for a user's mistake."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PaintmixWarning)
            parser = _parser()
            arguments = parser.parse_args(argv)
            if "run" in arguments:
                arguments.run(arguments)
            else:
                parser.print_help()
        sys.stdout.flush()
        for note in dict.fromkeys(str(each.message) for each in caught if each.category is PaintmixWarning):
            print(f"paintmix: note: {plain(note)}", file=sys.stderr)
        return 0
    except PaintmixError as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        return _fail("there is not enough memory. Close other programs, or give a smaller input.")
    except OSError as error:
        # Python flushes once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141 if isinstance(error, BrokenPipeError) else _fail(f"{error.strerror or error}.")


def _fail(message: str) -> int:
    print(f"paintmix: error: {plain(message)}", file=sys.stderr)
    return 2


def _parser() -> argparse.ArgumentParser:
    def examples(lines: Sequence[str]) -> str:
        return "examples:\n" + "\n".join(f"  {line}" for line in lines)

    parser = _Parser(
        prog="paintmix",
        description="Predict the colour of mixed paint. For the full-screen studio, run paintmix-tui.",
        epilog=examples([command.EXAMPLES[0] for command in _COMMANDS]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"paintmix {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in _COMMANDS:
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
