"""The daily schedules that a controller follows by itself."""

from collections.abc import Mapping
import re

import probatio

from ..content import fields
from ..signlink.errors import InvalidInputError, Reason
from ..signlink.model import PowerSchedule
from .base import Action, Call

_HOURS = 24
# YAML reads the bare keys `on` and `off` as booleans.
_YAML_KEYS = {True: "on", False: "off", "true": "on", "false": "off"}


async def _set_power_schedule(call: Call) -> None:
    on, off = call.data.get("on"), call.data.get("off")
    if (on is None) != (off is None):
        missing = "on" if on is None else "off"
        raise InvalidInputError(
            missing, "give both times, or neither to end the schedule"
        )
    if on is not None and off is not None and f"{on:%H%M}" == f"{off:%H%M}":
        raise InvalidInputError(
            "off", Reason.of("same_minute", "it is the same minute as on")
        )
    await call.led.sign.set_power_schedule(on and off and PowerSchedule(on, off))
    await call.led.coordinator.async_refresh()


async def _set_brightness_schedule(call: Call) -> None:
    await call.led.sign.set_brightness_schedule(call.data["levels"])
    await call.led.coordinator.async_refresh()


def _level(value: object) -> int | None:
    automatic = str(value).strip().lower() == fields.AUTOMATIC
    return None if automatic else fields.whole_number(0, 31)(value)


def _levels(value: object) -> list[int | None]:
    """Read 24 levels, or the hours at which the level changes."""
    if isinstance(value, Mapping) and value:
        hour = fields.whole_number(0, _HOURS - 1)
        changes = {
            hour(str(at).removesuffix(":00")): _level(v) for at, v in value.items()
        }
        return [
            changes[max((at for at in changes if at <= now), default=max(changes))]
            for now in range(_HOURS)
        ]
    if isinstance(value, str):
        value = re.findall(r"[^\s,;]+", value)
    if len(levels := fields.listed(value)) != _HOURS:
        raise probatio.Invalid(
            f"give one level for each of 24 hours, not {len(levels)}"
        )
    return [_level(level) for level in levels]


SET_POWER_SCHEDULE = probatio.Schema(
    probatio.All(
        lambda data: {_YAML_KEYS.get(key, key): value for key, value in data.items()},
        {
            probatio.Optional("on"): fields.time_of_day,
            probatio.Optional("off"): fields.time_of_day,
        },
    )
)
SET_BRIGHTNESS_SCHEDULE = probatio.Schema({probatio.Required("levels"): _levels})

ACTIONS = (
    Action("set_power_schedule", SET_POWER_SCHEDULE, _set_power_schedule),
    Action(
        "set_brightness_schedule", SET_BRIGHTNESS_SCHEDULE, _set_brightness_schedule
    ),
)
