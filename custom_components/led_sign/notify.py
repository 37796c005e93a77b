"""Notifications on a sign."""

from functools import partial
from typing import override

from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.start import async_at_start

from .actions.notifier import async_offer_notifier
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
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        offer = partial(async_offer_notifier, entry=self.coordinator.config_entry)
        # Not before the start: an integration that loads later may own the name.
        self.async_on_remove(async_at_start(self.hass, offer))

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        content = {"message": fields.text(message), "title": fields.text(title or "")}
        with self.coordinator.command():
            await self.led.board.async_show(content, Terms(notification=True))
