"""Serves the dashboard card, and the data that it shows."""

from homeassistant.core import HomeAssistant

from .check import async_register_check
from .commands import async_register_commands
from .resource import async_serve_card


async def async_set_up_dashboard(hass: HomeAssistant) -> None:
    """Register the card and its commands."""
    async_register_commands(hass)
    async_register_check(hass)
    await async_serve_card(hass)
