"""Notifications on a sign."""

from typing import override

from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .board.model import Terms
from .content import fields
from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSignConfigEntry

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


NOTIFY = LedSignEntityDescription(
    key="notify", translation_key="notify", name=None, works_offline=True
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignNotify, [NOTIFY])


class LedSignNotify(LedSignEntity[LedSignEntityDescription], NotifyEntity):
    """Shows a message in the sign's default style."""

    _attr_supported_features = NotifyEntityFeature.TITLE

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        content = {"message": fields.text(message), "title": fields.text(title or "")}
        with self.coordinator.command():
            await self.led.board.async_show(content, Terms(notification=True))
