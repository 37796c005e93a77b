"""Triggers for what happens to a sign's messages."""

from typing import Any, override

from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType

from .actions.filters import MessageFilter, filter_schema
from .board.model import Happening
from .const import EVENT_MESSAGE

_SCHEMA = filter_schema({})


class MessageTrigger(Trigger):
    """Fires for the happening that it is named after."""

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        valid: ConfigType = _SCHEMA(config)
        return valid

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        """Read which happening, signs and messages are meant."""
        super().__init__(hass, config)
        self._happening = config.key.rpartition(".")[2]
        self._filter = MessageFilter(config.target or {}, config.options or {})

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        @callback
        def heard(event: Event[dict[str, Any]]) -> None:
            data = event.data
            if data["type"] != self._happening or not self._filter.admits(data):
                return
            device = dr.async_get(self._hass).async_get(data[ATTR_DEVICE_ID])
            signs = self._filter.signs(self._hass)
            if sign := next(
                (s for s in signs if device and s.entry_id == device.config_entry_id),
                None,
            ):
                description = f"a message {self._happening} on {sign.title}"
                run_action({**data, "sign": sign.title}, description, event.context)

        return self._hass.bus.async_listen(EVENT_MESSAGE, heard)


async def async_get_triggers(_: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return a trigger for each happening."""
    return {happening.value: MessageTrigger for happening in Happening}
