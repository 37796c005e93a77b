"""The content fields that messages, pages and stored programs share."""

from collections.abc import Callable, Mapping
import re
from typing import Any

from homeassistant.core import valid_entity_id
from homeassistant.helpers import config_validation as cv
import probatio

from ..signlink.errors import Reason
from ..signlink.model import MAX_PANEL_SIDE
from ..signlink.scene import Clock
from . import fields
from .graphics import Threshold
from .origins import source
from .states import NO_VALUE

type Fields = Mapping[str, Any]

CLOCKS = {
    "time": Clock(),
    "time_seconds": Clock(seconds=True),
    "time_12h": Clock(hour_24=False),
    "date": Clock(date=True, time=False),
    "date_time": Clock(date=True),
    "weekday": Clock(weekday=True, time=False),
    "weekday_time": Clock(weekday=True),
    "weekday_date": Clock(weekday=True, date=True, time=False),
    "weekday_date_time": Clock(weekday=True, date=True),
}
NO_ICON = "none"
VALUE_MARK = "{value}"
MOST_CHART_VALUES = 10_000
MOST_HOURS = 24 * 31
MOST_ROWS = 100

VALUE_NAMES = ("entity", "countdown", "count_up")
GRAPHIC_NAMES = ("bar", "chart")
CONTENT_NAMES = (
    *("message", "title", "icon", "image", "clock"),
    *VALUE_NAMES,
    *GRAPHIC_NAMES,
)
_SWITCH_WORDS: dict[str, bool | None] = {"true": True, "yes": True, "on": True}
_SWITCH_WORDS |= {"false": None, "no": None, "off": None}


def picked(data: Fields, *names: str) -> dict[str, Any]:
    """Return those of the named fields that were given."""
    return {name: data[name] for name in names if name in data}


def styled(data: Fields, defaults: Fields) -> Fields:
    """Return the fields, with the style that they leave open taken from defaults."""
    return {**picked(defaults, *fields.STYLE_NAMES), **data}


def is_given(data: Fields, name: str) -> bool:
    """Return whether a content field asks for anything. A bar of 0 does."""
    value = data.get(name)
    if isinstance(value, str):
        return bool(value.strip()) and (name, value) != ("icon", NO_ICON)
    return value is not None


def has_content(data: Fields) -> bool:
    """Return whether the fields name anything to show."""
    return any(is_given(data, name) for name in CONTENT_NAMES)


def shows_anything(data: Fields) -> bool:
    """Return whether the fields have content, in themselves or in a region."""
    return any(map(has_content, (data, *data.get("regions", ()))))


def _clock(value: object) -> Clock | None:
    name = re.sub(r"[\s-]+", "_", str(value).strip().lower())
    if name in CLOCKS:
        return CLOCKS[name]
    try:
        return Clock() if cv.boolean(value) else None
    except probatio.Invalid:
        raise probatio.Invalid(f"use true or one of {', '.join(CLOCKS)}") from None


def _icon(value: object) -> str:
    name = fields.trimmed(value)
    return NO_ICON if name.lower() in (NO_ICON, "false") else name


def _entity(value: object) -> str:
    if not valid_entity_id(entity_id := fields.trimmed(value).lower()):
        raise fields.invalid(
            "not_an_entity", "{value} is not an entity such as sensor.outside", value
        )
    return entity_id


def _or_switch[T](read: Callable[[object], T]) -> Callable[[object], T | bool | None]:
    def validator(value: object) -> T | bool | None:
        word = str(value).strip().lower() if isinstance(value, bool | str) else ""
        return _SWITCH_WORDS[word] if word in _SWITCH_WORDS else read(value)

    return validator


def _series(value: object) -> tuple[float | None, ...]:
    values = fields.listed(value.strip("[]() \n") if isinstance(value, str) else value)
    if len(values) > MOST_CHART_VALUES:
        raise probatio.Invalid(f"it has over {MOST_CHART_VALUES} numbers")
    return tuple(
        None if fields.is_blank(each) or each in NO_VALUE else fields.number(each)
        for each in values
    )


def _hours(value: object) -> float:
    if not 0 < (hours := fields.number(value)) <= MOST_HOURS:
        raise probatio.Invalid(
            Reason.of(
                "bad_hours",
                "{value} is not above 0 and at most {limit}",
                value=f"{hours:g}",
                limit=MOST_HOURS,
            )
        )
    return max(hours, 1 / 60)


def _threshold(row: Fields) -> Threshold:
    if not picked(row, "above", "below"):
        raise probatio.Invalid(
            Reason.of("threshold_without_bounds", "give it above, below or both")
        )
    if "above" in row and "below" in row and row["above"] >= row["below"]:
        raise probatio.Invalid(
            Reason.of("threshold_never_met", "no value is both above and below these")
        )
    return Threshold(**row)


def rows(row: object) -> Callable[[object], object]:
    """Make a validator of a list of regions or the like."""
    too_many = f"there are over {MOST_ROWS}"
    return probatio.All(
        fields.listed, probatio.Length(max=MOST_ROWS, msg=too_many), [row]
    )


_THRESHOLD = probatio.Schema(
    {
        probatio.Optional("above"): fields.number,
        probatio.Optional("below"): fields.number,
        probatio.Required("color", msg="it has no value"): fields.color,
    }
)
BOX_FIELDS: dict[Any, Any] = {
    probatio.Optional("x"): fields.whole_number(0, MAX_PANEL_SIDE),
    probatio.Optional("y"): fields.whole_number(0, MAX_PANEL_SIDE),
    probatio.Optional("width"): fields.whole_number(1, MAX_PANEL_SIDE),
    probatio.Optional("height"): fields.whole_number(1, MAX_PANEL_SIDE),
}
CONTENT_FIELDS: dict[Any, Any] = {
    probatio.Optional("message"): fields.text,
    probatio.Optional("title"): fields.or_none(fields.text),
    probatio.Optional("icon"): _icon,
    probatio.Optional("image"): source,
    probatio.Optional("clock"): _clock,
    probatio.Optional("entity"): _entity,
    probatio.Optional("attribute"): fields.trimmed,
    probatio.Optional("countdown"): fields.local_moment,
    probatio.Optional("count_up"): fields.local_moment,
    probatio.Optional("bar"): _or_switch(fields.number),
    probatio.Optional("min"): fields.number,
    probatio.Optional("max"): fields.number,
    probatio.Optional("chart"): _or_switch(_series),
    probatio.Optional("hours"): _hours,
    probatio.Optional("thresholds"): rows(probatio.All(_THRESHOLD, _threshold)),
    **fields.STYLE_FIELDS,
}
REGION_SCHEMA = probatio.Schema(BOX_FIELDS | CONTENT_FIELDS)
SCENE_FIELDS: dict[Any, Any] = {
    **CONTENT_FIELDS,
    probatio.Optional("regions"): rows(REGION_SCHEMA),
}
SCENE_SCHEMA = probatio.Schema(SCENE_FIELDS)
