"""Finds the signs that a call is for, the offline ones included."""

from collections.abc import Mapping
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import (
    ATTR_AREA_ID,
    ATTR_DEVICE_ID,
    ATTR_ENTITY_ID,
    ATTR_FLOOR_ID,
    ATTR_LABEL_ID,
    CONF_EXCLUDE,
    ENTITY_MATCH_ALL,
    ENTITY_MATCH_NONE,
    Platform,
)
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import (
    config_validation as cv,
    device_registry as dr,
    entity_registry as er,
)
from homeassistant.helpers.group import get_entity_ids
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
import probatio

from ..const import DOMAIN
from ..content.permissions import async_check_permission, async_notifier_id
from ..runtime import LedSignConfigEntry

type _Registry = er.EntityRegistry | dr.DeviceRegistry


def _entity_ids(value: object) -> str | list[str]:
    word = value.lower() if isinstance(value, str) else None
    if word and word in (ENTITY_MATCH_ALL, ENTITY_MATCH_NONE):
        return word
    return cv.entity_ids(value if isinstance(value, str) else _ids(value))


def _ids(value: object) -> str | list[str]:
    if value == ENTITY_MATCH_NONE:
        return ENTITY_MATCH_NONE
    return [cv.string(each) for each in cv.ensure_list(value)]


# Home Assistant's own target schema leaves a reference cycle for each call. With many
# signs, collecting those stalls the event loop for a third of a second.
_ID_FIELDS: dict[str, Any] = {
    ATTR_ENTITY_ID: _entity_ids,
    **dict.fromkeys((ATTR_DEVICE_ID, ATTR_AREA_ID, ATTR_FLOOR_ID, ATTR_LABEL_ID), _ids),
}
TARGET_FIELDS = {**_ID_FIELDS, CONF_EXCLUDE: probatio.Schema(_ID_FIELDS)}


async def async_targets(call: ServiceCall) -> tuple[list[LedSignConfigEntry], set[str]]:
    """Return the signs' entries, and the ids in the call that name no sign."""
    hass = call.hass
    entries, unknown = select_signs(hass, call.data)
    if not entries and not unknown:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_target"
        )
    if call.context.user_id:
        for entry in entries:
            notifier = async_notifier_id(hass, entry)
            await async_check_permission(hass, call.context, notifier, POLICY_CONTROL)
    return entries, unknown


def select_signs(
    hass: HomeAssistant, target: Mapping[str, Any]
) -> tuple[list[LedSignConfigEntry], set[str]]:
    """Return the signs' entries, and the ids in a target that name no sign."""
    entries, unknown = _select(hass, target)
    if excluded := target.get(CONF_EXCLUDE):
        # Home Assistant would leave out one entity, and keep the sign through the rest.
        left_out, _ = _select(hass, excluded)
        entries = [entry for entry in entries if entry not in left_out]
    return entries, unknown


def _members(hass: HomeAssistant, entity_id: str) -> set[str]:
    """Return all that a notify group holds, through any groups inside it."""
    members: set[str] = set()
    groups = [entity_id] if entity_id.startswith(f"{Platform.NOTIFY}.") else []
    while groups:
        inside = set(get_entity_ids(hass, groups.pop(), Platform.NOTIFY)) - members
        members |= inside
        groups += inside
    return members


def _select(
    hass: HomeAssistant, data: Mapping[str, Any]
) -> tuple[list[LedSignConfigEntry], set[str]]:
    target = TargetSelection({name: data.get(name) for name in _ID_FIELDS})
    if ENTITY_MATCH_ALL in target.entity_ids:
        return hass.config_entries.async_entries(DOMAIN, include_disabled=False), set()
    found: dict[str, LedSignConfigEntry] = {}

    def others(ids: set[str], registry: _Registry) -> set[str]:
        """Note the signs that these ids belong to, and return the rest."""
        rest = set()
        for name in ids:
            owner = (item := registry.async_get(name)) and item.config_entry_id
            entry = hass.config_entries.async_get_entry(owner or "")
            if entry and entry.domain == DOMAIN:
                found[entry.entry_id] = entry
            else:
                rest.add(name)
        return rest

    # Most calls name a sign outright, which spares expanding it into its entities.
    entities, devices = er.async_get(hass), dr.async_get(hass)
    target.entity_ids = others(target.entity_ids, entities)
    unknown = target.device_ids = others(target.device_ids, devices)
    if target.has_any_target:
        selected = async_extract_referenced_entity_ids(hass, target)
        for name in others(selected.referenced, entities):
            # A group may hold phones too, which only notify can reach.
            if others(members := _members(hass, name), entities) == members:
                unknown = unknown | {name}
        others(selected.indirectly_referenced, entities)
        others(selected.referenced_devices, devices)
    return sorted(found.values(), key=lambda entry: entry.title), unknown
