"""Builds a scene from the content fields that actions, pages and programs share."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
import re
from typing import Any

from homeassistant.helpers import config_validation as cv
import probatio

from ..signlink.errors import InvalidInputError
from ..signlink.model import MAX_PANEL_SIDE, Panel
from ..signlink.scene import Box, Clock, Content, Motion, Picture, Region, Scene, Text
from ..signlink.sign import Sign
from . import fields
from .sources import SourceReader, source

type Fields = Mapping[str, Any]

CLOCKS = {
    "time": Clock(),
    "time_seconds": Clock(seconds=True),
    "time_12h": Clock(hour_24=False),
    "date": Clock(date=True, time=False),
    "date_time": Clock(date=True),
}
_WORDS = ("message", "title", "icon")


def _clock(value: object) -> Clock | None:
    name = re.sub(r"[\s-]+", "_", str(value).strip().lower())
    if name in CLOCKS:
        return CLOCKS[name]
    try:
        return Clock() if cv.boolean(value) else None
    except probatio.Invalid:
        raise probatio.Invalid(f"use true or one of {', '.join(CLOCKS)}") from None


BOX_FIELDS: dict[Any, Any] = {
    probatio.Optional("x"): fields.whole_number(0, MAX_PANEL_SIDE),
    probatio.Optional("y"): fields.whole_number(0, MAX_PANEL_SIDE),
    probatio.Optional("width"): fields.whole_number(1, MAX_PANEL_SIDE),
    probatio.Optional("height"): fields.whole_number(1, MAX_PANEL_SIDE),
}
CONTENT_FIELDS: dict[Any, Any] = {
    probatio.Optional("message"): fields.text,
    probatio.Optional("title"): fields.or_none(fields.text),
    probatio.Optional("icon"): fields.or_none(fields.trimmed),
    probatio.Optional("image"): source,
    probatio.Optional("clock"): _clock,
    **fields.STYLE_FIELDS,
}
SCENE_FIELDS: dict[Any, Any] = {
    **CONTENT_FIELDS,
    probatio.Optional("regions"): probatio.All(
        fields.listed, [probatio.Schema(BOX_FIELDS | CONTENT_FIELDS)]
    ),
}
SCENE_SCHEMA = probatio.Schema(SCENE_FIELDS)


def styled(data: Fields, defaults: Fields) -> Fields:
    """Return the fields, with the style that they leave open taken from defaults."""
    return {**picked(defaults, *fields.STYLE_NAMES), **data}


def picked(data: Fields, *names: str) -> dict[str, Any]:
    """Return those of the named fields that were given."""
    return {name: data[name] for name in names if name in data}


def box_of(data: Fields, panel: Panel, field: str = "regions") -> Box:
    """Return a region's box. A size that is left out reaches the panel's edge."""
    x, y = data.get("x", 0), data.get("y", 0)
    width = data.get("width", max(1, panel.width - x))
    height = data.get("height", max(1, panel.height - y))
    box = Box(x, y, width, height)
    box.check_on(panel, field)
    return box


def motion_of(data: Fields) -> Motion:
    """Return how the content enters."""
    return Motion(**picked(data, "effect", "speed"))


def has_content(data: Fields) -> bool:
    """Return whether the fields name anything to show."""
    return bool(_has_words(data) or data.get("image") or data.get("clock"))


def _has_words(data: Fields) -> bool:
    return any((data.get(name) or "").strip() for name in _WORDS)


async def async_contents(
    data: Fields, box: Box, sign: Sign, reader: SourceReader
) -> list[tuple[Content, Box]]:
    """Return what the fields put in a box: a picture goes left of any words."""
    words = _words(data)
    if not data.get("image"):
        return [(words or Text(""), box)]
    picture = await reader.async_picture(data["image"], **picked(data, "fit", "dither"))
    if words is None:
        return [(await _shrunk(picture, box, sign, reader), box)]
    left, right = box.beside()
    return [(await _shrunk(picture, left, sign, reader), left), (words, right)]


def _words(data: Fields) -> Text | Clock | None:
    has_words = _has_words(data)
    if clock := data.get("clock"):
        if has_words:
            raise InvalidInputError(
                "clock", "give the clock a region without text or icon"
            )
        timepiece: Clock = replace(clock, **picked(data, "color", "size"))
        return timepiece
    if not has_words:
        return None
    return Text(
        data.get("message", ""),
        title=data.get("title") or "",
        icon=data.get("icon") or None,
        **picked(data, "markup", "color", "align", "valign", "size", "font"),
    )


async def _shrunk(
    picture: Picture, box: Box, sign: Sign, reader: SourceReader
) -> Picture:
    # The board stores its pictures, and a camera's is a thousand times too large.
    return await reader.hass.async_add_executor_job(
        sign.renderer.shrink, picture, box.width, box.height, sign.panel
    )


def regions_of(data: Fields, sign: Sign) -> list[tuple[Fields, Box]]:
    """Return each region's fields, with the style that it inherits, and its box."""
    if not (regions := data.get("regions")):
        return [(data, box_of(data, sign.panel))]
    if has_content(data):
        raise InvalidInputError("regions", "put the other content inside a region")
    if len(regions) > (limit := sign.capabilities.max_regions):
        raise InvalidInputError(
            "regions", f"this card shows at most {limit}, not {len(regions)}"
        )
    boxes = [box_of(region, sign.panel) for region in regions]
    for (number, box), (other, later) in combinations(enumerate(boxes, 1), 2):
        if box == later:
            raise InvalidInputError(
                "regions",
                f"{number} and {other} are in the same place; give them x, y, "
                "width or height",
            )
    styles = (styled(region, data) for region in regions)
    return list(zip(styles, boxes, strict=True))


async def async_scene(data: Fields, sign: Sign, reader: SourceReader) -> Scene:
    """Return the scene that validated `SCENE_FIELDS` describe."""
    if not data.get("regions") and not has_content(data):
        raise InvalidInputError(
            "message", "it is empty, and there is no icon, image, clock or region"
        )
    whole = Box.of(sign.panel)
    return Scene(
        tuple(
            [
                # Without a box, a stored message outlives a change of the panel's size.
                Region(content, None if box == whole else box, motion_of(region))
                for region, place in regions_of(data, sign)
                for content, box in await async_contents(region, place, sign, reader)
            ]
        )
    )
