"""An alert needs nothing but a link and one display command."""

import asyncio
from datetime import timedelta

from homeassistant.const import Platform
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components import led_sign
from custom_components.led_sign.signlink.families import FAMILIES as TABLE
from custom_components.led_sign.signlink.links.exchange import Flight
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.sim.quirks import Quirk

from ..rig import FAMILIES, until, wall_time


def optional_commands(family):
    return TABLE[family].simulator(Panel(64, 16)).optional_commands


def lacking(names, quirk):
    return lambda card: card.quirks.commands.update(dict.fromkeys(names, quirk))


@pytest.mark.usefixtures("hurry")
@pytest.mark.parametrize("quirk", Quirk)
@pytest.mark.parametrize("family", FAMILIES)
async def test_every_optional_command_through_every_quirk(
    hass, add_sign, monkeypatch, family, quirk
):
    names = optional_commands(family)
    assert len(names) > 15

    def no_more_to_come(flight, datagram, received=Flight.received):
        received(flight, datagram)
        if flight.heard and not flight.landed.is_set():
            flight._land()  # noqa: SLF001 - as its timer would

    if family != "cpower":  # A bare acknowledgement is no answer to an SCL query.
        monkeypatch.setattr(Flight, "received", no_more_to_come)
    for number, missing in enumerate([names, *zip(names)]):
        sign = await add_sign(
            family, name=f"Sign {number}", prepare=lacking(missing, quirk)
        )
        assert sign.led.coordinator.online, missing
        assert await sign.show("SMOKE", priority="critical") == "shown", missing
        await sign.poll()
        assert await sign.displays("SMOKE"), missing
        assert sign.state("sensor", "showing").state == "SMOKE", missing
        await hass.config_entries.async_unload(sign.entry.entry_id)
        # The card that lacks them all has tried the other entities, which are slow.
        monkeypatch.setattr(led_sign, "PLATFORMS", [Platform.NOTIFY, Platform.SENSOR])


@pytest.mark.parametrize("family", FAMILIES)
async def test_an_alert_waits_for_no_poll(add_sign, monkeypatch, family):
    sign = await add_sign(family)
    sign.card.power_off()
    await sign.poll()
    sign.card.power_on()
    release = asyncio.Event()
    connect = sign.led.sign.connect

    async def stuck():
        await release.wait()
        return await connect()

    monkeypatch.setattr(sign.led.sign, "connect", stuck)
    waiting = asyncio.create_task(sign.show("Note"))
    await until(lambda: sign.led.board.messages)
    assert await sign.show("SMOKE", priority="critical") == "shown"
    assert await sign.displays("SMOKE")
    release.set()
    await waiting


async def test_an_alert_does_not_wait_for_the_power_check_of_another(rig):
    release, status = asyncio.Event(), rig.led.sign.status

    async def stuck():
        await release.wait()
        return await status()

    async def slow(scene, page=0, show=rig.led.sign.show):
        sending.set()
        await until(lambda: len(rig.led.board.messages) == 2)
        await show(scene, page)

    sending, shown = asyncio.Event(), []
    rig.led.sign.status, rig.led.sign.show = stuck, slow
    rig.led.board.async_add_listener(lambda: shown.append(rig.led.board.showing))
    smoke = asyncio.create_task(rig.show("SMOKE", priority="critical"))
    await sending.wait()
    gas = asyncio.create_task(rig.show("GAS", priority="critical"))
    await until(lambda: rig.holds("GAS"))
    assert not any(item and item.text == "SMOKE" for item in shown)
    release.set()
    assert (await smoke, await gas) == ("waiting", "shown")


@pytest.mark.usefixtures("hurry")
async def test_a_missing_command_costs_only_its_entity(hass, hass_client, add_sign):
    sign = await add_sign(prepare=lacking(["brightness"], Quirk.SILENT))
    assert sign.state("light").state == "on"
    assert sign.state("light").attributes["brightness"] is None
    assert sign.state("select", "brightness_mode").state == "unknown"
    assert float(sign.state("sensor", "temperature").state) == 21
    report = await get_diagnostics_for_config_entry(hass, hass_client, sign.entry)
    assert report["missing_commands"] == {"brightness": "ignored"}

    sign.card.quirks.commands["climate"] = Quirk.SILENT
    for _ in range(3):
        await sign.poll()
    assert sign.state("sensor", "temperature").state in {"unknown", "unavailable"}
    assert sign.state("binary_sensor", "connection").state == "on"


async def test_a_clock_that_stays_wrong_is_set_rarely_but_for_each_zone(
    hass, add_sign, advance
):
    sign = await add_sign()
    for zone in ("Europe/Berlin", "Asia/Tokyo"):
        await hass.config.async_set_time_zone(zone)
        await sign.poll()
        assert wall_time(sign.card, dt_util.now()) < 5
    for _ in range(2):
        sign.card.clock_error = timedelta(days=9)
        await advance(31)
    assert wall_time(sign.card, dt_util.now()) > 3600
    await advance(3600)
    assert wall_time(sign.card, dt_util.now()) < 5
