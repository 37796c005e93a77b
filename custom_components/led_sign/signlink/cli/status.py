"""`signlink status`."""

from argparse import Namespace
from collections.abc import Awaitable

from ..errors import RefusedError, UnsupportedError
from ..report import plain
from . import options
from .home import open_sign
from .terminal import say_json, say_table

_UNITS = {
    "temperature": "°C",
    "temperature_offset": "°C",
    "humidity": "%",
    "free_space": "bytes",
}


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    options.add_command(
        commands,
        "status",
        _run,
        "print what a controller is, and its readings",
        options.card_options,
        options.json_option,
    )


async def _if_told[T](query: Awaitable[T]) -> T | None:
    try:
        return await query
    except RefusedError, UnsupportedError:
        return None


async def _run(args: Namespace) -> None:
    async with open_sign(options.connection_of(args)) as sign:
        facts = plain(await sign.identify()) | plain(await sign.status())
        facts["max_brightness"] = sign.capabilities.max_brightness
        facts["free_space"] = await _if_told(sign.free_space())
        programs = await _if_told(sign.programs())
    del facts["content_lost"]  # It compares with an earlier poll, and there is none.
    if args.json:
        say_json(facts | {"programs": programs})
        return
    facts["programs"] = ", ".join(
        f"{program.number} ({program.name})" if program.name else str(program.number)
        for program in programs or ()
    )
    facts["clock"] = facts["clock"] and facts["clock"].replace("T", " ")
    facts["on_own_playlist"] = {True: "yes", False: "no"}.get(facts["on_own_playlist"])
    say_table(
        (name.replace("_", " "), f"{value} {_UNITS[name]}" if name in _UNITS else value)
        for name, value in facts.items()
        if value not in (None, "")
    )
