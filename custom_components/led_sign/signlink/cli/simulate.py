"""`signlink simulate`."""

from argparse import ArgumentTypeError, Namespace
import asyncio
from dataclasses import replace
import errno
import os
from random import Random
import shutil
import sys

from PIL import Image

from ..errors import check_range
from ..family import Family
from ..model import Connection, Panel
from ..sim.card import SimulatedCard
from ..sim.faults import Fault
from ..sim.quirks import Quirk
from ..sim.servers import NetworkServer, PtyServer, network_server
from ..sim.wire import Line
from . import options
from .terminal import ERASE_TO_END, CommandError, UsageError, say

_FRAME_SECONDS = 0.08
_UNLIT = (28, 28, 28)
_LINES_AROUND = 4
# Switches that only some families' simulators have.
_EXTRAS = ("old_firmware", "mac_framing_only", "password")


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    parser = options.add_command(
        commands,
        "simulate",
        _run,
        "run a simulated controller, and draw its screen",
        options.family_option,
        options.panel_options,
    )
    parser.set_defaults(width=options.USUAL_WIDTH, height=options.USUAL_HEIGHT)
    add = parser.add_argument_group("controller").add_argument
    add("--port", type=int, help="on 127.0.0.1; 0 is any free; default: the family's")
    add("--pty", action="store_true", help="serve on a pseudo-terminal instead")
    add("--address", type=int, help="the controller's ID")
    add("--password", help="the password that it asks for")
    add("--baudrate", type=options.baudrate, help="pace the bytes at this rate")
    add = parser.add_argument_group("faults").add_argument
    add("--fault", action="append", **options.one_of(Fault), help="may be repeated")
    add("--fault-rate", type=int, default=10, metavar="PERCENT", help="default: 10")
    add("--seed", type=int, help="makes the faults repeatable")
    add("--delay", type=options.seconds, metavar="SECONDS", help="before each reply")
    add("--silent", action="store_true", help="never answer")
    add("--echo", action="store_true", help="send back what arrives, as adapters may")
    add("--hang-up", action="store_true", help="close the connection after each reply")
    add("--no-probe", action="store_true", help="no temperature or humidity")
    add("--old-firmware", action="store_true", help="lack the newer commands")
    add(
        "--quirk",
        action="append",
        default=[],
        type=_quirk,
        metavar="COMMAND=HOW",
        help=f"COMMAND may be all; HOW is {', '.join(Quirk)}; may be repeated",
    )
    add("--mac-framing-only", action="store_true", help="ignore other TCP framing")


def _quirk(text: str) -> tuple[str, Quirk]:
    name, _, how = text.lower().replace("-", "_").replace(" ", "").partition("=")
    if how not in Quirk:
        raise ArgumentTypeError(f"'{text}' is not like set_clock=silent")
    return name, Quirk(how)


def _card(args: Namespace, family: Family) -> SimulatedCard:
    colors = args.colors or options.usual_colors(family)
    panel = Panel(args.width, args.height, colors, args.charset)
    family.check_panel(panel)
    card = family.simulator(panel)
    if args.address is not None:
        first, last = family.addresses[0], family.addresses[-1]
        card.address = check_range("address", args.address, first, last)
    for name in _EXTRAS:
        if value := getattr(args, name):
            if not hasattr(card, name):
                raise UsageError(f"{family.title} has no --{name.replace('_', '-')}")
            setattr(card, name, value)
    for name, quirk in args.quirk:
        if name not in (known := ("all", *card.optional_commands)):
            raise UsageError(f"--quirk: {family.title} has {', '.join(known)}")
        names = card.optional_commands if name == "all" else (name,)
        card.quirks.commands |= dict.fromkeys(names, quirk)
    if args.no_probe:
        card.temperature = card.humidity = None
    card.faults.silent, card.faults.delay = args.silent, args.delay or 0.0
    if args.fault:
        rate = check_range("fault-rate", args.fault_rate, 0, 100)
        dice = Random(args.seed)  # noqa: S311 - faults, not secrets
        card.faults.choose = lambda: (
            dice.choice(args.fault) if dice.randrange(100) < rate else None
        )
    return card


async def _run(args: Namespace) -> None:
    family = options.family_of(args)
    card = _card(args, family)
    if args.pty and args.port is not None:
        raise UsageError("give either --port or --pty")
    line = Line(args.baudrate, args.echo, args.hang_up)
    port = family.port if args.port is None else args.port
    server = (
        PtyServer(card, line=line)
        if args.pty
        else network_server(card, line=line, port=check_range("port", port, 0, 0xFFFF))
    )
    try:
        await server.start()
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            raise
        raise CommandError(f"port {port} is in use; --port 0 takes any") from error
    try:
        say(f"Simulating {family.title}; Ctrl-C stops it. Try:")
        say(f"signlink show {_options_for(server, args)} Hello")
        await (_draw_for_ever(card) if sys.stdout.isatty() else asyncio.Future[None]())
    finally:
        await server.stop()


def _options_for(server: PtyServer | NetworkServer, args: Namespace) -> str:
    """Return all that `show` needs to reach this card and to draw for its panel."""
    card, family = server.cards[0], options.family_of(args)
    place, panel = Connection(family=family.name, address=card.address), card.panel
    if isinstance(server, PtyServer):
        rate = args.baudrate if args.baudrate in family.baudrates else None
        place = replace(place, device=server.device, baudrate=rate)
    else:
        mac = getattr(card, "mac", None) if args.mac_framing_only else None
        place = replace(place, host=server.host, port=server.port, mac=mac)
    words = (
        f"{options.options_for(place)} --width {panel.width} --height {panel.height}"
    )
    if args.colors:
        words += f" --colors {panel.colors}"
    if panel.charset != "ascii":
        words += f" --charset {panel.charset}"
    return f"{words} --password PASSWORD" if args.password and place.host else words


async def _draw_for_ever(card: SimulatedCard) -> None:
    clock = asyncio.get_running_loop().time
    requests, windows, since = card.requests, card.windows, clock()
    drawn: list[str] = []
    while True:
        if requests != card.requests:
            requests = card.requests
            if windows != (latest := card.windows):
                windows, since = latest, clock()
        # On the loop, since a thread would see the card in the middle of a command.
        lines = _lines(card.screen(clock() - since), shutil.get_terminal_size())
        lines.append(f"{requests} requests, {card.flash_writes} flash writes")
        if lines != drawn:
            back_up = f"\x1b[{len(drawn)}F" if drawn else ""
            sys.stdout.write(back_up + "".join(f"{x}{ERASE_TO_END}\n" for x in lines))
            sys.stdout.flush()
            drawn = lines
        await asyncio.sleep(_FRAME_SECONDS)


def _lines(screen: Image.Image, room: os.terminal_size) -> list[str]:
    """Return as much of the screen as fits, two LEDs to a character."""
    width = min(screen.width, room.columns - 1)
    rows = min((screen.height + 1) // 2, max(1, room.lines - _LINES_AROUND))
    data = screen.crop((0, 0, width, 2 * rows)).tobytes()

    def led(x: int, y: int) -> str:
        start = 3 * (y * width + x)
        color = data[start : start + 3]
        return ";".join(map(str, color if any(color) else _UNLIT))

    return [
        "".join(
            f"\x1b[38;2;{led(x, y)};48;2;{led(x, y + 1)}m\N{UPPER HALF BLOCK}"
            for x in range(width)
        )
        + "\x1b[0m"
        for y in range(0, 2 * rows, 2)
    ]
