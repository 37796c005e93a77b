"""Tells a person at one switch from all else that may switch it."""

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE_DATA,
    EVENT_CALL_SERVICE,
)
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import chat_session, config_validation as cv

_SWITCHING = ("switch", "homeassistant")
# A person's script or scene runs in that person's context, and so does an entity that
# wraps the switch. Not every domain, since each call that is heard leaves a cycle.
_WRAPPING = ("button", "cover", "fan", "light", "lock", "select", "siren", "valve")
_STARTING = frozenset({*_SWITCHING, *_WRAPPING, "script", "scene"})


@callback
def async_mark_first_calls(hass: HomeAssistant) -> None:
    """Have a context keep the call that began it, which it does only if one listens."""
    hass.bus.async_listen(
        EVENT_CALL_SERVICE,
        callback(lambda _: None),
        callback(lambda data: data[ATTR_DOMAIN] in _STARTING),
    )


def is_by_hand(context: Context | None, entity_id: str) -> bool:
    """Return whether a user began this with a call that names that entity alone."""
    if not context or not context.user_id or context.parent_id:
        return False
    # Assist makes one such call for each switch that a sentence fits.
    if chat_session.current_session.get():
        return False
    first = context.origin_event
    if not first or first.event_type != EVENT_CALL_SERVICE:
        return False
    named = first.data[ATTR_SERVICE_DATA].get(ATTR_ENTITY_ID)
    return first.data[ATTR_DOMAIN] in _SWITCHING and cv.ensure_list(named) == [
        entity_id
    ]
