"""The action notify.<sign>, for callers that know no notify entities."""

from functools import partial

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback, split_entity_id
from homeassistant.helpers.service import async_set_service_schema
import probatio

from ..const import LOGGER
from ..content.fields import validate
from ..content.permissions import async_check_permission, async_notifier_id
from ..content.sources import SourceReader
from ..runtime import LedSignConfigEntry, async_loaded
from .messages import SHOW, async_show

# The fields of every notify action. Their values are judged as those of `show`.
_SCHEMA = probatio.Schema(
    {
        probatio.Required("message"): object,
        probatio.Optional("title"): object,
        probatio.Optional("target"): object,
        probatio.Optional("data"): probatio.Any(dict, None),
    }
)
_FIELDS = {
    "message": {"name": "Message", "required": True, "selector": {"text": None}},
    "title": {"name": "Title", "selector": {"text": None}},
    "data": {
        "name": "Data",
        "description": "Any fields of the action led_sign.show.",
        "example": "priority: high",
        "selector": {"object": None},
    },
}


async def _async_notify(entry: LedSignConfigEntry, call: ServiceCall) -> None:
    hass, context = call.hass, call.context
    notifier = async_notifier_id(hass, entry)
    await async_check_permission(hass, context, notifier, POLICY_CONTROL)
    words = {
        name: call.data[name] for name in ("message", "title") if name in call.data
    }
    given = {**(call.data.get("data") or {}), **words}
    led = await async_loaded(entry)
    with led.coordinator.command():
        await async_show(
            led, validate(SHOW, given), SourceReader(hass, context), notification=True
        )


@callback
def async_offer_notifier(hass: HomeAssistant, entry: LedSignConfigEntry) -> None:
    """Name the action after the sign's notify entity. It outlasts reloads."""
    name = split_entity_id(async_notifier_id(hass, entry))[1]
    if name in _names(hass, entry):
        return
    async_withdraw_notifier(hass, entry)
    if hass.services.has_service(Platform.NOTIFY, name):
        LOGGER.info("%s gets no action notify.%s: the name is taken", entry.title, name)
        return
    handler = partial(_async_notify, entry)
    hass.services.async_register(Platform.NOTIFY, name, handler, _SCHEMA)
    description = {
        "name": f"Send a notification to {entry.title}",
        "description": "Shows a notification on the sign.",
        "fields": _FIELDS,
    }
    async_set_service_schema(hass, Platform.NOTIFY, name, description)


@callback
def async_withdraw_notifier(hass: HomeAssistant, entry: LedSignConfigEntry) -> None:
    """Remove the sign's action, and never another's that has taken its name."""
    for name in _names(hass, entry):
        hass.services.async_remove(Platform.NOTIFY, name)


def _names(hass: HomeAssistant, entry: LedSignConfigEntry) -> list[str]:
    actions = hass.services.async_services_for_domain(Platform.NOTIFY)
    return [
        name
        for name, action in actions.items()
        if isinstance(handler := action.job.target, partial)
        and handler.func is _async_notify
        and handler.args[0] is entry
    ]
