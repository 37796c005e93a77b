"""`signlink show`."""

from argparse import ArgumentTypeError, Namespace
from pathlib import Path

from ..colors import RED, parse_color
from ..effects import parse_effect
from ..model import Connection, Identity, Panel
from ..render import Renderer
from ..scene import (
    DEFAULT_SPEED,
    MAX_PICTURE_BYTES,
    Align,
    Box,
    Clock,
    Content,
    Fit,
    Motion,
    Picture,
    Region,
    Scene,
    Text,
    VerticalAlign,
)
from . import options
from .home import open_sign, read_limited
from .options import one_of, typed
from .piped_text import read_standard_input
from .terminal import UsageError


def _folder(text: str) -> Path:
    if not (path := Path(text)).is_dir():
        raise ArgumentTypeError(f"{text} is not a folder")
    return path


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    parser = options.add_command(
        commands,
        "show",
        _run,
        "put text or a picture on a sign",
        options.card_options,
        options.panel_options,
    )
    add = parser.add_argument_group("content").add_argument
    add("message", nargs="?", default="", help="the text; - reads standard input")
    add("--title", default="", help="goes before the text")
    add("--icon", help="such as mdi:bell")
    add("--image", type=Path, metavar="FILE", help="goes left of any text")
    add("--clock", action="store_true", help="the controller's own clock")
    add("--resume", action="store_true", help="go back to the stored program")
    add = parser.add_argument_group("style").add_argument
    add("--color", type=typed(parse_color), default=RED, help="a name, or #ff8000")
    add("--effect", type=typed(parse_effect), help="such as scroll_left")
    add("--speed", type=int, default=DEFAULT_SPEED, help="1 (slow) to 10")
    add("--align", **one_of(Align), default=Align.CENTER)
    add("--valign", **one_of(VerticalAlign), default=VerticalAlign.MIDDLE)
    add("--size", type=int, help="a line's height in pixels; default: what fits")
    add("--font", help="a font's name")
    add("--font-folder", type=_folder, metavar="FOLDER", help="holds your own fonts")
    add("--markup", action="store_true", help="obey tags in the text")
    add("--fit", **one_of(Fit), default=Fit.ZOOM, help="how the picture fills")
    add("--dither", action="store_true", help="mix dots for colors that it lacks")


async def _run(args: Namespace) -> None:
    connection = options.connection_of(args)
    contents = await _contents(args)
    if args.resume == bool(contents):
        raise UsageError("give either something to show or --resume")
    if args.resume:
        async with open_sign(connection) as sign:
            await sign.resume()
        return
    motion = Motion(args.effect, args.speed)
    panel = await panel_of(args, connection)
    whole = Box.of(panel)
    boxes = whole.beside() if len(contents) > 1 else (whole,)
    regions = (Region(c, box, motion) for c, box in zip(contents, boxes, strict=True))
    async with open_sign(connection, panel, Renderer(args.font_folder)) as sign:
        await sign.show(Scene(tuple(regions)))


async def _contents(args: Namespace) -> list[Content]:
    contents: list[Content] = []
    if args.image:
        data = await read_limited(args.image, MAX_PICTURE_BYTES)
        contents.append(Picture(data, args.fit, args.dither))
    message = args.message
    if message == "-":
        message = read_standard_input()
    if message or args.title or args.icon:
        if args.clock:
            raise UsageError("give either text or --clock")
        names = ("title", "icon", "markup", "color", "align", "valign", "size", "font")
        contents.append(Text(message, **{name: getattr(args, name) for name in names}))
    elif args.clock:
        contents.append(Clock(color=args.color, size=args.size))
    return contents


async def panel_of(args: Namespace, connection: Connection) -> Panel:
    """Return the panel, asking the card for what the options leave out."""
    told = Identity(model="")
    if None in (args.width, args.height, args.colors):
        async with open_sign(connection) as sign:
            told = await sign.identify()
    width = told.width if args.width is None else args.width
    height = told.height if args.height is None else args.height
    if width is None or height is None:
        raise UsageError(
            "this controller does not tell its size; give --width and --height"
        )
    colors = args.colors or told.colors or options.usual_colors(args.family)
    return Panel(width, height, colors, args.charset)
