"""Signs on one port share one bus."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from ..errors import InvalidInputError
from ..model import Connection, Panel
from ..sim.virtual import VirtualLink
from .base import Link
from .bus import Bus, Peer
from .serial import SerialLink

if TYPE_CHECKING:
    from ..family import Family


class BusPool:
    """The buses in use, by the port that each one opens."""

    def __init__(self) -> None:
        """Start with none."""
        self._buses: dict[Hashable, Bus] = {}

    def join(self, family: Family, connection: Connection, panel: Panel) -> Peer:
        """Return a place on the connection's bus, which is made if it is new."""
        self._buses = {port: bus for port, bus in self._buses.items() if bus.peers}
        link: Link
        port: Hashable
        if connection.device:
            link = SerialLink(connection.device, connection.baudrate or family.baudrate)
            port = connection.device
        elif connection.host:
            link = family.network_link(connection.host, connection.port or family.port)
            port = (type(link), link.name)
        else:
            link = port = VirtualLink(family.simulator(panel))
        bus = self._buses.setdefault(port, Bus(link))
        if bus.link.baudrate != link.baudrate:
            raise InvalidInputError(
                "baudrate",
                f"another sign uses {link.name} at {bus.link.baudrate} baud",
            )
        if connection.idle_release is not None:
            bus.idle_release = connection.idle_release
        return Peer(bus, connection.timeout, connection.attempts)
