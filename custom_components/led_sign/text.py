"""A sign's standing line."""

from dataclasses import dataclass
from typing import override

from homeassistant.components.text import TextEntity, TextEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .content import fields
from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSignConfigEntry

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class TextDescription(LedSignEntityDescription, TextEntityDescription):
    """A line of text."""


TEXT = TextDescription(
    key="text",
    translation_key="text",
    works_offline=True,
    follows_fn=lambda led: led.board.basics,
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignText, [TEXT])


class LedSignText(LedSignEntity[TextDescription], TextEntity):
    """The simplest page."""

    @property
    @override
    def native_value(self) -> str:
        return self.led.board.text

    @override
    async def async_set_value(self, value: str) -> None:
        with self.coordinator.command():
            await self.led.board.standing.async_set_text(fields.text(value))
