"""The check that Home Assistant makes for entity actions, for ours."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import Unauthorized, UnknownUser
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN


@callback
def async_notifier_id(hass: HomeAssistant, entry: ConfigEntry) -> str:
    """Return a sign's notify entity, whose permissions stand for the whole sign."""
    unique_id = f"{entry.entry_id}_notify"
    registry = er.async_get(hass)
    return registry.async_get_entity_id(Platform.NOTIFY, DOMAIN, unique_id) or ""


async def async_check_permission(
    hass: HomeAssistant, context: Context | None, entity_id: str, policy: str
) -> None:
    """Refuse a user who may not read or control an entity."""
    if context is None or context.user_id is None:
        return
    if (user := await hass.auth.async_get_user(context.user_id)) is None:
        raise UnknownUser(context=context)
    if not user.permissions.check_entity(entity_id, policy):
        raise Unauthorized(context=context, entity_id=entity_id, permission=policy)
