"""A sign's power and relay."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any, override

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .board.by_hand import is_by_hand
from .entity import LedSignEntity, LedSignEntityDescription, async_add_supported
from .runtime import LedSign, LedSignConfigEntry
from .signlink.model import Feature

# The link itself lets one exchange through at a time, the most urgent first.
PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SwitchDescription(LedSignEntityDescription, SwitchEntityDescription):
    """A switch, and how to read and set it."""

    is_on_fn: Callable[[LedSign], bool | None]
    set_fn: Callable[[LedSign, bool, bool], Awaitable[None]]
    """Takes the wanted state, and whether a person used this very switch."""


async def _async_set_relay(led: LedSign, *, on: bool) -> None:
    await led.sign.set_relay(on=on)
    await led.coordinator.async_refresh()


SWITCHES = (
    SwitchDescription(
        key="power",
        translation_key="power",
        follows_fn=lambda led: led.board.basics,
        is_on_fn=lambda led: led.board.power,
        set_fn=lambda led, on, by_hand: led.board.controls.async_switch(
            on=on, overrule=by_hand
        ),
    ),
    SwitchDescription(
        key="relay",
        translation_key="relay",
        needs=Feature.RELAY,
        is_on_fn=lambda led: led.coordinator.data.relay,
        set_fn=lambda led, on, _: _async_set_relay(led, on=on),
    ),
)


async def async_setup_entry(
    _: HomeAssistant, entry: LedSignConfigEntry, add: AddConfigEntryEntitiesCallback
) -> None:
    """Add the entities."""
    async_add_supported(entry, add, LedSignSwitch, SWITCHES)


class LedSignSwitch(LedSignEntity[SwitchDescription], SwitchEntity):
    """A switch."""

    @property
    @override
    def is_on(self) -> bool | None:
        return self.description.is_on_fn(self.led)

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_set(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_set(on=False)

    async def _async_set(self, *, on: bool) -> None:
        by_hand = is_by_hand(self._context, self.entity_id)
        with self.coordinator.command():
            await self.description.set_fn(self.led, on, by_hand)
