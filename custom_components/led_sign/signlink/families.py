"""The table of card families, and the way from a connection to its driver."""

from dataclasses import replace

from .cpower.family import CPOWER
from .errors import InvalidInputError, check_range
from .family import Family
from .links.pool import BusPool
from .memory import Memory
from .model import Connection, Panel
from .render import Renderer
from .scl.family import SCL2008, SUPERCOMM
from .sign import Sign

FAMILIES = {family.name: family for family in (CPOWER, SCL2008, SUPERCOMM)}


def get_family(name: str) -> Family:
    """Return a family by its name, in any letter case."""
    if family := FAMILIES.get(name.strip().lower().replace("-", "")):
        return family
    raise InvalidInputError("family", f"'{name}' is not one of {', '.join(FAMILIES)}")


def complete(connection: Connection) -> Connection:
    """Fill in the family's defaults, and refuse values that it does not have."""
    family = get_family(connection.family)
    port = family.port if connection.port is None else connection.port
    address = family.address if connection.address is None else connection.address
    baudrate = connection.baudrate or family.baudrate
    if connection.host and connection.device:
        raise InvalidInputError("device", "give a host or a device, not both")
    if connection.device and baudrate not in family.baudrates:
        rates = ", ".join(map(str, family.baudrates))
        raise InvalidInputError("baudrate", f"{family.title} runs at {rates}")
    return replace(
        connection,
        family=family.name,
        port=check_range("port", port, 1, 0xFFFF),
        baudrate=baudrate,
        address=check_range(
            "address", address, family.addresses[0], family.addresses[-1]
        ),
    )


def create_sign(
    connection: Connection,
    panel: Panel,
    *,
    buses: BusPool | None = None,
    renderer: Renderer | None = None,
    memory: Memory | None = None,
) -> Sign:
    """Return a card's driver. Signs made with one `buses` share their ports."""
    connection = complete(connection)
    family = FAMILIES[connection.family]
    family.check_panel(panel)
    peer = (buses or BusPool()).join(family, connection, panel)
    return family.driver(
        connection, panel, peer, renderer or Renderer(), memory or Memory()
    )
