"""Commands for the card's network settings, and its ID and baud rate."""

from dataclasses import dataclass, field
from ipaddress import IPv4Address
import struct

from ...errors import InvalidInputError, check_range
from ..binary import Reader, pack
from ..frames import ANY_CARD
from .base import QUERY, SET, Code, Command, succeeded

BAUDRATES = (115200, 57600, 38400, 19200, 9600, 4800, 2400)


@dataclass(frozen=True, slots=True)
class Network:
    """Where the card listens."""

    ip: IPv4Address
    gateway: IPv4Address
    netmask: IPv4Address
    port: int
    id_code: int = field(repr=False)


@dataclass(frozen=True, slots=True)
class Serial:
    """The card's ID, and the speed of its serial port."""

    address: int
    baudrate: int


def network() -> Command[Network]:
    """Ask for the network settings."""

    def read(reply: Reader) -> Network:
        *addresses, port, id_code = reply.unpack(">x3IHI")
        ip, gateway, netmask = map(IPv4Address, addresses)
        return Network(ip, gateway, netmask, port, id_code)

    return Command(Code.NETWORK, QUERY, read, public=1)


def set_network(settings: Network) -> Command[None]:
    """Write the network settings."""
    addresses = settings.ip.packed + settings.gateway.packed + settings.netmask.packed
    port = check_range("port", settings.port, 1, 0xFFFF)
    data = SET + addresses + pack("id_code", ">HI", port, settings.id_code)
    return Command(Code.NETWORK, data, succeeded, repeatable=False, public=1)


def serial() -> Command[Serial]:
    """Ask for the card's ID and baud rate."""

    def read(reply: Reader) -> Serial:
        address, index = reply.unpack("xBB")
        if index >= len(BAUDRATES):
            raise reply.error("names an unknown baud rate")
        return Serial(address, BAUDRATES[index])

    return Command(Code.SERIAL, QUERY + bytes(2), read)


def set_serial(settings: Serial) -> Command[None]:
    """Write the card's ID and baud rate."""
    address = check_range("address", settings.address, 1, ANY_CARD - 1)
    if settings.baudrate not in BAUDRATES:
        rates = ", ".join(map(str, BAUDRATES))
        raise InvalidInputError("baudrate", f"the controller runs at {rates}")
    data = SET + struct.pack("BB", address, BAUDRATES.index(settings.baudrate))
    return Command(Code.SERIAL, data, succeeded, repeatable=False)
