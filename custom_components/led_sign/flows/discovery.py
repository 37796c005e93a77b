"""Talks to cards that are not set up yet. Nothing here changes a card."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass, field, replace

from homeassistant.components import network
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..board.drivers import async_create_sign, async_get_buses
from ..signlink.families import FAMILIES
from ..signlink.model import Connection, Found, Identity
from ..signlink.scan import BRIEF_SECONDS, scan
from . import existing_signs
from .form import FormError
from .panel import USUAL_PANEL

SEARCH_SECONDS = 3.0


@dataclass(slots=True)
class SearchResult:
    """The cards that are new, and the names of the signs that had moved."""

    new: list[Found] = field(default_factory=list)
    moved: list[str] = field(default_factory=list)


@asynccontextmanager
async def async_port(
    hass: HomeAssistant, connection: Connection, own: ConfigEntry | None
) -> AsyncIterator[tuple[Connection, list[ConfigEntry]]]:
    """Yield a connection that can be opened now, and the other signs on its port.

    `own` is the sign being reconfigured. It is unloaded for that long if it holds
    the port in a way that cannot be shared, such as at another baud rate.
    """
    on_port = await existing_signs.async_entries_on_port(hass, connection)
    others = [entry for entry in on_port if entry is not own]
    new = await existing_signs.async_lasting(hass, connection, others)
    if (
        not own
        or own not in on_port
        or _link(existing_signs.connection_of(own)) == _link(new)
    ):
        yield new, others
        return
    try:
        await hass.config_entries.async_unload(own.entry_id)
        yield new, others
    finally:
        hass.config_entries.async_schedule_reload(own.entry_id)


def _link(connection: Connection) -> object:
    return connection.host, connection.device, connection.baudrate


async def async_identify(hass: HomeAssistant, connection: Connection) -> Identity:
    """Ask a card what it is."""
    async with await async_create_sign(hass, connection, USUAL_PANEL) as sign:
        return await sign.identify()


async def async_search(hass: HomeAssistant) -> SearchResult:
    """Send every family's probe to Home Assistant's networks."""
    addresses = await network.async_get_ipv4_broadcast_addresses(hass)
    targets = sorted(map(str, addresses))
    answers = await asyncio.gather(
        *(family.discover(targets, SEARCH_SECONDS) for family in FAMILIES.values())
    )
    result = SearchResult()
    for card in dict.fromkeys(card for cards in answers for card in cards):
        place = Connection(family=card.family, host=card.host, port=card.port)
        if card.mac and existing_signs.async_entries_with_mac(hass, card.mac):
            result.moved += await existing_signs.async_follow_move(
                hass, card.mac, card.host
            )
        elif not await existing_signs.async_entries_on_port(hass, place):
            result.new.append(card)
    return result


async def async_scan(
    hass: HomeAssistant,
    connection: Connection,
    own: ConfigEntry | None,
    report: Callable[[float], None],
) -> list[int]:
    """Return the new addresses that answer on a bus, reporting the share done."""
    brief = replace(connection, timeout=BRIEF_SECONDS)
    async with async_port(hass, brief, own) as (usable, others):
        taken = {existing_signs.connection_of(entry).address for entry in others}
        free = [a for a in FAMILIES[usable.family].addresses if a not in taken]
        cards = scan(
            usable,
            free,
            lambda done, total: report(done / total),
            async_get_buses(hass),
        )
        found = [card.address async for card in cards if card.address is not None]
    if not found:
        raise FormError("nothing_on_bus")
    return found
