"""Looks for a card that does not answer, only on the host or the device given."""

from collections.abc import Iterator
from contextlib import aclosing, suppress
from dataclasses import dataclass, replace

from ..errors import ConnectError, NoReplyError, SignError
from ..families import FAMILIES
from ..family import Family
from ..links.tcp import TcpLink
from ..model import ANY_ID_CODE, EVERY_CARD, Connection
from ..scan import BRIEF_SECONDS, scan, why_silent
from .terminal import progress_bar

_PATIENCE = 0.4


@dataclass(frozen=True, slots=True)
class Diagnosis:
    """The likely cause, and where the card does answer if it was found."""

    cause: str
    found: Connection | None = None


async def diagnose(given: Connection, failure: SignError) -> Diagnosis:
    """Try what owners often get wrong, with queries that change nothing."""
    if given.device and isinstance(failure, ConnectError):
        return Diagnosis(
            "the serial port: check its name, your right to use it, and that no "
            "other program has it open"
        )
    brief = replace(given, timeout=min(given.timeout, _PATIENCE), attempts=1)
    found = await _first_answer(brief)
    if found and found.address == EVERY_CARD != given.address:
        found = await _own_address(found) or found
    elif not found and given.device:
        found = await _own_address(brief)
    if not found:
        return Diagnosis(_guess(given, failure))
    found = replace(found, timeout=given.timeout, attempts=given.attempts)
    return Diagnosis(_difference(given, found), found)


def _families(given: Connection) -> list[Family]:
    return sorted(FAMILIES.values(), key=lambda family: family.name != given.family)


def _addressed(place: Connection, family: Family) -> Iterator[Connection]:
    own = place.address if family.name == place.family else family.address
    matters = place.device or "address" in family.network_fields
    for address in (own, family.address, EVERY_CARD) if matters else (own,):
        if address in family.addresses:
            yield replace(place, family=family.name, address=address)


def _on_device(given: Connection) -> Iterator[Connection]:
    for family in _families(given):
        for baudrate in (given.baudrate, family.baudrate, *family.baudrates):
            if baudrate in family.baudrates:
                yield from _addressed(replace(given, baudrate=baudrate), family)


def _on_host(given: Connection) -> Iterator[Connection]:
    for family in _families(given):
        for port in (given.port, family.port):
            place = replace(given, port=port)
            yield from _addressed(place, family)
            if "mac" in family.network_fields:
                yield from _addressed(replace(place, mac=None), family)
            if "id_code" in family.network_fields:
                yield from _addressed(replace(place, id_code=ANY_ID_CODE), family)
    # A serial device server passes the serial framing on over TCP.
    gateway = replace(given, host=None, device=f"socket://{given.host}:{given.port}")
    for family in _families(given):
        yield from _addressed(replace(gateway, baudrate=family.baudrate), family)


async def _first_answer(given: Connection) -> Connection | None:
    places = list(dict.fromkeys((_on_host if given.host else _on_device)(given)))
    shut: set[object] = set()
    with progress_bar("trying other settings") as progress:
        for done, place in enumerate(places):
            progress(done, len(places))
            link = FAMILIES[place.family].network_link if place.host else TcpLink
            door = (link, place.port) if given.host else place.baudrate
            if door in shut:
                continue
            if not (failure := await why_silent(place)):
                return place
            if isinstance(failure, ConnectError):
                shut.add(door)
    return None


async def _own_address(bus: Connection) -> Connection | None:
    bus = replace(bus, timeout=min(bus.timeout, BRIEF_SECONDS))
    addresses = FAMILIES[bus.family].addresses
    with suppress(ConnectError), progress_bar("trying each address") as progress:
        async with aclosing(scan(bus, addresses, progress)) as cards:
            return await anext(cards, None)
    return None


def _difference(given: Connection, found: Connection) -> str:
    family, same_link = FAMILIES[found.family], found.host == given.host
    same_family = found.family == given.family
    address, usual_port = found.address, FAMILIES[given.family].port
    causes = (
        (not same_link, "the framing: this is a serial device server"),
        (not same_family, f"the family: this is {family.title}"),
        (
            found.port != given.port and (same_family or given.port != usual_port),
            f"the port: the controller is on {found.port}",
        ),
        (
            same_link and found.baudrate != given.baudrate,
            f"the baud rate: the controller runs at {found.baudrate}",
        ),
        (
            address != (given.address if same_family else family.address),
            f"the address: the controller answers to {address}",
        ),
        (found.mac != given.mac, "the framing: leave out --mac"),
        (found.id_code != given.id_code, "the ID code: leave out --id-code"),
    )
    return "; ".join(cause for differs, cause in causes if differs) or (
        "an unsteady link: the same settings worked on another try"
    )


def _guess(given: Connection, failure: SignError) -> str:
    if isinstance(failure, ConnectError):
        return (
            "the host or the port: check both on the controller's label or in the "
            "vendor's program, and that this computer is on the controller's subnet"
        )
    if not isinstance(failure, NoReplyError):
        return (
            "another kind of device, or noise: what answers is not a known controller"
        )
    if given.device:
        return (
            "the power or the wiring: try swapping A and B, or TX and RX. An address "
            "and a baud rate that are both wrong look the same"
        )
    secrets = FAMILIES[given.family].network_fields & {"id_code", "mac"}
    hint = ", needs --id-code or --mac" if secrets else ""
    return (
        f"a controller that is off, has another address or port{hint}, or is busy with "
        "another program"
    )
