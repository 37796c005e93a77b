"""A sign's options: its default style, its quiet hours and its programs' names."""

from datetime import time, timedelta
from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.const import CONF_NAME
import probatio

from ..const import (
    CONF_DURATION,
    CONF_PLACEHOLDER,
    CONF_PROGRAM_NAMES,
    CONF_QUEUE_NOTIFICATIONS,
    CONF_QUIET_END,
    CONF_QUIET_START,
    CONF_REFRESH_INTERVAL,
    CONF_RELEASE_CONNECTION,
    STYLE_OPTIONS,
)
from ..content import fields
from ..content.compose import async_compose
from ..content.schema import picked
from ..content.sources import SourceReader
from ..programs.names import ALL
from ..settings import Options
from ..signlink.errors import InvalidInputError, SignError
from ..signlink.sign import Sign
from . import controls
from .existing_signs import changing
from .form import Form, Values, filled
from .style import async_sign_of, async_style_controls

SHORTEST_REFRESH = 10
_LONGEST_SECONDS = int(fields.LONGEST_DURATION.total_seconds())
_LONGEST_PLACEHOLDER = 32
_LONGEST_PROGRAM_NAME = 100
_LAST_PROGRAM = 0xFFFF
_NUMBER = "number"

_CONTROLS = {
    CONF_QUEUE_NOTIFICATIONS: controls.SWITCH,
    CONF_QUIET_START: controls.TIME,
    CONF_QUIET_END: controls.TIME,
    CONF_PLACEHOLDER: controls.TEXT,
    CONF_PROGRAM_NAMES: controls.rows(
        {_NUMBER: controls.number(0, _LAST_PROGRAM), CONF_NAME: controls.TEXT},
        CONF_PROGRAM_NAMES,
        label=CONF_NAME,
        detail=_NUMBER,
    ),
    CONF_REFRESH_INTERVAL: controls.number(0, _LONGEST_SECONDS, "s"),
    CONF_RELEASE_CONNECTION: controls.SWITCH,
}
_PROGRAM_ROWS = probatio.Schema(
    [
        {
            probatio.Required(_NUMBER): fields.whole_number(0, _LAST_PROGRAM),
            probatio.Required(CONF_NAME): fields.trimmed,
        }
    ]
)


def _program_names(value: object) -> dict[str, str]:
    try:
        rows = _PROGRAM_ROWS(fields.listed(value))
    except probatio.Invalid:
        raise probatio.Invalid("give each program a number and a name") from None
    names: dict[str, str] = {}
    for row in sorted(rows, key=lambda row: row[_NUMBER]):
        number, name = str(row[_NUMBER]), row[CONF_NAME]
        if number in names:
            raise probatio.Invalid(f"program {number} has two names")
        if not 0 < len(name) <= _LONGEST_PROGRAM_NAME:
            raise probatio.Invalid(
                f"a name has 1 to {_LONGEST_PROGRAM_NAME} characters"
            )
        # Actions take a name in any letter case, and digits as a program's number.
        if name.isdecimal() or name.casefold() in (
            ALL,
            *map(str.casefold, names.values()),
        ):
            raise probatio.Invalid(f"'{name}' already means another program")
        names[number] = name
    return names


def _refresh_interval(value: object) -> int:
    seconds = fields.whole_seconds(0, _LONGEST_SECONDS)(value)
    if 0 < seconds < SHORTEST_REFRESH:
        raise probatio.Invalid(f"use 0 for never, or at least {SHORTEST_REFRESH}")
    return seconds


def _seconds(span: timedelta) -> float:
    seconds = span.total_seconds()
    return int(seconds) if seconds.is_integer() else seconds


_TIME = probatio.All(fields.time_of_day, time.isoformat)
_SCHEMA = probatio.Schema(
    {
        CONF_DURATION: probatio.All(fields.duration, _seconds),
        CONF_QUIET_START: _TIME,
        CONF_QUIET_END: _TIME,
        CONF_PLACEHOLDER: probatio.All(
            fields.text, probatio.Length(max=_LONGEST_PLACEHOLDER)
        ),
        CONF_PROGRAM_NAMES: _program_names,
        CONF_REFRESH_INTERVAL: _refresh_interval,
        "speed": fields.STYLE_FIELDS["speed"],
    },
    extra=probatio.ALLOW_EXTRA,
)


class LedSignOptionsFlow(OptionsFlow):
    """One form, on which an emptied field goes back to its default."""

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the options, and save them."""
        entry = self.config_entry
        async with async_sign_of(self.hass, entry) as sign:
            style = picked(await async_style_controls(self.hass, sign), *STYLE_OPTIONS)
            form = Form({CONF_DURATION: controls.DURATION, **style, **_CONTROLS})
            if user_input is None:
                return self.async_show_form(**form.show("init", _shown(entry.options)))
            values = form.read(user_input)
            try:
                options = await self._async_checked(values, sign)
            except SignError as error:
                return self.async_show_form(**form.show("init", values, error))
        # Saved here, since the end of the flow would be too late for a reload.
        with changing(self.hass, entry):
            self.hass.config_entries.async_update_entry(entry, options=options)
        return self.async_create_entry(data=options)

    async def _async_checked(self, values: Values, sign: Sign) -> dict[str, Any]:
        options = {CONF_PLACEHOLDER: "", **fields.validate(_SCHEMA, values)}
        start, end = options.get(CONF_QUIET_START), options.get(CONF_QUIET_END)
        if bool(start) != bool(end):
            raise InvalidInputError(
                CONF_QUIET_END if start else CONF_QUIET_START,
                "quiet hours need both a start and an end",
            )
        if start and start == end:
            raise InvalidInputError(CONF_QUIET_END, "it is the same as the start")
        sample = {"message": "0", **Options.of(options).style}
        await async_compose(sample, sign, SourceReader(self.hass))
        return options


def _shown(stored: Values) -> dict[str, Any]:
    """Return stored options as the form shows them."""
    options = Options.of(stored)
    minutes, seconds = divmod(options.duration, 60)
    hours, minutes = divmod(int(minutes), 60)
    days, hours = divmod(hours, 24)
    return filled(
        {
            **stored,
            CONF_DURATION: {
                "days": days,
                "hours": hours,
                "minutes": minutes,
                "seconds": seconds,
            },
            CONF_QUEUE_NOTIFICATIONS: options.queue_notifications,
            CONF_PLACEHOLDER: options.placeholder,
            CONF_REFRESH_INTERVAL: options.refresh_interval,
            CONF_PROGRAM_NAMES: [
                {_NUMBER: number, CONF_NAME: name}
                for number, name in options.program_names.items()
            ],
        }
    )
