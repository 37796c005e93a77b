"""Turns a sign's subentries into pages and bound variables."""

from homeassistant.core import HomeAssistant

from ..runtime import LedSignConfigEntry


async def async_start_pages(hass: HomeAssistant, entry: LedSignConfigEntry) -> None:
    """Follow the entry's subentries until it unloads."""
