"""The description of a card family: one row of the table in `families`."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass

from .colors import Colors
from .errors import InvalidInputError, check_range
from .links.base import Link
from .links.bus import Peer
from .links.serial import SerialLink
from .memory import Memory
from .model import Capabilities, Connection, Found, Panel
from .render import Renderer
from .sign import Sign
from .sim.card import SimulatedCard
from .sim.virtual import VirtualLink


@dataclass(frozen=True, kw_only=True, slots=True)
class Family:
    """All that the rest of the code knows about a kind of card."""

    name: str
    title: str
    manufacturer: str
    capabilities: Capabilities
    colors: tuple[Colors, ...]
    max_width: int
    max_height: int

    port: int
    baudrate: int
    baudrates: tuple[int, ...]
    address: int
    addresses: range
    network_fields: frozenset[str]
    """Which of `address`, `id_code`, `mac` and `password` count on the network."""

    network_link: Callable[[str, int], Link]
    driver: Callable[[Connection, Panel, Peer, Renderer, Memory], Sign]
    simulator: Callable[[Panel], SimulatedCard]
    discover: Callable[[Sequence[str], float], Awaitable[list[Found]]]
    """Probes these hosts or broadcast addresses and listens for so many seconds."""

    def link(self, connection: Connection, panel: Panel) -> Link:
        """Return the way to a card, which is simulated if it has no host or device."""
        if connection.device:
            return SerialLink(connection.device, connection.baudrate or self.baudrate)
        if connection.host:
            return self.network_link(connection.host, connection.port or self.port)
        return VirtualLink(self.simulator(panel))

    def check_panel(self, panel: Panel) -> None:
        """Refuse a panel that this family cannot drive."""
        check_range("width", panel.width, 1, self.max_width)
        check_range("height", panel.height, 1, self.max_height)
        if panel.colors not in self.colors:
            choices = " or ".join(self.colors)
            raise InvalidInputError("colors", f"{self.title} drives {choices} panels")
