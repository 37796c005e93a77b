"""Who may use one of the card's commands."""

from collections.abc import Awaitable, Callable
from functools import wraps
from typing import Any

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.components.websocket_api.const import WebSocketCommandHandler
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, entity_registry as er
import probatio

from ..const import DOMAIN
from ..content.permissions import async_notifier_id
from ..errors import translate
from ..runtime import LedSignConfigEntry
from ..signlink.errors import InvalidInputError
from .requests import entry_of, refuse

type Request = dict[str, Any]
type _Handler = Callable[
    [HomeAssistant, ActiveConnection, Request, LedSignConfigEntry], Awaitable[None]
]


def sign_command(
    name: str, policy: str, fields: dict[Any, Any] | None = None
) -> Callable[[_Handler], WebSocketCommandHandler]:
    """Make a command for the sign that `entity_id` names, if the user may have it."""

    def decorate(handler: _Handler) -> WebSocketCommandHandler:
        @wraps(handler)
        async def run(
            hass: HomeAssistant, connection: ActiveConnection, msg: Request
        ) -> None:
            try:
                entry = _entry_of(hass, msg[ATTR_ENTITY_ID])
                if not is_allowed(hass, connection, entry, policy):
                    code = websocket_api.ERR_UNAUTHORIZED
                    connection.send_error(msg["id"], code, "Unauthorized")
                    return
                try:
                    await handler(hass, connection, msg, entry)
                except InvalidInputError as error:
                    raise translate(error, entry.title) from error
            except ServiceValidationError as error:
                refuse(connection, msg, error)

        schema = {
            probatio.Required("type"): f"{DOMAIN}/{name}",
            probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
            **(fields or {}),
        }
        return websocket_api.websocket_command(schema)(
            websocket_api.async_response(run)
        )

    return decorate


def is_allowed(
    hass: HomeAssistant,
    connection: ActiveConnection,
    entry: LedSignConfigEntry,
    policy: str,
) -> bool:
    """Return whether the user may read or control a sign."""
    notifier = async_notifier_id(hass, entry)
    return connection.user.permissions.check_entity(notifier, policy)


def _entry_of(hass: HomeAssistant, entity_id: str) -> LedSignConfigEntry:
    entity = er.async_get(hass).async_get(entity_id)
    return entry_of(hass, (entity and entity.config_entry_id) or "", entity_id)
