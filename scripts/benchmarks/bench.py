"""One Home Assistant, and the simulated signs that a measurement adds to it."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
import socket
from tempfile import TemporaryDirectory
from typing import Any

from homeassistant.core import HomeAssistant

from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.sim.card import SimulatedCard
from custom_components.led_sign.signlink.sim.servers import (
    NetworkServer,
    PtyServer,
    network_server,
)
from custom_components.led_sign.signlink.sim.wire import Line
from scripts.home import DOMAIN, async_add_sign, async_boot, listen_on
from scripts.home.isolation import LOOPBACK

PANEL = Panel(128, 16, Colors.RED_GREEN)
_CONFIGURATION = """
homeassistant:
  allowlist_external_dirs: [{folder}]
logger:
  default: critical
  logs:
    custom_components: warning
"""

type AnyServer = NetworkServer | PtyServer


@dataclass(frozen=True)
class Row:
    """One line of the result. `met` is None where there is no target."""

    work: str
    measured: str
    floor: str = ""
    target: str = ""
    met: bool | None = None


def message(number: int) -> str:
    """Return 38 characters that differ from those of the number before."""
    return f"Car park level 2 has {number % 100_000:05} free spaces"


def style_of(family: str) -> dict[str, str]:
    """Return the fields that keep C-Power's text in the card's font.

    Without them it draws a `message` small, so that it need not scroll.
    """
    return {"font": "0"} if family == "cpower" else {}


def milliseconds(seconds: float) -> str:
    """Return a time as the table gives it."""
    return f"{seconds * 1000:.2f} ms"


def new_card(
    family: str, address: int | None = None, panel: Panel = PANEL
) -> SimulatedCard:
    """Return a simulated card."""
    card = FAMILIES[family].simulator(panel)
    card.address = address or card.address
    return card


class Bench:
    """Adds signs through the config flow, and calls their actions."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with no sign."""
        self.hass = hass
        self._servers = AsyncExitStack()
        self._numbers = count(1)

    async def serve(self, *cards: SimulatedCard, baudrate: int | None) -> AnyServer:
        """Put cards on a paced pseudo-terminal, or one on an unpaced loopback port."""
        server: AnyServer = (
            PtyServer(*cards, line=Line(baudrate))
            if baudrate
            else network_server(cards[0])
        )
        await self._servers.enter_async_context(server)
        return server

    async def add(self, family: str, server: AnyServer, card: int = 0) -> LedSign:
        """Add one of a server's cards, and wait until it is quiet."""
        if isinstance(server, PtyServer):
            place: dict[str, Any] = {
                "device": server.device,
                "baudrate": str(server.line.baudrate),
                "address": server.cards[card].address,
            }
        else:
            place = {"port": server.port}
        led = await self.add_at({"family": family, **place}, server.cards[card].panel)
        while led.programs.flash.programs is None:  # noqa: ASYNC110 - nothing announces it
            await asyncio.sleep(0.05)
        return led

    async def add_unpolled(self, family: str, server: AnyServer) -> LedSign:
        """Add a card whose polls must not count among the frames."""
        led = await self.add(family, server)
        led.coordinator.update_interval = None
        await led.coordinator.async_refresh()
        return led

    async def add_at(self, place: Mapping[str, Any], panel: Panel = PANEL) -> LedSign:
        """Add the card at a place."""
        size = {"width": panel.width, "height": panel.height}
        name = f"Sign {next(self._numbers)}"
        form = {"name": name, "colors": panel.colors.value, **size}
        led: LedSign = (await async_add_sign(self.hass, place, form)).runtime_data
        return led

    async def call(self, led: LedSign, action: str, **data: object) -> None:
        """Call an action, and wait for its end."""
        data["device_id"] = led.device_id
        await self.hass.services.async_call(DOMAIN, action, data, blocking=True)

    async def show(self, led: LedSign, text: str, **data: object) -> None:
        """Show a message, and fail unless the card acknowledged it."""
        fields = {"device_id": led.device_id, "message": text, "key": "value", **data}
        response: Any = await self.hass.services.async_call(
            DOMAIN, "show", fields, blocking=True, return_response=True
        )
        if (status := response[led.device_id]["status"]) != "shown":
            raise RuntimeError(f"a message is {status}")

    async def clear(self) -> None:
        """Remove every sign and server."""
        for entry in self.hass.config_entries.async_entries(DOMAIN):
            await self.hass.config_entries.async_remove(entry.entry_id)
        await self._servers.aclose()


def _configure(folder: Path) -> None:
    (folder / "configuration.yaml").write_text(_CONFIGURATION.format(folder=folder))
    with socket.create_server((LOOPBACK, 0)) as probe:
        listen_on(folder, probe.getsockname()[1])


@asynccontextmanager
async def running_bench() -> AsyncIterator[Bench]:
    """Run Home Assistant in a folder that is deleted afterwards."""
    with TemporaryDirectory(prefix="led-sign-benchmark-") as folder:
        _configure(Path(folder))
        hass = await async_boot(Path(folder))
        await hass.async_start()
        bench = Bench(hass)
        try:
            yield bench
        finally:
            await bench.clear()
            await hass.async_stop()
