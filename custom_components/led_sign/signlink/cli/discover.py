"""`signlink discover`."""

from argparse import ArgumentTypeError, Namespace
import asyncio
from collections.abc import Sequence
import re
from typing import Any

from ..families import FAMILIES, complete
from ..family import Family
from ..hosts import parse_host
from ..links.probe import resolve
from ..model import EVERY_CARD, Connection
from ..report import plain
from ..scan import BRIEF_SECONDS, scan
from . import options
from .terminal import CommandError, UsageError, note, progress_bar, say_json, say_table

BROADCAST = "255.255.255.255"
_LISTEN_SECONDS = 3.0


def _addresses(text: str) -> range:
    if ends := re.fullmatch(r"(\d{1,3})(?:\s*(?:-|\.\.)\s*(\d{1,3}))?", text.strip()):
        first, last = sorted((int(ends[1]), int(ends[2] or ends[1])))
        return range(first, last + 1)
    raise ArgumentTypeError(f"'{text}' is not like 1-10")


def add_parser(commands: options.Commands) -> None:
    """Add the command."""
    add = options.add_command(
        commands,
        "discover",
        _run,
        "find controllers on the network or on a serial bus",
        options.family_option,
        options.json_option,
    ).add_argument
    add(
        "--host",
        action="append",
        dest="hosts",
        metavar="HOST",
        help=f"a host or broadcast address; may be repeated; default: {BROADCAST}",
    )
    add("--device", help="scan this serial bus instead")
    add("--baudrate", type=options.baudrate, help="default: each family's")
    add("--addresses", type=_addresses, default=range(EVERY_CARD), help="such as 1-10")
    add(
        "--timeout",
        type=options.seconds,
        metavar="SECONDS",
        help=f"default: {_LISTEN_SECONDS:g}, or {BRIEF_SECONDS} for each bus address",
    )


async def _run(args: Namespace) -> None:
    if args.hosts and args.device is not None:
        raise UsageError("give either --host or --device")
    families = [args.family] if args.family else list(FAMILIES.values())
    search = _on_network if args.device is None else _on_bus
    found = await search(args, families)
    if args.json:
        say_json(found)
    elif found:
        say_table([list(found[0]), *(list(card.values()) for card in found)])
    else:
        note(
            "No controller answered. Not every controller answers a search: "
            "try signlink doctor."
        )


async def _on_network(
    args: Namespace, families: Sequence[Family]
) -> list[dict[str, Any]]:
    targets = []
    for host, _ in map(parse_host, args.hosts or [BROADCAST]):
        try:
            targets.append(await resolve(host))
        except OSError as error:
            raise CommandError(f"cannot find {host}: {error}") from error
    seconds = args.timeout or _LISTEN_SECONDS
    answers = await asyncio.gather(*(f.discover(targets, seconds) for f in families))
    return [plain(card) for cards in answers for card in cards]


async def _on_bus(args: Namespace, families: Sequence[Family]) -> list[dict[str, Any]]:
    if not args.device:
        raise UsageError("--device is empty")
    buses = [
        Connection(
            family=family.name,
            device=args.device,
            baudrate=args.baudrate,
            timeout=args.timeout or BRIEF_SECONDS,
        )
        for family in families
    ]
    found = []
    for bus in list(map(complete, buses)):
        with progress_bar(f"looking for {FAMILIES[bus.family].title}") as progress:
            found += [
                {"family": c.family, "baudrate": c.baudrate, "address": c.address}
                async for c in scan(bus, args.addresses, progress)
            ]
    return found
