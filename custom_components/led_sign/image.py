"""A sign's screen as LED dots."""

import asyncio
from typing import override

from homeassistant.components.image import ImageEntity
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSign, LedSignConfigEntry
from .signlink.render.preview import preview
from .signlink.scene import Clock, Scene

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
        self._drawn: tuple[Scene, bytes] | None = None
        self._drawing = asyncio.Lock()

    @callback
    @override
    def changed(self) -> None:
        self._drawn = None
        self._attr_image_last_updated = dt_util.utcnow()
        super().changed()

    @override
    async def async_image(self) -> bytes:
        async with self._drawing:
            sign, scene = self.led.sign, self.led.preview.scene
            if self._drawn and self._drawn[0] is scene:
                return self._drawn[1]
            now = dt_util.now().replace(tzinfo=None)
            with self.coordinator.command():
                (
                    picture,
                    self._attr_content_type,
                ) = await self.hass.async_add_executor_job(
                    preview, sign.renderer, scene, sign.panel, now
                )
            if not any(isinstance(region.content, Clock) for region in scene.regions):
                self._drawn = scene, picture
            return picture
