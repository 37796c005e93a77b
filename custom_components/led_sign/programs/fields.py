"""Reads the description that `publish_programs` takes."""

from calendar import Day
import re
from typing import Any

import probatio

from ..actions.base import Call
from ..actions.variables import variable_number
from ..content import fields
from ..content.scenes import (
    BOX_FIELDS,
    CONTENT_FIELDS,
    Fields,
    async_contents,
    has_content,
    motion_of,
    picked,
    regions_of,
    styled,
)
from ..signlink.errors import InvalidInputError
from ..signlink.programs import (
    Countdown,
    Item,
    ItemContent,
    Program,
    ProgramRegion,
    Quantity,
    Reading,
    Schedule,
    Variable,
)
from ..signlink.scene import MAX_STAY, Box

_LIVE = ("reading", "variable", "countdown", "count_up")
_WEEK = len(Day)
_DAY_GROUPS = {"weekdays": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun"}


def _weekday(name: str) -> int:
    days = [day for day in Day if day.name.lower().startswith(name)]
    if len(days) != 1:
        raise probatio.Invalid(f"'{name}' is not a day such as mon or friday")
    return days[0].value


def _weekdays(value: object) -> frozenset[int]:
    days: set[int] = set()
    for part in fields.listed(value):
        name = str(part).strip().lower()
        ends = re.split(r"\s*-\s*|\s+to\s+", _DAY_GROUPS.get(name, name), maxsplit=1)
        first, last = _weekday(ends[0]), _weekday(ends[-1])
        days.update((first + n) % _WEEK for n in range((last - first) % _WEEK + 1))
    return frozenset(days)


_SCHEDULE = probatio.Schema(
    {
        probatio.Optional("start_date"): fields.day,
        probatio.Optional("end_date"): fields.day,
        probatio.Optional("weekdays"): _weekdays,
        probatio.Optional("start_time"): fields.time_of_day,
        probatio.Optional("end_time"): fields.time_of_day,
    }
)
_ITEM: dict[Any, Any] = {
    **CONTENT_FIELDS,
    probatio.Optional("stay"): fields.whole_seconds(0, MAX_STAY),
    probatio.Optional("reading"): fields.one_of(Quantity),
    probatio.Optional("variable"): variable_number,
    probatio.Optional("countdown"): fields.local_moment,
    probatio.Optional("count_up"): fields.local_moment,
}
_ITEMS: dict[Any, Any] = {
    **_ITEM,
    probatio.Optional("items"): probatio.All(fields.listed, [probatio.Schema(_ITEM)]),
}
PROGRAM = probatio.Schema(
    {
        probatio.Required("name"): probatio.All(
            fields.trimmed, probatio.Length(max=64)
        ),
        **_ITEMS,
        probatio.Optional("regions"): probatio.All(
            fields.listed, [probatio.Schema(BOX_FIELDS | _ITEMS)]
        ),
        probatio.Exclusive("repeat", "length"): fields.whole_number(1, MAX_STAY),
        probatio.Exclusive("play_time", "length"): fields.whole_seconds(1, MAX_STAY),
        probatio.Optional("schedule"): _SCHEDULE,
    }
)


async def async_program(data: Fields, call: Call) -> Program:
    """Return the program that validated `PROGRAM` fields describe."""
    sign = call.led.sign
    if data.get("regions") and (data.get("items") or picked(data, *_LIVE)):
        raise InvalidInputError("regions", "put the other content inside a region")
    regions = []
    for region, box in regions_of(styled(data, call.led.options.style), sign):
        inherited = {**picked(data, "stay"), **region}
        regions += await _async_regions(inherited, box, call)
    return Program(
        data["name"],
        tuple(regions),
        schedule=Schedule(**data["schedule"]) if data.get("schedule") else None,
        **picked(data, "repeat", "play_time"),
    )


async def _async_regions(data: Fields, box: Box, call: Call) -> list[ProgramRegion]:
    if not data.get("items"):
        placed = await _async_items(data, box, call)
        return [ProgramRegion((item,), item_box) for item, item_box in placed]
    if has_content(data) or picked(data, *_LIVE):
        raise InvalidInputError("items", "put the other content in an item")
    items = []
    for item in data["items"]:
        inherited = {**picked(data, "stay"), **styled(item, data)}
        placed = await _async_items(inherited, box, call)
        if len(placed) > 1:
            raise InvalidInputError("items", "an item is a picture or text, not both")
        items.append(placed[0][0])
    return [ProgramRegion(tuple(items), box)]


async def _async_items(data: Fields, box: Box, call: Call) -> list[tuple[Item, Box]]:
    contents: list[tuple[ItemContent, Box]] = []
    if picked(data, *_LIVE):
        contents.append((_live_content(data), box))
    elif has_content(data):
        contents += await async_contents(data, box, call.led.sign, call.reader)
    else:
        raise InvalidInputError("message", "a program, region or item shows nothing")
    return [
        (Item(content, motion_of(data), **picked(data, "stay")), place)
        for content, place in contents
    ]


def _live_content(data: Fields) -> Reading | Variable | Countdown:
    """Return what the card fills in by itself. A message is its caption."""
    kind, *others = picked(data, *_LIVE, "image", "clock", "icon", "title")
    if kind == "variable" and data.get("message"):
        others.append("message")
    if others:
        raise InvalidInputError(kind, f"it cannot share an item with {others[0]}")
    look, caption = picked(data, "color", "size"), data.get("message", "")
    if kind == "reading":
        return Reading(data[kind], caption, **look)
    if kind == "variable":
        return Variable(data[kind], **look)
    return Countdown(data[kind], kind == "count_up", caption, **look)
