"""Stored fields as the editor's controls take them, however they were typed."""

from calendar import Day
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from homeassistant.helpers import config_validation as cv
import probatio

from ...content import fields
from ...content.schedules import SCHEDULE
from ...signlink.colors import NAMED_COLORS
from .command import Json

_COLOR_NAMES = {rgb: name for name, rgb in NAMED_COLORS.items()}


def _schedule(value: object) -> Json:
    return {
        name: [Day(day).name[:3].lower() for day in sorted(part)]
        if name == "weekdays"
        else part.isoformat()
        for name, part in SCHEDULE(value).items()
    }


def _seconds(value: object) -> int:
    return round(fields.duration(value).total_seconds())


def _moment(value: object) -> str:
    return fields.local_moment(value).isoformat(" ", "seconds")


def _color(value: object) -> str:
    rgb = fields.color(value)
    return _COLOR_NAMES.get(rgb, f"#{bytes(rgb).hex()}")


def _rows(value: object) -> list[object]:
    return [
        editable(row) if isinstance(row, Mapping) else row
        for row in fields.listed(value)
    ]


_READERS: dict[str, Callable[[Any], object]] = {
    "schedule": _schedule,
    "color": _color,
    "effect": fields.effect,
    **dict.fromkeys(("seconds", "stay", "play_time"), _seconds),
    **dict.fromkeys(("markup", "dither"), cv.boolean),
    **dict.fromkeys(("countdown", "count_up"), _moment),
    **dict.fromkeys(("regions", "items", "thresholds"), _rows),
}


def editable(data: Mapping[str, Any]) -> Json:
    """Return the same fields in one spelling. Templates and mistakes stay as typed."""
    result = dict(data)
    for name in data.keys() & _READERS:
        with suppress(probatio.Invalid):
            result[name] = _READERS[name](data[name])
    return result
