"""An entity's icon, chosen as Home Assistant's frontend chooses it."""

from collections.abc import Mapping
from typing import Any

from homeassistant.const import ATTR_DEVICE_CLASS, ATTR_ICON
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.icon import async_get_icons
from homeassistant.loader import IntegrationNotFound
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..signlink.errors import InvalidInputError
from ..signlink.scene import Text
from ..signlink.sign import Sign
from .fields import as_number

type _Icons = Mapping[str, Any]

_TABLES: HassKey[dict[tuple[str, str], _Icons]] = HassKey(f"{DOMAIN}_icon_tables")
_DRAWABLE: HassKey[dict[str, bool]] = HassKey(f"{DOMAIN}_drawable_icons")
_MOST_REMEMBERED = 2000
_TRIAL_SIDE = 16

# These have no icons.json entry, since the frontend knows them by heart.
_BUILT_IN: Mapping[str, _Icons] = {
    "counter": {"default": "mdi:counter"},
    "group": {"default": "mdi:google-circles-communities"},
    "input_datetime": {"default": "mdi:calendar-clock"},
    "input_number": {"default": "mdi:ray-vertex"},
    "input_select": {"default": "mdi:format-list-bulleted"},
    "input_text": {"default": "mdi:form-textbox"},
    "schedule": {"default": "mdi:calendar-clock"},
    "sun": {
        "default": "mdi:white-balance-sunny",
        "state": {"below_horizon": "mdi:weather-night"},
    },
    "timer": {"default": "mdi:timer-outline"},
    "zone": {"default": "mdi:map-marker-radius"},
}


async def async_is_drawable(hass: HomeAssistant, sign: Sign, icon: str) -> bool:
    """Return whether an icon is one of ours, and not of some other set."""
    known = hass.data.setdefault(_DRAWABLE, {})
    if (drawable := known.get(icon)) is None:
        side = _TRIAL_SIDE
        try:
            await hass.async_add_executor_job(
                sign.renderer.draw, Text("", icon=icon), side, side, sign.panel
            )
        except InvalidInputError:
            drawable = False
        else:
            drawable = True
        if len(known) < _MOST_REMEMBERED:
            known[icon] = drawable
    return drawable


async def async_state_icon(hass: HomeAssistant, sign: Sign, state: State) -> str | None:
    """Return the first that can be drawn: its own, its integration's, its class's."""
    own: _Icons = {}
    entry = er.async_get(hass).async_get(state.entity_id)
    if entry and entry.translation_key:
        table = await _async_table(hass, "entity", entry.platform)
        own = table.get(state.domain, {}).get(entry.translation_key, {})
    usual = await _async_table(hass, "entity_component", state.domain)
    for icon in (
        state.attributes.get(ATTR_ICON),
        _chosen(own, state),
        _chosen(usual.get(str(state.attributes.get(ATTR_DEVICE_CLASS)), {}), state),
        _chosen(usual.get("_") or _BUILT_IN.get(state.domain, {}), state),
    ):
        if icon and await async_is_drawable(hass, sign, str(icon)):
            return str(icon)
    return None


async def _async_table(hass: HomeAssistant, category: str, integration: str) -> _Icons:
    tables = hass.data.setdefault(_TABLES, {})
    if (key := (category, integration)) not in tables:
        try:
            found = await async_get_icons(hass, category, [integration])
        except IntegrationNotFound:
            found = {}
        tables[key] = found.get(integration, {})
    return tables[key]


def _chosen(icons: _Icons, state: State) -> object:
    if icon := icons.get("state", {}).get(state.state):
        return icon
    steps = icons.get("range")
    if steps and (level := as_number(state.state)) is not None:
        reached = [step for step in steps if float(step) <= level]
        if reached:
            return steps[max(reached, key=float)]
    return icons.get("default")
