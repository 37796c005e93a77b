"""`signlink screen`: what only some cards do with their screen."""

from argparse import Namespace
import asyncio
from io import BytesIO
from pathlib import Path

from ..colors import RED, parse_color
from ..cpower.commands.windows import Pen
from ..cpower.content.layout import fit_font
from ..cpower.driver.sign import CPowerSign
from ..errors import UnsupportedError
from ..scene import Box
from ..scl.driver.console import TextStyle
from ..scl.driver.sign import SclSign
from ..sign import Sign
from . import options
from .home import open_sign, write_whole
from .new_files import new_path
from .options import add_command, card_options, panel_options
from .show import panel_of
from .terminal import say


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    actions = add_command(
        commands,
        "screen",
        None,
        "use a controller's own screen functions",
        card_options,
    ).add_subparsers(metavar="ACTION", required=True)
    summary = "keep what `show` put up through power cuts (C-Power)"
    add_command(actions, "save", _save, summary, card_options)
    add_command(actions, "clear-saved", _clear, "undo `save`", card_options)
    summary = "interrupt the playlist with a message (C-Power)"
    instant = add_command(
        actions, "instant", _instant, summary, card_options, panel_options
    )
    instant.add_argument("--repeats", type=int, default=1, help="0: until replaced")
    summary = "write over what plays, in an installed font (SCL)"
    write = add_command(actions, "write", _write, summary, card_options, panel_options)
    write.add_argument("--font", type=int, default=1, help="its number; default: 1")
    summary = "save what the sign shows as a PNG (newer C-Power)"
    add_command(actions, "shot", _shot, summary, card_options).add_argument(
        "file", nargs="?", type=Path, help="default: a new one here"
    )
    for parser in (instant, write):
        parser.add_argument("message")
        parser.add_argument("--color", type=options.typed(parse_color), default=RED)


def _as[T: Sign](kind: type[T], sign: Sign, function: str) -> T:
    if not isinstance(sign, kind):
        raise UnsupportedError(function)
    return sign


async def _save(args: Namespace) -> None:
    async with open_sign(options.connection_of(args)) as sign:
        await _as(CPowerSign, sign, "saving its screen").save_windows()
    say("Saved the screen in the controller's flash")


async def _clear(args: Namespace) -> None:
    async with open_sign(options.connection_of(args)) as sign:
        await _as(CPowerSign, sign, "saving its screen").clear_saved_windows()
    say("Cleared the saved screen")


async def _shot(args: Namespace) -> None:
    path = await asyncio.to_thread(new_path, args.file, "signlink-screen-", ".png")
    async with open_sign(options.connection_of(args)) as sign:
        image = await sign.screenshot()
    file = BytesIO()
    image.save(file, "PNG")
    await asyncio.to_thread(write_whole, path, file.getvalue())
    say(f"Wrote {path}, {image.width}x{image.height}")


async def _instant(args: Namespace) -> None:
    connection = options.connection_of(args)
    async with open_sign(connection, await panel_of(args, connection)) as sign:
        show = _as(CPowerSign, sign, "instant messages").show_instant_message
        font = fit_font(None, 1, Box.of(sign.panel))
        pen = Pen(font, sign.panel.visible(args.color))
        await show(args.message, args.repeats, pen=pen)


async def _write(args: Namespace) -> None:
    connection = options.connection_of(args)
    async with open_sign(connection, await panel_of(args, connection)) as sign:
        show = _as(SclSign, sign, "writing in an installed font").show_string
        color = sign.panel.visible(args.color)
        style = TextStyle(color=color, font=args.font, two_byte_font=args.font)
        await show(args.message, style=style)
