"""What the commands print and ask. Data goes to stdout, and the rest to stderr."""

import asyncio
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
import json
import shutil
import signal
import sys
from threading import Thread

from ..model import Progress
from ..report import plain

ERASE_TO_END = "\x1b[K"
_BAR_WIDTH = 24


class CommandError(Exception):
    """A command cannot go on. The message says why."""


class UsageError(CommandError):
    """The command line is wrong."""


def _printable(text: str) -> str:
    """Keep a name that a card reports from steering the terminal."""
    return "".join(char if char.isprintable() else "?" for char in text)


def say(line: str) -> None:
    """Print a line of the result."""
    sys.stdout.write(f"{_printable(line)}\n")
    sys.stdout.flush()


def note(line: str) -> None:
    """Print a line that is not part of the result."""
    sys.stderr.write(f"{_printable(line)}\n")


def say_json(value: object) -> None:
    """Print data for another program."""
    sys.stdout.write(f"{json.dumps(plain(value), indent=2)}\n")


def say_table(rows: Iterable[Sequence[object]]) -> None:
    """Print rows in columns."""
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        say("  ".join(map(str.ljust, row, widths, strict=True)).rstrip())


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return "-" if value is None else str(value)


async def read_line(prompt: str) -> str:
    """Return what is typed. Ctrl-C cancels the caller, which can then tidy up."""
    sys.stderr.write(f"{_printable(prompt)} ")
    sys.stderr.flush()
    line = Future[str]()
    line.set_running_or_notify_cancel()
    # A daemon, or the process would wait for the line before it ends.
    Thread(target=lambda: line.set_result(sys.stdin.readline()), daemon=True).start()
    if typed := await asyncio.wrap_future(line):
        return typed
    raise CommandError("the input ended")


def confirm(question: str, *, yes: bool) -> None:
    """Go on only with `--yes`, or with a yes that is typed at a terminal."""
    if yes:
        return
    if not sys.stdin.isatty():
        raise UsageError(f"{question} Add --yes to confirm.")
    # asyncio's own handler would leave Ctrl-C waiting for the line to end.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        sys.stderr.write(f"{_printable(question)} [y/N] ")
        sys.stderr.flush()
        answer = sys.stdin.readline()
    finally:
        signal.signal(signal.SIGINT, handler)
    if answer.strip().lower() not in ("y", "yes"):
        raise CommandError("nothing was changed")


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Yield a function that draws progress, if stderr is a terminal."""
    visible, drawn = sys.stderr.isatty(), ""

    def draw(done: int, total: int) -> None:
        nonlocal drawn
        share = min(done / total, 1) if total else 1
        bar = "#" * int(share * _BAR_WIDTH)
        line = f"[{bar:.<{_BAR_WIDTH}}] {share:4.0%} {_printable(label)}"
        if visible and line != drawn:
            drawn = line
            room = shutil.get_terminal_size().columns - 1
            sys.stderr.write(f"\r{line[:room]}{ERASE_TO_END}")
            sys.stderr.flush()

    try:
        yield draw
    finally:
        if drawn:
            sys.stderr.write(f"\r{ERASE_TO_END}")
            sys.stderr.flush()
