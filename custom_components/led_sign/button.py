"""A sign's buttons."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.button import (
    ButtonDeviceClass,
    ButtonEntity,
    ButtonEntityDescription,
)
from homeassistant.const import EVENT_COMPONENT_LOADED, EntityCategory
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.setup import ATTR_COMPONENT, EventComponentLoaded

from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSign, LedSignConfigEntry
from .storage.installer import (
    CONVERSATION,
    async_install_blueprints,
    async_install_sentences,
)

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class ButtonDescription(LedSignEntityDescription, ButtonEntityDescription):
    """A button and what it does."""

    press_fn: Callable[[LedSign], Awaitable[object]]


BUTTONS = (
    ButtonDescription(
        key="dismiss",
        translation_key="dismiss",
        works_offline=True,
        press_fn=lambda led: led.board.async_dismiss(),
    ),
    ButtonDescription(
        key="next_page",
        translation_key="next_page",
        works_offline=True,
        press_fn=lambda led: led.board.standing.async_next_page(),
    ),
    ButtonDescription(
        key="sync_clock",
        translation_key="sync_clock",
        entity_category=EntityCategory.CONFIG,
        press_fn=lambda led: led.coordinator.async_sync_clock(),
    ),
    ButtonDescription(
        key="restart",
        device_class=ButtonDeviceClass.RESTART,
        entity_category=EntityCategory.CONFIG,
        press_fn=lambda led: led.board.controls.async_restart_card(),
    ),
    ButtonDescription(
        key="install_blueprints",
        translation_key="install_blueprints",
        entity_category=EntityCategory.CONFIG,
        works_offline=True,
        press_fn=lambda led: async_install_blueprints(led.coordinator.hass),
    ),
)
INSTALL_SENTENCES = ButtonDescription(
    key="install_sentences",
    translation_key="install_sentences",
    entity_category=EntityCategory.CONFIG,
    works_offline=True,
    press_fn=lambda led: async_install_sentences(led.coordinator.hass),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignButton, BUTTONS)

    @callback
    def on_loaded(event: Event[EventComponentLoaded]) -> None:
        if event.data[ATTR_COMPONENT] == CONVERSATION:
            async_add_supported(entry, add, LedSignButton, [INSTALL_SENTENCES])

    # Not an after-dependency, whose missing packages would keep signs from loading.
    if CONVERSATION in hass.config.components:
        async_add_supported(entry, add, LedSignButton, [INSTALL_SENTENCES])
    else:
        entry.async_on_unload(hass.bus.async_listen(EVENT_COMPONENT_LOADED, on_loaded))


class LedSignButton(LedSignEntity[ButtonDescription], ButtonEntity):
    """A button."""

    @override
    async def async_press(self) -> None:
        with self.coordinator.command():
            await self.description.press_fn(self.led)
