"""Finds the signs that a call is for, the offline ones included."""

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)

from ..const import DOMAIN
from ..permissions import async_check_permission
from ..runtime import LedSign, LedSignConfigEntry


async def async_targets(call: ServiceCall) -> tuple[list[LedSignConfigEntry], set[str]]:
    """Return the signs' entries, and the ids in the call that name no sign."""
    hass, target = call.hass, TargetSelection(call.data)
    if ENTITY_MATCH_ALL in target.entity_ids:
        entries = hass.config_entries.async_entries(DOMAIN, include_disabled=False)
        unknown: set[str] = set()
    else:
        entries, unknown = _select(hass, target)
    if not entries and not unknown:
        raise ServiceValidationError(
            translation_domain=DOMAIN, translation_key="no_target"
        )
    if call.context.user_id:
        registry = er.async_get(hass)
        for entry in entries:
            notifier = registry.async_get_entity_id(
                "notify", DOMAIN, f"{entry.entry_id}_notify"
            )
            await async_check_permission(
                hass, call.context, notifier or "", POLICY_CONTROL
            )
    return entries, unknown


def _select(
    hass: HomeAssistant, target: TargetSelection
) -> tuple[list[LedSignConfigEntry], set[str]]:
    selected = async_extract_referenced_entity_ids(hass, target)
    entities, devices = er.async_get(hass), dr.async_get(hass)
    owners: dict[str, str | None] = {}
    for entity_id in selected.referenced | selected.indirectly_referenced:
        entity = entities.async_get(entity_id)
        owners[entity_id] = entity.config_entry_id if entity else None
    for device_id in selected.referenced_devices:
        device = devices.async_get(device_id)
        owners[device_id] = device.config_entry_id if device else None
    found: dict[str, LedSignConfigEntry] = {}
    unknown = selected.referenced | target.device_ids
    for name, owner in owners.items():
        entry = hass.config_entries.async_get_entry(owner or "")
        if entry and entry.domain == DOMAIN:
            found[entry.entry_id] = entry
            unknown.discard(name)
    return sorted(found.values(), key=lambda entry: entry.title), unknown


async def async_loaded(entry: LedSignConfigEntry) -> LedSign:
    """Return a sign, after any set-up or reload that is under way."""
    async with entry.setup_lock:
        if entry.state is ConfigEntryState.LOADED:
            return entry.runtime_data
    raise ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key="not_loaded",
        translation_placeholders={"sign": entry.title},
    )
