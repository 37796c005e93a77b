"""Intents: show a message on a sign, clear it, read it out, and play a program."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import intent

from .voice.screen import DismissHandler, PlayHandler, ReadHandler
from .voice.show import ShowHandler

INTENT_SHOW = ShowHandler.intent_type
INTENT_DISMISS = DismissHandler.intent_type
INTENT_READ = ReadHandler.intent_type
INTENT_PLAY = PlayHandler.intent_type


async def async_setup_intents(hass: HomeAssistant) -> None:
    """Register the intents."""
    for handler in (ShowHandler(), DismissHandler(), ReadHandler(), PlayHandler()):
        intent.async_register(hass, handler)
