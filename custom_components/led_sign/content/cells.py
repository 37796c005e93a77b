"""One region's content with its values read, before it has a shape."""

import asyncio
from dataclasses import dataclass, field, replace
import math
import re

from homeassistant.core import State

from ..const import DEFAULT_PLACEHOLDER
from ..errors import FetchError
from ..signlink.colors import RED, Rgb
from ..signlink.errors import InvalidInputError, Reason
from ..signlink.render.markup import escape, plain_text
from ..signlink.scene import Clock, Text
from ..signlink.sign import Sign
from . import formats
from .entities import Value, async_value, counting, level_attribute
from .graphics import Bar, Chart, Graphic, color_for
from .history import FRESH_SECONDS, Series, async_history
from .icons import async_state_icon
from .schema import (
    GRAPHIC_NAMES,
    NO_ICON,
    VALUE_MARK,
    VALUE_NAMES,
    Fields,
    is_given,
    picked,
)
from .sources import SourceReader

DEFAULT_HOURS = 24
_BAR_SCALE = 0.0, 100.0
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
_TEXT_STYLE = ("markup", "align", "valign", "size", "font")


@dataclass(kw_only=True, slots=True)
class Job:
    """The making of one scene: what it is for, and what came up meanwhile."""

    sign: Sign
    reader: SourceReader
    placeholder: str = DEFAULT_PLACEHOLDER
    patience: float | None = None
    """The seconds that the words may wait for anything else. None is no limit."""
    hides_idle: bool = False
    warnings: list[str] = field(default_factory=list)
    stale_in: float = math.inf


@dataclass(kw_only=True, slots=True)
class Cell:
    """What a region holds. With nothing in it, the region is dark."""

    words: Text | Clock | None = None
    label: str = ""
    """A name or a heading, which gets a place of its own where there is room."""
    needs_label: bool = False
    two_lines: bool = False
    """The label is a heading, so it stays above the words on a wide panel too."""
    spare_icon: bool = False
    """The icon only adorns the value, so it goes where there is little room."""
    image: str | None = None
    cover: str | None = None
    """A picture that takes the icon's place where there is room."""
    graphic: Graphic | None = None
    idle: bool = False


async def async_cell(data: Fields, job: Job) -> Cell:
    """Return what one region's validated fields stand for now."""
    _check(data)
    state, value = await _async_read(data, job)
    if value and value.idle and job.hides_idle:
        return Cell(idle=True)
    color = data.get("color", RED)
    if thresholds := data.get("thresholds"):
        color = color_for(_number(data, value), thresholds, color)
    cell = Cell(image=data.get("image"))
    if is_given(data, "bar"):
        cell.graphic = _bar(data, value, color)
    elif is_given(data, "chart"):
        cell.graphic = await _async_chart(data, value, job)
    icon = data.get("icon") if is_given(data, "icon") else None
    if clock := data.get("clock"):
        order = formats.date_order(job.reader.hass)
        cell.words = replace(
            clock, color=color, date_order=order, **picked(data, "size")
        )
    elif value:
        if state and data.get("icon") != NO_ICON and not icon and not cell.image:
            icon = await async_state_icon(job.reader.hass, job.sign, state)
            cell.spare_icon = state.domain != "weather"
            cell.cover = state.entity_id if value.has_cover else None
        style = picked(data, *_TEXT_STYLE)
        _put_value(cell, data, value, Text("", icon=icon, color=color, **style))
    elif icon or is_given(data, "message") or is_given(data, "title"):
        cell.words = Text(
            data.get("message", ""),
            title=data.get("title") or "",
            icon=icon,
            color=color,
            **picked(data, *_TEXT_STYLE),
        )
    return cell


def _check(data: Fields) -> None:
    for names in (("clock", *VALUE_NAMES), GRAPHIC_NAMES):
        if len(given := [name for name in names if is_given(data, name)]) > 1:
            reason = f"give it a region of its own, apart from the {given[1]}"
            raise InvalidInputError(given[0], reason)
    if data.get("clock") and any(
        is_given(data, name) for name in ("message", "title", "icon")
    ):
        raise InvalidInputError(
            "clock",
            Reason.of(
                "clock_not_alone", "give the clock a region without text or icon"
            ),
        )
    if not data.get("entity"):
        for name in GRAPHIC_NAMES:
            if data.get(name) is True:
                raise InvalidInputError(
                    name, Reason.of("no_numbers", "give it numbers, or name an entity")
                )
        if data.get("attribute"):
            raise InvalidInputError(
                "attribute",
                Reason.of("attribute_without_entity", "name the entity that has it"),
            )
    if data.get("min", -math.inf) >= data.get("max", math.inf):
        raise InvalidInputError(
            "max", Reason.of("max_not_above_min", "it must be greater than min")
        )


async def _async_read(data: Fields, job: Job) -> tuple[State | None, Value | None]:
    state = None
    if entity_id := data.get("entity"):
        state = await job.reader.async_state(entity_id)
        state = state or State(entity_id, "unavailable")
        hass, attribute = job.reader.hass, data.get("attribute")
        value = await async_value(hass, state, attribute, job.placeholder)
    elif moment := data.get("countdown") or data.get("count_up"):
        value = counting(moment, rising="count_up" in data)
    else:
        return None, None
    job.stale_in = min(job.stale_in, value.stale_in)
    return state, value


def _put_value(cell: Cell, data: Fields, value: Value, style: Text) -> None:
    """Put a value in the user's own words, or else under its name."""
    title = data["title"] if is_given(data, "title") else ""
    words = value.words
    if value.heading and (title or is_given(data, "message")):
        words = f"{value.heading} - {words}"
    if not is_given(data, "message"):
        cell.label = title or value.heading or value.name
        cell.needs_label = bool(title or value.heading)
        cell.two_lines = bool(value.heading)
        cell.words = replace(style, text=words, markup=False)
        return
    message = data["message"]
    if VALUE_MARK not in message:
        message += VALUE_MARK if message[-1].isspace() else f" {VALUE_MARK}"
    words = escape(words) if style.markup else words
    cell.words = replace(style, text=message.replace(VALUE_MARK, words), title=title)


def _number(data: Fields, value: Value | None) -> float | None:
    """Return what thresholds are about."""
    if isinstance(bar := data.get("bar"), float):
        return bar
    if value:
        return value.number
    if isinstance(chart := data.get("chart"), tuple):
        return next((each for each in reversed(chart) if each is not None), None)
    words = plain_text(Text(data.get("message", ""), **picked(data, "markup")))
    numbers = _NUMBER.findall(words)
    return float(numbers[0].replace(",", ".")) if len(numbers) == 1 else None


def _bar(data: Fields, value: Value | None, color: Rgb) -> Bar:
    own = value.scale if value else (None, None)
    low, high = (
        data.get(name, usual if end is None else end)
        for name, end, usual in zip(("min", "max"), own, _BAR_SCALE, strict=True)
    )
    if low >= high:
        raise InvalidInputError("bar", f"its range from {low:g} to {high:g} is empty")
    return Bar(_number(data, value), low, high, color)


async def _async_chart(data: Fields, value: Value | None, job: Job) -> Chart:
    values, low = data["chart"], data.get("min")
    if values is True:
        values = await _async_past(data, job)
        if value and not any(each is not None for each in values):
            values = (value.number,)
    elif low is None:
        # A few columns are compared by their heights, so these start at zero.
        low = min([0, *(each for each in values if each is not None)])
    color, thresholds = data.get("color", RED), data.get("thresholds", ())
    return Chart(values, low, data.get("max"), color, thresholds)


async def _async_past(data: Fields, job: Job) -> Series:
    entity_id, hours = data["entity"], data.get("hours", DEFAULT_HOURS)
    attribute = level_attribute(entity_id, data.get("attribute"))
    series: Series = ()
    stale_in: float = FRESH_SECONDS
    try:
        async with asyncio.timeout(job.patience):
            series, stale_in = await async_history(
                job.reader.hass, entity_id, attribute, hours
            )
    except (FetchError, TimeoutError) as error:
        cause = str(error) or "the recorder took too long"
        job.warnings.append(f"chart: its history was left out: {cause}")
    job.stale_in = min(job.stale_in, stale_in)
    return series
