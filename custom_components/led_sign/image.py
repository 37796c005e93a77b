"""A sign's screen as LED dots."""

import asyncio
from typing import override

from homeassistant.components.image import ImageEntity
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .board.live_screen import Look
from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSign, LedSignConfigEntry
from .signlink.render.preview import preview
from .signlink.scene import Clock

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


PREVIEW = LedSignEntityDescription(
    key="preview",
    translation_key="preview",
    works_offline=True,
    follows_fn=lambda led: led.preview,
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignPreview, [PREVIEW])


class LedSignPreview(LedSignEntity[LedSignEntityDescription], ImageEntity):
    """The preview, which is drawn only when someone asks for it."""

    _attr_content_type = "image/png"

    def __init__(self, led: LedSign, description: LedSignEntityDescription) -> None:
        """Start with nothing drawn."""
        super().__init__(led, description)
        ImageEntity.__init__(self, led.coordinator.hass)
        self._attr_image_last_updated = dt_util.utcnow()
        self._drawn: tuple[Look, bytes] | None = None
        self._drawing = asyncio.Lock()

    @callback
    @override
    def changed(self) -> None:
        self._attr_image_last_updated = dt_util.utcnow()
        super().changed()

    @override
    async def async_image(self) -> bytes:
        async with self._drawing:
            with self.coordinator.command():
                look = await self.led.preview.async_look()
                if not self._drawn or self._drawn[0] is not look or _has_clock(look):
                    self._drawn = look, await self._async_draw(look)
            return self._drawn[1]

    async def _async_draw(self, look: Look) -> bytes:
        sign, now = self.led.sign, dt_util.now().replace(tzinfo=None)
        picture, self._attr_content_type = await self.hass.async_add_executor_job(
            preview, sign.renderer, look.plan, sign.panel, now
        )
        return picture


def _has_clock(look: Look) -> bool:
    regions = look.scene.regions if look.scene else ()
    return any(isinstance(region.content, Clock) for region in regions)
