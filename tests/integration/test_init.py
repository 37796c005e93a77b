import asyncio
from datetime import timedelta
import gc
import json
import logging
from pathlib import Path

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CoreState
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.led_sign.board.board import Board
from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.signlink.families import FAMILIES as TABLE
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.sim.servers import PtyServer
from custom_components.led_sign.signlink.sim.wire import Line

from .rig import EVERY_CARD_AND_LINK, FAMILIES, Rig, until, wall_time

PANEL = {"width": 64, "height": 16, "colors": "red"}


async def load(hass, name, **data):
    entry = MockConfigEntry(domain=DOMAIN, title=name, data=PANEL | data)
    entry.add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    return entry


@pytest.mark.parametrize(("family", "link"), EVERY_CARD_AND_LINK)
async def test_set_up_changes_nothing_and_the_clock_follows(
    add_sign, advance, family, link
):
    def slow_clock(card):
        card.clock_error -= timedelta(minutes=10)

    sign = await add_sign(family, link, prepare=slow_clock)
    assert sign.plays_stored_program
    assert sign.card.flash_writes == 0
    assert wall_time(sign.card, dt_util.now()) > 590
    files = sign.card.files
    for _ in range(3):
        await advance(301)
    assert wall_time(sign.card, dt_util.now()) < 5
    assert sign.plays_stored_program
    assert (sign.card.flash_writes, sign.card.files) == (0, files)


@pytest.mark.parametrize("family", FAMILIES)
async def test_an_idle_sign_only_polls(
    add_sign, advance, hass_storage, monkeypatch, family
):
    sign = await add_sign(family)
    await advance(31)
    before = sign.card.requests
    await sign.poll()
    one_poll = sign.card.requests - before
    hass_storage.clear()
    monkeypatch.setattr(sign.led.sign.renderer, "draw", None)
    for _ in range(12):
        await advance(31)
    assert sign.card.requests == before + 13 * one_poll
    assert not [key for key in hass_storage if key.startswith(DOMAIN)]


async def test_start_up_does_not_wait_for_a_silent_sign(hass, serve):
    card = TABLE["cpower"].simulator(Panel(64, 16))
    card.faults.silent = True
    server = await serve(PtyServer(card))
    hass.set_state(CoreState.starting)
    entry = await load(hass, "Hall", family="cpower", device=server.device)
    assert entry.state is ConfigEntryState.LOADED
    assert hass.states.get("notify.hall").state != "unavailable"
    assert hass.states.get("light.hall").state == "unavailable"
    assert hass.states.get("sensor.hall_temperature") is None

    card.faults.silent = False
    await entry.runtime_data.coordinator.async_refresh()
    await until(lambda: hass.states.get("sensor.hall_temperature"))
    await hass.config_entries.async_unload(entry.entry_id)


async def test_loss_and_return_are_each_logged_once(rig, advance, caplog):
    caplog.clear()
    await rig.server.stop()
    await rig.show("Hello", duration=0)
    for _ in range(4):
        await advance(31)
    await rig.server.start()
    for _ in range(3):
        await advance(31)
    ours = [r for r in caplog.records if DOMAIN in r.name and r.levelno >= logging.INFO]
    assert [record.levelname for record in ours] == ["ERROR", "INFO"]
    assert "Connection refused" in ours[0].getMessage()
    assert rig.holds("Hello")


@pytest.mark.parametrize(
    ("link", "line"), [("network", Line(hang_up=True)), ("serial", Line(echo=True))]
)
async def test_a_card_that_hangs_up_and_an_adapter_that_echoes(add_sign, link, line):
    sign = await add_sign("cpower", link, line=line)
    assert await sign.show("Hello") == "shown"
    await sign.call("push_variable", variable=1, value="A", areas=3)
    assert sign.holds("Hello")
    assert sign.card.variables == {1: b"A"}


async def test_an_idle_connection_is_released_on_request(add_sign, advance):
    sign = await add_sign()
    await advance(2)
    assert len(sign.server.clients) == 1
    options = {"release_connection": True}
    sign.hass.config_entries.async_update_entry(sign.entry, options=options)
    await advance(2)
    await until(lambda: not sign.server.clients)
    assert await sign.show("Hello") == "shown"


async def test_signs_share_a_bus_and_a_dead_one_stops_no_other(hass, serve):
    cards = [TABLE["cpower"].simulator(Panel(64, 16), address) for address in (1, 2)]
    server = await serve(PtyServer(*cards))
    bus = {"family": "cpower", "device": server.device}
    rigs = [
        Rig(hass, await load(hass, name, address=card.address, **bus), card, server)
        for name, card in zip(("Hall", "Yard"), cards, strict=True)
    ]
    cards[0].power_off()
    statuses = await asyncio.gather(*(rig.show(rig.entry.title) for rig in rigs))
    assert statuses == ["offline", "shown"]
    assert rigs[1].holds("Yard")

    clash = await load(hass, "Gate", address=3, baudrate=9600, **bus)
    assert clash.state is ConfigEntryState.SETUP_ERROR
    assert "another sign uses" in clash.reason
    await hass.config_entries.async_unload(rigs[0].entry.entry_id)
    assert await rigs[1].show("Still") == "shown"
    await hass.config_entries.async_unload(rigs[1].entry.entry_id)


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_virtual_sign(hass, family):
    entry = await load(hass, "Hall", family=family, colors="red_green")
    sign = Rig(hass, entry, entry.runtime_data.sign.peer.bus.link.card, None)
    assert await sign.show("Hello") == "shown"
    assert sign.holds("Hello")
    await hass.config_entries.async_unload(entry.entry_id)


async def test_removing_a_sign_hands_it_back(rig, hass, hass_storage):
    await rig.show("Held", duration=0)
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert rig.plays_stored_program
    assert f"{DOMAIN}.{rig.entry.entry_id}" not in hass_storage


async def test_a_message_sent_during_a_reload_is_not_lost(rig, hass):
    reload = hass.async_create_task(
        hass.config_entries.async_reload(rig.entry.entry_id)
    )
    assert rig.entry.state is not ConfigEntryState.LOADED
    await rig.show("Smoke", priority="critical")
    await reload
    await until(lambda: rig.holds("Smoke"))


@pytest.mark.parametrize("family", ["cpower", "scl2008"])
async def test_a_hundred_reloads_leave_nothing_behind(add_sign, hass, family):
    sign = await add_sign(family)
    await sign.show("Held", duration=0)

    async def reloaded(times):
        for _ in range(times):
            await hass.config_entries.async_reload(sign.entry.entry_id)
        await sign.settle()
        await asyncio.sleep(0.05)
        gc.collect()
        return (
            len(asyncio.all_tasks()),
            len(list(Path("/proc/self/fd").iterdir())),
            sum(hass.bus.async_listeners().values()),
            sum(
                type(o) is Board and o._coordinator.hass is hass  # noqa: SLF001
                for o in gc.get_objects()
            ),
        )

    baseline = await reloaded(2)
    after = await reloaded(100)
    assert all(now <= then for now, then in zip(after, baseline, strict=True)), after
    assert sign.holds("Held")


async def test_diagnostics_hold_frames_but_no_secret(
    hass, hass_client, add_sign, caplog
):
    caplog.set_level(logging.DEBUG)
    text = await add_sign()
    await text.show("Code 4711", key="safe 4711")
    await text.call("set_variables", variables={1: "4711"})
    locked = await add_sign("scl2008", name="Yard")
    locked.card.password = "secret"
    data = {**locked.entry.data, "password": "secret"}
    hass.config_entries.async_update_entry(locked.entry, data=data)
    await locked.settle()
    assert await locked.show("Code 4711") == "shown"

    for sign in (text, locked):
        report = await get_diagnostics_for_config_entry(hass, hass_client, sign.entry)
        assert {"sent", "received"} <= {entry["event"] for entry in report["trace"]}
        assert report["messages"][0]["characters"] == 9
        frames = " | ".join(entry["bytes"] for entry in report.pop("trace"))
        assert b"4711".hex(" ") not in frames
        assert "00 00 5d 0f" not in frames
        assert not [e for e in frames.split(" | ") if e[30:35] == "5d 0f"]
        for private in ("Code 4711", "safe 4711", "secret", "127.0.0.1"):
            assert private not in json.dumps(report)
    assert "secret" not in "".join(
        r.getMessage() for r in caplog.records if DOMAIN in r.name
    )
