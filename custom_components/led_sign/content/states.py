"""A state or an attribute in the words that Home Assistant shows for it."""

from collections.abc import Mapping
import re

from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_UNIT_OF_MEASUREMENT,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.translation import async_get_translations

from . import formats
from .fields import as_number

NO_VALUE = (STATE_UNAVAILABLE, STATE_UNKNOWN)

_NUMBER_DOMAINS = ("counter", "input_number", "number")
_TEXT_DOMAINS = ("input_select", "input_text", "select", "text", "update")
_WHOLE = re.compile(r"-?\d+\.0+")
_DECIMALS = re.compile(r"-?\d+\.(\d{1,3})")
_FULL_SCALE = {"brightness": 255, "volume_level": 1}
_PERCENT = frozenset(
    ("battery_level", "cloud_coverage", "current_humidity", "current_position")
).union(("current_tilt_position", "humidity", "percentage"), _FULL_SCALE)
_TEMPERATURES = frozenset(
    ("apparent_temperature", "current_temperature", "dew_point", "temperature")
).union(("max_temp", "min_temp", "target_temp_high", "target_temp_low"))


def has_no_value(state: State | None) -> bool:
    """Return whether an entity is missing, unavailable or unknown."""
    return state is None or state.state in NO_VALUE


def level_of(value: object, attribute: str | None) -> float | None:
    """Return a value as the number that is shown for it, if it is one."""
    number = as_number(value)
    if number is not None and attribute in _FULL_SCALE:
        return round(number * 100 / _FULL_SCALE[attribute])
    return number


async def async_state_words(hass: HomeAssistant, state: State) -> str:
    """Return a state translated, or with its display precision and unit."""
    entry = er.async_get(hass).async_get(state.entity_id)
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT)
    number = as_number(state.state)
    # Digits alone do not make a quantity: 007 and version 1.10 stay as they are.
    if number is not None and (
        unit
        or "state_class" in state.attributes
        or state.domain in _NUMBER_DOMAINS
        or _display_precision(entry) is not None
        or (_WHOLE.fullmatch(state.state) and state.domain not in _TEXT_DOMAINS)
    ):
        digits = formats.number(hass, number, _precision(state, entry))
        return formats.with_unit(hass, digits, unit)
    words = await _async_translated(hass, state, f"state.{state.state}")
    return formats.with_unit(hass, words or state.state, unit)


def _display_precision(entry: er.RegistryEntry | None) -> int | None:
    options: Mapping[str, int] = entry.options.get("sensor", {}) if entry else {}
    chosen = options.get("display_precision")
    return options.get("suggested_display_precision") if chosen is None else chosen


def _precision(state: State, entry: er.RegistryEntry | None) -> int | None:
    if (chosen := _display_precision(entry)) is not None:
        return chosen
    if state.attributes.get(ATTR_DEVICE_CLASS) == "monetary":
        return 2
    # A price of 11.10 keeps its zero.
    decimals = _DECIMALS.fullmatch(state.state)
    return len(decimals[1]) if decimals and int(decimals[1]) else None


async def async_attribute_words(hass: HomeAssistant, state: State, name: str) -> str:
    """Return an attribute translated, or with the unit that its name implies."""
    value = state.attributes[name]
    if not isinstance(value, str) and (number := level_of(value, name)) is not None:
        digits = formats.number(hass, number, None)
        return formats.with_unit(hass, digits, _unit_of(hass, state, name))
    parts = value if isinstance(value, list | tuple | set | frozenset) else [value]
    key = f"state_attributes.{name}.state."
    return ", ".join(
        [
            await _async_translated(hass, state, key + str(part).lower()) or str(part)
            for part in parts
        ]
    )


def _unit_of(hass: HomeAssistant, state: State, name: str) -> object:
    if name in _TEMPERATURES:
        usual = hass.config.units.temperature_unit
        return state.attributes.get("temperature_unit", usual)
    return "%" if name in _PERCENT else state.attributes.get(f"{name}_unit")


async def _async_translated(hass: HomeAssistant, state: State, key: str) -> str | None:
    # Not `async_translate_state`, which merges every integration's words at each call.
    language, domain = hass.config.language, state.domain
    entry = er.async_get(hass).async_get(state.entity_id)
    if entry and entry.translation_key:
        own = await async_get_translations(hass, language, "entity", [entry.platform])
        path = f"component.{entry.platform}.entity.{domain}.{entry.translation_key}"
        if words := own.get(f"{path}.{key}"):
            return words
    usual = await async_get_translations(hass, language, "entity_component", [domain])
    path = f"component.{domain}.entity_component"
    device_class = state.attributes.get(ATTR_DEVICE_CLASS)
    return usual.get(f"{path}.{device_class}.{key}") or usual.get(f"{path}._.{key}")
