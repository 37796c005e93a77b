"""A sign's standing line."""

from typing import override

from homeassistant.components.text import TextEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from . import fields
from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSignConfigEntry

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


TEXT = LedSignEntityDescription(
    key="text",
    translation_key="text",
    works_offline=True,
    follows_fn=lambda led: led.board,
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignText, [TEXT])


class LedSignText(LedSignEntity[LedSignEntityDescription], TextEntity):
    """The simplest page."""

    @property
    @override
    def native_value(self) -> str:
        return self.led.board.text

    @override
    async def async_set_value(self, value: str) -> None:
        with self.coordinator.command():
            await self.led.board.async_set_text(fields.text(value))
