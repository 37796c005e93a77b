"""Recognises the signs that are already set up, however their place is spelled."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
import os
from urllib.parse import urlsplit

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..const import DOMAIN
from ..settings import connection_from
from ..signlink.families import FAMILIES, complete
from ..signlink.links.probe import resolve
from ..signlink.model import EVERY_CARD, Connection


def connection_of(entry: ConfigEntry) -> Connection:
    """Return where an entry's card is, with the defaults filled in."""
    return complete(connection_from(entry.data))


def unique_id_of(connection: Connection, mac: str | None) -> str | None:
    """Return a card's lasting identity. Cards behind one adapter share its MAC."""
    if not mac or not connection.host:
        return None
    usual = connection.address == FAMILIES[connection.family].address
    return dr.format_mac(mac) + ("" if usual else f"-{connection.address}")


def _entries(hass: HomeAssistant) -> list[ConfigEntry]:
    return hass.config_entries.async_entries(DOMAIN, include_ignore=False)


async def _async_address_of(host: str) -> str:
    try:
        return await resolve(host)
    except OSError:
        return host.lower()


async def _async_port_of(hass: HomeAssistant, connection: Connection) -> object:
    """Return a value that is equal for all spellings of one port."""
    if connection.host:
        return await _async_address_of(connection.host), connection.port
    if not (device := connection.device):
        return object()
    with suppress(ValueError):
        if (url := urlsplit(device)).hostname and url.port:
            return await _async_address_of(url.hostname), url.port, url.query
    return await hass.async_add_executor_job(os.path.realpath, device)


async def async_entries_on_port(
    hass: HomeAssistant, connection: Connection
) -> list[ConfigEntry]:
    """Return the signs on the same serial port, or at the same host and port."""
    entries = _entries(hass)
    own, *ports = await asyncio.gather(
        *(_async_port_of(hass, c) for c in (connection, *map(connection_of, entries)))
    )
    return [entry for entry, port in zip(entries, ports, strict=True) if port == own]


def same_address(entry: ConfigEntry, connection: Connection) -> bool:
    """Return whether a sign on the same port is this connection's card."""
    addresses = {connection_of(entry).address, connection.address}
    return len(addresses) == 1 or EVERY_CARD in addresses


async def async_lasting(
    hass: HomeAssistant, connection: Connection, neighbours: list[ConfigEntry]
) -> Connection:
    """Spell a port as its other signs do, to share it, or else by a stable path."""
    if neighbours:
        theirs = connection_of(neighbours[0])
        return replace(connection, host=theirs.host, device=theirs.device)
    if (device := connection.device) and device.startswith("/dev/"):
        with suppress(OSError):
            device = await hass.async_add_executor_job(usb.get_serial_by_id, device)
    return replace(connection, device=device)


@callback
def async_entries_with_mac(hass: HomeAssistant, mac: str) -> list[ConfigEntry]:
    """Return the signs on the network that are known by a MAC address."""
    mac = dr.format_mac(mac)
    devices = dr.async_get(hass)
    return [
        entry
        for entry in _entries(hass)
        if CONF_HOST in entry.data
        and (
            (entry.unique_id or "").startswith(mac)
            or dr.format_mac(entry.data.get(CONF_MAC, "")) == mac
            or devices.async_get_devices(
                connections={(dr.CONNECTION_NETWORK_MAC, mac)},
                config_entry_id=entry.entry_id,
            )
        )
    ]


async def async_follow_move(hass: HomeAssistant, mac: str, host: str) -> list[str]:
    """Point the signs with a MAC at its new address. Returns their names."""
    moved = []
    address = await _async_address_of(host)
    for entry in async_entries_with_mac(hass, mac):
        # A host name that has followed the card is better than its address.
        if await _async_address_of(entry.data[CONF_HOST]) != address:
            with changing(hass, entry):
                hass.config_entries.async_update_entry(
                    entry, data={**entry.data, CONF_HOST: host}
                )
            moved.append(entry.title)
    return moved


@contextmanager
def changing(hass: HomeAssistant, entry: ConfigEntry) -> Iterator[None]:
    """Reload an entry after a change, unless it is loaded and so does that itself."""
    loaded = entry.state is ConfigEntryState.LOADED
    yield
    if not loaded:
        hass.config_entries.async_schedule_reload(entry.entry_id)
