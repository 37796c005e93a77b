"""Serves the dashboard card and the editor, and the data that they show."""

from homeassistant.core import HomeAssistant

from .check import async_register_check
from .commands import async_register_commands
from .editor import async_set_up_editor
from .resource import async_serve_card


async def async_set_up_dashboard(hass: HomeAssistant) -> None:
    """Register the card, the editor and their commands."""
    async_register_commands(hass)
    async_register_check(hass)
    async_set_up_editor(hass, await async_serve_card(hass))
