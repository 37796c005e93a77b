"""A critical message through restarts, reloads and faults, by the simulated LEDs."""

import asyncio

from homeassistant.config_entries import ConfigEntryState
import pytest

from custom_components.led_sign.signlink.errors import RefusedError
from custom_components.led_sign.signlink.sim.quirks import Quirk
from custom_components.led_sign.signlink.trials import NO

from ..rig import FAMILIES, until
from .test_least_card import lacking, optional_commands

HELD = {"priority": "critical", "duration": 0}
FOREVER = 3600


@pytest.fixture(params=FAMILIES)
async def sign(add_sign, request):
    return await add_sign(request.param)


async def test_no_bad_field_costs_the_words(sign):
    response = await sign.call(
        "show",
        message="SMOKE",
        icon="mdi:no-such",
        font="no-such",
        color="no-such",
        effect="no-such",
        image="camera.gone",
        **HELD,
    )
    assert (response["status"], len(response["warnings"])) == ("shown", 5)
    assert await sign.displays("SMOKE")


async def test_loading_does_not_keep_an_alert_for_the_first_poll(
    hass, sign, monkeypatch
):
    driver, release = type(sign.led.sign), asyncio.Event()

    async def stuck(self, connect=driver.connect):
        await release.wait()
        return await connect(self)

    monkeypatch.setattr(driver, "connect", stuck)
    monkeypatch.setattr("custom_components.led_sign._PATIENCE", FOREVER)
    reload = asyncio.create_task(hass.config_entries.async_reload(sign.entry.entry_id))
    await until(lambda: sign.entry.state is ConfigEntryState.SETUP_IN_PROGRESS)
    data = {"entity_id": "notify.hall", "message": "SMOKE", **HELD}
    await hass.services.async_call("led_sign", "show", data)
    try:
        await until(lambda: not sign.plays_stored_program)
    finally:
        release.set()
        await reload
    await sign.settle()
    assert await sign.displays("SMOKE")


@pytest.mark.usefixtures("hurry")
@pytest.mark.parametrize("family", FAMILIES)
async def test_a_card_that_tells_nothing_is_not_polled_for_an_alert(add_sign, family):
    prepare = lacking(optional_commands(family), Quirk.SILENT)
    sign, polls = await add_sign(family, prepare=prepare), []

    async def counted(status=sign.led.sign.status):
        polls.append(status)
        return await status()

    sign.led.sign.status = counted
    assert await sign.show("SMOKE", **HELD) == "shown"
    assert not polls


async def test_an_alert_returns_after_a_slow_restart(sign, advance):
    await sign.show("SMOKE", **HELD)
    sign.card.quirks.restart_seconds = 100
    await sign.led.board.controls.async_restart_card()
    await advance(5.1)
    assert sign.state("sensor", "showing").attributes["status"] == "offline"
    await advance(100)
    assert await sign.displays("SMOKE")
    assert sign.state("sensor", "showing").state == "SMOKE"


async def test_a_wake_that_ran_out_during_a_stop_is_undone(hass, sign, advance):
    await sign.use("light", "", "turn_on", brightness=10)
    await sign.use("switch", "power", "turn_off")
    await sign.show("SMOKE", priority="critical", duration=10)
    await hass.config_entries.async_unload(sign.entry.entry_id)
    assert (sign.card.screen_on, sign.card.glow) == (True, 1)
    await advance(11)
    await hass.config_entries.async_setup(sign.entry.entry_id)
    await sign.settle()
    assert not sign.card.screen_on
    sign.card.screen_on = True
    assert sign.card.glow < 0.25


@pytest.mark.parametrize("remedy", ["check", "default font"])
async def test_a_card_without_size_16_gets_drawn_words(add_sign, remedy):
    sign = await add_sign(options={"font": "pixel"} if remedy != "check" else {})
    sign.card.quirks.missing_font_sizes = {16}
    if remedy == "check":
        await sign.led.sign.findings.add(sign.led.coordinator.identity, {"font_16": NO})
    assert await sign.show("SMOKE", **HELD) == "shown"
    assert sign.card.screen().getbbox()
    assert sign.card.windows[0].pictures


async def test_an_alert_that_a_refresh_cannot_put_back_is_not_shown(rig, advance):
    async def refuse(*_):
        raise RefusedError("busy")

    await rig.show("SMOKE", **HELD)
    rig.card.power_cut()
    rig.led.sign.show = rig.led.sign.refresh = refuse
    await advance(31)
    assert rig.state("sensor", "showing").state != "SMOKE"
    del rig.led.sign.show, rig.led.sign.refresh
    await advance(11)
    assert await rig.displays("SMOKE")


async def test_a_fault_in_one_pass_does_not_hold_up_the_next(rig, caplog):
    async def broken(*_):
        del rig.led.sign.show
        await until(lambda: len(rig.led.board.messages) == 2)
        raise ZeroDivisionError

    rig.led.sign.show = broken
    first = asyncio.create_task(rig.show("GAS", **HELD))
    await until(lambda: rig.led.board.messages)
    async with asyncio.timeout(20):
        assert await rig.show("SMOKE", **HELD) == "shown"
    assert await first == "waiting"
    assert "Hall could not be painted" in caplog.text
