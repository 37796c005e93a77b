"""The websocket commands behind the card. All else goes through actions."""

from functools import partial
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er
import probatio

from ..const import DOMAIN
from ..content.fields import validate
from ..content.permissions import async_notifier_id
from ..content.scenes import SCENE_SCHEMA, picked
from ..runtime import LedSignConfigEntry, async_loaded
from .feed import Feed
from .payloads import async_film

_DRAFT_FIELDS = ("message", "color", "effect")


@callback
def async_register_commands(hass: HomeAssistant) -> None:
    """Make the commands known to Home Assistant."""
    websocket_api.async_register_command(hass, _subscribe)
    websocket_api.async_register_command(hass, _preview)


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/subscribe",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
    }
)
@callback
def _subscribe(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send a sign's screen and messages, now and whenever they change."""
    try:
        entry = _entry_of(hass, connection, msg[ATTR_ENTITY_ID], POLICY_READ)
    except ServiceValidationError as error:
        _refuse(connection, msg, error)
        return
    feed = Feed(hass, entry, partial(connection.send_event, msg["id"]))
    task = hass.async_create_background_task(
        feed.async_run(), f"{DOMAIN} card", eager_start=False
    )
    connection.subscriptions[msg["id"]] = task.cancel
    connection.send_result(msg["id"])


@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/preview",
        probatio.Required(ATTR_ENTITY_ID): cv.entity_id,
        **{probatio.Optional(name): str for name in _DRAFT_FIELDS},
    }
)
@websocket_api.async_response
async def _preview(
    hass: HomeAssistant, connection: ActiveConnection, msg: dict[str, Any]
) -> None:
    """Draw a draft for its author alone."""
    try:
        entry = _entry_of(hass, connection, msg[ATTR_ENTITY_ID], POLICY_CONTROL)
        led = await async_loaded(entry)
        with led.coordinator.command():
            draft = validate(SCENE_SCHEMA, picked(msg, *_DRAFT_FIELDS))
            scene, _ = await led.board.async_compose(draft)
            connection.send_result(msg["id"], await async_film(hass, led, scene))
    except ServiceValidationError as error:
        _refuse(connection, msg, error)


def _entry_of(
    hass: HomeAssistant, connection: ActiveConnection, entity_id: str, policy: str
) -> LedSignConfigEntry:
    """Return the sign that any of its entities names, if the user may have it."""
    entity = er.async_get(hass).async_get(entity_id)
    entry = entity and hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if not entry or entry.domain != DOMAIN:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="not_a_sign",
            translation_placeholders={"targets": entity_id},
        )
    notifier = async_notifier_id(hass, entry)
    if not connection.user.permissions.check_entity(notifier, policy):
        raise Unauthorized(entity_id=notifier, permission=policy)
    return entry


def _refuse(
    connection: ActiveConnection, msg: dict[str, Any], error: ServiceValidationError
) -> None:
    """Answer without the log line that raising would write for each keystroke."""
    connection.send_error(
        msg["id"],
        websocket_api.ERR_SERVICE_VALIDATION_ERROR,
        str(error),
        translation_domain=error.translation_domain,
        translation_key=error.translation_key,
        translation_placeholders=error.translation_placeholders,
    )
