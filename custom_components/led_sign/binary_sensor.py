"""Whether a sign answers."""

from typing import override

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSignConfigEntry

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


CONNECTION = LedSignEntityDescription(
    key="connection",
    translation_key="connection",
    entity_category=EntityCategory.DIAGNOSTIC,
    works_offline=True,
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignConnection, [CONNECTION])


class LedSignConnection(LedSignEntity[LedSignEntityDescription], BinarySensorEntity):
    """On while the card answers."""

    _attr_device_class = BinarySensorDeviceClass.CONNECTIVITY

    @property
    @override
    def is_on(self) -> bool:
        return self.coordinator.online
