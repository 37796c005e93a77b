"""What each kind of entity has to say on a sign."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
import math
import re

from homeassistant.const import ATTR_DEVICE_CLASS, ATTR_ENTITY_PICTURE
from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from . import formats
from .fields import as_number
from .states import async_attribute_words, async_state_words, has_no_value, level_of

_LONGEST_WORDS = 255
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d.{0,20}")
_MOMENT_DOMAINS = ("datetime", "input_datetime")
_PLAYING = ("playing", "paused", "buffering")
_RANGES = (("min", "max"), ("minimum", "maximum"), ("min_temp", "max_temp"))
# Where the state is a word, this is the number for bars, charts and thresholds.
_LEVELS = {
    "climate": "current_temperature",
    "cover": "current_position",
    "fan": "percentage",
    "humidifier": "current_humidity",
    "light": "brightness",
    "valve": "current_position",
    "weather": "temperature",
}


@dataclass(kw_only=True, slots=True)
class Value:
    """An entity or a countdown, as words and as a number."""

    words: str
    name: str = ""
    """Goes with the words where there is room."""
    heading: str = ""
    """Belongs to the words, as a title does to its artist."""
    number: float | None = None
    scale: tuple[float | None, float | None] = (None, None)
    has_cover: bool = False
    idle: bool = False
    """It has nothing to say, so a page leaves it out."""
    stale_in: float = math.inf
    """The seconds until the words change by themselves."""


def level_attribute(entity_id: str, attribute: str | None) -> str | None:
    """Return the attribute that holds the number, or None for the state."""
    return attribute or _LEVELS.get(entity_id.partition(".")[0])


def counting(moment: datetime, *, rising: bool = False) -> Value:
    """Return the time until a moment, or since it. Its number is in seconds."""
    left = (dt_util.as_utc(moment) - dt_util.utcnow()).total_seconds()
    seconds = -left if rising else left
    words, stale_in = formats.span(seconds, rising=rising)
    return Value(words=words, number=max(0, seconds), stale_in=stale_in)


async def async_value(
    hass: HomeAssistant, state: State, attribute: str | None, placeholder: str
) -> Value:
    """Return an entity, or one of its attributes, as a sign shows it."""
    name = "" if state.domain == "weather" and not attribute else state.name
    if state.domain == "weather":
        attribute = attribute or "temperature"
    raw = state.attributes.get(attribute) if attribute else state.state
    if has_no_value(state) or raw is None:
        return Value(words=placeholder, name=str(name)[:_LONGEST_WORDS])
    special = None if attribute else _SPECIAL.get(state.domain)
    value = special(hass, state) if special else _timestamp(hass, state, raw, attribute)
    if value is None:
        value = await _async_plain(hass, state, attribute)
        value.idle = special in (_media, _event) and state.state not in _PLAYING
    value.words = value.words[:_LONGEST_WORDS]
    value.heading = value.heading[:_LONGEST_WORDS]
    value.name = "" if special is _media and not value.idle else name[:_LONGEST_WORDS]
    return value


async def _async_plain(
    hass: HomeAssistant, state: State, attribute: str | None
) -> Value:
    if attribute:
        words = await async_attribute_words(hass, state, attribute)
    else:
        words = await async_state_words(hass, state)
    level = level_attribute(state.entity_id, attribute)
    number = level_of(state.attributes.get(level) if level else state.state, level)
    value = Value(words=words, number=number)
    for ends in _RANGES:
        if not level or ("temp" in level and "temp" in ends[0]):
            low, high = (as_number(state.attributes.get(end)) for end in ends)
            if (low, high) != (None, None):
                value.scale = low, high
    return value


def _moment(value: object) -> datetime | None:
    if not _MOMENT.fullmatch(str(value)):
        return None
    try:
        return dt_util.as_local(dt_util.parse_datetime(str(value), raise_on_error=True))
    except ValueError, OverflowError:
        return None


def _timestamp(
    hass: HomeAssistant, state: State, raw: object, attribute: str | None
) -> Value | None:
    is_moment = (
        attribute
        or state.domain in _MOMENT_DOMAINS
        or state.attributes.get(ATTR_DEVICE_CLASS) in ("timestamp", "uptime")
    )
    if not is_moment or not (moment := _moment(raw)):
        return None
    if moment > dt_util.utcnow():
        return counting(moment)
    words = formats.moment(hass, moment)
    return Value(words=words, number=0, stale_in=formats.seconds_to_midnight())


def _seconds(value: object) -> float | None:
    span = dt_util.parse_duration(str(value))
    return None if span is None else span.total_seconds()


def _timer(_: HomeAssistant, state: State) -> Value | None:
    if end := _moment(state.attributes.get("finishes_at")):
        value = counting(end)
    elif (left := _seconds(state.attributes.get("remaining"))) is not None:
        value = Value(words=formats.span(left)[0], number=left)
    else:
        return None
    value.scale = 0, _seconds(state.attributes.get("duration")) or None
    return value


def _media(_: HomeAssistant, state: State) -> Value | None:
    def first(*names: str) -> str:
        return next((str(v) for name in names if (v := state.attributes.get(name))), "")

    title = first("media_title", "media_channel", "app_name")
    if not title or state.state not in (*_PLAYING, "on"):
        return None
    artist = first("media_artist", "media_series_title")
    return Value(
        words=artist or title,
        heading=title if artist else "",
        has_cover=bool(first(ATTR_ENTITY_PICTURE)),
    )


def _event(hass: HomeAssistant, state: State) -> Value | None:
    summary = state.attributes.get("message")
    if not summary or not (start := _moment(state.attributes.get("start_time"))):
        return None
    return Value(
        words=str(summary),
        heading=formats.moment(
            hass, start, all_day=bool(state.attributes.get("all_day"))
        ),
        stale_in=formats.seconds_to_midnight(),
    )


_SPECIAL: dict[str, Callable[[HomeAssistant, State], Value | None]] = {
    "calendar": _event,
    "media_player": _media,
    "timer": _timer,
}
