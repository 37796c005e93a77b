"""Serves the dashboard card, and the data that it shows."""

from homeassistant.core import HomeAssistant


async def async_set_up_dashboard(hass: HomeAssistant) -> None:
    """Register the card and its commands."""
