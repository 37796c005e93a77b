"""Reads the description that `publish_programs` takes."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import probatio

from ..content import fields
from ..content.cells import Job, async_cell
from ..content.scenes import Slot, async_assemble, async_slots, motion_of, regions_of
from ..content.schedules import SCHEDULE
from ..content.schema import (
    BOX_FIELDS,
    CONTENT_FIELDS,
    CONTENT_NAMES,
    Fields,
    has_content,
    is_given,
    picked,
    styled,
)
from ..errors import FetchError
from ..signlink.errors import InvalidInputError, Reason
from ..signlink.programs import (
    Countdown,
    Item,
    Program,
    ProgramRegion,
    Quantity,
    Reading,
    Schedule,
    Variable,
)
from ..signlink.scene import MAX_STAY, Box, Clock, Picture
from ..signlink.variables import VARIABLE_COUNT

_LIVE = ("reading", "variable", "countdown", "count_up")
"""What the controller fills in by itself."""

_ITEM: dict[Any, Any] = {
    **CONTENT_FIELDS,
    probatio.Optional("stay"): fields.whole_seconds(0, MAX_STAY),
    probatio.Optional("reading"): fields.one_of(Quantity),
    probatio.Optional("variable"): fields.whole_number(1, VARIABLE_COUNT),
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
        probatio.Optional("schedule"): SCHEDULE,
    }
)


@contextmanager
def inside(part: str) -> Iterator[None]:
    """Have an error say which program, region or item it is about."""
    try:
        yield
    except InvalidInputError as error:
        place = f"{part}.{error.field}".rstrip(".")
        raise InvalidInputError(place, error.reason) from error


async def async_program(data: Fields, job: Job, style: Fields) -> Program:
    """Return the program that validated `PROGRAM` fields describe."""
    data = styled(data, style)
    if not data.get("regions"):
        regions = await _async_regions(data, Box.of(job.sign.panel), job, whole=True)
    elif _is_more_than_a_scene(data):
        raise InvalidInputError("regions", "put the other content inside a region")
    elif any(_is_more_than_a_scene(r) or "stay" in r for r in data["regions"]):
        regions = []
        for number, (region, box) in enumerate(regions_of(data, job.sign), 1):
            with inside(f"regions.{number}"):
                inherited = {**picked(data, "stay"), **region}
                regions += await _async_regions(inherited, box, job, whole=False)
    else:
        regions = await _async_scene(data, job)
    with inside("schedule"):
        schedule = Schedule(**data["schedule"]) if data.get("schedule") else None
    length = picked(data, "repeat", "play_time")
    return Program(data["name"], tuple(regions), schedule=schedule, **length)


def _is_more_than_a_scene(data: Fields) -> bool:
    return bool(data.get("items") or picked(data, *_LIVE))


async def _async_scene(data: Fields, job: Job) -> list[ProgramRegion]:
    """Lay content out just as a message or a page is."""
    slots = await async_slots(data, job)
    found = {slot: await _async_picture(slot, job) for slot in slots}
    pictures = {slot: picture for slot, picture in found.items() if picture}
    return [
        ProgramRegion((Item(r.content, r.motion, **picked(data, "stay")),), r.box)
        for r in (await async_assemble(slots, pictures, job)).regions
    ]


async def _async_picture(slot: Slot, job: Job) -> Picture | None:
    try:
        return await slot.async_picture(job) if slot.cell.image else None
    except FetchError, InvalidInputError:
        if not slot.cell.cover:
            raise
        job.warnings.append("a player's cover was left out")
        return None


async def _async_regions(
    data: Fields, box: Box, job: Job, *, whole: bool
) -> list[ProgramRegion]:
    if not data.get("items"):
        if whole and has_content(data) and not picked(data, *_LIVE):
            return await _async_scene(data, job)
        placed = await _async_items(data, box, job, merged=False)
        return [ProgramRegion((item,), item_box) for item, item_box in placed]
    if has_content(data) or picked(data, *_LIVE):
        raise InvalidInputError("items", "put the other content in an item")
    items = []
    for number, item in enumerate(data["items"], 1):
        inherited = {**picked(data, "stay", "thresholds"), **styled(item, data)}
        with inside(f"items.{number}"):
            placed = await _async_items(inherited, box, job, merged=True)
            if len(placed) > 1:
                raise InvalidInputError("clock", "it cannot share an item")
        items.append(placed[0][0])
    return [ProgramRegion(tuple(items), box)]


async def _async_items(
    data: Fields, box: Box, job: Job, *, merged: bool
) -> list[tuple[Item, Box]]:
    """Return the parts of one item. `merged` draws them as one, unless one ticks."""
    motion, stay = motion_of(data), picked(data, "stay")
    if picked(data, *_LIVE):
        return [(Item(_live_content(data), motion, **stay), box)]
    if not has_content(data):
        raise InvalidInputError(
            "message",
            Reason.of("empty_program", "a program, region or item shows nothing"),
        )
    cell = await async_cell(data, job)
    slot = Slot(data, box, cell, merged and not isinstance(cell.words, Clock))
    contents = await slot.async_contents(job, await _async_picture(slot, job))
    return [(Item(content, motion, **stay), place) for content, place in contents]


def _live_content(data: Fields) -> Reading | Variable | Countdown:
    """Return what the controller fills in by itself. A message is its caption."""
    names = dict.fromkeys((*_LIVE, *CONTENT_NAMES))
    kind, *others = (name for name in names if is_given(data, name))
    if kind != "variable" and "message" in others:
        others.remove("message")
    if others:
        raise InvalidInputError(kind, f"it cannot share an item with {others[0]}")
    look, caption = picked(data, "color", "size"), data.get("message", "")
    if kind == "reading":
        return Reading(data[kind], caption, **look)
    if kind == "variable":
        return Variable(data[kind], **look)
    return Countdown(data[kind], kind == "count_up", caption, **look)
