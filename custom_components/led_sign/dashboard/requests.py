"""Finds the sign that a websocket command names, and refuses a command."""

from typing import Any

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from ..const import DOMAIN
from ..runtime import LedSignConfigEntry


def entry_of(hass: HomeAssistant, entry_id: str, named: str = "") -> LedSignConfigEntry:
    """Return a sign's entry. A refusal quotes what was `named`, or else the id."""
    entry = hass.config_entries.async_get_entry(entry_id)
    if not entry or entry.domain != DOMAIN:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="not_a_sign",
            translation_placeholders={"targets": named or entry_id},
        )
    return entry


def refuse(
    connection: ActiveConnection, msg: dict[str, Any], error: HomeAssistantError
) -> None:
    """Answer without the log line that raising would write for each keystroke."""
    connection.send_error(
        msg["id"],
        websocket_api.ERR_SERVICE_VALIDATION_ERROR
        if isinstance(error, ServiceValidationError)
        else websocket_api.ERR_HOME_ASSISTANT_ERROR,
        str(error),
        translation_domain=error.translation_domain,
        translation_key=error.translation_key,
        translation_placeholders=error.translation_placeholders,
    )
