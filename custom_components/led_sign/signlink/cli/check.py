"""`signlink check`."""

from argparse import Namespace
import asyncio
from contextlib import suppress
import sys

from ..check import Check, Question
from ..errors import SignError
from . import options
from .home import open_sign, release, write_json
from .new_files import report_option, report_path
from .show import panel_of
from .terminal import UsageError, note, read_line, say


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    options.add_command(
        commands,
        "check",
        _run,
        "show tests on a sign, ask what you see, and write a report",
        options.card_options,
        options.panel_options,
        report_option,
    )


async def _run(args: Namespace) -> None:
    connection = options.connection_of(args)
    if not sys.stdin.isatty():
        raise UsageError("this asks questions, so it needs a terminal")
    path = await asyncio.to_thread(report_path, args.report)
    async with open_sign(connection, await panel_of(args, connection)) as sign:
        check = await Check.begin(sign)
        note("Look at the sign. Enter skips a question, and Ctrl-C stops.")
        try:
            await check.run(_ask)
        finally:
            with suppress(SignError):
                await sign.resume()
        report = await check.report()
    await asyncio.to_thread(write_json, path, report | {"signlink": release()})
    if panel := check.correction:
        size = f"--width {panel.width} --height {panel.height}"
        if check.size_is_wrong and (panel.width, panel.height) == (
            sign.panel.width,
            sign.panel.height,
        ):
            say("The size is wrong. Count the LEDs: the frame had a tick at every 8.")
            size = "--width WIDTH --height HEIGHT"
        say(f"Use: {size} --colors {panel.colors}")
    say(f"Wrote {path}")


async def _ask(question: Question) -> str | None:
    choices = "/".join(question.answers)
    prompt = f"{question.number}/{question.total} {question.text} [{choices}]"
    while typed := (await read_line(prompt)).strip().lower():
        typed = "_".join(typed.replace("-", " ").split())
        fitting = [answer for answer in question.answers if answer.startswith(typed)]
        if typed in fitting or len(fitting) == 1:
            return min(fitting, key=len)
        note(f"Type one of {', '.join(question.answers)}.")
    return None
