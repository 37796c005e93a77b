"""A sign's screen as a dimmable light."""

from typing import Any, override

from homeassistant.components.light import ATTR_BRIGHTNESS, ColorMode, LightEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSignConfigEntry

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


_FULL = 255

SCREEN = LedSignEntityDescription(
    key="screen",
    translation_key="screen",
    name=None,
    follows_fn=lambda led: led.board.basics,
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignLight, [SCREEN])


class LedSignLight(LedSignEntity[LedSignEntityDescription], LightEntity):
    """The screen's power and brightness."""

    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012 - core's way

    @property
    @override
    def is_on(self) -> bool | None:
        return self.led.board.power

    @property
    @override
    def brightness(self) -> int | None:
        if (level := self.coordinator.data.brightness) is None:
            return None
        return max(1, round(level * _FULL / self.led.sign.capabilities.max_brightness))

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        sign = self.led.sign
        with self.coordinator.command():
            if ATTR_BRIGHTNESS in kwargs:
                level = (
                    kwargs[ATTR_BRIGHTNESS] * sign.capabilities.max_brightness / _FULL
                )
                # No manual says whether level 0 is dim or dark.
                await sign.set_brightness(max(1, round(level)))
            await self.led.board.controls.async_switch(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with self.coordinator.command():
            await self.led.board.controls.async_switch(on=False)
