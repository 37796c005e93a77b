"""The condition that a message is on a sign."""

from typing import Unpack, override

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers.condition import (
    Condition,
    ConditionCheckParams,
    ConditionConfig,
)
from homeassistant.helpers.typing import ConfigType
import probatio

from .actions.filters import MessageFilter, filter_schema
from .board.model import Message, describe
from .runtime import LedSignConfigEntry

_SCHEMA = filter_schema({probatio.Optional("behavior"): probatio.In(("any", "all"))})


class IsShowing(Condition):
    """Holds while people can see a message that fits."""

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        valid: ConfigType = _SCHEMA(config)
        return valid

    def __init__(self, hass: HomeAssistant, config: ConditionConfig) -> None:
        """Read which signs and messages are meant."""
        super().__init__(hass, config)
        self._filter = MessageFilter(config.target or {}, config.options or {})

    @override
    def _async_check(self, **kwargs: Unpack[ConditionCheckParams]) -> bool:
        shows = [self._shows(entry) for entry in self._filter.signs(self._hass)]
        wants_all = self._filter.options.get("behavior") == "all"
        return any(shows) and (all(shows) or not wants_all)

    def _shows(self, entry: LedSignConfigEntry) -> bool:
        if entry.state is not ConfigEntryState.LOADED:
            return False
        item = entry.runtime_data.board.showing
        return isinstance(item, Message) and self._filter.admits(describe(item))


async def async_get_conditions(_: HomeAssistant) -> dict[str, type[Condition]]:
    """Return the conditions by name."""
    return {"is_showing": IsShowing}
