"""The correction of a sign's temperature probe."""

from typing import override

from homeassistant.components.number import NumberDeviceClass, NumberEntity, NumberMode
from homeassistant.const import EntityCategory, UnitOfTemperature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSignConfigEntry
from .signlink.model import Feature

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


OFFSET = LedSignEntityDescription(
    key="temperature_offset",
    translation_key="temperature_offset",
    entity_category=EntityCategory.CONFIG,
    needs=Feature.TEMPERATURE_OFFSET,
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignOffset, [OFFSET])


class LedSignOffset(LedSignEntity[LedSignEntityDescription], NumberEntity):
    """Whole degrees that the card adds to its reading."""

    _attr_device_class = NumberDeviceClass.TEMPERATURE_DELTA
    _attr_native_unit_of_measurement = UnitOfTemperature.CELSIUS
    _attr_native_min_value = -7
    _attr_native_max_value = 7
    _attr_native_step = 1
    _attr_mode = NumberMode.BOX

    @property
    @override
    def native_value(self) -> int | None:
        return self.coordinator.data.temperature_offset

    @override
    async def async_set_native_value(self, value: float) -> None:
        with self.coordinator.command():
            await self.led.sign.set_temperature_offset(round(value))
        await self.coordinator.async_refresh()
