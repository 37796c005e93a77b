"""The check that Home Assistant makes for entity actions, for ours."""

from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import Unauthorized, UnknownUser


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
