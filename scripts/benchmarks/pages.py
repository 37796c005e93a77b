"""What many signs cost that each follow an entity."""

import asyncio
from collections.abc import AsyncIterator
from functools import partial
from operator import eq
from types import MappingProxyType

from homeassistant.config_entries import ConfigSubentry

from custom_components.led_sign.signlink.families import FAMILIES

from . import fleet
from .bench import Bench, Row
from .cards import cards_apart

_ATTRIBUTES = {"friendly_name": "Free", "icon": "mdi:parking"}
# A page changes at most once a second, so now and then two values make one change.
_LEAST_SHOWN = 0.9
_SETTLING = 1.5


async def _entity_pages(bench: Bench, family: str) -> Row:
    hass = bench.hass
    sensors = [f"sensor.free_{place}" for place in range(fleet.MANY)]

    async def update(sensor: str, number: int) -> None:
        hass.states.async_set(sensor, str(number % 997), _ATTRIBUTES)

    async with cards_apart(family, fleet.MANY) as cards:
        signs = [await bench.add_at({"family": family, "port": p}) for p in cards.ports]
        for sensor, led in zip(sensors, signs, strict=True):
            await update(sensor, 0)
            page = ConfigSubentry(
                data=MappingProxyType({"entity": sensor}),
                subentry_type="page",
                title="Free",
                unique_id=None,
            )
            hass.config_entries.async_add_subentry(led.coordinator.config_entry, page)
        updates = [partial(update, sensor) for sensor in sensors]
        await fleet.warm_up(updates)
        await asyncio.sleep(_SETTLING)
        await cards.changes()
        load = await fleet.drive(updates, fleet.SECONDS)
        await asyncio.sleep(_SETTLING)
        changes = await cards.changes()
        # A card that has its sensor's last value is not changed by getting it again.
        for sensor, led in zip(sensors, signs, strict=True):
            await bench.show(led, "", entity=sensor)
        current = sum(map(eq, changes, await cards.changes(), strict=True))
        await bench.clear()
    return Row(
        f"{fleet.MANY} {FAMILIES[family].title} signs, each with an entity page that "
        "changes once a second",
        f"{load.cores:.2f} cores, {load.stall_in_words}; "
        f"each showed at least {min(changes)} of {fleet.SECONDS} values, "
        f"and {current} the last",
        target=f"{fleet.CORES} cores",
        met=load.cores < fleet.CORES
        and min(changes) >= _LEAST_SHOWN * fleet.SECONDS
        and current == fleet.MANY,
    )


async def entity_pages(bench: Bench) -> AsyncIterator[Row]:
    """Give each sign a page that follows a sensor of its own."""
    for family in ("cpower", "scl2008"):
        yield await _entity_pages(bench, family)
