"""The options that several commands share, and the values they stand for."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Awaitable, Callable
from contextlib import suppress
from enum import StrEnum
import os
import re
import shlex
from typing import Any, Protocol

from ..colors import Colors
from ..errors import InvalidInputError
from ..families import FAMILIES, complete, get_family
from ..family import Family
from ..hosts import parse_host
from ..links.serial import SerialLink
from ..model import (
    ANY_ID_CODE,
    Connection,
    Panel,
    parse_charset,
    parse_id_code,
    parse_mac,
)
from .terminal import UsageError

PASSWORD_VARIABLE = "SIGNLINK_PASSWORD"  # noqa: S105 - the name, not the password
SECRET_OPTIONS = ("--password", "--id-code")
USUAL_WIDTH, USUAL_HEIGHT = 64, 16
_LONGEST_WAIT = 600

# Held by the top parser, so that these may come before or after a command's action.
DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(("family", "host", "port", "device", "baudrate", "address")),
    **dict.fromkeys(("mac", "id_code", "password", "timeout")),
    "json": False,
}


class Commands(Protocol):
    """What `add_subparsers` returns."""

    def add_parser(self, name: str, **kwargs: Any) -> ArgumentParser:  # noqa: ANN401 - argparse's
        """Add one command."""


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[Namespace], Awaitable[None]] | None,
    summary: str,
    *shared: Callable[[ArgumentParser], None],
) -> ArgumentParser:
    """Add a command with some of the shared options."""
    parser = commands.add_parser(
        name, help=summary, description=f"signlink: {summary}.", allow_abbrev=False
    )
    parser.set_defaults(run=run)
    for add in shared:
        add(parser)
    return parser


def typed[T](parse: Callable[[str], T]) -> Callable[[str], T]:
    """Make an argument's type of a library function, keeping the reason it gives."""

    def read(text: str) -> T:
        try:
            return parse(text)
        except InvalidInputError as error:
            raise ArgumentTypeError(error.reason) from error

    return read


def one_of(kind: type[StrEnum]) -> dict[str, Any]:
    """Return the keywords of an argument that takes a member, in any letter case."""

    def read(text: str) -> StrEnum | str:
        name = re.sub(r"[\s-]+", "_", text.strip().lower()).replace("centre", "center")
        return kind(name) if name in kind else name

    return {"type": read, "choices": [member.value for member in kind]}


def seconds(text: str) -> float:
    """Read a time to wait."""
    with suppress(ValueError):
        value = float(text.strip().removesuffix("s").replace(",", "."))
        if 0 < value <= _LONGEST_WAIT:
            return value
    raise ArgumentTypeError(f"give seconds, above 0 and at most {_LONGEST_WAIT}")


def baudrate(text: str) -> int:
    """Read a baud rate, which the family checks further."""
    if re.fullmatch(r"[1-9][0-9]{0,6}", text.strip()):
        return int(text)
    raise ArgumentTypeError(f"'{text}' is not a rate such as 9600")


def family_option(parser: ArgumentParser) -> None:
    """Add `--family`."""
    parser.add_argument(
        "--family", type=typed(get_family), default=SUPPRESS, help=", ".join(FAMILIES)
    )


def card_options(parser: ArgumentParser) -> None:
    """Add the options that say where a card is."""
    family_option(parser)
    add = parser.add_argument_group(
        "controller", argument_default=SUPPRESS
    ).add_argument
    add("--host", help="name or IP address, for a controller on the network")
    add("--port", type=int, help="default: the family's")
    add("--device", help="serial port, or a URL such as socket://HOST:PORT")
    add("--baudrate", type=baudrate, help="default: the family's")
    add("--address", type=int, help="the controller's ID; default: the family's")
    add("--mac", type=typed(parse_mac), help="forces MAC framing")
    add("--id-code", help="the network ID code")
    add("--password", help=f"better: set {PASSWORD_VARIABLE}")
    add("--timeout", type=seconds, metavar="SECONDS", help="for each reply; default: 1")


def panel_options(parser: ArgumentParser) -> None:
    """Add the options that describe the LEDs."""
    add = parser.add_argument_group("panel").add_argument
    add("--width", type=int, help="in pixels")
    add("--height", type=int, help="in pixels")
    add("--colors", **one_of(Colors), help="the LEDs in each pixel")
    add(
        "--charset",
        type=typed(parse_charset),
        default="ascii",
        help="the code page of the controller's font; default: ascii",
    )


def json_option(parser: ArgumentParser) -> None:
    """Add `--json`."""
    parser.add_argument(
        "--json", action="store_true", default=SUPPRESS, help="print JSON"
    )


def yes_option(parser: ArgumentParser) -> None:
    """Add `--yes`."""
    parser.add_argument("-y", "--yes", action="store_true", help="do not ask")


def family_of(args: Namespace) -> Family:
    """Return the family that was named."""
    family: Family | None = args.family
    if not family:
        raise UsageError(f"give --family: {', '.join(FAMILIES)}")
    return family


def connection_of(args: Namespace) -> Connection:
    """Return where the card is, with the family's defaults filled in."""
    family = family_of(args)
    host, port = parse_host(args.host) if args.host else ("", None)
    if bool(host) == bool(args.device):
        raise UsageError("give either --host or --device")
    if None not in (port, args.port) and port != args.port:
        raise UsageError(f"--host has the port {port}, and --port is {args.port}")
    try:
        id_code = parse_id_code(args.id_code) if args.id_code else ANY_ID_CODE
    except InvalidInputError:
        raise UsageError("--id-code is like FFFFFFFF or 255.255.255.255") from None
    return complete(
        Connection(
            family=family.name,
            host=host or None,
            port=args.port if port is None else port,
            device=args.device or None,
            baudrate=args.baudrate,
            address=args.address,
            id_code=id_code,
            mac=args.mac,
            password=args.password or os.environ.get(PASSWORD_VARIABLE, ""),
            timeout=args.timeout or 1.0,
        )
    )


def options_for(connection: Connection) -> str:
    """Return the options that reach a card, without its secrets."""
    names = ["family"]
    names += ["host", "port", "mac"] if connection.host else ["device", "baudrate"]
    if connection.device or "address" in FAMILIES[connection.family].network_fields:
        names.append("address")
    values = {name: getattr(connection, name) for name in names}
    if connection.device:
        values["device"] = SerialLink(connection.device, 0).name
    return " ".join(
        f"--{name} {shlex.quote(str(value))}"
        for name, value in values.items()
        if value is not None
    )


def usual_colors(family: Family) -> Colors:
    """Return what to assume of a panel whose card does not tell."""
    return Colors.RED_GREEN if Colors.RED_GREEN in family.colors else family.colors[0]


def usual_panel(family: Family) -> Panel:
    """Return a panel for the commands that draw nothing."""
    return Panel(USUAL_WIDTH, USUAL_HEIGHT, usual_colors(family))
