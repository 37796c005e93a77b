"""Which signs and messages a trigger or a condition is about."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.const import CONF_OPTIONS, CONF_TARGET
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
import probatio

from ..board.model import Priority
from ..content import fields
from ..runtime import LedSignConfigEntry
from .targets import select_signs

_PRIORITY = probatio.All(
    fields.trimmed, str.lower, probatio.In([each.name.lower() for each in Priority])
)


def filter_schema(more_options: Mapping[Any, Any]) -> probatio.Schema:
    """Return the schema of a target, and of the options that narrow its messages."""
    return probatio.Schema(
        {
            probatio.Required(CONF_TARGET): cv.TARGET_FIELDS,
            probatio.Optional(CONF_OPTIONS, default=dict): {
                probatio.Optional("key"): fields.trimmed,
                probatio.Optional("priority"): probatio.All(fields.listed, [_PRIORITY]),
                **more_options,
            },
        }
    )


@dataclass(frozen=True, slots=True)
class MessageFilter:
    """What `filter_schema` has let through."""

    target: Mapping[str, Any]
    options: Mapping[str, Any]

    def signs(self, hass: HomeAssistant) -> list[LedSignConfigEntry]:
        """Return the signs that the target names at present."""
        return select_signs(hass, self.target)[0]

    def admits(self, message: Mapping[str, Any]) -> bool:
        """Judge a message as events describe it. An empty option admits any."""
        key, priorities = self.options.get("key"), self.options.get("priority")
        return (not key or message["key"] == key) and (
            not priorities or message["priority"] in priorities
        )
