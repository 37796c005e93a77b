"""The base of all entities, and the way that platforms add them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import override

from homeassistant.core import callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .board.listeners import Observable
from .const import DOMAIN
from .coordinator import SignCoordinator
from .runtime import LedSign, LedSignConfigEntry
from .signlink.model import Feature


@dataclass(frozen=True, kw_only=True)
class LedSignEntityDescription(EntityDescription):
    """What all descriptions have."""

    needs: Feature | None = None
    works_offline: bool = False
    follows_fn: Callable[[LedSign], Observable] | None = None
    """What changes the entity's state, besides a poll."""


class LedSignEntity[D: LedSignEntityDescription](CoordinatorEntity[SignCoordinator]):
    """An entity of one sign."""

    _attr_has_entity_name = True

    def __init__(self, led: LedSign, description: D) -> None:
        """Tie the entity to the config entry, which outlives any address."""
        super().__init__(led.coordinator)
        self.led = led
        self.entity_description = self.description = description
        entry_id = led.coordinator.config_entry.entry_id
        self._attr_unique_id = f"{entry_id}_{description.key}"
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, entry_id)})

    @property
    @override
    def available(self) -> bool:
        if (needs := self.description.needs) and not self.coordinator.has(needs):
            return False
        return self.description.works_offline or self.coordinator.online

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if follows := self.description.follows_fn:
            self.async_on_remove(follows(self.led).async_add_listener(self.changed))

    @callback
    def changed(self) -> None:
        """Write the state after what the entity follows has changed."""
        self.async_write_ha_state()


@callback
def async_add_supported[D: LedSignEntityDescription](
    entry: LedSignConfigEntry,
    add_entities: AddConfigEntryEntitiesCallback,
    kind: Callable[[LedSign, D], LedSignEntity[D]],
    descriptions: Iterable[D],
) -> None:
    """Add each entity as soon as the card is known to have what it needs."""
    led, left = entry.runtime_data, list(descriptions)

    @callback
    def add_known() -> None:
        if known := [d for d in left if not d.needs or led.coordinator.has(d.needs)]:
            left[:] = [d for d in left if d not in known]
            add_entities(kind(led, description) for description in known)

    add_known()
    if left:
        entry.async_on_unload(led.coordinator.async_add_listener(add_known))
