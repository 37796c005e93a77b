"""A sign's page, stored program and brightness mode."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import override

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSign, LedSignConfigEntry
from .signlink.model import BrightnessMode, Feature

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SelectDescription(LedSignEntityDescription, SelectEntityDescription):
    """A choice, and how to read and make it."""

    options_fn: Callable[[LedSign], list[str]]
    current_fn: Callable[[LedSign], str | None]
    select_fn: Callable[[LedSign, str], Awaitable[None]]


def _brightness_modes(led: LedSign) -> list[str]:
    scheduled = led.coordinator.has(Feature.BRIGHTNESS_SCHEDULE)
    return [
        mode.value
        for mode in BrightnessMode
        if scheduled or mode is not BrightnessMode.SCHEDULE
    ]


SELECTS = (
    SelectDescription(
        key="page",
        translation_key="page",
        works_offline=True,
        follows_fn=lambda led: led.pages,
        options_fn=lambda led: list(led.pages.choices()),
        current_fn=lambda led: led.pages.chosen,
        select_fn=lambda led, name: led.board.standing.async_pin_page(
            led.pages.choices()[name]
        ),
    ),
    SelectDescription(
        key="program",
        translation_key="program",
        options_fn=lambda led: list(led.programs.names.choices()),
        current_fn=lambda led: led.programs.names.current(),
        select_fn=lambda led, name: led.board.ram.async_play(
            led.programs.names.choices()[name]
        ),
    ),
    SelectDescription(
        key="brightness_mode",
        translation_key="brightness_mode",
        entity_category=EntityCategory.CONFIG,
        options_fn=_brightness_modes,
        current_fn=lambda led: led.coordinator.data.brightness_mode,
        select_fn=lambda led, mode: led.sign.set_brightness_mode(BrightnessMode(mode)),
    ),
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignSelect, SELECTS)


class LedSignSelect(LedSignEntity[SelectDescription], SelectEntity):
    """A choice."""

    @property
    @override
    def options(self) -> list[str]:
        return self.description.options_fn(self.led)

    @property
    @override
    def current_option(self) -> str | None:
        return self.description.current_fn(self.led)

    @override
    async def async_select_option(self, option: str) -> None:
        with self.coordinator.command():
            await self.description.select_fn(self.led, option)
        if not self.description.works_offline:
            await self.coordinator.async_refresh()
