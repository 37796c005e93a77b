"""The card's settings as plain values that can be saved, typed and written back."""

from collections.abc import Callable
from dataclasses import asdict, replace
from ipaddress import IPv4Address
import re
from typing import Any

from ...errors import InvalidInputError, UnsupportedError
from ...model import parse_id_code
from ...sign import Settings
from ..commands import card, scan, settings
from .channel import Channel

GROUPS = ("network", "serial", "scan")


def _number(name: str, value: str | int) -> int:
    text = str(value).strip().lower()
    if not re.fullmatch(r"[0-9]{1,10}|0x[0-9a-f]{1,8}", text):
        raise InvalidInputError(name, f"'{value}' is not a whole number")
    return int(text, 16 if text.startswith("0x") else 10)


def _address(name: str, value: str | int) -> IPv4Address:
    # Labels and the vendor's program pad the numbers with zeros.
    text = re.sub(r"\b0+(?=\d)", "", str(value).strip())
    try:
        address = IPv4Address(text)
    except ValueError:
        raise InvalidInputError(name, f"'{value}' is not like 192.168.1.222") from None
    if name == "netmask" and not re.fullmatch("1+0*", f"{int(address):032b}"):
        raise InvalidInputError(name, f"'{value}' is not like 255.255.255.0")
    if name == "ip" and (
        address.is_multicast or address.is_reserved or address.is_unspecified
    ):
        raise InvalidInputError(name, f"no controller can be reached at {address}")
    return address


def _id_code(_: str, value: str | int) -> int:
    return value if isinstance(value, int) else parse_id_code(value)


_READERS: dict[str, dict[str, Callable[[str, str | int], Any]]] = {
    "network": {
        "ip": _address,
        "gateway": _address,
        "netmask": _address,
        "port": _number,
        "id_code": _id_code,
    },
    "serial": {"address": _number, "baudrate": _number},
    "scan": dict.fromkeys(scan.PARAMETERS, _number),
}


def _group(name: str) -> str:
    if (group := name.strip().lower()) not in GROUPS:
        raise InvalidInputError("group", f"'{name}' is not one of {', '.join(GROUPS)}")
    return group


async def read(channel: Channel, group: str) -> Settings:
    """Return a group's values."""
    match _group(group):
        case "network":
            network = await channel.run(settings.network())
            return {
                "ip": str(network.ip),
                "gateway": str(network.gateway),
                "netmask": str(network.netmask),
                "port": network.port,
                "id_code": str(IPv4Address(network.id_code)),
            }
        case "serial":
            return asdict(await channel.run(settings.serial()))
        case _:
            model = await _model(channel)
            return dict(scan.values(await channel.run(scan.read_block()), model))


async def write(channel: Channel, group: str, changes: Settings) -> None:
    """Change the named values of a group, unless the card has them already."""
    readers = _READERS[group := _group(group)]
    values = {}
    for typed, value in changes.items():
        name = re.sub(r"[ -]", "_", typed.strip().lower())
        if name not in readers:
            raise InvalidInputError(typed, f"{group} has only {', '.join(readers)}")
        values[name] = readers[name](name, value)
    if group == "network":
        network = await channel.run(settings.network())
        if (new_network := replace(network, **values)) != network:
            await channel.run(settings.set_network(new_network))
    elif group == "serial":
        serial = await channel.run(settings.serial())
        if (new_serial := replace(serial, **values)) != serial:
            await channel.run(settings.set_serial(new_serial))
    else:
        await _write_scan(channel, values)


async def _write_scan(channel: Channel, values: dict[str, int]) -> None:
    model = await _model(channel)
    block = await channel.run(scan.read_block())
    current = scan.values(block, model)
    if changes := {name: v for name, v in values.items() if current.get(name) != v}:
        await channel.run(scan.write_block(scan.changed(block, model, changes)))


async def _model(channel: Channel) -> int:
    card_type = (await channel.run(card.version())).card_type
    if card_type not in card.MODELS:
        raise UnsupportedError(
            f"scan parameters of a known layout (it is type {card_type:#04x})"
        )
    return card.MODELS[card_type]
