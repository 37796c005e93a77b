"""Parses the command line, runs one command, and turns any failure into one line."""

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
import asyncio
from collections.abc import Sequence
from io import TextIOWrapper
from itertools import pairwise
import os
import sys
from typing import NoReturn, override

from ..errors import InvalidInputError, LinkError, SignError, UnsupportedError
from . import check, discover, doctor, files, screen, settings, show, simulate, status
from .home import release
from .options import DEFAULTS, SECRET_OPTIONS
from .terminal import CommandError, UsageError, note

_FAILED, _MISUSED, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141
_COMMANDS = (show, screen, status, simulate, discover, files, settings, doctor, check)
_EXAMPLES = """\
examples:
  signlink simulate --family cpower
  signlink show --family cpower --host 127.0.0.1 --color green "We are open"
  signlink show --family scl2008 --device /dev/ttyUSB0 --width 128 --height 16 Hello
  signlink show --family cpower --host 127.0.0.1 --resume
  signlink files list --family cpower --host 127.0.0.1
  signlink check --family cpower --host 127.0.0.1

signlink COMMAND --help lists a command's options.
"""


class _Parser(ArgumentParser):
    @override
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def _parse(argv: Sequence[str]) -> Namespace:
    parser = _Parser(
        prog="signlink",
        description="Drive, examine and simulate the controllers of LED signs.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
        suggest_on_error=True,
    )
    parser.add_argument("--version", action="version", version=f"signlink {release()}")
    parser.set_defaults(**DEFAULTS)
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in _COMMANDS:
        module.add_parser(commands)
    try:
        args, unknown = parser.parse_known_args(argv)
    except UsageError as error:
        raise UsageError(_without_secrets(str(error), argv)) from None
    if unknown:
        # The value of a mistyped option may be a password, so only names are told.
        names = [word.partition("=")[0] for word in unknown if word.startswith("--")]
        raise UsageError(
            f"unknown option {names[0]}"
            if names
            else "too many arguments; put text with spaces in quotes"
        )
    return args


def _without_secrets(message: str, argv: Sequence[str]) -> str:
    for option, value in pairwise(argv):
        if option in SECRET_OPTIONS:
            message = message.replace(repr(value), "'***'")
    return message


def _describe(error: Exception) -> str:
    match error:
        case UnsupportedError():
            return f"this controller does not support {error}"
        case LinkError():
            return f"{error}; signlink doctor looks for the cause"
        case OSError(filename=str(name), strerror=str(cause)):
            return f"{name}: {cause}"
        case SignError() | CommandError() | OSError():
            return str(error)
    return f"unexpected {type(error).__name__}: {error}"


async def run(argv: Sequence[str]) -> int:
    """Run one command, and return its exit status."""
    try:
        args = _parse(argv)
        await args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except Exception as error:  # noqa: BLE001 - people get no traceback
        note(f"signlink: {_describe(error)}")
        misused = isinstance(error, UsageError | InvalidInputError)
        return _MISUSED if misused else _FAILED
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line of this process, or the one given."""
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        return asyncio.run(run(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:
        note("signlink: interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes the stream once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        note("signlink: the output was closed")
        return _PIPE_CLOSED
