"""Adds a sign."""

from homeassistant.config_entries import ConfigFlow

from .const import DOMAIN


class LedSignConfigFlow(ConfigFlow, domain=DOMAIN):
    """Adds a sign."""

    VERSION = 1
