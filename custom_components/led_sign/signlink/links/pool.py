"""Signs on one port share one bus."""

from collections.abc import Hashable
from typing import Protocol

from ..errors import InvalidInputError
from ..model import Connection, Panel
from .base import Link
from .bus import Bus, Peer


class _Family(Protocol):
    def link(self, connection: Connection, panel: Panel) -> Link: ...


class BusPool:
    """The buses in use, by the port that each one opens."""

    def __init__(self) -> None:
        """Start with none."""
        self._buses: dict[Hashable, Bus] = {}

    def join(self, family: _Family, connection: Connection, panel: Panel) -> Peer:
        """Return a place on the connection's bus, which is made if it is new."""
        self._buses = {port: bus for port, bus in self._buses.items() if bus.peers}
        link = family.link(connection, panel)
        bus = self._buses.setdefault(link.place, Bus(link))
        if bus.link.baudrate != link.baudrate:
            raise InvalidInputError(
                "baudrate",
                f"another sign uses {link.name} at {bus.link.baudrate} baud",
            )
        if connection.idle_release is not None:
            bus.idle_release = connection.idle_release
        return Peer(bus, connection.timeout, connection.attempts)
